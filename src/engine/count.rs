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

/// The steps of the budget for multiplying two big integers, which grow with the product of their lengths.
pub(super) fn multiplication_work(left: &BigUint, right: &BigUint) -> usize {
    let left_limbs = left.bits() / 64 + 1;
    let right_limbs = right.bits() / 64 + 1;
    8 + left_limbs.saturating_mul(right_limbs) as usize / 8
}
