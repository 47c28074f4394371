//! What the user of the explorer has asked to be graded.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub(super) const TITLE: &str = "Grades";
const SHEET_ENDING: &str = ".toml ";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct GradesState {
    /// The path of the answers, with that of a sheet before it if there is one.
    pub(crate) typed: Option<String>,
    /// Differs each time that the user asks, so that the same paths are graded anew once their files have changed.
    pub(crate) round: usize,
}

impl GradesState {
    pub(super) fn asked(typed: String) -> Self {
        static ROUNDS: AtomicUsize = AtomicUsize::new(0);
        Self { typed: Some(typed), round: ROUNDS.fetch_add(1, Relaxed) }
    }

    /// Paths may have spaces, so the extension marks the end of the sheet's.
    pub(crate) fn sheet(&self) -> Option<&str> {
        let typed = self.typed.as_deref()?;
        Some(&typed[..typed.find(SHEET_ENDING)? + SHEET_ENDING.len()])
    }

    pub(crate) fn answers(&self) -> Option<&str> {
        Some(&self.typed.as_deref()?[self.sheet().map_or(0, str::len)..])
    }
}
