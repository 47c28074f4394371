//! The closure of a set of LR items.
//!
//! An item with a nonterminal after its dot *calls* that nonterminal, and so implies an item at the start of each of
//! its rules. All those items have the same lookaheads. So the search keeps one set for each called nonterminal, and
//! makes the list of items only when no set grows any more.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::{
    Method, Parser,
    item::{Items, LookaheadItem, LrItem},
    lookahead::AheadSet,
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    grammar::Symbol,
    symbols::{Id, RuleId, VarId},
};

#[derive(Clone, Copy)]
pub(super) enum ClosureKind {
    /// The items carry no lookaheads.
    Lr0,
    /// The implied items get their lookaheads from the items that call them.
    Lr1,
}

/// The nonterminals that the items of one state call.
#[derive(Default)]
struct CalledVars {
    /// The lookaheads for the rules of each nonterminal, in the order of the first calls.
    aheads: IndexMap<VarId, AheadSet, FxBuildHasher>,
    /// The nonterminals that are new or have new lookaheads, which their rules have yet to pass on.
    pending: VecDeque<VarId>,
    is_pending: FxHashSet<VarId>,
}

impl CalledVars {
    fn push_pending(&mut self, var: VarId) {
        if self.is_pending.insert(var) {
            self.pending.push_back(var);
        }
    }

    fn pop_pending(&mut self) -> Option<VarId> {
        let var = self.pending.pop_front()?;
        self.is_pending.remove(&var);
        Some(var)
    }
}

fn initial_item(rule: RuleId, aheads: &AheadSet) -> LookaheadItem {
    LookaheadItem { item: LrItem { rule: Some(rule), dot: 0 }, aheads: aheads.clone() }
}

impl Parser {
    /// The kernel, and then the items that it implies.
    pub(crate) fn closure(&self, kernel: &[LookaheadItem], budget: &Budget) -> Outcome<Items> {
        let kind = if self.has_lookaheads() { ClosureKind::Lr1 } else { ClosureKind::Lr0 };
        self.close(kernel, kind, budget)
    }

    pub(super) fn close(&self, kernel: &[LookaheadItem], kind: ClosureKind, budget: &Budget) -> Outcome<Items> {
        let called = self.called_vars(kernel, kind, budget)?;
        let count: usize = called.aheads.keys().map(|var| self.by_head[var.index()].len()).sum();
        self.allow_items(count, kind, budget)?;
        let implied = called
            .aheads
            .iter()
            .flat_map(|(var, aheads)| self.by_head[var.index()].iter().map(move |&rule| initial_item(rule, aheads)));
        Ok(kernel.iter().cloned().chain(implied).collect())
    }

    fn called_vars(&self, kernel: &[LookaheadItem], kind: ClosureKind, budget: &Budget) -> Outcome<CalledVars> {
        let mut called = CalledVars::default();
        let mut callers = kernel.to_vec();
        loop {
            for caller in callers.drain(..) {
                self.note_call(caller, kind, &mut called, budget)?;
            }
            let Some(var) = called.pop_pending() else { return Ok(called) };
            let rules = &self.by_head[var.index()];
            budget.spend(rules.len())?;
            self.allow_items(rules.len(), kind, budget)?;
            for &rule in rules {
                if self.grammar.rule(rule).first_var().is_some() {
                    callers.push(initial_item(rule, &called.aheads[&var]));
                }
            }
        }
    }

    /// If a nonterminal stands after the item's dot, gives it the lookaheads that can follow it there.
    fn note_call(
        &self,
        caller: LookaheadItem,
        kind: ClosureKind,
        called: &mut CalledVars,
        budget: &Budget,
    ) -> Outcome<()> {
        let work = match kind {
            ClosureKind::Lr0 => 10,
            ClosureKind::Lr1 => 2 * self.sets.cost,
        };
        budget.spend(work)?;
        let after = self.after_dot(caller.item);
        let Some(Symbol::Var(var)) = after.next else { return Ok(()) };
        let aheads = match kind {
            ClosureKind::Lr0 => caller.aheads,
            ClosureKind::Lr1 => {
                budget.spend(self.sets.cost / 3 * self.sets.vanishing_prefix(after.rest))?;
                self.sets.first_before(after.rest, &caller.aheads)
            }
        };
        let has_grown = match called.aheads.get_mut(&var) {
            Some(known) => known.absorb(&aheads),
            // An LR(1) item needs a lookahead to exist at all.
            None if self.method == Method::Lr1 && aheads.is_empty() => false,
            None => {
                called.aheads.insert(var, aheads);
                true
            }
        };
        if has_grown {
            called.push_pending(var);
        }
        Ok(())
    }

    /// Checks the memory for `count` items. Lookaheads count twice, because the items of one state exist in several
    /// copies at once, each with a set of its own.
    fn allow_items(&self, count: usize, kind: ClosureKind, budget: &Budget) -> Outcome<()> {
        let size = match kind {
            ClosureKind::Lr0 => count,
            ClosureKind::Lr1 => 2 * count * self.sets.words,
        };
        budget.allow(Limit::Chart, size)
    }
}
