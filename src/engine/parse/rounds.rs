//! The textbook's rounds over all rules, without the visits that would find nothing new.
//!
//! The textbook finds FIRST and FOLLOW by going through all rules again and again, until a round adds nothing. Here a
//! worklist does the same. A rule is visited again only after a set that it reads has grown: in the same round if it
//! comes later than the rule that made the set grow, and otherwise in the next. So each gain has the round that the
//! textbook gives it, while a chain of n rules takes n visits rather than n².

use std::{cmp::Reverse, collections::BinaryHeap};

use crate::engine::symbols::{Id, RuleId, VarId};

/// Visits are ordered as the textbook makes them: by round, and then by rule.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Visit {
    pub(super) round: usize,
    pub(super) rule: RuleId,
}

pub(super) struct Rounds {
    queue: BinaryHeap<Reverse<Visit>>,
    is_queued: Vec<bool>,
    /// For each nonterminal, the rules that have read its set since the set last grew.
    readers: Vec<Vec<RuleId>>,
    current: Visit,
}

impl Rounds {
    /// Round 1 visits each rule that `is_used` marks.
    pub(super) fn new(is_used: &[bool], vars: usize) -> Self {
        let rules = (0..is_used.len()).filter(|&index| is_used[index]).map(RuleId::new);
        let queue = rules.map(|rule| Reverse(Visit { round: 1, rule })).collect();
        Self { queue, is_queued: is_used.to_vec(), readers: vec![Vec::new(); vars], current: Visit::default() }
    }

    /// Makes the earliest visit that is due the current one. Returns `None` once the sets are complete.
    pub(super) fn next_visit(&mut self) -> Option<Visit> {
        let Reverse(visit) = self.queue.pop()?;
        self.is_queued[visit.rule.index()] = false;
        self.current = visit;
        Some(visit)
    }

    /// Notes that the current rule reads the set of `var`.
    pub(super) fn reads(&mut self, var: VarId) {
        let readers = &mut self.readers[var.index()];
        if readers.last() != Some(&self.current.rule) {
            readers.push(self.current.rule);
        }
    }

    /// Notes that the current rule has made the set of `var` grow.
    pub(super) fn has_grown(&mut self, var: VarId) {
        for rule in self.readers[var.index()].drain(..) {
            if !self.is_queued[rule.index()] {
                self.is_queued[rule.index()] = true;
                let round = if rule > self.current.rule { self.current.round } else { self.current.round + 1 };
                self.queue.push(Reverse(Visit { round, rule }));
            }
        }
    }
}
