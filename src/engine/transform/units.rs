//! Removing unit rules `A → B`.

use std::sync::Arc;

use super::{
    Builder,
    draft::Draft,
    kinds::{Construction, StageKind},
    one_by_one::remove_unit_rules_in_turn,
    reason::GrammarReason,
};
use crate::engine::{
    budget::Outcome,
    course::UnitRemoval,
    grammar::{Grammar, Rule, Symbol},
    graph,
    symbols::{Id, OrderedSet, VarId},
};

impl Builder<'_> {
    pub(super) fn remove_units(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(grammar);
        match self.course.variants.units {
            UnitRemoval::Closure => {
                close_under_units(&grammar.nonterminals(), &mut draft)?;
                drop_unit_rules(&mut draft);
            }
            UnitRemoval::OneByOne => remove_unit_rules_in_turn(&mut draft)?,
            UnitRemoval::MergeCycles => {
                let order = merge_cycles(grammar, &mut draft)?;
                let rules: Vec<Rule> = order.iter().flat_map(|&var| draft.rules_of(var)).collect();
                if rules.iter().any(|rule| rule.unit().is_some()) {
                    draft.step(GrammarReason::TopologicalOrder(order.into_iter().rev().collect()));
                }
                for rule in rules {
                    if rule.unit().is_some() {
                        draft.substitute_first(&rule, GrammarReason::ReplaceUnitRule)?;
                    }
                }
            }
        }
        Ok(self.finish_grammar(Construction::RemoveUnits, grammar, draft))
    }

    /// First adds all rules that make ε-rules and unit rules needless, and only then deletes both kinds.
    pub(super) fn remove_epsilon_and_units(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(grammar);
        self.close_under_epsilon(grammar, &mut draft)?;
        let heads: OrderedSet<VarId> = draft.rules().iter().map(|rule| rule.head).collect();
        close_under_units(&heads.into_iter().collect::<Vec<_>>(), &mut draft)?;
        self.drop_empty_rules(&mut draft);
        drop_unit_rules(&mut draft);
        Ok(self.finish_grammar(StageKind::RemoveEpsilonAndUnits, grammar, draft))
    }
}

/// Gives each of `heads` the rules of all nonterminals that it reaches by unit rules, except their unit rules.
fn close_under_units(heads: &[VarId], draft: &mut Draft<'_>) -> Outcome<()> {
    let before: Vec<Vec<Rule>> = draft.skeleton.vars.ids().map(|var| draft.rules_of(var)).collect();
    // For each nonterminal, the last head that has reached it.
    let mut reached_by = vec![None; before.len()];
    for &head in heads {
        let mut reached = vec![head];
        reached_by[head.index()] = Some(head);
        let mut next = 0;
        while let Some(&var) = reached.get(next) {
            next += 1;
            draft.ledger.budget.spend(8 * before[var.index()].len())?;
            for rule in &before[var.index()] {
                if let Some(target) = rule.unit() {
                    if reached_by[target.index()] != Some(head) {
                        reached_by[target.index()] = Some(head);
                        reached.push(target);
                    }
                } else if var != head && draft.add(head, rule.body.clone())? {
                    draft.step_on(rule, GrammarReason::Inherit(head));
                }
            }
        }
    }
    Ok(())
}

fn drop_unit_rules(draft: &mut Draft<'_>) {
    let rules = draft.rules();
    let mut has_others = vec![false; draft.skeleton.vars.len()];
    for rule in rules.iter().filter(|rule| rule.unit().is_none()) {
        has_others[rule.head.index()] = true;
    }
    for rule in &rules {
        let Some(target) = rule.unit() else { continue };
        draft.remove(rule);
        draft.step_on(rule, GrammarReason::DropUnitRule { has_given: has_others[target.index()] });
    }
}

/// Merges each cycle of unit rules into its first member. Returns the nonterminals that are left, each after those
/// that it has unit rules for.
fn merge_cycles(grammar: &Grammar, draft: &mut Draft<'_>) -> Outcome<Vec<VarId>> {
    let units = grammar.rules.iter().filter_map(|rule| Some((rule.head.index(), rule.unit()?.index())));
    let components = graph::components(grammar.vars.len(), &units.collect::<Vec<_>>());
    let mut members = vec![Vec::<VarId>::new(); components.members.len()];
    for var in grammar.nonterminals() {
        members[components.of[var.index()]].push(var);
    }
    let merged = |var: VarId| members[components.of[var.index()]][0];

    for (cycle, &is_cyclic) in members.iter().zip(&components.cyclic) {
        if !is_cyclic {
            continue;
        }
        let rules: Vec<Rule> = cycle.iter().flat_map(|&var| draft.rules_of(var)).collect();
        for rule in rules {
            if rule.unit().is_some_and(|target| merged(target) == cycle[0]) {
                draft.remove(&rule);
            }
        }
        draft.step(GrammarReason::MergeCycle(cycle.clone()));
    }
    for rule in draft.rules() {
        let body = rule.body.iter().map(|&symbol| symbol.var().map_or(symbol, |var| Symbol::Var(merged(var))));
        let renamed = Rule::new(merged(rule.head), body.collect::<Vec<_>>());
        if renamed != rule {
            draft.remove(&rule);
            draft.add(renamed.head, renamed.body.clone())?;
            draft.step_on(&rule, GrammarReason::RenameMerged(renamed));
        }
    }
    draft.skeleton.declared.retain(|&var| merged(var) == var);
    Ok(members.iter().filter_map(|cycle| cycle.first().copied()).collect())
}
