//! How a cell comes about: each way to split its part of the word in two, and what that gives.

use std::ops::Range;

use indexmap::IndexMap;

use super::filled::{FilledTable, MOST_IN_PART};
use crate::{
    engine::{
        grammar::Symbol,
        symbols::{RuleId, VarId},
    },
    report::{
        line::{Line, Role},
        spell::Speller,
    },
};

/// One way to make a cell.
pub(super) struct CellSplit {
    /// Where the two halves meet. `None` for the cell of a single letter.
    pub(super) at: Option<usize>,
    pub(super) rules: Vec<RuleId>,
    /// `ab·b`.
    pub(super) letters: Line,
    /// `{S′, S} × {V_b}`.
    pub(super) product: Line,
}

/// A single letter counts as one way.
pub(super) fn count(span: &Range<usize>) -> usize {
    (span.len() - 1).max(1)
}

/// The index of the split that puts a nonterminal into a cell.
pub(super) fn index_for(cyk: &FilledTable, var: VarId, span: &Range<usize>) -> usize {
    cyk.table.witness(var, span).and_then(|witness| witness.split).map_or(0, |split| split - span.start - 1)
}

/// `V(2,4) = {X₁}, for abb`.
pub(super) fn heading(cyk: &FilledTable, span: &Range<usize>, most: usize) -> Line {
    let members = cyk.speller().at_most(most).vars(cyk.table.cell(span.clone()));
    say!("{} = {}, for {}", cyk.layout.name(span), members, cyk.part(span))
}

impl CellSplit {
    /// The split with this index, from the left. Its sets and its rules are cut short after `most` members.
    pub(super) fn new(cyk: &FilledTable, span: &Range<usize>, index: usize, most: usize) -> Self {
        let at = (span.len() > 1).then_some(span.start + 1 + index);
        let rules = cyk.table.rules_at(span, at).take(most.saturating_add(1)).collect();
        let Some(middle) = at else { return Self { at, rules, letters: cyk.part(span), product: Line::default() } };
        let [left, right] = [span.start..middle, middle..span.end];
        let set = |half: &Range<usize>| cyk.speller().at_most(most).vars(cyk.table.cell(half.clone()));
        // The letters next to the split tell it from its neighbours, so a long left half loses its start.
        let skipped = left.len().saturating_sub(MOST_IN_PART);
        let left_letters = say!("{}{}", (skipped > 0).then_some("…"), cyk.part(&(left.start + skipped..middle)));
        let letters = say!("{}{}{}", left_letters, Line::styled("·", Role::Strong), cyk.part(&right));
        Self { at, rules, letters, product: say!("{} × {}", set(&left), set(&right)) }
    }

    pub(super) fn halves(&self, span: &Range<usize>) -> Option<[Range<usize>; 2]> {
        self.at.map(|middle| [span.start..middle, middle..span.end])
    }

    /// `gives S′ and S, by S′ → A B and S → A B`.
    pub(super) fn yield_in_full(&self, speller: Speller<'_>) -> Line {
        if self.rules.is_empty() {
            return self.nothing();
        }
        let mut heads: Vec<VarId> = self.rules.iter().map(|&rule| speller.grammar.rule(rule).head).collect();
        heads.dedup();
        let heads = Line::list(heads.into_iter().map(|var| speller.var(var)), "and");
        say!("gives {}, by {}", heads, Line::list(self.rules.iter().map(|&rule| speller.rule_at(rule)), "and"))
    }

    /// `gives S′, S from A B`.
    pub(super) fn yield_in_brief(&self, speller: Speller<'_>) -> Line {
        if self.rules.is_empty() {
            return self.nothing();
        }
        let mut by_body = IndexMap::<&[Symbol], Vec<Line>>::new();
        for &id in &self.rules {
            let rule = speller.grammar.rule(id);
            by_body.entry(&rule.body).or_default().push(speller.var(rule.head));
        }
        let group = |(body, heads): (&[Symbol], Vec<Line>)| {
            say!("{} from {}", Line::join(heads, ", "), speller.symbols(body.iter().copied()))
        };
        say!("gives {}", Line::join(by_body.into_iter().map(group), "; "))
    }

    fn nothing(&self) -> Line {
        Line::faint(if self.at.is_some() { "gives nothing" } else { "is the right side of no rule" })
    }
}
