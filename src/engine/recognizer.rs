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
        dotted::DottedGrammar,
        earley::{self, Prefix},
        forest::{Forest, ForestQuery},
    },
    regular::Fa,
    symbols::Name,
    weighted::handover::Handover,
    transform::{Builder, proper::ProperGrammar},
};

#[derive(Debug)]
pub(crate) struct Recognizer {
    pub(crate) model: Model,
    grammar: OnceLock<Arc<Grammar>>,
    dotted: OnceLock<DottedGrammar>,
    proper: OnceLock<ProperGrammar>,
    /// Holds `None` for a set of which no grammar is known.
    grammar_of_set: OnceLock<Option<Box<Self>>>,
    /// Holds `None` if the normal form is past a limit.
    cnf: OnceLock<Option<Arc<Cnf>>>,
    nfa: OnceLock<Arc<Fa>>,
    machine: OnceLock<Arc<Machine>>,
}

/// The value of `cell`, computed on first use. A failure is not remembered, as it may be a cancellation.
fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Outcome<T>) -> Outcome<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => {
            let value = compute()?;
            Ok(cell.get_or_init(|| value))
        }
    }
}

impl Recognizer {
    pub(crate) fn new(model: Model) -> Self {
        Self {
            model,
            grammar: OnceLock::new(),
            dotted: OnceLock::new(),
            proper: OnceLock::new(),
            grammar_of_set: OnceLock::new(),
            cnf: OnceLock::new(),
            nfa: OnceLock::new(),
            machine: OnceLock::new(),
        }
    }

    /// The user's own grammar, or the grammar of the user's automaton.
    pub(crate) fn grammar(&self, budget: &Budget) -> Outcome<&Arc<Grammar>> {
        cached(&self.grammar, || Builder::quiet(&Course::polynomial(), budget).lean_grammar(&self.model))
    }

    /// Makes what listing and comparing words need, so that a model past a limit is refused before they begin.
    pub(crate) fn prepare(&self, budget: &Budget) -> Outcome<()> {
        if self.model.as_set().is_some() { Ok(()) } else { self.grammar(budget).map(drop) }
    }

    pub(crate) fn proper(&self, budget: &Budget) -> Outcome<&ProperGrammar> {
        cached(&self.proper, || Builder::quiet(&Course::polynomial(), budget).proper(self.grammar(budget)?))
    }

    /// This model, or for a set a grammar with its language, if one is known.
    pub(crate) fn without_set(&self, budget: &Budget) -> Outcome<Option<&Self>> {
        let Some(set) = self.model.as_set() else { return Ok(Some(self)) };
        let of_grammar = |grammar: Grammar| Box::new(Self::new(Arc::new(grammar).into()));
        Ok(cached(&self.grammar_of_set, || Ok(set.to_grammar(budget)?.map(of_grammar)))?.as_deref())
    }

    fn dotted(&self, budget: &Budget) -> Outcome<&DottedGrammar> {
        cached(&self.dotted, || Ok(DottedGrammar::new(self.grammar(budget)?)))
    }

    /// The user's own finite automaton, or else the NFA of a regular model.
    pub(crate) fn nfa(&self, budget: &Budget) -> Outcome<&Arc<Fa>> {
        cached(&self.nfa, || Builder::quiet(&Course::polynomial(), budget).nfa(&self.model))
    }

    /// The automaton to run, for any model but a grammar.
    pub(crate) fn machine(&self, budget: &Budget) -> Outcome<&Arc<Machine>> {
        cached(&self.machine, || {
            let pda = match &self.model {
                Model::Pda(pda) => pda.clone(),
                Model::Grammar(_) | Model::Fa(_) | Model::Regex(_) | Model::Set(_) => {
                    Arc::new(self.nfa(budget)?.to_pda())
                }
            };
            Ok(Arc::new(Machine::new(pda)))
        })
    }

    /// The grammar itself if CYK can take it, or else its normal form in the order of `course`.
    pub(crate) fn cnf_by(&self, course: &Course, budget: &Budget) -> Outcome<Arc<Cnf>> {
        let grammar = self.grammar(budget)?;
        if grammar.violation(Form::Chomsky).is_none() {
            return Ok(Arc::new(Cnf::new(grammar.clone())));
        }
        let explained = Builder::quiet(course, budget).explained_cnf(grammar)?;
        Ok(Arc::new(Cnf::new(explained.grammar).with_abbreviations(explained.tails)))
    }

    /// The exact verdict, by whichever method suits the model and the word.
    pub(crate) fn accepts(&self, word: &[Name], budget: &Budget) -> Outcome<bool> {
        budget.allow(Limit::WordLength, word.len())?;
        match &self.model {
            Model::Grammar(_) => self.grammar_accepts(word, budget),
            Model::Set(set) => set.contains(word, budget),
            Model::Pda(_) | Model::Fa(_) | Model::Regex(_) => match self.machine_accepts(word, budget)? {
                Some(verdict) => Ok(verdict),
                // A word that is too ambiguous for the chart is left to the table of the automaton's grammar.
                None => self.grammar_accepts(word, budget),
            },
        }
    }

    /// The verdict of the automaton's chart; `None` if the chart is past a limit or needs over a quarter of the work.
    fn machine_accepts(&self, word: &[Name], budget: &Budget) -> Outcome<Option<bool>> {
        let machine = self.machine(budget)?;
        let computation = Computation::new(machine.clone(), word);
        let chart = optional(computation.search(&[computation.start], &budget.part(budget.limits.work / 4)))?;
        Ok(chart.map(|chart| chart.accepts(machine.pda.accept)))
    }

    /// Tries Earley's algorithm first, and hands over to CYK once the word proves ambiguous. If the normal form or the
    /// table is past a limit, Earley's algorithm starts again and goes on to the end.
    fn grammar_accepts(&self, word: &[Name], budget: &Budget) -> Outcome<bool> {
        let letters = self.grammar(budget)?.terminals.encode(word);
        let dotted = self.dotted(budget)?;
        let verdict = |prefix: Prefix| prefix.is_word && prefix.length == word.len();
        let patience = 4 * dotted.size();
        if let Some(prefix) = earley::read(dotted, &letters, patience, budget)? {
            return Ok(verdict(prefix));
        }
        let cnf = cached(&self.cnf, || optional(self.cnf_by(&Course::polynomial(), budget)))?;
        if let Some(cnf) = cnf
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
        let dotted = self.dotted(budget)?;
        let letters = self.grammar(budget)?.terminals.encode(word);
        ForestQuery { grammar: self.grammar(budget)?, dotted, word: &letters }.answer(budget)
    }
}
