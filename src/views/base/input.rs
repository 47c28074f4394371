//! What a view is built from, apart from its own state.

use std::sync::Arc;

use crate::{
    engine::{budget::Budget, symbols::Name},
    report::{
        cached_model::CachedModel, diagram::drawing::KnownSeats, grade::Grade, line::Line, look::Look,
        marks::SheetMarks,
    },
};

#[derive(Clone, Copy)]
pub(crate) struct ViewInput<'a> {
    pub(crate) cached: &'a Arc<CachedModel>,
    /// For a view that sets a task: whether the editor's text is no model, so that `cached` only stands in for one.
    pub(crate) lacks_model: bool,
    /// The explorer leaves it empty unless the view declares that it depends on the word.
    pub(crate) word: &'a [Name],
    /// The other model of a construction or a comparison.
    pub(crate) second: Option<&'a Arc<CachedModel>>,
    /// The marks for some answers. They come from the store, since no view reads a file.
    pub(crate) graded: Option<&'a Graded>,
    /// Where the pane has had the states of its diagram before an edit.
    pub(crate) known_seats: Option<&'a KnownSeats>,
    pub(crate) look: Look,
    pub(crate) budget: &'a Budget,
}

impl<'a> ViewInput<'a> {
    pub(crate) fn new(cached: &'a Arc<CachedModel>, word: &'a [Name], look: Look, budget: &'a Budget) -> Self {
        Self { cached, lacks_model: false, word, second: None, graded: None, known_seats: None, look, budget }
    }
}

pub(crate) enum Graded {
    Files(Vec<Grade>),
    Sheet(SheetMarks),
    /// Why the sheet or the answers could not be read.
    Refused(Line),
}

/// How much of a construction is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Such a view is good only for printing.
    ResultOnly,
    /// The model that was given, and the result of each stage.
    Stages,
    Steps,
}
