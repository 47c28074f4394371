//! All that the view of a pane is built from.

use std::sync::Arc;

use super::job::Same;
use crate::{
    engine::{
        budget::{Budget, Outcome},
        pda::Acceptance,
        symbols::Word,
    },
    report::{cached_model::CachedModel, grade::GradingRules, look::Look},
    store::{
        file,
        grading::{GradingError, GradingJob, GradingScope},
    },
    views::{
        base::{
            input::{Graded, ViewInput},
            room::Room,
            view::View,
        },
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
        let graded = self.graded(budget)?;
        let input = ViewInput {
            lacks_model: self.lacks_model,
            second: self.second.as_ref().map(|second| &second.0),
            graded: graded.as_ref(),
            known_seats: known_seats.as_ref(),
            ..ViewInput::new(&self.cached.0, &self.word, self.look, budget)
        };
        self.topic.build(input, &self.state)
    }

    /// `None` unless the state names some answers.
    fn graded(&self, budget: &Budget) -> Outcome<Option<Graded>> {
        let ViewState::Grades(state) = &self.state else { return Ok(None) };
        let Some(answers) = state.answers() else { return Ok(None) };
        let rules = GradingRules { accept: self.accept, ..GradingRules::default() };
        let job = GradingJob {
            paths: &[file::expanded(answers)],
            scope: GradingScope::Class,
            rules: &rules,
            budget,
            show: &|_| (),
        };
        let graded = match state.sheet().map(file::expanded) {
            Some(path) => job.by_sheet_file(&path, &self.cached.0.course).map(Graded::Sheet),
            None => job.against(&self.cached.0.recognizer).map(Graded::Files),
        };
        match graded {
            Ok(graded) => Ok(Some(graded)),
            Err(GradingError::Stopped(stop)) => Err(stop),
            Err(error) => Ok(Some(Graded::Refused(error.message()))),
        }
    }
}
