//! A model together with the other forms of it that have been needed so far.

use std::sync::{Arc, OnceLock};

use super::{
    budget::{Budget, Limit, Outcome, Stop, cached, optional},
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
    transform::{Builder, proper::ProperGrammar},
    weighted::handover::Handover,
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

/// A verdict, with what has been learned on the way to it.
#[derive(Debug)]
pub(crate) struct Decision {
    pub(crate) accepted: bool,
    /// How far the word can be read, if the method has found that out.
    pub(crate) prefix: Option<Prefix>,
}

/// How a word has been read by the grammar.
enum GrammarReading {
    Earley(Prefix),
    Table(CykTable),
}

impl GrammarReading {
    fn accepts(&self, word: &[Name]) -> bool {
        match self {
            Self::Earley(prefix) => prefix.is_word && prefix.length == word.len(),
            Self::Table(table) => table.accepts(),
        }
    }

    fn into_prefix(self, budget: &Budget) -> Outcome<Prefix> {
        match self {
            Self::Earley(prefix) => Ok(prefix),
            Self::Table(table) => table.prefix(budget),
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

    pub(crate) fn accepts(&self, word: &[Name], budget: &Budget) -> Outcome<bool> {
        match self.accepts_without_grammar(word, budget)? {
            Some(verdict) => Ok(verdict),
            None => Ok(self.read_by_grammar(word, budget)?.accepts(word)),
        }
    }

    /// As [`Self::accepts`], for a caller that will want to say why a word is rejected.
    pub(crate) fn decide(&self, word: &[Name], budget: &Budget) -> Outcome<Decision> {
        if let Some(accepted) = self.accepts_without_grammar(word, budget)? {
            return Ok(Decision { accepted, prefix: None });
        }
        let reading = self.read_by_grammar(word, budget)?;
        Ok(Decision { accepted: reading.accepts(word), prefix: Some(reading.into_prefix(budget)?) })
    }

    /// The verdict of a set, or that of an automaton if its runs can be searched with a quarter of the work. Any other
    /// word is left to the model's grammar.
    fn accepts_without_grammar(&self, word: &[Name], budget: &Budget) -> Outcome<Option<bool>> {
        budget.allow(Limit::WordLength, word.len())?;
        match &self.model {
            Model::Grammar(_) => Ok(None),
            Model::Set(set) => set.contains(word, budget).map(Some),
            Model::Pda(_) | Model::Fa(_) | Model::Regex(_) => {
                let machine = self.machine(budget)?;
                let computation = Computation::new(machine.clone(), word);
                let search = optional(computation.search(&[computation.start], &budget.part(budget.limits.work / 4)))?;
                Ok(search.map(|search| search.accepts(machine.pda.accept)))
            }
        }
    }

    /// Tries Earley's algorithm first, and hands over to CYK once the word proves ambiguous. If the normal form or the
    /// table is past a limit, Earley's algorithm starts again and goes on to the end.
    fn read_by_grammar(&self, word: &[Name], budget: &Budget) -> Outcome<GrammarReading> {
        let letters = self.grammar(budget)?.terminals.encode(word);
        let dotted = self.dotted(budget)?;
        let patience = 4 * dotted.size();
        if let Some(prefix) = earley::read(dotted, &letters, patience, budget)? {
            return Ok(GrammarReading::Earley(prefix));
        }
        if let Some(cnf) = self.polynomial_cnf(budget)?
            && let Some(table) = optional(CykTable::new(cnf.clone(), letters.clone(), None, budget))?
        {
            return Ok(GrammarReading::Table(table));
        }
        let prefix = earley::read(dotted, &letters, usize::MAX, budget)?;
        Ok(GrammarReading::Earley(prefix.expect("endless patience never gives up")))
    }

    /// `None` if the normal form is past a limit. A lack of work is not remembered, as other callers may have more.
    fn polynomial_cnf(&self, budget: &Budget) -> Outcome<Option<&Arc<Cnf>>> {
        if let Some(known) = self.cnf.get() {
            return Ok(known.as_ref());
        }
        let cnf = self.cnf_by(&Course::polynomial(), budget);
        if let Err(Stop::Limit(Limit::Work, _)) = cnf {
            return Ok(None);
        }
        Ok(cached(&self.cnf, || optional(cnf))?.as_ref())
    }

    /// How far the word can be read, in the terminals of [`Self::grammar`].
    pub(crate) fn prefix(&self, word: &[Name], budget: &Budget) -> Outcome<Prefix> {
        budget.allow(Limit::WordLength, word.len())?;
        self.read_by_grammar(word, budget)?.into_prefix(budget)
    }

    pub(crate) fn is_empty(&self, budget: &Budget) -> Outcome<bool> {
        Ok(self.dotted(budget)?.is_empty_language())
    }

    /// The trees of the word in [`Self::grammar`]; `None` if it is rejected.
    pub(crate) fn forest(&self, word: &[Name], budget: &Budget) -> Outcome<Option<Forest>> {
        let grammar = self.grammar(budget)?;
        ForestQuery { grammar, dotted: self.dotted(budget)?, word: &grammar.terminals.encode(word) }.answer(budget)
    }
}
