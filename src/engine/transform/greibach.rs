//! Greibach normal form by ordering the nonterminals and substituting.

use std::sync::Arc;

use super::{
    Builder,
    chomsky::LeadingTerminal,
    kinds::{Construction, StageKind},
    left_recursion::{Ending, make_ascending},
    reason::GrammarReason,
};
use crate::engine::{
    budget::Outcome,
    course::{EmptyWord, GnfMethod},
    grammar::{Form, Grammar},
    symbols::{Id, VarId},
};

impl Builder<'_> {
    pub(super) fn gnf(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        if self.has_form(grammar, Form::Greibach) {
            return Ok(grammar.clone());
        }
        match self.course.variants.gnf {
            GnfMethod::Ordering => self.gnf_by_ordering(grammar),
            GnfMethod::RegularSets => self.gnf_by_regular_sets(grammar, Construction::Gnf),
        }
    }

    /// Whether the grammar has a normal form in the sense of the course, which may not allow `S → ε`.
    pub(super) fn has_form(&self, grammar: &Grammar, form: Form) -> bool {
        let keeps_empty_word = self.course.variants.empty_word == EmptyWord::Keep;
        grammar.violation(form).is_none()
            && (keeps_empty_word || grammar.rules.iter().all(|rule| !rule.body.is_empty()))
    }

    fn gnf_by_ordering(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let grammar = self.remove_epsilon_within_reason(grammar)?;
        let grammar = self.remove_units(&grammar)?;
        let grammar = self.remove_useless(&grammar)?;

        let order = grammar.nonterminals();
        let mut draft = self.draft(&grammar);
        draft.step(GrammarReason::Order(order.clone()));
        let mut ranks = vec![None; grammar.vars.len()];
        make_ascending(&order, &mut ranks, Ending::TwoVariants, &mut draft)?;
        let ascending = self.finish_grammar(StageKind::Order, &grammar, draft);

        // The rules of the last nonterminal all start with a terminal, so substituting goes backwards from there. The
        // new nonterminals come last, since their rules start with old ones or with earlier new ones.
        let new_vars = (grammar.vars.len()..ascending.vars.len()).map(VarId::new);
        let mut draft = self.draft(&ascending);
        for var in order.into_iter().rev().chain(new_vars) {
            for rule in draft.rules_of(var).iter().filter(|rule| rule.first_var().is_some()) {
                draft.substitute_first(rule, GrammarReason::SubstituteFinished)?;
            }
        }
        let substituted = self.finish_grammar(StageKind::Substitute, &ascending, draft);
        self.isolate_terminals(&substituted, LeadingTerminal::Spare)
    }
}
