//! The four panes, and how far one is scrolled.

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

/// How far to scroll: in rows, and in a pane's own steps to the side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ScrollBy {
    pub(crate) down: isize,
    pub(crate) right: isize,
}

impl ScrollBy {
    pub(crate) const NOTHING: Self = Self::rows(0);
    pub(crate) const UP: Self = Self::rows(-1);
    pub(crate) const DOWN: Self = Self::rows(1);
    pub(crate) const LEFT: Self = Self { down: 0, right: -1 };
    pub(crate) const RIGHT: Self = Self { down: 0, right: 1 };
    pub(crate) const TO_TOP: Self = Self::rows(isize::MIN);
    /// Drawing brings the viewport back to the last row.
    pub(crate) const TO_BOTTOM: Self = Self::rows(1 << 30);

    pub(crate) const fn rows(down: isize) -> Self {
        Self { down, right: 0 }
    }
}
