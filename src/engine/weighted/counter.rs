//! Counts the trees of single cells, by a depth-first search through a table of costs.
//!
//! The search visits only the cells that some tree uses, and each at most once. It is the fastest way to count in three
//! cases: if there are few trees, if only a few are asked for, and if the word repeats a short piece, as aⁿ does. Such a
//! word has few different parts, and equal parts have equal counts.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::costs::{CostTable, Expansion, Expansions, SymbolSpan};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    count::{Count, multiplication_work},
    symbols::Letter,
};

/// What it costs to look up the count of a cell, in the budget's steps.
const LOOKUP_WORK: usize = 8;
/// The memory of a cell without its digits, in entries of [`Limit::Chart`], which hold 256 bits each.
const CELL_SIZE: usize = 4;
/// A word has to repeat its piece about so often for the search to be faster than tables.
const FEWEST_REPEATS: usize = 50;

/// The length of a short piece that the word repeats from start to end.
pub(super) fn period(word: &[Letter]) -> Option<usize> {
    (1..=word.len().div_ceil(FEWEST_REPEATS)).find(|&period| word[period..] == word[..word.len() - period])
}

/// A cell on the path of the search.
struct OpenCount<'a> {
    cell: SymbolSpan,
    expansions: Expansions<'a>,
    /// The expansion that waits for the count of a child.
    waiting: Option<Expansion>,
    sum: BigUint,
}

pub(crate) struct TreeCounter<'a> {
    table: &'a CostTable,
    /// The search ends as soon as one cell has so many trees.
    cap: Option<BigUint>,
    period: Option<usize>,
    /// A cell on the path counts as infinite here, since whatever meets it again has closed a cycle.
    counts: FxHashMap<SymbolSpan, Count>,
    size: usize,
}

impl<'a> TreeCounter<'a> {
    pub(super) fn exact(table: &'a CostTable) -> Self {
        Self { table, cap: None, period: period(&table.word), counts: FxHashMap::default(), size: 0 }
    }

    pub(crate) fn up_to(table: &'a CostTable, cap: usize) -> Self {
        Self { cap: Some(cap.into()), ..Self::exact(table) }
    }

    /// The number of trees of a cell that has some. A count that reaches the cap may be too low, but not below the cap.
    pub(crate) fn count(&mut self, root: SymbolSpan, budget: &Budget) -> Outcome<Count> {
        let root = self.first_alike(root);
        let mut path = Vec::new();
        if !self.counts.contains_key(&root) {
            path.push(self.open(root));
        }
        while let Some(top) = path.last_mut() {
            budget.spend(2 * LOOKUP_WORK)?;
            budget.allow(Limit::Chart, self.size)?;
            let expansion = match top.waiting.take() {
                Some(waiting) => Some(waiting),
                None => top.expansions.next(budget)?,
            };
            let Some(expansion) = expansion else {
                self.size += top.sum.bits() as usize / 256;
                self.counts.insert(top.cell, Count::Finite(std::mem::take(&mut top.sum)));
                path.pop();
                continue;
            };
            let mut children = expansion.children().map(|child| self.first_alike(child));
            if let Some(uncounted) = children.find(|child| !self.counts.contains_key(child)) {
                drop(children);
                top.waiting = Some(expansion);
                path.push(self.open(uncounted));
                continue;
            }
            // Each cell on the path has at least as many trees as this one, so a cycle or the cap ends the search.
            let Some(product) = self.product(expansion, budget)? else { break };
            top.sum += product;
            if let Some(cap) = self.cap.as_ref().filter(|&cap| top.sum >= *cap) {
                self.counts.extend(path.drain(..).map(|open| (open.cell, Count::Finite(cap.clone()))));
            }
        }
        budget.spend(LOOKUP_WORK)?;
        Ok(self.counts[&root].clone())
    }

    fn open(&mut self, cell: SymbolSpan) -> OpenCount<'a> {
        self.counts.insert(cell, Count::Infinite);
        self.size += CELL_SIZE;
        OpenCount { cell, expansions: self.table.expansions(cell), waiting: None, sum: BigUint::ZERO }
    }

    /// The product of the counts of the children, which are known. `None` if it is infinite.
    fn product(&self, expansion: Expansion, budget: &Budget) -> Outcome<Option<BigUint>> {
        let count_of = |child: SymbolSpan| &self.counts[&self.first_alike(child)];
        Ok(match (expansion.left.map(count_of), expansion.right.map(count_of)) {
            (Some(Count::Infinite), _) | (_, Some(Count::Infinite)) => None,
            (Some(Count::Finite(left)), Some(Count::Finite(right))) => {
                budget.spend(multiplication_work(left, right))?;
                Some(left * right)
            }
            (Some(Count::Finite(only)), None) | (None, Some(Count::Finite(only))) => Some(only.clone()),
            (None, None) => Some(1_u8.into()),
        })
    }

    /// The cell with the same symbol and the same letters that stands for all such cells.
    fn first_alike(&self, cell: SymbolSpan) -> SymbolSpan {
        let start = match self.period {
            _ if cell.span().is_empty() => 0,
            Some(period) => cell.start % period,
            None => cell.start,
        };
        SymbolSpan { start, end: start + cell.span().len(), ..cell }
    }
}
