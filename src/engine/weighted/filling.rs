//! Fills a table over any semiring, tile by tile, on vector instructions.
//!
//! This is the Cocke–Younger–Kasami algorithm with weights, in a blocked form.
//!
//! # Idea
//!
//! The bands are filled from the last to the first, and the tiles of each from left to right. For a rule `A → B C`, the
//! splits that lie between the starts and the ends of a tile have both their parts in finished tiles. So they are products
//! of whole tiles, which stay in the processor's cache, and they are nearly all the work. The other splits depend on the
//! tile itself, so its rows are finished from the last to the first, and the cells of each from left to right.
//!
//! # Invariant
//!
//! When a cell has its turn, all ways to split it into two parts that are not empty have been added to it. What is left
//! are the lifts within the cell, which follow the `schedule`.
//!
//! # Cost
//!
//! A word of n letters takes about n³/96 operations on blocks for each rule with two recursive symbols. Each tile has bit
//! sets that tell where it is zero, and those splits are skipped. `Limit::Work` bounds the time, and `Limit::TableBytes`
//! the memory. Filling stops as soon as the bands that are left can be seen to pass a limit.

use multiversion::multiversion;

use super::{
    grammar::{WeightedGrammar, WeightedSymbol},
    schedule::{self, Lift, Schedule},
    semiring::Semiring,
    table::{Band, FillEffort, WeightedTable},
    tile::{LANES, LaneBlock, LaneSet, Tile},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::{Id, Letter},
};

pub(super) fn fill<S: Semiring>(
    grammar: &WeightedGrammar,
    word: &[Letter],
    semiring: S,
    budget: &Budget,
) -> Outcome<WeightedTable<S>> {
    let mut filler = TableFiller::new(grammar, word, semiring, budget)?;
    while filler.add_band(budget)?.is_some() {}
    Ok(filler.table)
}

/// Which tile is meant, by the first of its starts and the first of its ends, each divided by [`LANES`].
#[derive(Clone, Copy)]
struct TilePlace {
    band: usize,
    column: usize,
}

pub(super) struct TableFiller<'a, S: Semiring> {
    pub(super) table: WeightedTable<S>,
    semiring: S,
    word: &'a [Letter],
    /// This band and all later ones are filled.
    first_filled: usize,
    bytes: usize,
    /// Only the spans that start at position 0 have the anchored symbols.
    with_anchored: Schedule<S::Value>,
    without_anchored: Schedule<S::Value>,
    /// For each row of the open tile, the sums of each symbol.
    sums: [Vec<LaneBlock<S::Value>>; LANES],
    /// The rows of the open tile to which something has been added.
    touched_rows: LaneSet,
    /// For each symbol, the finished values of the open tile.
    open: Vec<Tile<S::Value>>,
}

impl<'a, S: Semiring> TableFiller<'a, S> {
    pub(super) fn new(grammar: &WeightedGrammar, word: &'a [Letter], semiring: S, budget: &Budget) -> Outcome<Self> {
        let symbol_count = grammar.symbol_count();
        let bytes = symbol_count.saturating_mul(2 * size_of::<Tile<S::Value>>());
        let band_count = word.len() / LANES + 1;
        // Each band has at least its diagonal.
        budget.allow(Limit::TableBytes, (bytes / 2).saturating_mul(band_count + 2))?;
        let empty = schedule::empty_values(grammar, semiring, budget)?;
        Ok(Self {
            with_anchored: Schedule::new(grammar, semiring, &empty, |_| true),
            without_anchored: Schedule::new(grammar, semiring, &empty, |symbol| !grammar.is_anchored(symbol)),
            table: WeightedTable { empty, bands: vec![Band::unfilled(); band_count], effort: FillEffort::default() },
            semiring,
            word,
            first_filled: band_count,
            bytes,
            sums: std::array::from_fn(|_| vec![LaneBlock([S::ZERO; LANES]); symbol_count]),
            touched_rows: LaneSet::default(),
            open: vec![Tile::filled_with(S::ZERO); symbol_count],
        })
    }

