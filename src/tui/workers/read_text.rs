//! A text of the explorer after it has been read: its model or its errors, and its colours.

use std::sync::Arc;

use crate::{
    engine::{
        budget::{Budget, Outcome},
        course::Course,
    },
    notation::{
        Class,
        diagnostic::{Diagnostic, Errors, Span},
        loader::{Loaded, Loader},
    },
    report::{cached_model::CachedModel, line::Line, models},
};

/// A text that is a model.
pub(crate) struct ValidModel {
    pub(crate) cached: Arc<CachedModel>,
    /// Where each rule or move stands in the text.
    pub(crate) spans: Vec<Span>,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) reading: Vec<Line>,
}

pub(crate) struct ReadText {
    pub(crate) text: Arc<str>,
    pub(crate) line_starts: Vec<usize>,
    pub(crate) colours: Vec<(Span, Class)>,
    pub(crate) result: Result<Arc<ValidModel>, Errors>,
}

impl ReadText {
    pub(super) fn new(name: &str, text: Arc<str>, loader: &Loader, course: &Course, budget: &Budget) -> Outcome<Self> {
        let analysis = loader.load(&text, budget)?;
        let result = analysis.result.map(|Loaded { reading, warnings }| {
            let mut summary = models::reading_parts(&reading.model, 8);
            summary.extend(analysis.front_end.and_then(models::origin).map(Line::faint));

            let cached = Arc::new(CachedModel::new(name, reading.model, course));
            Arc::new(ValidModel { cached, spans: reading.spans, warnings, reading: summary })
        });
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Ok(Self { text, line_starts, colours: analysis.colours, result })
    }

    /// The errors, or else the warnings.
    pub(crate) fn diagnostics(&self) -> &[Diagnostic] {
        match &self.result {
            Ok(valid) => &valid.warnings,
            Err(errors) => errors.all(),
        }
    }

    /// The line of an offset, from 0.
    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    pub(crate) fn line(&self, row: usize) -> Option<(usize, &str)> {
        let start = *self.line_starts.get(row)?;
        Some((start, &self.text[start..self.line_starts.get(row + 1).map_or(self.text.len(), |next| next - 1)]))
    }
}
