//! Shortest words, by Knuth's generalisation of Dijkstra's algorithm to grammars.
//!
//! A rule enters a priority queue once the shortest words of all nonterminals in its body are known. No rule gives a
//! shorter word than its parts do, so the first rule of a nonterminal to leave the queue starts its shortest word. Only
//! lengths and rules are kept, because a shortest word can be exponentially long.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{Grammar, Symbol};
use crate::engine::{
    budget::{Budget, Outcome},
    symbols::{Id, RuleId, TermId},
};

/// The shortest word among those whose derivation starts with `rule`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct RuleYield {
    /// Saturates at `usize::MAX`.
    length: usize,
    rule: RuleId,
}

/// How much is known of a rule's shortest word.
struct PartialYield {
    /// How many nonterminals in the body have no known length yet.
    missing: usize,
    /// The sum of the lengths of the other symbols.
    length: usize,
}

#[derive(Debug)]
pub(crate) struct Shortest {
    /// For each nonterminal, its best rule; `None` if it derives no word.
    best: Vec<Option<RuleYield>>,
}

impl Shortest {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let mut best: Vec<Option<RuleYield>> = vec![None; grammar.vars.len()];
        let mut used_in: Vec<Vec<RuleId>> = vec![Vec::new(); grammar.vars.len()];
        let mut partial_yields = Vec::new();
        let mut queue = BinaryHeap::new();
        for (id, rule) in grammar.numbered_rules() {
            for var in rule.vars() {
                used_in[var.index()].push(id);
            }
            let missing = rule.vars().count();
            let length = rule.body.len() - missing;
            partial_yields.push(PartialYield { missing, length });
            if missing == 0 {
                queue.push(Reverse(RuleYield { length, rule: id }));
            }
        }
        while let Some(Reverse(found)) = queue.pop() {
            let head = grammar.rule(found.rule).head;
            if best[head.index()].is_some() {
                continue;
            }
            best[head.index()] = Some(found);
            for &rule in &used_in[head.index()] {
                let partial = &mut partial_yields[rule.index()];
                partial.missing -= 1;
                partial.length = partial.length.saturating_add(found.length);
                if partial.missing == 0 {
                    queue.push(Reverse(RuleYield { length: partial.length, rule }));
                }
            }
        }
        Self { best }
    }

    /// The length of the symbol's shortest word; `None` if it derives no word.
    pub(crate) fn length(&self, symbol: Symbol) -> Option<usize> {
        match symbol {
            Symbol::Var(var) => self.best[var.index()].map(|best| best.length),
            Symbol::Term(_) => Some(1),
        }
    }

    /// A shortest word that `symbols` derive; `None` if there is none, or if it is longer than any word may be.
    pub(crate) fn word(&self, grammar: &Grammar, symbols: &[Symbol], budget: &Budget) -> Outcome<Option<Vec<TermId>>> {
        let length = symbols.iter().try_fold(0_usize, |sum, &symbol| Some(sum.saturating_add(self.length(symbol)?)));
        if length.is_none_or(|length| length > budget.limits.word) {
            return Ok(None);
        }
        let mut word = Vec::new();
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
        while let Some(symbol) = pending.pop() {
            budget.spend(1)?;
            match symbol {
                Symbol::Term(letter) => word.push(letter),
                Symbol::Var(var) => {
                    // A nonterminal that yields ε is skipped, because its tree can be huge and adds no letter.
                    if let Some(best) = self.best[var.index()]
                        && best.length > 0
                    {
                        pending.extend(grammar.rule(best.rule).body.iter().rev());
                    }
                }
            }
        }
        Ok(Some(word))
    }
}
