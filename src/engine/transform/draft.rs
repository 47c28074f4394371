//! A grammar in the middle of a stage.
//!
//! A [`Draft`] is a working copy: a [`Ledger`] of rules, with what only grammars need. It finds the present rules of a
//! nonterminal without a search, and makes names for new nonterminals that look like no other symbol.
//!
//! A pass starts with [`Builder::draft`], edits with [`Draft::add`] and [`Draft::remove`], ends each step with
//! [`Draft::step`] or [`Draft::step_on`], and hands the draft to [`Builder::finish_grammar`]. Old symbols keep their
//! ids, so the rules of the source can be used in the draft as they are.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{
    Builder,
    kinds::StageKind,
    ledger::Ledger,
    reason::{GrammarReason, Reason},
};
use crate::engine::{
    budget::Outcome,
    grammar::{
        Grammar, Rule, Symbol,
        sets::{SetKind, VarSet},
    },
    model::Model,
    naming,
    symbols::{Id, VarId},
};

pub(super) struct Draft<'a> {
    /// Everything but the rules.
    pub(super) skeleton: Grammar,
    pub(super) ledger: Ledger<'a, Rule>,
    /// For each nonterminal, the indices of its entries in the ledger, removed ones too.
    by_head: Vec<Vec<usize>>,
    /// The look-alike forms of all names in use; filled when the first new name is needed.
    taken: Option<FxHashSet<String>>,
}

impl<'a> Builder<'a> {
    /// Starts a stage with the symbols and rules of `grammar`.
    pub(super) fn draft(&self, grammar: &Grammar) -> Draft<'a> {
        let by_head = grammar.by_head().iter().map(|ids| ids.iter().map(|id| id.index()).collect()).collect();
        let skeleton = Grammar {
            vars: grammar.vars.clone(),
            terminals: grammar.terminals.clone(),
            start: grammar.start,
            declared: grammar.declared.clone(),
            ..Grammar::default()
        };
        Draft { skeleton, ledger: self.ledger(&grammar.rules), by_head, taken: None }
    }

    /// Ends a stage. Rules are grouped by head: the start symbol first, the others as they first appeared.
    pub(super) fn finish_grammar(
        &mut self,
        kind: impl Into<StageKind>,
        source: impl Into<Model>,
        draft: Draft<'_>,
    ) -> Arc<Grammar> {
        let Draft { skeleton, ledger, by_head, .. } = draft;
        let start = skeleton.start;
        let rank = |rule: &Rule| if rule.head == start { 0 } else { by_head[rule.head.index()][0] + 1 };
        self.finish(kind.into(), source.into(), ledger, rank, |rules| Arc::new(Grammar { rules, ..skeleton }))
    }
}

impl Draft<'_> {
    /// A nonterminal that cannot be mistaken for any other symbol.
    pub(super) fn fresh(&mut self, wish: &str) -> VarId {
        let mut name = wish.to_owned();
        loop {
            if let Some(var) = self.try_fresh(&name) {
                return var;
            }
            // A longer row of primes would be unreadable, so a number takes over.
            let has_two_primes = name.ends_with("′′") || name.ends_with("′′]") || name.ends_with("′′>");
            name = if has_two_primes {
                naming::decorated(wish, |inner| format!("{inner}{}", naming::subscript(self.skeleton.vars.len())))
            } else {
                naming::primed(&name)
            };
        }
    }

    /// A new nonterminal of just this name, or `None` if the name looks like one that is in use.
    pub(super) fn try_fresh(&mut self, name: &str) -> Option<VarId> {
        let names = || self.skeleton.vars.iter().chain(self.skeleton.terminals.iter()).map(|name| naming::folded(name));
        let taken = self.taken.get_or_insert_with(|| names().collect());
        let is_free = taken.insert(naming::folded(name));
        is_free.then(|| self.skeleton.vars.intern(name))
    }

    /// A new nonterminal named after an old one: `A′`.
    pub(super) fn fresh_from(&mut self, var: VarId) -> VarId {
        let wish = naming::primed(self.skeleton.vars.name(var));
        self.fresh(&wish)
    }

    /// Returns whether the rule is new.
    pub(super) fn add(&mut self, head: VarId, body: impl Into<Arc<[Symbol]>>) -> Outcome<bool> {
        let entry = self.ledger.add(Rule::new(head, body))?;
        if self.by_head.len() <= head.index() {
            self.by_head.resize(head.index() + 1, Vec::new());
        }
        self.by_head[head.index()].extend(entry);
        Ok(entry.is_some())
    }

    pub(super) fn remove(&mut self, rule: &Rule) {
        self.ledger.remove(rule);
    }

    /// The present rules of `var`. They are copies, so that a pass can edit the draft while it goes through them.
    pub(super) fn rules_of(&self, var: VarId) -> Vec<Rule> {
        let entries = self.by_head.get(var.index()).into_iter().flatten();
        entries.filter_map(|&entry| self.ledger.get(entry)).cloned().collect()
    }

    /// Copies of all present rules, in the order in which they were added.
    pub(super) fn rules(&self) -> Vec<Rule> {
        (0..self.ledger.entries().len()).filter_map(|entry| self.ledger.get(entry)).cloned().collect()
    }

    /// Ends a step, which consists of the edits since the last one.
    pub(super) fn step(&mut self, reason: impl Into<Reason>) {
        self.ledger.step(reason);
    }

    /// Ends a step that works on `rule`. The step points at the rule if the draft still has it.
    pub(super) fn step_on(&mut self, rule: &Rule, reason: impl Into<Reason>) {
        self.ledger.step_on(rule, reason);
        self.ledger.anchor(rule);
    }

    /// Replaces a rule that starts with a nonterminal by one for each rule of that nonterminal, in one step. If the
    /// nonterminal has no rules, the step says that it is useless, in place of `reason`.
    pub(super) fn substitute_first(&mut self, rule: &Rule, reason: GrammarReason) -> Outcome<()> {
        let inner_rules = rule.first_var().map(|var| self.rules_of(var)).unwrap_or_default();
        let reason = match rule.first_var() {
            Some(first) if inner_rules.is_empty() => GrammarReason::Useless(SetKind::Generating, first),
            _ => reason,
        };
        self.remove(rule);
        for inner in inner_rules {
            self.add(rule.head, [&inner.body, &rule.body[1..]].concat())?;
        }
        self.step_on(rule, reason);
        Ok(())
    }

    /// Records one step for each member of `set`, and one for the round that adds nothing. The set must be computed on
    /// `grammar`, and the draft must have begun as `grammar`, so that the id of a rule is the index of its entry.
    pub(super) fn show_rounds(&mut self, grammar: &Grammar, kind: SetKind, set: &VarSet) {
        for member in &set.members {
            let reason = GrammarReason::Joins { set: kind, var: member.var, round: member.round };
            match member.because {
                // One long rule may bring many members, so it is found by its id rather than by hashing it each time.
                Some(rule) => {
                    self.ledger.step_on(grammar.rule(rule), reason);
                    self.ledger.anchor_entry(rule.index());
                }
                None => self.step(reason),
            }
        }
        let rounds = set.members.last().map_or(0, |last| last.round);
        self.step(GrammarReason::SetComplete { set: kind, rounds });
    }
}
