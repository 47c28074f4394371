//! How the explorer was asked to behave, and what it may do.

use std::sync::Arc;

use crate::{
    engine::{budget::Limits, course::Course, pda::Acceptance},
    notation::{LARGEST_TEXT, loader::Loader},
    report::look::Look,
};

/// The most bytes that the editor takes from a guest.
const GUEST_CAPACITY: usize = 64 << 10;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub(crate) course: Arc<Course>,
    /// Overrides the mode of a PDA.
    pub(crate) accept: Option<Acceptance>,
    pub(crate) ascii: bool,
    pub(crate) colour: bool,
    pub(crate) mouse: bool,
    pub(crate) show_keys: bool,
    /// A guest may not touch the host's files or processes.
    pub(crate) guest: bool,
}

impl Settings {
    pub(crate) fn look(&self) -> Look {
        Look { ascii: self.ascii, notation: self.course.notation }
    }

    pub(crate) fn loader(&self) -> Loader {
        Loader { accept: self.accept, ..Loader::default() }
    }

    /// The most bytes that the editor takes.
    pub(crate) fn capacity(&self) -> usize {
        if self.guest { GUEST_CAPACITY } else { LARGEST_TEXT }
    }

    pub(crate) fn limits(&self) -> Limits {
        if self.guest { Limits::GUEST } else { Limits::STANDARD }
    }
}
