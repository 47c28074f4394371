//! The kinds of numbers that a table can hold.
//!
//! A cell is the *sum*, over all ways to derive it, of the *product* of the cells of its parts. For costs, the sum is
//! the minimum and the product is addition. For counts, they are what they always are.

use std::{fmt::Debug, marker::PhantomData};

pub(super) trait Semiring: Copy {
    type Value: Copy + Debug + PartialEq;

    /// The value of a span that a symbol does not derive.
    const ZERO: Self::Value;
    const ONE: Self::Value;
    /// The value of a cell on a cycle of rules. It is `None` if going round a cycle never improves a value.
    const ON_CYCLE: Option<Self::Value>;
    /// What [`Self::add_product`] costs for a whole block of cells, in sixteenths of a step of the budget.
    const BLOCK_WORK: usize;

    /// `sum + left × right`. The factors have been settled. This is the inner loop, so it has to do without branches.
    fn add_product(sum: Self::Value, left: Self::Value, right: Self::Value) -> Self::Value;

    /// Brings a finished sum into the range that a factor may have.
    fn settled(self, sum: Self::Value) -> Self::Value;

    #[inline(always)]
    fn is_zero(value: Self::Value) -> bool {
        value == Self::ZERO
    }

    /// The value after a rule that has a label. Only a cost changes by that.
    #[inline(always)]
    fn charged(value: Self::Value) -> Self::Value {
        value
    }
}

/// The fewest labelled rules in a derivation, as an integer of the type `Lane`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cost<Lane>(PhantomData<Lane>);

macro_rules! cost_semiring {
    ($lane:ty, $block_work:expr) => {
        impl Cost<$lane> {
            /// Higher costs are cut down to this one, so that no sum can be taken for [`Semiring::ZERO`].
            pub(super) const HIGHEST: $lane = <$lane>::MAX / 2 - 1;
        }

        impl Semiring for Cost<$lane> {
            type Value = $lane;

            const ZERO: $lane = <$lane>::MAX;
            const ONE: $lane = 0;
            const ON_CYCLE: Option<$lane> = None;
            const BLOCK_WORK: usize = $block_work;

            #[inline(always)]
            fn add_product(sum: $lane, left: $lane, right: $lane) -> $lane {
                sum.min(left.saturating_add(right))
            }

            #[inline(always)]
            fn settled(self, sum: $lane) -> $lane {
                if sum == Self::ZERO { sum } else { sum.min(Self::HIGHEST) }
            }

            #[inline(always)]
            fn charged(value: $lane) -> $lane {
                value.saturating_add(1)
            }
        }
    };
}

cost_semiring!(u16, 3);
cost_semiring!(u32, 8);

/// The number of trees, modulo a prime. Whole numbers are held in floating point, which vector units multiply fastest.
#[derive(Clone, Copy)]
pub(super) struct Residue {
    prime: f64,
    reciprocal: f64,
}

impl Residue {
    /// All sums have to stay below 2 to the power of this, so that they and their quotients are rounded exactly.
    pub(super) const SUM_BITS: usize = 51;

    pub(super) fn modulo(prime: u32) -> Self {
        Self { prime: prime.into(), reciprocal: f64::from(prime).recip() }
    }
}

impl Semiring for Residue {
    type Value = f64;

    const ZERO: f64 = 0.0;
    const ONE: f64 = 1.0;
    /// Any value will do, since a cell with finitely many trees never depends on one with infinitely many.
    const ON_CYCLE: Option<f64> = Some(0.0);
    const BLOCK_WORK: usize = 14;

    #[inline(always)]
    fn add_product(sum: f64, left: f64, right: f64) -> f64 {
        sum + left * right
    }

    /// The result may be negative, and lies closer to zero than the prime.
    #[inline(always)]
    fn settled(self, sum: f64) -> f64 {
        // A number of this size has no binary places, so adding it rounds to a whole number, without a division or a branch.
        const ROUNDER: f64 = (3_u64 << Residue::SUM_BITS) as f64;
        let quotient = (sum * self.reciprocal + ROUNDER) - ROUNDER;
        sum - quotient * self.prime
    }
}

/// The number of trees in floating point, to learn how many digits it has.
#[derive(Clone, Copy)]
pub(super) struct Magnitude;

/// `mantissa × 2^exponent`. Counts soon outgrow the exponent of an `f64`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct WideFloat {
    mantissa: f64,
    exponent: i64,
}

impl WideFloat {
    /// The exponents of zero and of infinity lie so far out that no product of settled values brings them back.
    const OF_ZERO: i64 = -(1 << 60);
    const OF_INFINITY: i64 = 1 << 50;
    /// Higher finite exponents are cut down to this one. No limit allows a number with so many digits.
    const HIGHEST: i64 = 1 << 40;

    /// The settled value is below 2 to the power of this, even if it was rounded down a little. `None` for infinity.
    pub(super) fn bits(self) -> Option<usize> {
        let bits = usize::try_from(self.exponent.max(0) + 2).unwrap_or(usize::MAX);
        (self.exponent < Self::OF_INFINITY).then_some(bits)
    }
}

const EXPONENT_BIAS: i64 = f64::MAX_EXP as i64 - 1;
const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;

/// 2 to a power that is not positive. A very small result is rounded up.
#[inline(always)]
fn power_of_two(exponent: i64) -> f64 {
    const LOWEST: i64 = -500;
    f64::from_bits(((exponent.max(LOWEST) + EXPONENT_BIAS) as u64) << FRACTION_BITS)
}

impl Semiring for Magnitude {
    type Value = WideFloat;

    const ZERO: WideFloat = WideFloat { mantissa: 0.0, exponent: WideFloat::OF_ZERO };
    const ONE: WideFloat = WideFloat { mantissa: 1.0, exponent: 0 };
    const ON_CYCLE: Option<WideFloat> = Some(WideFloat { mantissa: 1.0, exponent: WideFloat::OF_INFINITY });
    const BLOCK_WORK: usize = 100;

    #[inline(always)]
    fn add_product(sum: WideFloat, left: WideFloat, right: WideFloat) -> WideFloat {
        let product = WideFloat { mantissa: left.mantissa * right.mantissa, exponent: left.exponent + right.exponent };
        let exponent = sum.exponent.max(product.exponent);
        let aligned = |term: WideFloat| term.mantissa * power_of_two(term.exponent - exponent);
        WideFloat { mantissa: aligned(sum) + aligned(product), exponent }
    }

    /// Afterwards the mantissa is at least 1 and below 2.
    #[inline(always)]
    fn settled(self, sum: WideFloat) -> WideFloat {
        if Self::is_zero(sum) {
            return Self::ZERO;
        }
        let excess = (sum.mantissa.to_bits() >> FRACTION_BITS) as i64 - EXPONENT_BIAS;
        let exponent = if sum.exponent >= WideFloat::OF_INFINITY {
            WideFloat::OF_INFINITY
        } else {
            (sum.exponent + excess).min(WideFloat::HIGHEST)
        };
        WideFloat { mantissa: sum.mantissa * power_of_two(-excess), exponent }
    }

    #[inline(always)]
    fn is_zero(value: WideFloat) -> bool {
        value.mantissa == 0.0
    }
}
