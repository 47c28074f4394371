//! Chomsky normal form in the order of the course, and the two stages that only it needs.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Builder, draft::Draft, kinds::Construction, reason::GrammarReason};
use crate::engine::{
    budget::Outcome,
    course::{CnfStage, Tails},
    grammar::{Grammar, Rule, Symbol},
    naming,
    symbols::{TermId, VarId},
};

/// Bodies up to this length are shortened one symbol a step. Longer ones go in one step, as the rules in between
/// would take quadratic room.
const GRADUAL: usize = 8;

impl Builder<'_> {
    pub(crate) fn cnf(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        self.course.stages.clone().into_iter().try_fold(grammar.clone(), |grammar, stage| match stage {
            CnfStage::NewStart => self.new_start(&grammar),
            CnfStage::RemoveEpsilon => self.remove_epsilon(&grammar),
            CnfStage::RemoveUnits => self.remove_units(&grammar),
            CnfStage::RemoveEpsilonAndUnits => self.remove_epsilon_and_units(&grammar),
            CnfStage::RemoveUseless => self.remove_useless(&grammar),
            CnfStage::Shorten => self.shorten(&grammar),
            CnfStage::IsolateTerminals => self.isolate_terminals(&grammar, 0),
        })
    }

    /// Afterwards no body has more than two symbols. Each word keeps its number of trees.
    pub(crate) fn shorten(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(grammar);
        let mut tails = TailNames { number: self.course.names.first_tail.into(), ..TailNames::default() };
        for original in grammar.rules.iter().filter(|rule| rule.body.len() > 2) {
            if self.course.variants.tails == Tails::Separate {
                tails.vars.clear();
            }
            let (body, suffixes) = (&original.body, tails.suffixes(&original.body));
            let gradual = body.len() <= GRADUAL;
            let (mut rule, mut head, mut first) = (original.clone(), original.head, None);
            draft.remove(&rule);
            for index in 0..body.len() - 2 {
                let known = tails.vars.get(&suffixes[index + 1]).copied();
                let tail =
                    known.unwrap_or_else(|| tails.introduce(suffixes[index + 1], &self.course.names.tail, &mut draft));
                let reason = GrammarReason::Shorten { tail, reused: known.is_some() };
                draft.add(head, [body[index], Symbol::Var(tail)])?;
                if known.is_none() && (gradual || index + 3 == body.len()) {
                    draft.add(tail, &body[index + 1..])?;
                }
                if gradual {
                    draft.remove(&rule);
                    draft.step_on(&rule, reason);
                    rule = Rule::new(tail, &body[index + 1..]);
                } else {
                    first.get_or_insert(reason);
                }
                if known.is_some() {
                    break;
                }
                head = tail;
            }
            first.into_iter().for_each(|reason| draft.step_on(original, reason));
        }
        Ok(self.finish_grammar(Construction::Shorten, grammar, draft))
    }

    /// In bodies of two or more symbols, replaces each terminal after the first `spared` symbols by a nonterminal.
    pub(super) fn isolate_terminals(&mut self, grammar: &Arc<Grammar>, spared: usize) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(grammar);
        let spares_first = spared > 0;
        let mut vars = FxHashMap::<TermId, VarId>::default();
        for rule in grammar.rules.iter().filter(|rule| rule.body.len() > 1) {
            let mut body = rule.body.to_vec();
            for symbol in &mut body[spared..] {
                let Symbol::Term(letter) = *symbol else { continue };
                let var = match vars.get(&letter) {
                    Some(&var) => var,
                    None => {
                        let name = naming::for_terminal(&self.course.names.terminal, grammar.terminals.name(letter));
                        let var = draft.fresh(&name);
                        draft.add(var, [*symbol])?;
                        draft.step_on(rule, GrammarReason::TerminalVar { letter, var, spares_first });
                        *vars.entry(letter).or_insert(var)
                    }
                };
                *symbol = Symbol::Var(var);
            }
            if body != *rule.body {
                draft.remove(rule);
                draft.add(rule.head, body)?;
                draft.step_on(rule, GrammarReason::ReplaceTerminals { spares_first });
            }
        }
        Ok(self.finish_grammar(Construction::IsolateTerminals, grammar, draft))
    }
}

/// The nonterminals that stand for the tails of long bodies. Tails are numbered so that equal ones are found at once.
#[derive(Default)]
struct TailNames {
    ids: FxHashMap<(Symbol, usize), usize>,
    vars: FxHashMap<usize, VarId>,
    number: usize,
}

impl TailNames {
    /// For each index, the id of the body from there on.
    fn suffixes(&mut self, body: &[Symbol]) -> Vec<usize> {
        let mut suffixes = vec![0; body.len() + 1];
        for (index, &symbol) in body.iter().enumerate().rev() {
            let fresh = self.ids.len() + 1;
            suffixes[index] = *self.ids.entry((symbol, suffixes[index + 1])).or_insert(fresh);
        }
        suffixes
    }

    fn introduce(&mut self, suffix: usize, pattern: &str, draft: &mut Draft<'_>) -> VarId {
        loop {
            self.number += 1;
            let digits = (self.number - 1).to_string();
            let index = if pattern.contains("_{}") { digits } else { naming::subscript(self.number - 1) };
            if let Some(var) = draft.try_fresh(&pattern.replace("{}", &index)) {
                return *self.vars.entry(suffix).or_insert(var);
            }
        }
    }
}
