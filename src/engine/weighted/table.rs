//! Fills a table over any semiring, row by row, on vector instructions.
//!
//! This is the Cocke–Younger–Kasami algorithm with weights.
//!
//! # Idea
//!
//! Row `i` holds, for each symbol, the values of all spans that start at `i`, side by side in *blocks* of 16. The rows are
//! filled from the last to the first, and each from left to right. Once the cell `i..k` of `B` is finished, a rule
//! `A → B C` multiplies it with the whole row `k` of `C`, and adds that to the row of `A`. That loop is nearly all the
//! work, and it runs on whole blocks. A cell that is zero starts no such loop, and a row keeps only the *stretch* of
//! blocks from its first value to its last.
//!
//! # Invariant
//!
//! When the cell `i..k` has its turn, all ways to split it into two parts that are not empty have been added to it.
//! What is left are the lifts within the cell, which follow the `schedule`.
//!
//! # Cost
//!
//! A word of n letters takes about n³/96 operations on blocks for each rule with two recursive symbols, and n²/2 values
//! for each recursive symbol. `Limit::Work` bounds the time, and `Limit::TableBytes` the memory. Filling stops as soon
//! as the remaining rows would pass a limit even if they cost no more than the last ones.

use std::ops::Range;

use multiversion::multiversion;

use super::{
    grammar::{WeightedBody, WeightedGrammar, WeightedSymbol},
    schedule::{self, Lift, Schedule},
    semiring::Semiring,
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::{Id, Letter},
};

const LANES: usize = 16;

/// Work is counted in sixteenths of a step of the budget, as [`Semiring::BLOCK_WORK`] is.
const PARTS_OF_STEP: usize = 16;
/// What it costs to look at a cell, and to start on a rule for a cell that is not zero.
const CELL_WORK: usize = 8;
const RULE_WORK: usize = 20;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct LaneBlock<V>([V; LANES]);

/// The blocks of one symbol in one row. All others are zero.
#[derive(Clone, Copy, Debug, Default)]
struct Stretch {
    /// The first block holds the spans that end from `LANES` times this on.
    first_block: u32,
    block_count: u32,
    /// Where the blocks are in [`WeightedRow::blocks`].
    offset: u32,
}

#[derive(Clone, Debug)]
struct WeightedRow<V> {
    /// One for each symbol. A row that is not filled yet has none.
    stretches: Vec<Stretch>,
    blocks: Vec<LaneBlock<V>>,
}

impl<V> WeightedRow<V> {
    #[inline(always)]
    fn blocks_in(&self, stretch: Stretch) -> &[LaneBlock<V>] {
        &self.blocks[stretch.offset as usize..][..stretch.block_count as usize]
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.stretches[..]) + size_of_val(&self.blocks[..])
    }
}

#[derive(Debug)]
pub(super) struct WeightedTable<S: Semiring> {
    /// For each symbol, its value for the empty word.
    empty: Vec<S::Value>,
    /// By the start of their spans.
    rows: Vec<WeightedRow<S::Value>>,
    pub(super) effort: FillEffort,
}

/// What filling a table has taken. Tables over other semirings take the same, as their zeros are in the same cells.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FillEffort {
    cells: usize,
    rules: usize,
    blocks: usize,
}

impl FillEffort {
    /// In steps of the budget, for a table over the semiring `S`.
    pub(super) fn work<S: Semiring>(self) -> usize {
        (CELL_WORK * self.cells + RULE_WORK * self.rules + S::BLOCK_WORK * self.blocks).div_ceil(PARTS_OF_STEP)
    }

    fn add(&mut self, other: Self) {
        self.cells += other.cells;
        self.rules += other.rules;
        self.blocks += other.blocks;
    }
}

impl<S: Semiring> WeightedTable<S> {
    pub(super) fn new(grammar: &WeightedGrammar, word: &[Letter], semiring: S, budget: &Budget) -> Outcome<Self> {
        let mut filler = TableFiller::new(grammar, word, semiring, budget)?;
        while filler.add_row(budget)? {}
        Ok(filler.table)
    }

    #[inline]
    pub(super) fn value(&self, symbol: WeightedSymbol, span: Range<usize>) -> S::Value {
        if span.is_empty() {
            return self.empty[symbol.index()];
        }
        let row = &self.rows[span.start];
        let stretch = row.stretches[symbol.index()];
        let index = (span.end / LANES).checked_sub(stretch.first_block as usize);
        index.and_then(|index| row.blocks_in(stretch).get(index)).map_or(S::ZERO, |block| block.0[span.end % LANES])
    }

    /// All values but some that are zero, in no particular order.
    pub(super) fn values(&self) -> impl Iterator<Item = S::Value> {
        self.rows.iter().flat_map(|row| &row.blocks).flat_map(|block| block.0).chain(self.empty.iter().copied())
    }
}

/// What a table takes if no cell is zero that could have a value.
#[derive(Clone, Copy, Debug)]
pub(super) struct TableSize {
    /// In steps of the budget.
    pub(super) work: u64,
    pub(super) bytes: usize,
}