    /// Fills the band before those that are filled, if there is one.
    pub(super) fn add_band(&mut self, budget: &Budget) -> Outcome<Option<&Band<S::Value>>> {
        let Some(band) = self.first_filled.checked_sub(1) else { return Ok(None) };
        let spent_before = budget.spent();
        // The band's last letter ends in its second tile. Further tiles need a span that starts where another one ends.
        let mut end_of_band = band + 2;
        let mut column = band;
        while column < end_of_band.min(self.table.bands.len()) {
            fill_tile(self, TilePlace { band, column }, budget)?;
            if self.table.bands[band].push(&self.open, column - band) {
                end_of_band = end_of_band.max(column + self.table.bands[column].width());
            }
            for tile in self.open.iter_mut().filter(|tile| !tile.used_rows.is_empty()) {
                *tile = Tile::filled_with(S::ZERO);
            }
            budget.spend(self.open.len())?;
            budget.allow(Limit::TableBytes, self.bytes + self.table.bands[band].bytes())?;
            column += 1;
        }
        self.table.bands[band].shrink();
        self.first_filled = band;

        // Bands differ, so only half of those that are left are expected to be as dear as this one.
        let expected_bands = band / 2;
        let work = (budget.spent() - spent_before) as usize;
        let bytes = self.table.bands[band].bytes();
        self.bytes += bytes;
        budget.allow(Limit::Work, work.saturating_mul(expected_bands).saturating_add(budget.spent() as usize))?;
        budget.allow(Limit::TableBytes, bytes.saturating_mul(expected_bands).saturating_add(self.bytes))?;
        Ok(Some(&self.table.bands[band]))
    }

    #[inline(always)]
    fn charge(&mut self, effort: FillEffort, budget: &Budget) -> Outcome<()> {
        self.table.effort.add(effort);
        budget.spend(effort.work::<S>())
    }

    /// Adds the splits that are the starts of the band `middle`, which lies strictly between the tile's starts and ends.
    #[inline(always)]
    fn add_middle_splits(&mut self, place: TilePlace, middle: usize) -> FillEffort {
        let schedule = if place.band == 0 { &self.with_anchored } else { &self.without_anchored };
        let mut effort = FillEffort { cells: schedule.turns.len(), ..FillEffort::default() };
        for turn in &schedule.turns {
            let Some(left) = self.table.bands[place.band].tile(turn.symbol, middle - place.band) else { continue };
            effort.cells += turn.pairs.len();
            for pair in &turn.pairs {
                let Some(right) = self.table.bands[middle].tile(pair.right, place.column - middle) else { continue };
                let mut rows = left.used_rows;
                self.touched_rows.add_all(rows);
                while let Some(row) = rows.pop_first() {
                    let sums = &mut self.sums[row][pair.head.index()];
                    effort.rules += 1;
                    effort.blocks += left.add_row_times::<S>(row, right, pair.weight, sums);
                }
            }
        }
        effort
    }

    /// Adds to one row the splits that are starts of its own band, and the letter at its start.
    #[inline(always)]
    fn add_early_splits(&mut self, place: TilePlace, row: usize) -> FillEffort {
        let start = place.band * LANES + row;
        let schedule = if start == 0 { &self.with_anchored } else { &self.without_anchored };
        let mut effort = FillEffort::default();
        if (start + 1) / LANES == place.column {
            self.touched_rows.insert(row);
            for rule in schedule.letters.iter().filter(|rule| Some(rule.letter) == self.word[start]) {
                let sum = &mut self.sums[row][rule.head.index()].0[(start + 1) % LANES];
                *sum = S::add_product(*sum, rule.value, S::ONE);
            }
        }
        // On the diagonal these splits are the tile's own ends too, and `finish_row` adds them.
        if place.column == place.band {
            return effort;
        }
        effort.cells += schedule.turns.len();
        for turn in &schedule.turns {
            let left = &self.table.bands[place.band].diagonal[turn.symbol.index()];
            if !left.used_rows.contains(row) {
                continue;
            }
            effort.rules += turn.pairs.len();
            for pair in &turn.pairs {
                let sums = &mut self.sums[row][pair.head.index()];
                effort.blocks += left.add_row_times::<S>(row, &self.open[pair.right.index()], pair.weight, sums);
            }
        }
        if effort.blocks > 0 {
            self.touched_rows.insert(row);
        }
        effort
    }

