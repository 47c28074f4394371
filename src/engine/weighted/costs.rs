//! The cost of the cheapest derivation of each span, and all the ways to derive a span.
//!
//! The table keeps no back pointers. The ways to derive a cell are searched for when they are needed, which takes time
//! linear in the length of its span for each rule.

use std::ops::Range;

use super::{
    filling,
    grammar::{RuleLabel, WeightedBody, WeightedGrammar, WeightedRule, WeightedSymbol},
    semiring::{Cost, Semiring},
    table::WeightedTable,
};
use crate::engine::{
    budget::{Budget, Outcome},
    symbols::Letter,
};

/// What it costs to look at one split, in the budget's steps. It mostly waits for memory.
const SPLIT_WORK: usize = 2;

/// A symbol over a span of the word, which may be empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SymbolSpan {
    pub(crate) symbol: WeightedSymbol,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl SymbolSpan {
    pub(super) fn span(self) -> Range<usize> {
        self.start..self.end
    }
}

/// One way to derive a [`SymbolSpan`]: a rule, and the spans of the symbols in its body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Expansion {
    pub(super) label: Option<RuleLabel>,
    pub(super) left: Option<SymbolSpan>,
    pub(super) right: Option<SymbolSpan>,
}

impl Expansion {
    pub(super) fn children(self) -> impl Iterator<Item = SymbolSpan> {
        self.left.into_iter().chain(self.right)
    }
}

/// Narrow lanes are twice as many in a vector, and nearly always wide enough.
#[derive(Debug)]
enum CostLanes {
    Narrow(WeightedTable<Cost<u16>>),
    Wide(WeightedTable<Cost<u32>>),
}

#[derive(Debug)]
pub(crate) struct CostTable {
    pub(super) grammar: WeightedGrammar,
    pub(super) word: Vec<Letter>,
    lanes: CostLanes,
}

impl CostTable {
    pub(crate) fn new(grammar: WeightedGrammar, word: &[Letter], budget: &Budget) -> Outcome<Self> {
        let narrow = filling::fill(&grammar, word, Cost::<u16>::default(), budget)?;
        let lanes = if narrow.has_value(Cost::<u16>::HIGHEST) {
            drop(narrow);
            CostLanes::Wide(filling::fill(&grammar, word, Cost::<u32>::default(), budget)?)
        } else {
            CostLanes::Narrow(narrow)
        };
        Ok(Self { grammar, word: word.to_vec(), lanes })
    }

    /// What filling a table over the semiring `S` would cost, in the budget's steps.
    pub(super) fn work_with<S: Semiring>(&self) -> usize {
        match &self.lanes {
            CostLanes::Narrow(table) => table.effort.work::<S>(),
            CostLanes::Wide(table) => table.effort.work::<S>(),
        }
    }

    pub(crate) fn word_length(&self) -> usize {
        self.word.len()
    }

    /// The fewest labelled rules that derive the span, if any do. A cost of about 2³¹ stands for all higher ones.
    #[inline]
    pub(crate) fn cost(&self, cell: SymbolSpan) -> Option<usize> {
        match &self.lanes {
            CostLanes::Narrow(table) => {
                let cost = table.value(cell.symbol, cell.span());
                (cost != Cost::<u16>::ZERO).then_some(cost.into())
            }
            CostLanes::Wide(table) => {
                let cost = table.value(cell.symbol, cell.span());
                (cost != Cost::<u32>::ZERO).then_some(cost as usize)
            }
        }
    }

    /// `None` unless all children derive their spans.
    #[inline]
    pub(super) fn cost_of(&self, expansion: Expansion) -> Option<usize> {
        let own = usize::from(expansion.label.is_some());
        expansion.children().try_fold(own, |sum, child| Some(sum + self.cost(child)?))
    }

    /// The ways to derive a cell, in the order of the rules and then of the splits.
    pub(super) fn expansions(&self, cell: SymbolSpan) -> Expansions<'_> {
        Expansions { table: self, cell, rules: self.grammar.rules_of(cell.symbol).iter(), rule: None, splits: 0..0 }
    }
}

/// A search for the ways to derive a cell, which can be left and taken up again.
pub(super) struct Expansions<'a> {
    table: &'a CostTable,
    cell: SymbolSpan,
    rules: std::slice::Iter<'a, WeightedRule>,
    /// The rule that is being tried, and its splits that are left.
    rule: Option<WeightedRule>,
    splits: Range<usize>,
}

impl Expansions<'_> {
    pub(super) fn next(&mut self, budget: &Budget) -> Outcome<Option<Expansion>> {
        loop {
            budget.spend(SPLIT_WORK)?;
            if let Some(rule) = self.rule
                && let Some(split) = self.splits.next()
            {
                let expansion = self.expansion(rule, split);
                if self.table.cost_of(expansion).is_some() {
                    return Ok(Some(expansion));
                }
            } else if let Some(&rule) = self.rules.next() {
                self.rule = Some(rule);
                self.splits = self.splits_of(rule);
            } else {
                return Ok(None);
            }
        }
    }

    /// The places at which the first symbol of the body may end. A shorter body has one such place if it can fit.
    fn splits_of(&self, rule: WeightedRule) -> Range<usize> {
        let SymbolSpan { start, end, .. } = self.cell;
        let can_fit = match rule.body {
            WeightedBody::Empty => start == end,
            WeightedBody::Letter(letter) => self.table.word[start..end] == [Some(letter)],
            WeightedBody::Unit(_) => true,
            WeightedBody::Pair(left, right) => {
                let first = end.saturating_sub(self.table.grammar.longest(right)).max(start);
                let last = start.saturating_add(self.table.grammar.longest(left)).min(end);
                return first..last + 1;
            }
        };
        end..end + usize::from(can_fit)
    }

    #[inline]
    fn expansion(&self, WeightedRule { body, label }: WeightedRule, split: usize) -> Expansion {
        let SymbolSpan { start, end, .. } = self.cell;
        let before = |symbol: WeightedSymbol| Some(SymbolSpan { symbol, start, end: split });
        match body {
            WeightedBody::Empty | WeightedBody::Letter(_) => Expansion { label, left: None, right: None },
            WeightedBody::Unit(only) => Expansion { label, left: before(only), right: None },
            WeightedBody::Pair(left, symbol) => {
                Expansion { label, left: before(left), right: Some(SymbolSpan { symbol, start: split, end }) }
            }
        }
    }
}
