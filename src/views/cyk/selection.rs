//! What the user has selected in the table, apart from how far it is filled.
//!
//! A selection must not build the view anew, so it is kept as the one number of the place's choice. Format version 1
//! stores that number in scenes, where it is the index of a nonterminal in the newest cell. Numbers that small keep
//! that meaning.

/// More than a cell has nonterminals or splits.
const RADIX: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CykSelection {
    /// The cell that was filled last, with the index of a nonterminal in it.
    Newest { member: usize },
    /// The cell that this step has filled, with the index of a split if the user has chosen one.
    Cell { step: usize, split: Option<usize> },
    /// The rules are shown in place of the table.
    Rules,
}

impl CykSelection {
    pub(super) fn from_choice(choice: usize) -> Self {
        match (choice / RADIX, choice % RADIX) {
            (0, member) if member == RADIX - 1 => Self::Rules,
            (0, member) => Self::Newest { member },
            (step, split) => Self::Cell { step, split: split.checked_sub(1) },
        }
    }

    pub(super) fn choice(self) -> usize {
        match self {
            Self::Newest { member } => member,
            Self::Cell { step, split } => step * RADIX + split.map_or(0, |split| split + 1),
            Self::Rules => RADIX - 1,
        }
    }
}
