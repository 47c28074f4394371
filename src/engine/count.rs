//! A number of syntax trees.

use num_bigint::BigUint;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Count {
    Finite(BigUint),
    Infinite,
}

impl Count {
    /// The count, or `usize::MAX` if it is more than anyone can step through.
    pub(crate) fn saturated(&self) -> usize {
        match self {
            Self::Finite(count) => usize::try_from(count).unwrap_or(usize::MAX),
            Self::Infinite => usize::MAX,
        }
    }
}
