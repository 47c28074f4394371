//! A model as one course teaches it, with the results that several views or keystrokes can share.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::{
    engine::{
        budget::{Budget, Outcome, optional},
        course::Course,
        model::Model,
        parse::{Method, Parser},
        pda::machine::Machine,
        recognize::{
            cyk::{Cnf, CykTable},
            forest::{Count, Forest},
        },
        recognizer::Recognizer,
        symbols::{Name, Word},
        transform::{Builder, kinds::PdaKind, to_pda::Simulation},
    },
    notation::word::WordReader,
};

/// The trees of an accepted word.
#[derive(Debug)]
pub(crate) struct WordTrees {
    pub(crate) forest: Forest,
    pub(crate) count: Count,
}

/// An automaton to run, and the grammar that it stands for, if any.
#[derive(Debug)]
pub(crate) struct Runner {
    pub(crate) machine: Arc<Machine>,
    pub(crate) simulation: Option<Simulation>,
}

/// The latest value of something. The lock is never held while computing, so nobody waits for a slow job.
#[derive(Debug)]
pub(crate) struct Latest<K, V>(Mutex<Option<(K, V)>>);

impl<K, V> Default for Latest<K, V> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<K: PartialEq + Clone, V: Clone> Latest<K, V> {
    fn lock(&self) -> MutexGuard<'_, Option<(K, V)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `compute` gets the value for the previous key.
    pub(crate) fn get(&self, key: K, compute: impl FnOnce(Option<V>) -> Outcome<V>) -> Outcome<V> {
        let known = self.lock().clone();
        let value = match known {
            Some((known, value)) if known == key => return Ok(value),
            earlier => compute(earlier.map(|(_, value)| value))?,
        };
        *self.lock() = Some((key, value.clone()));
        Ok(value)
    }
}

#[derive(Debug)]
pub(crate) struct CachedModel {
    /// The file or example that it came from.
    pub(crate) name: String,
    pub(crate) recognizer: Recognizer,
    pub(crate) course: Course,
    pub(crate) alphabet: Arc<[Name]>,
    pub(crate) reader: WordReader,
    cnf: Latest<(), (Arc<Cnf>, bool)>,
    table: Latest<Word, Arc<CykTable>>,
    trees: Latest<Word, Option<Arc<WordTrees>>>,
    runner: Latest<PdaKind, Arc<Runner>>,
    parser: Latest<Method, Arc<Parser>>,
}

impl CachedModel {
    pub(crate) fn new(name: &str, model: Model, course: &Course) -> Self {
        let alphabet: Arc<[Name]> = model.alphabet().into();
        Self {
            name: name.to_owned(),
            reader: WordReader::new(&alphabet),
            alphabet,
            recognizer: Recognizer::new(model),
            course: course.clone(),
            cnf: Latest::default(),
            table: Latest::default(),
            trees: Latest::default(),
            runner: Latest::default(),
            parser: Latest::default(),
        }
    }

    pub(crate) fn model(&self) -> &Model {
        &self.recognizer.model
    }

    /// The normal form for CYK, and whether it is the course's own: the compact one stands in past the limit.
    pub(crate) fn cnf(&self, budget: &Budget) -> Outcome<(Arc<Cnf>, bool)> {
        self.cnf.get((), |_| match optional(self.recognizer.cnf_by(&self.course, &budget.part(budget.limits.work)))? {
            Some(cnf) => Ok((cnf, true)),
            None => Ok((self.recognizer.cnf_by(&Course::polynomial(), budget)?, false)),
        })
    }

    pub(crate) fn table(&self, word: &[Name], budget: &Budget) -> Outcome<Arc<CykTable>> {
        self.table.get(word.to_vec(), |earlier| {
            let (cnf, _) = self.cnf(budget)?;
            let letters = cnf.grammar.terminals.encode(word);
            Ok(Arc::new(CykTable::new(cnf, letters, earlier.as_deref(), budget)?))
        })
    }

    /// `None` if the word is rejected.
    pub(crate) fn trees(&self, word: &[Name], budget: &Budget) -> Outcome<Option<Arc<WordTrees>>> {
        self.trees.get(word.to_vec(), |_| {
            let Some(forest) = self.recognizer.forest(word, budget)? else { return Ok(None) };
            Ok(Some(Arc::new(WordTrees { count: forest.count(budget)?, forest })))
        })
    }

    pub(crate) fn parser(&self, method: Method, budget: &Budget) -> Outcome<Arc<Parser>> {
        self.parser
            .get(method, |_| Ok(Arc::new(Parser::as_declared(method, self.recognizer.grammar(budget)?, budget)?)))
    }

    /// The user's own automaton, or else the PDA that `kind` makes of the grammar.
    pub(crate) fn runner(&self, kind: PdaKind, budget: &Budget) -> Outcome<Arc<Runner>> {
        self.runner.get(kind, |_| {
            if kind == PdaKind::TopDown && self.model().as_grammar().is_none() {
                return Ok(Arc::new(Runner { machine: self.recognizer.machine(budget)?.clone(), simulation: None }));
            }
            let simulation =
                Builder::quiet(&self.course, budget).pda_of_grammar(kind, self.recognizer.grammar(budget)?)?;
            Ok(Arc::new(Runner {
                machine: Arc::new(Machine::new(simulation.pda.clone())),
                simulation: Some(simulation),
            }))
        })
    }
}