impl TableSize {
    pub(super) fn at_most<S: Semiring>(grammar: &WeightedGrammar, length: usize) -> Self {
        // Floating point cannot overflow here, and an estimate need not be exact.
        let length = length as f64;
        let width = |symbol: WeightedSymbol| length.min(grammar.longest(symbol) as f64);
        let rows = |symbol: WeightedSymbol| if grammar.is_anchored(symbol) { 2.0 } else { length };
        let mut work = 0.0;
        let mut bytes = 0.0;
        for head in grammar.symbols() {
            work += rows(head) * length / 2.0 * CELL_WORK as f64;
            let row_bytes = (width(head) / 2.0 + 2.0 * LANES as f64) * size_of::<S::Value>() as f64;
            bytes += rows(head) * row_bytes + length * size_of::<Stretch>() as f64;
            for rule in grammar.rules_of(head) {
                let Some(left) = rule.body.symbols().next() else { continue };
                let blocks = match rule.body {
                    WeightedBody::Pair(_, right) => width(right) / 3.0 / LANES as f64 + 1.0,
                    WeightedBody::Empty | WeightedBody::Letter(_) | WeightedBody::Unit(_) => 0.0,
                };
                work += rows(head) * width(left) / 2.0 * (RULE_WORK as f64 + blocks * S::BLOCK_WORK as f64);
            }
        }
        Self { work: (work / PARTS_OF_STEP as f64) as u64, bytes: bytes as usize }
    }
}

/// The row that is being filled.
struct OpenRow<V> {
    /// The number of blocks for each symbol.
    stride: usize,
    sums: Vec<LaneBlock<V>>,
    /// The finished values. They are kept apart, since writing one lane would stall the next load of its block.
    settled: Vec<LaneBlock<V>>,
    /// For each symbol, the blocks of `settled` from its first value to its last.
    used: Vec<Range<usize>>,
    /// No sum lies in this block or after it.
    first_untouched: usize,
}

impl<V: Copy> OpenRow<V> {
    #[inline(always)]
    fn sum(&mut self, symbol: WeightedSymbol, end: usize) -> &mut V {
        &mut self.sums[symbol.index() * self.stride + end / LANES].0[end % LANES]
    }

    #[inline(always)]
    fn finish(&mut self, symbol: WeightedSymbol, end: usize, value: V) {
        let block = end / LANES;
        self.settled[symbol.index() * self.stride + block].0[end % LANES] = value;
        let used = &mut self.used[symbol.index()];
        if used.end == 0 {
            used.start = block;
        }
        used.end = block + 1;
    }

    /// Takes the values out, and leaves all cells at `zero` for the next row.
    fn close(&mut self, start: usize, zero: V) -> WeightedRow<V> {
        let block_count = self.used.iter().map(Range::len).sum();
        let mut row =
            WeightedRow { stretches: Vec::with_capacity(self.used.len()), blocks: Vec::with_capacity(block_count) };
        for (symbol, used) in self.used.iter_mut().enumerate() {
            let used = std::mem::take(used);
            let offset = row.blocks.len() as u32;
            row.stretches.push(Stretch { first_block: used.start as u32, block_count: used.len() as u32, offset });
            let settled = &mut self.settled[symbol * self.stride..][used];
            row.blocks.extend_from_slice(settled);
            settled.fill(LaneBlock([zero; LANES]));
            self.sums[symbol * self.stride..][start / LANES..self.first_untouched].fill(LaneBlock([zero; LANES]));
        }
        row
    }
}

pub(super) struct TableFiller<'a, S: Semiring> {
    pub(super) table: WeightedTable<S>,
    semiring: S,
    word: &'a [Letter],
    /// This row and all later ones are filled.
    first_filled: usize,
    open: OpenRow<S::Value>,
    /// Only row 0 has the anchored symbols.
    for_first_row: Schedule<S::Value>,
    for_other_rows: Schedule<S::Value>,
    bytes: usize,
}

impl<'a, S: Semiring> TableFiller<'a, S> {
    pub(super) fn new(grammar: &WeightedGrammar, word: &'a [Letter], semiring: S, budget: &Budget) -> Outcome<Self> {
        let stride = word.len() / LANES + 1;
        let block_count = stride.saturating_mul(grammar.symbol_count());
        let bytes = block_count.saturating_mul(2 * size_of::<LaneBlock<S::Value>>());
        budget.allow(Limit::TableBytes, bytes)?;
        budget.spend(block_count)?;
        let zeros = vec![LaneBlock([S::ZERO; LANES]); block_count];
        let used = vec![0..0; grammar.symbol_count()];
        let empty = schedule::empty_values(grammar, semiring, budget)?;
        let unfilled = WeightedRow { stretches: Vec::new(), blocks: Vec::new() };
        Ok(Self {
            for_first_row: Schedule::new(grammar, semiring, &empty, |_| true),
            for_other_rows: Schedule::new(grammar, semiring, &empty, |symbol| !grammar.is_anchored(symbol)),
            table: WeightedTable { empty, rows: vec![unfilled; word.len()], effort: FillEffort::default() },
            semiring,
            word,
            first_filled: word.len(),
            open: OpenRow { stride, sums: zeros.clone(), settled: zeros, used, first_untouched: 0 },
            bytes,
        })
    }

