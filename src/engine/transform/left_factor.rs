//! Left factoring: afterwards no two alternatives start with the same symbol.

use std::{collections::VecDeque, sync::Arc};

use indexmap::IndexMap;

use super::{Builder, kinds::Construction, reason::GrammarReason};
use crate::engine::{
    budget::Outcome,
    grammar::{Grammar, Rule, Symbol},
};

impl Builder<'_> {
    pub(super) fn left_factor(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(grammar);
        // Each nonterminal to factor is paired with its origin: the user's nonterminal that new ones are named after.
        let mut pending: VecDeque<_> = grammar.nonterminals().into_iter().map(|var| (var, var)).collect();
        while let Some((head, origin)) = pending.pop_front() {
            let mut groups = IndexMap::<Symbol, Vec<Rule>>::new();
            for rule in draft.rules_of(head).into_iter().filter(|rule| !rule.body.is_empty()) {
                groups.entry(rule.body[0]).or_default().push(rule);
            }
            for group in groups.values().filter(|group| group.len() > 1) {
                let prefix = common_prefix(group);
                let tail = draft.fresh_from(origin);
                for rule in group {
                    draft.remove(rule);
                    draft.add(tail, &rule.body[prefix.len()..])?;
                }
                draft.add(head, [prefix, &[Symbol::Var(tail)]].concat())?;
                let reason = GrammarReason::Factor { head, prefix: prefix.into(), count: group.len(), tail };
                draft.step_on(&group[0], reason);
                pending.push_back((tail, origin));
            }
        }
        Ok(self.finish_grammar(Construction::LeftFactor, grammar, draft))
    }
}

/// The longest prefix of all bodies in a group, whose rules start with the same symbol.
fn common_prefix(group: &[Rule]) -> &[Symbol] {
    let first: &[Symbol] = &group[0].body;
    let shared_with_first = |rule: &Rule| rule.body.iter().zip(first).take_while(|(one, other)| one == other).count();
    let length = group.iter().map(shared_with_first).min().unwrap_or(1);
    &first[..length]
}
