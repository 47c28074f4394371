//! A model together with the other forms of it that have been needed so far.

use std::sync::{Arc, OnceLock};

use super::{
    budget::{Budget, Limit, Outcome, optional},
    course::Course,
    grammar::{Form, Grammar},
    model::Model,
    pda::{machine::Machine, run::Computation},
    recognize::{
        cyk::{Cnf, CykTable},
        dotted::Dotted,
        earley::{self, Prefix},
        forest::Forest,
    },
    symbols::Name,
    transform::Builder,
};

#[derive(Debug)]
pub(crate) struct Recognizer {
    pub(crate) model: Model,
    grammar: OnceLock<Arc<Grammar>>,
    dotted: OnceLock<Dotted>,
    cnf: OnceLock<Option<Arc<Cnf>>>,
    machine: OnceLock<Arc<Machine>>,
}

/// A failure is not remembered, as it may be a cancellation.
fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Outcome<T>) -> Outcome<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}

impl Recognizer {
    pub(crate) fn new(model: Model) -> Self {
        let (grammar, dotted, cnf, machine) = Default::default();
        Self { model, grammar, dotted, cnf, machine }
    }

    /// The user's own grammar, or the grammar of the user's automaton.
    pub(crate) fn grammar(&self, budget: &Budget) -> Outcome<&Arc<Grammar>> {
        cached(&self.grammar, || Builder::quiet(&Course::polynomial(), budget).lean_grammar(&self.model))
    }

    fn dotted(&self, budget: &Budget) -> Outcome<&Dotted> {
        cached(&self.dotted, || Ok(Dotted::new(self.grammar(budget)?)))
    }

    /// The automaton to run, for any model but a grammar.
    pub(crate) fn machine(&self, budget: &Budget) -> Outcome<&Arc<Machine>> {
        cached(&self.machine, || {
            let pda = match &self.model {
                Model::Pda(pda) => pda.clone(),
                model => Arc::new(Builder::quiet(&Course::polynomial(), budget).nfa(model)?.to_pda()),
            };
            Ok(Arc::new(Machine::new(pda)))
        })
    }

    /// The grammar itself if CYK can take it, or else its normal form in the order of `course`.
    pub(crate) fn cnf_by(&self, course: &Course, budget: &Budget) -> Outcome<Arc<Cnf>> {
        let grammar = self.grammar(budget)?;
        let ready = grammar.violation(Form::Chomsky).is_none();
        Ok(Arc::new(Cnf::new(if ready { grammar.clone() } else { Builder::quiet(course, budget).cnf(grammar)? })))
    }

    /// The exact verdict, by whichever method suits the model and the word.
    pub(crate) fn accepts(&self, word: &[Name], budget: &Budget) -> Outcome<bool> {
        budget.allow(Limit::WordLength, word.len())?;
        if self.model.as_grammar().is_none() {
            let machine = self.machine(budget)?;
            let computation = Computation::new(machine.clone(), word);
            let chart = optional(computation.chart(&[computation.start], &budget.part(budget.limits.work / 4)))?;
            // A word that is too ambiguous for the chart is left to the table of the automaton's grammar.
            if let Some(chart) = chart {
                return Ok(chart.accepts(machine.pda.accept));
            }
        }
        let grammar = self.grammar(budget)?;
        let (letters, dotted) = (grammar.terminals.encode(word), self.dotted(budget)?);
        let verdict = |prefix: Prefix| prefix.complete && prefix.length == word.len();
        if let Some(prefix) = earley::read(dotted, &letters, 4 * dotted.size(), budget)? {
            return Ok(verdict(prefix));
        }
        if let Some(cnf) = cached(&self.cnf, || optional(self.cnf_by(&Course::polynomial(), budget)))?
            && let Some(table) = optional(CykTable::new(cnf.clone(), letters, None, budget))?
        {
            return Ok(table.accepts());
        }
        self.prefix(word, budget).map(verdict)
    }

    /// How far the word can be read, in the terminals of [`Self::grammar`].
    pub(crate) fn prefix(&self, word: &[Name], budget: &Budget) -> Outcome<Prefix> {
        budget.allow(Limit::WordLength, word.len())?;
        let letters = self.grammar(budget)?.terminals.encode(word);
        let prefix = earley::read(self.dotted(budget)?, &letters, usize::MAX, budget)?;
        Ok(prefix.expect("endless patience never gives up"))
    }

    pub(crate) fn is_empty(&self, budget: &Budget) -> Outcome<bool> {
        Ok(self.dotted(budget)?.is_empty_language())
    }

    /// The trees of the word in [`Self::grammar`]; `None` if it is rejected.
    pub(crate) fn forest(&self, word: &[Name], budget: &Budget) -> Outcome<Option<Forest>> {
        Forest::new(self.dotted(budget)?, &self.grammar(budget)?.terminals.encode(word), budget)
    }
}
