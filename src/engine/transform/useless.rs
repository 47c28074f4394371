//! Removing symbols that derive no word, and then those that the start symbol does not reach.

use std::sync::Arc;

use super::{
    Builder,
    kinds::{Construction, StageKind},
    reason::GrammarReason,
};
use crate::engine::{
    budget::Outcome,
    grammar::{
        Grammar,
        sets::{self, SetKind, Usefulness},
    },
};

impl Builder<'_> {
    /// Changes nothing, and only shows the three sets round by round.
    pub(super) fn sets(&mut self, grammar: &Arc<Grammar>) -> Arc<Grammar> {
        for (stage, kind, set) in [
            (StageKind::Nullable, SetKind::Nullable, sets::nullable(grammar)),
            (StageKind::Generating, SetKind::Generating, sets::generating(grammar)),
            (StageKind::Reachable, SetKind::Reachable, sets::reachable(grammar, |_| true)),
        ] {
            let mut draft = self.draft(grammar);
            draft.show_rounds(grammar, kind, &set);
            self.finish_grammar(stage, grammar, draft);
        }
        grammar.clone()
    }

    pub(super) fn remove_useless(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let Usefulness { generating, reachable } = Usefulness::new(grammar);
        let mut draft = self.draft(grammar);
        draft.skeleton.declared.clear();
        draft.show_rounds(grammar, SetKind::Generating, &generating);
        for rule in &grammar.rules {
            self.budget.spend(1)?;
            if let Some(var) = rule.vars().find(|&var| !generating.contains(var)) {
                draft.remove(rule);
                draft.step_on(rule, GrammarReason::Useless(SetKind::Generating, var));
            }
        }
        draft.show_rounds(grammar, SetKind::Reachable, &reachable);
        for rule in draft.rules().iter().filter(|rule| !reachable.contains(rule.head)) {
            draft.remove(rule);
            draft.step_on(rule, GrammarReason::Useless(SetKind::Reachable, rule.head));
        }
        Ok(self.finish_grammar(Construction::RemoveUseless, grammar, draft))
    }
}
