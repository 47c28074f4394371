//! Chomsky normal form in the order of the course, and the two stages that only it needs.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Builder, draft::Draft, kinds::Construction, reason::GrammarReason};
use crate::engine::{
    budget::Outcome,
    course::{CnfStage, NewNames, Tails},
    grammar::{Abbreviation, Grammar, Rule, Symbol},
    naming,
    symbols::{Id, TermId, VarId, ids},
};

/// Bodies up to this length are shortened one symbol a step. Longer ones go in one step, as the rules in between
/// would take quadratic room.
const GRADUAL: usize = 8;

/// What isolating the terminals does to one that is the first symbol of its rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LeadingTerminal {
    /// Chomsky normal form allows no terminal beside another symbol.
    Replace,
    /// Greibach normal form needs a terminal in the first place.
    Spare,
}

pub(crate) struct ExplainedCnf {
    pub(crate) grammar: Arc<Grammar>,
    /// What each nonterminal for a tail stands for, in the symbols of the given grammar.
    pub(crate) tails: Vec<Abbreviation>,
}

impl Builder<'_> {
    pub(crate) fn cnf(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let mut grammar = grammar.clone();
        for stage in self.course.stages.clone() {
            grammar = match stage {
                CnfStage::NewStart => self.new_start(&grammar)?,
                CnfStage::RemoveEpsilon => self.remove_epsilon(&grammar)?,
                CnfStage::RemoveUnits => self.remove_units(&grammar)?,
                CnfStage::RemoveEpsilonAndUnits => self.remove_epsilon_and_units(&grammar)?,
                CnfStage::RemoveUseless => self.remove_useless(&grammar)?,
                CnfStage::Shorten => self.shorten(&grammar)?,
                CnfStage::IsolateTerminals => self.isolate_terminals(&grammar, LeadingTerminal::Replace)?,
            };
        }
        Ok(grammar)
    }

    pub(crate) fn explained_cnf(mut self, source: &Arc<Grammar>) -> Outcome<ExplainedCnf> {
        let grammar = self.cnf(source)?;
        // If the terminals were isolated first, a tail has their nonterminals in their place.
        let mut letters = FxHashMap::default();
        for rule in grammar.rules.iter().filter(|rule| rule.head.index() >= source.vars.len()) {
            if let [letter @ Symbol::Term(_)] = *rule.body {
                letters.insert(Symbol::Var(rule.head), letter);
            }
        }
        for symbol in self.tails.iter_mut().flat_map(|tail| &mut tail.symbols) {
            *symbol = letters.get(symbol).copied().unwrap_or(*symbol);
        }
        Ok(ExplainedCnf { grammar, tails: self.tails })
    }

    /// Afterwards no body has more than two symbols. Each word keeps its number of trees.
    pub(crate) fn shorten(&mut self, grammar: &Arc<Grammar>) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(grammar);
        let mut tails = TailNames::new(&self.course.names);
        for rule in grammar.rules.iter().filter(|rule| rule.body.len() > 2) {
            if self.course.variants.tails == Tails::Separate {
                tails.vars.clear();
            }
            shorten_rule(rule, &mut tails, &mut draft)?;
        }
        self.tails.append(&mut tails.introduced);
        Ok(self.finish_grammar(Construction::Shorten, grammar, draft))
    }

    /// In bodies of two or more symbols, replaces the terminals by nonterminals that derive just them.
    pub(super) fn isolate_terminals(
        &mut self,
        grammar: &Arc<Grammar>,
        leading: LeadingTerminal,
    ) -> Outcome<Arc<Grammar>> {
        let mut draft = self.draft(grammar);
        let spares_first = leading == LeadingTerminal::Spare;
        let spared = usize::from(spares_first);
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
                        vars.insert(letter, var);
                        var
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

/// Replaces a long rule by a chain of rules, each with one of its symbols and a nonterminal for the tail after that.
/// The chain ends early at a tail that has a nonterminal already.
fn shorten_rule(original: &Rule, tails: &mut TailNames<'_>, draft: &mut Draft<'_>) -> Outcome<()> {
    let body = &original.body;
    let tail_ids = tails.ids_for(body);
    let is_gradual = body.len() <= GRADUAL;
    // A gradual step works on the rule that the step before has added.
    let mut subject = original.clone();
    let mut head = original.head;
    let mut reason_of_single_step = None;
    draft.remove(original);
    for index in 0..body.len() - 2 {
        let rest = &body[index + 1..];
        let rest_id = tail_ids[index + 1];
        let known = tails.vars.get(&rest_id).copied();
        let reused = known.is_some();
        let tail = known.unwrap_or_else(|| tails.introduce(rest_id, rest, draft));
        let reason = GrammarReason::Shorten { tail, reused };
        draft.add(head, [body[index], Symbol::Var(tail)])?;
        if !reused && (is_gradual || rest.len() == 2) {
            draft.add(tail, rest)?;
        }
        if is_gradual {
            draft.remove(&subject);
            draft.step_on(&subject, reason);
            subject = Rule::new(tail, rest);
        } else if reason_of_single_step.is_none() {
            reason_of_single_step = Some(reason);
        }
        if reused {
            break;
        }
        head = tail;
    }
    if let Some(reason) = reason_of_single_step {
        draft.step_on(original, reason);
    }
    Ok(())
}

ids! {
    /// A tail, which is a body from some index on. Equal tails have equal ids, so they are found at once.
    TailId,
}

const EMPTY_TAIL: TailId = TailId(0);

/// A tail that is not empty.
#[derive(PartialEq, Eq, Hash)]
struct TailKey {
    first: Symbol,
    rest: TailId,
}

/// The nonterminals that stand for the tails of long bodies.
struct TailNames<'a> {
    ids: FxHashMap<TailKey, TailId>,
    vars: FxHashMap<TailId, VarId>,
    /// The course's name for such a nonterminal, in which `{}` stands for a number.
    pattern: &'a str,
    next_number: usize,
    introduced: Vec<Abbreviation>,
}

impl<'a> TailNames<'a> {
    fn new(names: &'a NewNames) -> Self {
        Self {
            ids: FxHashMap::default(),
            vars: FxHashMap::default(),
            pattern: &names.tail,
            next_number: names.first_tail.into(),
            introduced: Vec::new(),
        }
    }

    /// For each index, the id of the body from there on.
    fn ids_for(&mut self, body: &[Symbol]) -> Vec<TailId> {
        let mut tails = vec![EMPTY_TAIL; body.len() + 1];
        for (index, &first) in body.iter().enumerate().rev() {
            let unused = TailId::new(self.ids.len() + 1);
            let key = TailKey { first, rest: tails[index + 1] };
            tails[index] = *self.ids.entry(key).or_insert(unused);
        }
        tails
    }

    /// Gives a tail its nonterminal, with the next number that makes a free name.
    fn introduce(&mut self, tail: TailId, symbols: &[Symbol], draft: &mut Draft<'_>) -> VarId {
        loop {
            let number = self.next_number;
            self.next_number += 1;
            let digits = if self.pattern.contains("_{}") { number.to_string() } else { naming::subscript(number) };
            if let Some(var) = draft.try_fresh(&self.pattern.replace("{}", &digits)) {
                self.vars.insert(tail, var);
                let symbols = symbols.iter().copied().take(Abbreviation::LONGEST + 1).collect();
                self.introduced.push(Abbreviation { var, symbols });
                return var;
            }
        }
    }
}
