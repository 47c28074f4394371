//! The expansion of EBNF into rules, as a stage.
//!
//! A grammar is expanded when it is read, and this stage plays the expansion back. At first each construct is a
//! *placeholder*, a nonterminal without rules whose name is its EBNF text. Each step replaces one placeholder by the
//! construct's nonterminal, from the outside in.

use std::{collections::VecDeque, sync::Arc};

use rustc_hash::FxHashMap;

use super::{Builder, kinds::Construction, reason::GrammarReason};
use crate::engine::{
    budget::Outcome,
    grammar::{Grammar, Rule, Symbol, ebnf::Operator},
    naming,
    symbols::{Id, OrderedSet, RuleId, VarId},
};

/// A construct that has not been replaced yet.
struct PendingConstruct {
    placeholder: VarId,
    operator: Operator,
    /// The rules on show that have the placeholder.
    users: OrderedSet<RuleId>,
}

/// A rule of the result as it looks while some constructs are pending.
fn on_show(rule: &Rule, pending: &FxHashMap<VarId, PendingConstruct>) -> Rule {
    let shown = |&symbol: &Symbol| match symbol.var().and_then(|var| pending.get(&var)) {
        Some(construct) => Symbol::Var(construct.placeholder),
        None => symbol,
    };
    Rule::new(rule.head, rule.body.iter().map(shown).collect::<Vec<_>>())
}

impl Builder<'_> {
    /// Records the stage if steps are wanted and the grammar was written in EBNF.
    pub(super) fn show_expansion(&mut self, grammar: &Grammar) -> Outcome<()> {
        if self.stages.is_none() || grammar.constructs.is_empty() {
            return Ok(());
        }
        let mut skeleton = Grammar { constructs: Vec::new(), ..grammar.clone() };
        let mut pending = add_placeholders(grammar, &mut skeleton);
        let written_rules: Vec<RuleId> =
            grammar.numbered_rules().filter(|(_, rule)| !pending.contains_key(&rule.head)).map(|(id, _)| id).collect();
        skeleton.rules = written_rules.iter().map(|&id| on_show(grammar.rule(id), &pending)).collect();
        let source = Arc::new(skeleton);
        let mut draft = self.draft(&source);
        let by_head = grammar.by_head();
        let mut queue = VecDeque::new();
        enqueue(&written_rules, grammar, &mut pending, &mut queue);

        while let Some(var) = queue.pop_front() {
            let users: Vec<&Rule> = pending[&var].users.iter().map(|&id| grammar.rule(id)).collect();
            let before: Vec<Rule> = users.iter().map(|rule| on_show(rule, &pending)).collect();
            let Some(PendingConstruct { placeholder, operator, .. }) = pending.remove(&var) else { continue };
            for rule in &before {
                draft.remove(rule);
            }
            let new_rules = by_head[var.index()].iter().map(|&id| grammar.rule(id));
            for rule in users.into_iter().chain(new_rules) {
                draft.add(rule.head, on_show(rule, &pending).body)?;
            }
            draft.step_on(&before[0], GrammarReason::ExpandConstruct { placeholder, operator, var });
            enqueue(&by_head[var.index()], grammar, &mut pending, &mut queue);
        }
        self.finish_grammar(Construction::ExpandEbnf, source, draft);
        Ok(())
    }
}

/// Adds a placeholder to `skeleton` for each construct of `grammar`. Returns the constructs by their nonterminals.
fn add_placeholders(grammar: &Grammar, skeleton: &mut Grammar) -> FxHashMap<VarId, PendingConstruct> {
    let mut pending = FxHashMap::default();
    for construct in &grammar.constructs {
        let mut name = construct.written.to_string();
        if skeleton.vars.get(&name).is_some() {
            name.push_str(&naming::subscript(skeleton.vars.len()));
        }
        let placeholder = skeleton.vars.intern(&name);
        let users = OrderedSet::default();
        pending.insert(construct.var, PendingConstruct { placeholder, operator: construct.operator, users });
    }
    pending
}

/// Notes that `rules` have come on show, and queues the constructs that they are the first to use.
fn enqueue(
    rules: &[RuleId],
    grammar: &Grammar,
    pending: &mut FxHashMap<VarId, PendingConstruct>,
    queue: &mut VecDeque<VarId>,
) {
    for &id in rules {
        for var in grammar.rule(id).vars() {
            let Some(construct) = pending.get_mut(&var) else { continue };
            if construct.users.is_empty() {
                queue.push_back(var);
            }
            construct.users.insert(id);
        }
    }
}
