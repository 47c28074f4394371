//! Everything that a pane can show, and how its view is built.

use std::sync::Arc;

use super::{
    branches, compare, cyk, dyck, exercise, facts, grades, log, parser, practice, pump, run, trees,
    view::{Place, Route, View},
    words,
};
use crate::{
    engine::{
        budget::{Budget, Impossible, Outcome, Stop},
        exercise::ExerciseKind,
        grammar::tree::Order,
        parse::Method,
        pda::Acceptance,
        symbols::Word,
        transform::kinds::{Construction, PdaKind},
    },
    report::{
        cached_model::{CachedModel, ViewInput},
        look::Look,
        titles,
    },
};

/// The three panes beside the editor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    Log,
    Table,
    Stepper,
}

impl Slot {
    pub(crate) const ALL: [Self; 3] = [Self::Log, Self::Table, Self::Stepper];

    /// What it shows until something else is asked for.
    pub(crate) fn first_topic(self) -> Topic {
        [Topic::Construction(Construction::Cnf), Topic::Cyk, Topic::Run(PdaKind::TopDown)][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Construction(Construction),
    DyckSteps,
    Cyk,
    Tree,
    CnfTree,
    Derivation(Order),
    Facts,
    Words,
    Pump,
    Dyck,
    /// With the construction that makes a PDA of a grammar.
    Run(PdaKind),
    Branches(PdaKind),
    ParserSteps(Method),
    ParserTable(Method),
    Parse(Method),
    Descent,
    Compare,
    Ambiguity,
    Grades,
    Exercise(ExerciseKind),
    PracticeCyk,
    PracticeStages,
    PracticeRun,
    PracticeGrammar,
    Game,
}

impl Topic {
    pub(crate) fn all() -> Vec<Self> {
        let mut all =
            vec![Self::Cyk, Self::Tree, Self::Derivation(Order::Leftmost), Self::Derivation(Order::Rightmost)];
        all.extend([Self::CnfTree, Self::Facts, Self::Words, Self::Pump]);
        all.extend(Construction::ALL.iter().map(|&construction| Self::Construction(construction)));
        all.extend([Self::DyckSteps, Self::Dyck]);
        all.extend(PdaKind::ALL.map(Self::Run).into_iter().chain(PdaKind::ALL.map(Self::Branches)));
        all.extend(Method::ALL.map(Self::Parse).into_iter().chain([
            Self::Descent,
            Self::Compare,
            Self::Ambiguity,
            Self::Grades,
        ]));
        all.extend([Self::PracticeCyk, Self::PracticeStages, Self::PracticeRun, Self::PracticeGrammar, Self::Game]);
        all.extend([ExerciseKind::Cyk, ExerciseKind::Cnf].map(Self::Exercise));
        all.extend(Method::ALL.into_iter().flat_map(|method| [Self::ParserSteps(method), Self::ParserTable(method)]));
        all
    }

    /// Its name in lessons and in the list of commands, and what it is.
    pub(crate) fn names(self) -> (String, String) {
        let fixed = |id: &str, title: &str| (id.to_owned(), title.to_owned());
        match self {
            Self::Construction(construction) => fixed(construction.id(), titles::construction(construction).long),
            Self::DyckSteps => fixed("dyck-steps", "Chomsky-Schützenberger: building the language R"),
            Self::Cyk => fixed("cyk", "CYK table"),
            Self::Tree => fixed("tree", "Syntax trees of the word"),
            Self::CnfTree => fixed("cnf-tree", "Tree traced back through the CYK table"),
            Self::Derivation(Order::Leftmost) => fixed("leftmost", "Leftmost derivation"),
            Self::Derivation(Order::Rightmost) => fixed("rightmost", "Rightmost derivation"),
            Self::Facts => fixed("info", "Facts: empty, finite, normal forms, determinism"),
            Self::Words => fixed("words", "Words of the language"),
            Self::Pump => fixed("pump", "Pumping lemma on the word"),
            Self::Dyck => fixed("dyck", "Chomsky-Schützenberger: brackets, h and the bracket word"),
            Self::Parse(method) => {
                (method.id().into(), format!("{}: parse the word, with table and construction", parser::name(method)))
            }
            Self::ParserSteps(method) => {
                (format!("{}-steps", method.id()), format!("{}: only the construction", parser::name(method)))
            }
            Self::ParserTable(method) => (
                format!("{}-table", method.id()),
                format!("{}: only the table and its conflicts", parser::name(method)),
            ),
            Self::Descent => fixed("descent", "Recursive descent: procedures and the stack of calls"),
            Self::Compare => fixed("compare", "Compare with another model: are they equivalent?"),
            Self::Ambiguity => fixed("ambiguity", "Ambiguity: a word with two trees, or a proof"),
            Self::Grades => fixed("grade", "Grade a folder of answers against this model"),
            Self::Exercise(ExerciseKind::Cyk) => fixed("exercise-cyk", "A fresh exercise on CYK"),
            Self::Exercise(ExerciseKind::Cnf) => fixed("exercise-cnf", "A fresh exercise on Chomsky normal form"),
            Self::PracticeCyk => fixed("practice-cyk", "Practice: fill in the CYK table"),
            Self::PracticeStages => fixed("practice-cnf", "Practice: type the grammar of the next stage"),
            Self::PracticeRun => fixed("practice-run", "Practice: find the accepting run"),
            Self::PracticeGrammar => fixed("practice-grammar", "Practice: write a grammar for a hidden language"),
            Self::Game => fixed("game", "The pumping game"),
            Self::Run(PdaKind::TopDown) => fixed("run", "Run the automaton, or the top-down PDA"),
            Self::Branches(PdaKind::TopDown) => fixed("branches", "Tree of configurations"),
            Self::Run(construction) => (
                format!("run-{}", construction.id()),
                format!("Run: {}", titles::construction(Construction::Pda(construction)).long),
            ),
            Self::Branches(construction) => (
                format!("branches-{}", construction.id()),
                format!("Tree of configurations: {}", titles::construction(Construction::Pda(construction)).long),
            ),
        }
    }

    pub(crate) fn named(id: &str) -> Option<Self> {
        Self::all().into_iter().find(|topic| topic.names().0 == id)
    }

    pub(crate) fn slot(self) -> Slot {
        match self {
            Self::Construction(_) | Self::DyckSteps | Self::ParserSteps(_) | Self::PracticeStages => Slot::Log,
            Self::Run(_) | Self::Branches(_) | Self::Parse(_) | Self::Descent | Self::PracticeRun => Slot::Stepper,
            _ => Slot::Table,
        }
    }

    /// Whether a change of the word makes its view stale.
    pub(crate) fn uses_word(self) -> bool {
        self.slot() == Slot::Stepper
            || matches!(
                self,
                Self::Cyk
                    | Self::Tree
                    | Self::CnfTree
                    | Self::Derivation(_)
                    | Self::Pump
                    | Self::Dyck
                    | Self::PracticeCyk
            )
    }

    pub(crate) fn needs_second_model(self) -> bool {
        self == Self::Compare || matches!(self, Self::Construction(construction) if construction.takes_two_models())
    }

    /// Whether its route outlasts a change of the model.
    pub(crate) fn keeps_route(self) -> bool {
        matches!(self, Self::PracticeGrammar | Self::Game | Self::Exercise(_) | Self::Grades)
    }

    /// Whether it reads files of the host, so that neither a guest nor a stored scene may ask for it.
    pub(crate) fn reads_files(self) -> bool {
        self == Self::Grades
    }

    /// The topics that the other panes show along with it.
    pub(crate) fn companions(self) -> Vec<Self> {
        match self {
            Self::Parse(Method::TopDown) => {
                vec![Self::Construction(Construction::Pda(PdaKind::TopDown)), Self::ParserTable(Method::TopDown)]
            }
            Self::Parse(Method::BottomUp) => {
                vec![Self::Construction(Construction::Pda(PdaKind::BottomUp)), Self::ParserTable(Method::BottomUp)]
            }
            Self::Parse(method) => vec![Self::ParserSteps(method), Self::ParserTable(method)],
            Self::Descent => Self::Parse(Method::Ll1).companions(),
            Self::Dyck => vec![Self::DyckSteps],
            _ => Vec::new(),
        }
    }

    /// The same view for the next kind of PDA or parser.
    pub(crate) fn next_kind(self) -> Option<Self> {
        fn after<T: Copy + PartialEq>(all: &[T], current: T) -> T {
            all[all.iter().position(|&kind| kind == current).map_or(0, |index| (index + 1) % all.len())]
        }
        match self {
            Self::Run(construction) => Some(Self::Run(after(&PdaKind::ALL, construction))),
            Self::Branches(construction) => Some(Self::Branches(after(&PdaKind::ALL, construction))),
            Self::Parse(method) | Self::ParserSteps(method) | Self::ParserTable(method) => {
                Some(Self::Parse(after(&Method::ALL, method)))
            }
            _ => None,
        }
    }

    /// Results are shown finished, and processes from their start.
    pub(crate) fn first_place(self) -> Place {
        let step = match self {
            Self::Cyk | Self::Tree | Self::CnfTree | Self::Derivation(_) => Place::END,
            Self::Pump => 2,
            Self::Game => 1,
            _ => 0,
        };
        Place {
            step,
            choice: None,
            route: Route { variant: usize::from(matches!(self, Self::Exercise(_))), ..Route::default() },
        }
    }
}

/// All that a view depends on.
#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub(crate) topic: Topic,
    pub(crate) cached: Arc<CachedModel>,
    pub(crate) second: Option<Arc<CachedModel>>,
    pub(crate) word: Arc<Word>,
    pub(crate) route: Route,
    pub(crate) look: Look,
    /// Overrides the mode of the PDAs that the view loads itself.
    pub(crate) accept: Option<Acceptance>,
}

/// Models are the same only if they are the same object, which is cheap to tell.
impl PartialEq for Request {
    fn eq(&self, other: &Self) -> bool {
        (self.topic, &self.word, &self.route, self.look) == (other.topic, &other.word, &other.route, other.look)
            && self.accept == other.accept
            && Arc::ptr_eq(&self.cached, &other.cached)
            && self.second.as_ref().map(Arc::as_ptr) == other.second.as_ref().map(Arc::as_ptr)
    }
}

impl Request {
    pub(crate) fn build(&self, budget: &Budget) -> Outcome<Box<dyn View>> {
        let (input, route) =
            (ViewInput { cached: &self.cached, word: &self.word, look: self.look, budget }, &self.route);
        let tree = route.variant..route.variant.saturating_add(1);
        match self.topic {
            Topic::Construction(construction) => log::of(construction, input, self.second.as_deref(), true),
            Topic::DyckSteps => dyck::steps(input),
            Topic::Cyk => cyk::of(input),
            Topic::ParserSteps(method) => parser::building::of(input, method, true),
            Topic::ParserTable(method) => parser::table::of(input, method),
            Topic::Parse(method) => parser::tracing::of(input, method, &route.path),
            Topic::Descent => parser::descent::of(input, &route.path),
            Topic::Compare => compare::of(
                input,
                self.second.as_ref().ok_or(Stop::Impossible(Impossible::NeedsSecondModel))?,
                compare::LIVE,
            ),
            Topic::Ambiguity => compare::ambiguity(input, compare::LIVE),
            Topic::Grades => grades::in_folder(input, route.answer.as_deref(), self.accept),
            Topic::Exercise(kind) => Ok(Box::new(exercise::page(kind, route.variant as u64, &self.cached.course)?)),
            Topic::PracticeCyk => practice::cells::of(input, route),
            Topic::PracticeStages => practice::stages::of(input, route),
            Topic::PracticeRun => practice::moves::of(input, route),
            Topic::PracticeGrammar => practice::languages::of(input, route),
            Topic::Game => Ok(practice::game::of(route)),
            Topic::Tree => trees::of(input, tree, None),
            Topic::Derivation(order) => trees::of(input, tree, Some(order)),
            Topic::CnfTree => trees::traced_back(input),
            Topic::Facts => facts::of(input),
            Topic::Words => words::first(input),
            Topic::Pump => pump::of(input),
            Topic::Dyck => dyck::of(input, true),
            Topic::Run(construction) => run::of(input, construction, &route.path),
            Topic::Branches(construction) => branches::of(input, construction, 1, &route.path),
        }
    }
}