    /// Fills the row before those that are filled. Returns whether there was one.
    pub(super) fn add_row(&mut self, budget: &Budget) -> Outcome<bool> {
        let Some(start) = self.first_filled.checked_sub(1) else { return Ok(false) };
        let spent_before = budget.spent();
        let schedule = if start == 0 { &self.for_first_row } else { &self.for_other_rows };
        for rule in schedule.letters.iter().filter(|rule| Some(rule.letter) == self.word[start]) {
            let sum = self.open.sum(rule.head, start + 1);
            *sum = S::add_product(*sum, rule.value, S::ONE);
        }
        self.open.first_untouched = (start + 1) / LANES + 1;
        let effort = fill_row(self.semiring, schedule, start, &self.table.rows, &mut self.open, budget)?;
        self.table.effort.add(effort);
        let row = self.open.close(start, S::ZERO);
        budget.spend(row.stretches.len())?;

        // Rows differ, so only half of the remaining ones are expected to be as dear as this one.
        let expected_rows = start / 2;
        let row_work = (budget.spent() - spent_before) as usize;
        self.bytes += row.bytes();
        budget.allow(Limit::Work, row_work.saturating_mul(expected_rows).saturating_add(budget.spent() as usize))?;
        budget.allow(Limit::TableBytes, row.bytes().saturating_mul(expected_rows).saturating_add(self.bytes))?;
        self.table.rows[start] = row;
        self.first_filled = start;
        Ok(true)
    }

    /// The values of the row that was filled last.
    pub(super) fn newest_values(&self) -> impl Iterator<Item = S::Value> {
        self.table.rows[self.first_filled].blocks.iter().flat_map(|block| block.0)
    }
}

/// It is compiled once for each set of vector instructions, and the processor's own is chosen at run time.
#[multiversion(targets("x86_64+avx2"))]
fn fill_row<S: Semiring>(
    semiring: S,
    schedule: &Schedule<S::Value>,
    start: usize,
    rows: &[WeightedRow<S::Value>],
    open: &mut OpenRow<S::Value>,
    budget: &Budget,
) -> Outcome<FillEffort> {
    let mut of_row = FillEffort::default();
    let mut end = start + 1;
    while end <= rows.len() && end / LANES < open.first_untouched {
        let mut effort = FillEffort { cells: schedule.turns.len(), ..FillEffort::default() };
        for turn in &schedule.turns {
            if !turn.cycle.is_empty() {
                close_cycle(semiring, &turn.cycle, end, open, budget)?;
            }
            let sum = *open.sum(turn.symbol, end);
            if S::is_zero(sum) {
                continue;
            }
            let value = semiring.settled(sum);
            open.finish(turn.symbol, end, value);
            for lift in &turn.lifts {
                let sum = open.sum(lift.head, end);
                *sum = S::add_product(*sum, value, lift.factor);
            }
            effort.rules += turn.lifts.len() + turn.pairs.len();
            let Some(rest) = rows.get(end) else { continue };
            for pair in &turn.pairs {
                let stretch = rest.stretches[pair.right.index()];
                let rights = rest.blocks_in(stretch);
                let first_block = stretch.first_block as usize;
                let sums = &mut open.sums[pair.head.index() * open.stride + first_block..][..rights.len()];
                add_products::<S>(sums, if pair.has_label { S::charged(value) } else { value }, rights);
                open.first_untouched = open.first_untouched.max(first_block + rights.len());
                effort.blocks += rights.len();
            }
        }
        budget.spend(effort.work::<S>())?;
        of_row.add(effort);
        end += 1;
    }
    Ok(of_row)
}

#[inline(always)]
fn add_products<S: Semiring>(sums: &mut [LaneBlock<S::Value>], left: S::Value, rights: &[LaneBlock<S::Value>]) {
    for (sum, right) in sums.iter_mut().zip(rights) {
        for lane in 0..LANES {
            sum.0[lane] = S::add_product(sum.0[lane], left, right.0[lane]);
        }
    }
}

/// Finishes the sums of the symbols of a cycle, in one cell.
fn close_cycle<S: Semiring>(
    semiring: S,
    cycle: &[Lift<S::Value>],
    end: usize,
    open: &mut OpenRow<S::Value>,
    budget: &Budget,
) -> Outcome<()> {
    budget.spend(cycle.len())?;
    if cycle.iter().all(|lift| S::is_zero(*open.sum(lift.child, end))) {
        return Ok(());
    }
    if let Some(endless) = S::ON_CYCLE {
        for lift in cycle {
            *open.sum(lift.head, end) = endless;
        }
        return Ok(());
    }
    // This is the algorithm of Bellman and Ford.
    let mut has_improved = true;
    while has_improved {
        has_improved = false;
        budget.spend(cycle.len())?;
        for lift in cycle {
            let child = semiring.settled(*open.sum(lift.child, end));
            let sum = open.sum(lift.head, end);
            let improved = S::add_product(*sum, child, lift.factor);
            has_improved |= improved != *sum;
            *sum = improved;
        }
    }
    Ok(())
}
