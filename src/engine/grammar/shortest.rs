//! Shortest words.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{Grammar, Symbol};
use crate::engine::{
    budget::{Budget, Outcome},
    symbols::{Id, RuleId, TermId},
};

/// For each nonterminal, the length of its shortest word (which saturates) and the rule that starts it.
#[derive(Debug)]
pub(crate) struct Shortest(Vec<Option<(usize, RuleId)>>);

impl Shortest {
    /// Knuth's generalisation of Dijkstra's algorithm.
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let mut best = vec![None; grammar.vars.len()];
        let mut used_in = vec![Vec::new(); grammar.vars.len()];
        let (mut progress, mut queue) = (Vec::new(), BinaryHeap::new());
        for (id, rule) in grammar.numbered_rules() {
            rule.vars().for_each(|var| used_in[var.index()].push(id));
            let missing = rule.vars().count();
            progress.push((missing, rule.body.len() - missing));
            queue.extend((missing == 0).then_some(Reverse((rule.body.len(), id))));
        }
        while let Some(Reverse((length, id))) = queue.pop() {
            let head = grammar.rule(id).head.index();
            if best[head].is_none() {
                best[head] = Some((length, id));
                for &user in &used_in[head] {
                    let (missing, sum) = &mut progress[user.index()];
                    (*missing, *sum) = (*missing - 1, sum.saturating_add(length));
                    queue.extend((*missing == 0).then_some(Reverse((*sum, user))));
                }
            }
        }
        Self(best)
    }

    pub(crate) fn length(&self, symbol: Symbol) -> Option<usize> {
        symbol.var().map_or(Some(1), |var| Some(self.0[var.index()]?.0))
    }

    /// A shortest word that `symbols` derive; `None` if there is none, or if it is longer than any word may be.
    pub(crate) fn word(&self, grammar: &Grammar, symbols: &[Symbol], budget: &Budget) -> Outcome<Option<Vec<TermId>>> {
        let length = symbols.iter().try_fold(0_usize, |sum, &symbol| Some(sum.saturating_add(self.length(symbol)?)));
        if length.is_none_or(|length| length > budget.limits.word) {
            return Ok(None);
        }
        let (mut word, mut pending) = (Vec::new(), symbols.iter().rev().copied().collect::<Vec<_>>());
        while let Some(symbol) = pending.pop() {
            budget.spend(1)?;
            match symbol {
                Symbol::Term(letter) => word.push(letter),
                Symbol::Var(var) => {
                    if let Some((1.., rule)) = self.0[var.index()] {
                        pending.extend(grammar.rule(rule).body.iter().rev());
                    }
                }
            }
        }
        Ok(Some(word))
    }
}
