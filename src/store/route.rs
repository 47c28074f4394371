//! The state of a view as lessons and shared states store it, under the key `route`.
//!
//! Format version 1 has the same four fields for every view. A new state has to fit into them, since an
//! earlier keller refuses a field that it does not know. Any value of a field has to give a state, as a lesson may be
//! written by hand. Only this file knows what the fields mean to each view:
//!
//! | State of | `variant` | `path` | `answer` | `help` |
//! |---|---|---|---|---|
//! | a tree or derivation | its rank | | | |
//! | a run | | the first moves | | |
//! | the branches | | the toggled nodes | | |
//! | a parser's trace | | the choice at each step | | |
//! | state elimination | | the first states to go | | |
//! | an exercise | the seed | the question, and the level if any | the answer | yes |
//! | a quiz | the question | | the answer | yes |
//! | finding the run | | the moves | | yes |
//! | writing a grammar | the task | | | yes |
//! | the pumping game | the language | i | the word | yes |
//! | text alone | | | the text | |

use serde::{Deserialize, Serialize};

use crate::{
    engine::{
        decide::game::GameLanguage,
        exercise::Level,
        symbols::{Id, MoveId, StateId},
    },
    views::{
        branches::BranchesState,
        elimination::EliminationState,
        exercise::ExerciseState,
        parser::tracing::TraceState,
        practice::{Help, game::GameState, languages::WriteGrammarState, moves::FindRunState, quiz::QuizState},
        run::RunState,
        slide::SlideState,
        state::ViewState,
        topic::Topic,
        trees::TreeState,
    },
};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Route {
    variant: usize,
    path: Vec<usize>,
    answer: Option<String>,
    /// 1 for a hint, and more for the solution.
    help: u8,
}

fn stored_help(help: Help) -> u8 {
    match help {
        Help::None => 0,
        Help::Hint => 1,
        Help::Solution => 2,
    }
}

fn stored_ids(ids: &[impl Id]) -> Vec<usize> {
    ids.iter().map(|id| id.index()).collect()
}

impl Route {
    pub(super) fn from_state(state: &ViewState) -> Self {
        let none = Self::default();
        match state.clone() {
            // A view that reads files is never stored.
            ViewState::Stateless(()) | ViewState::Grades(_) => none,
            ViewState::Slide(SlideState { text }) => Self { answer: Some(text), ..none },
            ViewState::Tree(TreeState { rank }) => Self { variant: rank, ..none },
            ViewState::Run(RunState { opening }) => Self { path: stored_ids(&opening), ..none },
            ViewState::Branches(BranchesState { toggled }) => Self { path: toggled, ..none },
            ViewState::Trace(TraceState { choices }) => Self { path: choices, ..none },
            ViewState::Elimination(EliminationState { order }) => Self { path: stored_ids(&order), ..none },
            ViewState::Exercise(ExerciseState { seed, level, quiz: QuizState { question, answer, help } }) => {
                let path = [question].into_iter().chain(level.map(Level::number)).collect();
                Self { variant: seed as usize, path, answer, help: stored_help(help) }
            }
            ViewState::Quiz(QuizState { question, answer, help }) => {
                Self { variant: question, answer, help: stored_help(help), ..none }
            }
            ViewState::FindRun(FindRunState { moves, help }) => {
                Self { path: stored_ids(&moves), help: stored_help(help), ..none }
            }
            ViewState::WriteGrammar(WriteGrammarState { task, help }) => {
                Self { variant: task, help: stored_help(help), ..none }
            }
            ViewState::Game(GameState { language, word, times, help }) => Self {
                variant: language as usize,
                path: times.into_iter().collect(),
                answer: word,
                help: stored_help(help),
            },
        }
    }

    /// The fields that mean nothing to the topic's view are passed over.
    pub(super) fn into_state(self, topic: Topic) -> ViewState {
        let Self { variant, path, answer, help } = self;
        let help = match help {
            0 => Help::None,
            1 => Help::Hint,
            2.. => Help::Solution,
        };
        let moves = || path.iter().map(|&index| MoveId::new(index)).collect();
        match topic.first_place().state {
            first @ (ViewState::Stateless(()) | ViewState::Grades(_)) => first,
            ViewState::Slide(_) => SlideState { text: answer.unwrap_or_default() }.into(),
            ViewState::Tree(_) => TreeState { rank: variant }.into(),
            ViewState::Run(_) => RunState { opening: moves() }.into(),
            ViewState::Branches(_) => BranchesState { toggled: path }.into(),
            ViewState::Trace(_) => TraceState { choices: path }.into(),
            ViewState::Elimination(_) => {
                EliminationState { order: path.into_iter().map(StateId::new).collect() }.into()
            }
            ViewState::Exercise(_) => {
                let quiz = QuizState { question: path.first().copied().unwrap_or(0), answer, help };
                ExerciseState { seed: variant as u64, level: path.get(1).copied().and_then(Level::numbered), quiz }
                    .into()
            }
            ViewState::Quiz(_) => QuizState { question: variant, answer, help }.into(),
            ViewState::FindRun(_) => FindRunState { moves: moves(), help }.into(),
            ViewState::WriteGrammar(_) => WriteGrammarState { task: variant, help }.into(),
            ViewState::Game(_) => {
                let language = GameLanguage::ALL[variant % GameLanguage::ALL.len()];
                GameState { language, word: answer, times: path.first().copied(), help }.into()
            }
        }
    }
}
