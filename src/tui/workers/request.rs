//! All that the view of a pane is built from.

use std::sync::Arc;

use super::job::Same;
use crate::{
    engine::{
        budget::{Budget, Outcome},
        pda::Acceptance,
        symbols::Word,
    },
    report::{
        cached_model::CachedModel,
        grade::{Grade, GradingRules},
        look::Look,
    },
    store::{file, grading},
    views::{
        base::{input::ViewInput, room::Room, view::View},
        grades::GradesState,
        state::{AnyView, ViewState},
        topic::Topic,
    },
};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Request {
    pub(crate) topic: Topic,
    pub(crate) state: ViewState,
    pub(crate) cached: Same<CachedModel>,
    /// See `ViewInput::lacks_model`.
    pub(crate) lacks_model: bool,
    /// See `Document::text_number`.
    pub(crate) text_number: usize,
    pub(crate) second: Option<Same<CachedModel>>,
    pub(crate) word: Arc<Word>,
    pub(crate) look: Look,
    /// Overrides the mode of the PDAs among the answers that are graded.
    pub(crate) accept: Option<Acceptance>,
}

#[derive(Clone)]
pub(crate) struct BuiltView {
    pub(crate) view: Arc<AnyView>,
    pub(crate) room: Room,
}

impl Request {
    /// Whether two requests differ at most in what the user has decided within the view.
    pub(crate) fn has_subject_of(&self, other: &Self) -> bool {
        *self == Self { state: self.state.clone(), ..other.clone() }
    }

    /// `earlier` is the view that the pane has had for this topic before an edit.
    pub(crate) fn build(&self, earlier: Option<&AnyView>, budget: &Budget) -> Outcome<Box<AnyView>> {
        let known_seats = earlier.and_then(View::known_seats);
        let grades = self.grades(budget)?;
        let input = ViewInput {
            lacks_model: self.lacks_model,
            second: self.second.as_ref().map(|second| &second.0),
            grades: grades.as_deref(),
            known_seats: known_seats.as_ref(),
            ..ViewInput::new(&self.cached.0, &self.word, self.look, budget)
        };
        self.topic.build(input, &self.state)
    }

    /// `None` unless the state names a folder of answers.
    fn grades(&self, budget: &Budget) -> Outcome<Option<Vec<Grade>>> {
        let ViewState::Grades(GradesState { folder: Some(folder) }) = &self.state else { return Ok(None) };
        let files = grading::find_answers(&[file::expanded(folder)], budget)?;
        let rules = GradingRules { accept: self.accept, ..GradingRules::default() };
        grading::grade_files(&files, &self.cached.0.recognizer, rules, budget, &|_| ()).map(Some)
    }
}
