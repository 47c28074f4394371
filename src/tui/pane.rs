//! The four panes.

use crate::views::base::declaration::Slot;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pane {
    Editor,
    View(Slot),
}

impl Pane {
    pub(crate) const ALL: [Self; 4] =
        [Self::Editor, Self::View(Slot::Log), Self::View(Slot::Table), Self::View(Slot::Stepper)];

    /// From 1, as its key.
    pub(crate) fn number(self) -> usize {
        match self {
            Self::Editor => 1,
            Self::View(slot) => slot.pane_number(),
        }
    }
}