    /// Finishes the cells of one row from left to right. Each is the left part of a split for the later ones.
    #[inline(always)]
    fn finish_row(&mut self, place: TilePlace, row: usize, budget: &Budget) -> Outcome<FillEffort> {
        let schedule = if place.band == 0 && row == 0 { &self.with_anchored } else { &self.without_anchored };
        let is_diagonal = place.column == place.band;
        let rights = if is_diagonal { &self.open } else { &self.table.bands[place.column].diagonal };
        let sums = &mut self.sums[row][..];
        let lanes = if is_diagonal { row + 1..LANES } else { 0..LANES };
        let mut effort = FillEffort { cells: (lanes.len() + 2) * schedule.turns.len(), ..FillEffort::default() };
        for lane in lanes {
            for turn in &schedule.turns {
                if !turn.cycle.is_empty() {
                    close_cycle(self.semiring, &turn.cycle, lane, sums, budget)?;
                }
                let sum = *sum_of(sums, turn.symbol, lane);
                if S::is_zero(sum) {
                    continue;
                }
                let value = self.semiring.settled(sum);
                effort.rules += turn.lifts.len() + turn.pairs.len();
                for lift in &turn.lifts {
                    let sum = sum_of(sums, lift.head, lane);
                    *sum = S::add_product(*sum, value, lift.factor);
                }
                for pair in &turn.pairs {
                    let right = &rights[pair.right.index()];
                    if right.used_rows.contains(lane) {
                        let left = S::add_product(S::ZERO, value, pair.weight);
                        sums[pair.head.index()].add_product::<S>(left, &right.rows[lane]);
                        effort.blocks += 1;
                    }
                }
            }
        }
        for turn in &schedule.turns {
            let sums = std::mem::replace(&mut sums[turn.symbol.index()], LaneBlock([S::ZERO; LANES]));
            self.open[turn.symbol.index()].set_row(row, sums, self.semiring);
        }
        Ok(effort)
    }
}

/// It is compiled once for each set of vector instructions, and the processor's own is chosen at run time.
#[multiversion(targets("x86_64+avx2+bmi1+popcnt"))]
fn fill_tile<S: Semiring>(filler: &mut TableFiller<'_, S>, place: TilePlace, budget: &Budget) -> Outcome<()> {
    filler.touched_rows = LaneSet::default();
    for middle in place.band + 1..place.column {
        let effort = filler.add_middle_splits(place, middle);
        filler.charge(effort, budget)?;
    }
    let row_count = LANES.min(filler.word.len() - place.band * LANES);
    for row in (0..row_count).rev() {
        let mut effort = filler.add_early_splits(place, row);
        if filler.touched_rows.contains(row) {
            effort.add(filler.finish_row(place, row, budget)?);
        }
        filler.charge(effort, budget)?;
    }
    Ok(())
}

#[inline(always)]
fn sum_of<V>(sums: &mut [LaneBlock<V>], symbol: WeightedSymbol, lane: usize) -> &mut V {
    &mut sums[symbol.index()].0[lane]
}

/// Finishes the sums of the symbols of a cycle, in one cell.
fn close_cycle<S: Semiring>(
    semiring: S,
    cycle: &[Lift<S::Value>],
    lane: usize,
    sums: &mut [LaneBlock<S::Value>],
    budget: &Budget,
) -> Outcome<()> {
    budget.spend(cycle.len())?;
    if cycle.iter().all(|lift| S::is_zero(*sum_of(sums, lift.child, lane))) {
        return Ok(());
    }
    if let Some(endless) = S::ON_CYCLE {
        for lift in cycle {
            *sum_of(sums, lift.head, lane) = endless;
        }
        return Ok(());
    }
    // This is the algorithm of Bellman and Ford.
    let mut has_improved = true;
    while has_improved {
        has_improved = false;
        budget.spend(cycle.len())?;
        for lift in cycle {
            let child = semiring.settled(*sum_of(sums, lift.child, lane));
            let sum = sum_of(sums, lift.head, lane);
            let improved = S::add_product(*sum, child, lift.factor);
            has_improved |= improved != *sum;
            *sum = improved;
        }
    }
    Ok(())
}
