//! Removing ε-rules and unit rules one at a time, as Sipser's book does.
//!
//! Removing a rule may bring new rules of its kind, which then wait their turn. One that has gone before does not come
//! back, since all that it stood for is there already. So each goes at most once, and the work comes to an end.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::{Builder, draft::Draft, reason::GrammarReason};
use crate::engine::{
    budget::Outcome,
    grammar::{Grammar, Rule, Symbol, sets},
    symbols::{Id, OrderedSet, VarId},
};

impl Builder<'_> {
    pub(super) fn remove_empty_rules_in_turn(&self, grammar: &Grammar, draft: &mut Draft<'_>) -> Outcome<()> {
        let nullable = sets::nullable(grammar);
        self.refuse_early(grammar, &nullable)?;
        self.guard_empty_word(grammar, &nullable, draft)?;
        let mut uses = RulesByUse(vec![Vec::new(); draft.skeleton.vars.len()]);
        // The heads of all ε-rules so far, in the order in which they go.
        let mut emptied = OrderedSet::<VarId>::default();
        for rule in draft.rules() {
            uses.note(&rule);
            if rule.body.is_empty() {
                emptied.insert(rule.head);
            }
        }
        let mut next = 0;
        while let Some(&var) = emptied.get_index(next) {
            next += 1;
            if self.keeps_empty_rule(var, draft) {
                continue;
            }
            let empty_rule = Rule::new(var, []);
            draft.remove(&empty_rule);
            let mut variants = 0;
            let mut pending: VecDeque<Rule> = uses.0[var.index()].iter().cloned().collect();
            while let Some(rule) = pending.pop_front() {
                for shorter in without_one(&rule, var) {
                    let has_been_there = shorter.body.is_empty() && !emptied.insert(shorter.head);
                    if !has_been_there && draft.add(shorter.head, shorter.body.clone())? {
                        variants += 1;
                        uses.note(&shorter);
                        pending.push_back(shorter);
                    }
                }
            }
            draft.step_on(&empty_rule, GrammarReason::EmptyRuleInTurn { variants });
        }
        Ok(())
    }
}

/// For each nonterminal, the rules that have it on their right side.
struct RulesByUse(Vec<Vec<Rule>>);

impl RulesByUse {
    fn note(&mut self, rule: &Rule) {
        for var in rule.vars().collect::<OrderedSet<VarId>>() {
            self.0[var.index()].push(rule.clone());
        }
    }
}

/// The variants of a rule that lack one occurrence of `var`. Leaving out either of two neighbours gives the same one.
fn without_one(rule: &Rule, var: VarId) -> impl Iterator<Item = Rule> {
    let is_var = move |index: usize| rule.body[index] == Symbol::Var(var);
    let occurrences = (0..rule.body.len()).filter(move |&index| is_var(index) && (index == 0 || !is_var(index - 1)));
    occurrences.map(|index| Rule::new(rule.head, [&rule.body[..index], &rule.body[index + 1..]].concat()))
}

pub(super) fn remove_unit_rules_in_turn(draft: &mut Draft<'_>) -> Outcome<()> {
    let mut pending: VecDeque<Rule> = draft.rules().into_iter().filter(|rule| rule.unit().is_some()).collect();
    let mut removed = FxHashSet::<Rule>::default();
    while let Some(unit) = pending.pop_front() {
        draft.remove(&unit);
        removed.insert(unit.clone());
        let given = unit.unit().filter(|_| !unit.is_loop()).map(|target| draft.rules_of(target)).unwrap_or_default();
        draft.ledger.budget.spend(8 * given.len())?;
        let mut gained = 0;
        let mut skips = false;
        for rule in given {
            let inherited = Rule::new(unit.head, rule.body);
            if inherited.is_loop() || removed.contains(&inherited) {
                skips = true;
            } else if draft.add(inherited.head, inherited.body.clone())? {
                gained += 1;
                if inherited.unit().is_some() {
                    pending.push_back(inherited);
                }
            }
        }
        draft.step_on(&unit, GrammarReason::UnitRuleInTurn { gained, skips });
    }
    Ok(())
}
