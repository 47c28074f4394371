//! Squares of 16 starts by 16 ends, of which a table is made, and their products on vector instructions.

use super::semiring::Semiring;

/// The side of a tile, and the number of values that one operation on a [`LaneBlock`] handles.
pub(super) const LANES: usize = 16;

/// A set of the rows or the columns of a tile.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LaneSet(u16);

impl LaneSet {
    #[inline(always)]
    pub(super) fn insert(&mut self, lane: usize) {
        self.0 |= 1 << lane;
    }

    #[inline(always)]
    pub(super) fn contains(self, lane: usize) -> bool {
        self.0 >> lane & 1 == 1
    }

    #[inline(always)]
    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline(always)]
    fn shared_with(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    #[inline(always)]
    pub(super) fn add_all(&mut self, other: Self) {
        self.0 |= other.0;
    }

    #[inline(always)]
    pub(super) fn pop_first(&mut self) -> Option<usize> {
        let first = (!self.is_empty()).then_some(self.0.trailing_zeros() as usize % LANES)?;
        self.0 &= self.0 - 1;
        Some(first)
    }
}

/// The values of the spans with one start and 16 ends.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(super) struct LaneBlock<V>(pub(super) [V; LANES]);

impl<V: Copy> LaneBlock<V> {
    /// Adds `left × right` to each lane.
    #[inline(always)]
    pub(super) fn add_product<S: Semiring<Value = V>>(&mut self, left: V, right: &Self) {
        // The compiler makes vector instructions of this only for copies, which it knows not to overlap.
        let mut sums = self.0;
        let rights = right.0;
        for lane in 0..LANES {
            sums[lane] = S::add_product(sums[lane], left, rights[lane]);
        }
        self.0 = sums;
    }
}

/// The finished values of one symbol.
#[derive(Clone, Debug)]
pub(super) struct Tile<V> {
    /// One for each start.
    pub(super) rows: [LaneBlock<V>; LANES],
    /// The rows that are not all zero.
    pub(super) used_rows: LaneSet,
    /// For each row, the lanes that are not zero.
    used_lanes: [LaneSet; LANES],
}

impl<V: Copy> Tile<V> {
    pub(super) fn filled_with(zero: V) -> Self {
        let used_lanes = [LaneSet::default(); LANES];
        Self { rows: [LaneBlock([zero; LANES]); LANES], used_rows: LaneSet::default(), used_lanes }
    }

    /// Settles the sums of a row, and keeps them.
    #[inline(always)]
    pub(super) fn set_row<S: Semiring<Value = V>>(
        &mut self,
        row: usize,
        LaneBlock(mut values): LaneBlock<V>,
        semiring: S,
    ) {
        let mut used = 0;
        for (lane, value) in values.iter_mut().enumerate() {
            *value = semiring.settled(*value);
            used |= u16::from(!S::is_zero(*value)) << lane;
        }
        if used != 0 {
            self.rows[row] = LaneBlock(values);
            self.used_lanes[row] = LaneSet(used);
            self.used_rows.insert(row);
        }
    }

    /// Adds `weight` times the product of one row of this tile and the whole tile `right` to `sums`. The ends of this
    /// tile are the starts of the other, and so they are the splits. Returns how many of them had two values.
    #[inline(always)]
    pub(super) fn add_row_times<S: Semiring<Value = V>>(
        &self,
        row: usize,
        right: &Self,
        weight: V,
        sums: &mut LaneBlock<V>,
    ) -> usize {
        let mut splits = self.used_lanes[row].shared_with(right.used_rows);
        let count = splits.0.count_ones() as usize;
        if count == 0 {
            return 0;
        }
        let lefts = &self.rows[row].0;
        // This block stays in registers.
        let mut product = LaneBlock([S::ZERO; LANES]);
        while let Some(split) = splits.pop_first() {
            product.add_product::<S>(lefts[split], &right.rows[split]);
        }
        sums.add_product::<S>(weight, &product);
        count
    }
}
