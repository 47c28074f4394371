//! The values of all spans of a word, as they are stored, and what a table costs.
//!
//! A *band* holds the spans of 16 starts, in tiles. A tile that is all zero is not stored, and neither are those after
//! the last span of the band. So a table takes n²/2 values for each recursive symbol at most, and often far fewer.

use std::ops::Range;

use super::{
    grammar::{WeightedBody, WeightedGrammar, WeightedSymbol},
    semiring::Semiring,
    tile::{LANES, Tile},
};
use crate::engine::symbols::{Id, ids};

/// The costs of filling are in sixteenths of a step of the budget, as [`Semiring::BLOCK_WORK`] is.
const PARTS_OF_STEP: usize = 16;
/// What it costs to look at one symbol in one cell.
const CELL_WORK: usize = 8;
/// What it costs to start on one rule, for a cell or for a row of a tile.
const RULE_WORK: usize = 10;

ids! { TileId }

impl TileId {
    /// It is past the end of any band, so `get` finds nothing there.
    const NONE: Self = Self(u32::MAX);
}

#[derive(Clone, Debug)]
pub(super) struct Band<V> {
    /// For each symbol, the tile whose ends are the band's own starts. A band that is not filled yet has none.
    pub(super) diagonal: Vec<Tile<V>>,
    /// For each further tile, from left to right, an entry for each symbol.
    places: Vec<TileId>,
    tiles: Vec<Tile<V>>,
}

impl<V: Copy> Band<V> {
    pub(super) fn unfilled() -> Self {
        Self { diagonal: Vec::new(), places: Vec::new(), tiles: Vec::new() }
    }

    /// The tile that lies `distance` tiles to the right of the diagonal, unless it is all zero.
    #[inline(always)]
    pub(super) fn tile(&self, symbol: WeightedSymbol, distance: usize) -> Option<&Tile<V>> {
        let Some(earlier) = distance.checked_sub(1) else { return self.diagonal.get(symbol.index()) };
        self.tiles.get(self.places.get(earlier * self.diagonal.len() + symbol.index())?.index())
    }

    /// The number of tiles in a row, with the one on the diagonal.
    pub(super) fn width(&self) -> usize {
        1 + self.places.len().checked_div(self.diagonal.len()).unwrap_or(0)
    }

    /// Appends one tile for each symbol, at `distance` from the diagonal. Returns whether any of them has a value.
    pub(super) fn push(&mut self, tiles: &[Tile<V>], distance: usize) -> bool {
        let has_values = tiles.iter().any(|tile| !tile.used_rows.is_empty());
        if distance == 0 {
            self.diagonal = tiles.to_vec();
        } else if has_values {
            self.places.resize((distance - 1) * tiles.len(), TileId::NONE);
            for tile in tiles {
                if tile.used_rows.is_empty() {
                    self.places.push(TileId::NONE);
                } else {
                    self.places.push(TileId::new(self.tiles.len()));
                    self.tiles.push(tile.clone());
                }
            }
        }
        has_values
    }

    pub(super) fn shrink(&mut self) {
        self.tiles.shrink_to_fit();
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.diagonal[..]) + size_of_val(&self.places[..]) + size_of_val(&self.tiles[..])
    }

    /// All values but some that are zero, in no particular order.
    pub(super) fn values(&self) -> impl Iterator<Item = V> {
        self.diagonal.iter().chain(&self.tiles).flat_map(|tile| &tile.rows).flat_map(|block| block.0)
    }
}

#[derive(Debug)]
pub(super) struct WeightedTable<S: Semiring> {
    /// For each symbol, its value for the empty word.
    pub(super) empty: Vec<S::Value>,
    pub(super) bands: Vec<Band<S::Value>>,
    pub(super) effort: FillEffort,
}

impl<S: Semiring> WeightedTable<S> {
    #[inline]
    pub(super) fn value(&self, symbol: WeightedSymbol, span: Range<usize>) -> S::Value {
        if span.is_empty() {
            return self.empty[symbol.index()];
        }
        let tile = self.bands[span.start / LANES].tile(symbol, span.end / LANES - span.start / LANES);
        tile.map_or(S::ZERO, |tile| tile.rows[span.start % LANES].0[span.end % LANES])
    }

    pub(super) fn has_value(&self, wanted: S::Value) -> bool {
        // Without an early exit, this runs on vector instructions.
        let has_it = |band: &Band<S::Value>| band.values().fold(false, |found, value| found | (value == wanted));
        self.empty.contains(&wanted) || self.bands.iter().any(has_it)
    }
}

/// What filling a table has taken. Tables over other semirings take the same, as their zeros are in the same cells.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct FillEffort {
    pub(super) cells: usize,
    pub(super) rules: usize,
    pub(super) blocks: usize,
}

impl FillEffort {
    /// In steps of the budget, for a table over the semiring `S`.
    pub(super) fn work<S: Semiring>(self) -> usize {
        (CELL_WORK * self.cells + RULE_WORK * self.rules + S::BLOCK_WORK * self.blocks).div_ceil(PARTS_OF_STEP)
    }

    pub(super) fn add(&mut self, other: Self) {
        self.cells += other.cells;
        self.rules += other.rules;
        self.blocks += other.blocks;
    }
}

/// About what a table takes if no cell is zero that could have a value.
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
        let lanes = LANES as f64;
        let width = |symbol: WeightedSymbol| length.min(grammar.longest(symbol) as f64);
        let mut work = 0.0;
        let mut tiles = 0.0;
        for head in grammar.symbols() {
            // An anchored symbol has one row, but that is twice as long as most.
            let rows = if grammar.is_anchored(head) { 2.0 } else { length };
            work += rows * length / 2.0 * CELL_WORK as f64;
            tiles += length / lanes + (rows / lanes).ceil() * (width(head) / 2.0 / lanes + 1.0);
            for rule in grammar.rules_of(head) {
                let Some(left) = rule.body.symbols().next() else { continue };
                let blocks = match rule.body {
                    WeightedBody::Pair(_, right) => width(right) / 3.0 / lanes + 1.0,
                    WeightedBody::Empty | WeightedBody::Letter(_) | WeightedBody::Unit(_) => 0.0,
                };
                let per_block = S::BLOCK_WORK as f64 + RULE_WORK as f64 / lanes;
                work += rows * width(left) / 2.0 * (RULE_WORK as f64 + blocks * per_block);
            }
        }
        Self {
            work: (work / PARTS_OF_STEP as f64) as u64,
            bytes: (tiles * size_of::<Tile<S::Value>>() as f64) as usize,
        }
    }
}
