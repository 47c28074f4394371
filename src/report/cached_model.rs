//! A model as one course teaches it, with the results that several views or keystrokes can share.

use std::sync::Arc;

use super::{description, latest::Latest};
use crate::{
    engine::{
        budget::{Budget, Outcome, optional},
        course::Course,
        model::Model,
        parse::{Method, Parser},
        pda::{TopSide, machine::Machine},
        recognize::{
            cyk::{Cnf, CykTable},
            forest::Forest,
        },
        recognizer::Recognizer,
        symbols::{Name, Word},
        transform::{Builder, kinds::PdaKind, to_pda::Simulation},
    },
    notation::{
        target::{self, Target},
        test_words::{self, TestWord},
        word::WordReader,
    },
};

/// The normal form for CYK.
#[derive(Clone, Debug)]
pub(crate) struct CourseCnf {
    pub(crate) cnf: Arc<Cnf>,
    /// Whether the course `compact` has made this normal form, because that of the chosen course is past a limit.
    pub(crate) is_stand_in: bool,
}

/// An automaton to run, and the grammar that it stands for, if any.
#[derive(Debug)]
pub(crate) struct Runner {
    pub(crate) machine: Arc<Machine>,
    pub(crate) simulation: Option<Simulation>,
}

#[derive(Debug)]
pub(crate) struct CachedModel {
    /// The file or example that the model came from.
    pub(crate) name: String,
    pub(crate) recognizer: Recognizer,
    pub(crate) course: Course,
    pub(crate) alphabet: Arc<[Name]>,
    pub(crate) reader: WordReader,
    /// The text that the model was read from, if that has test words.
    tested_text: Option<Arc<str>>,
    target: Option<Target>,
    description: Latest<(), Option<Model>>,
    cnf: Latest<(), CourseCnf>,
    table: Latest<Word, Arc<CykTable>>,
    forest: Latest<Word, Option<Arc<Forest>>>,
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
            tested_text: None,
            target: None,
            description: Latest::default(),
            cnf: Latest::default(),
            table: Latest::default(),
            forest: Latest::default(),
            runner: Latest::default(),
            parser: Latest::default(),
        }
    }

    /// Gives the model the test words and the target of the text that it was read from.
    pub(crate) fn with_checks_of(self, text: &Arc<str>, budget: &Budget) -> Outcome<Self> {
        let tested_text = test_words::are_in(text, &self.reader).then(|| text.clone());
        Ok(Self { tested_text, target: target::read(text, self.model(), budget)?, ..self })
    }

    pub(crate) fn target(&self) -> Option<&Target> {
        self.target.as_ref()
    }

    /// See [`description::find`].
    pub(crate) fn description(&self, budget: &Budget) -> Outcome<Option<Model>> {
        self.description.get((), |_| description::find(&self.recognizer, budget))
    }

    pub(crate) fn has_tests(&self) -> bool {
        self.tested_text.is_some()
    }

    pub(crate) fn tests(&self, budget: &Budget) -> Outcome<Vec<TestWord>> {
        test_words::read(self.tested_text.as_deref().unwrap_or_default(), &self.reader, budget)
    }

    pub(crate) fn model(&self) -> &Model {
        &self.recognizer.model
    }

    /// Whether the grammar that the views work on is the user's own, so that a rule's number is its place in the
    /// editor.
    pub(crate) fn has_own_rules(&self) -> bool {
        match self.model() {
            Model::Grammar(_) => true,
            Model::Pda(_) | Model::Fa(_) | Model::Regex(_) | Model::Set(_) => false,
        }
    }

    pub(crate) fn cnf(&self, budget: &Budget) -> Outcome<CourseCnf> {
        self.cnf.get((), |_| {
            let own_budget = budget.part(budget.limits.work);
            if let Some(cnf) = optional(self.recognizer.cnf_by(&self.course, &own_budget))? {
                return Ok(CourseCnf { cnf, is_stand_in: false });
            }
            let cnf = self.recognizer.cnf_by(&Course::polynomial(), budget)?;
            Ok(CourseCnf { cnf, is_stand_in: true })
        })
    }

    pub(crate) fn table(&self, word: &[Name], budget: &Budget) -> Outcome<Arc<CykTable>> {
        self.table.get(word.to_vec(), |earlier| {
            let cnf = self.cnf(budget)?.cnf;
            let letters = cnf.grammar.terminals.encode(word);
            Ok(Arc::new(CykTable::new(cnf, letters, earlier.as_deref(), budget)?))
        })
    }

    /// `None` if the word is rejected.
    pub(crate) fn forest(&self, word: &[Name], budget: &Budget) -> Outcome<Option<Arc<Forest>>> {
        self.forest.get(word.to_vec(), |_| Ok(self.recognizer.forest(word, budget)?.map(Arc::new)))
    }

    pub(crate) fn parser(&self, method: Method, budget: &Budget) -> Outcome<Arc<Parser>> {
        self.parser.get(method, |_| {
            let grammar = self.recognizer.grammar(budget)?;
            Ok(Arc::new(Parser::as_declared(method, grammar, budget)?))
        })
    }

    /// The user's own automaton, or else the PDA that `kind` makes of the grammar.
    pub(crate) fn runner(&self, kind: PdaKind, budget: &Budget) -> Outcome<Arc<Runner>> {
        self.runner.get(kind, |_| {
            let runs_itself = match self.model() {
                Model::Grammar(_) => false,
                Model::Pda(_) | Model::Fa(_) | Model::Regex(_) | Model::Set(_) => kind == PdaKind::TopDown,
            };
            if runs_itself {
                return Ok(Arc::new(Runner { machine: self.recognizer.machine(budget)?.clone(), simulation: None }));
            }
            let grammar = self.recognizer.grammar(budget)?;
            let mut simulation = Builder::quiet(&self.course, budget).pda_of_grammar(kind, grammar)?;
            // With the top on the right, a bottom-up PDA's stack and input read as one sentential form.
            if kind == PdaKind::BottomUp {
                Arc::make_mut(&mut simulation.pda).top_side = TopSide::Right;
            }
            let machine = Arc::new(Machine::new(simulation.pda.clone()));
            Ok(Arc::new(Runner { machine, simulation: Some(simulation) }))
        })
    }
}
