//! Errors and warnings that point into the user's own text.

use std::ops::Range;

use super::{Analysis, Class, Reading};
use crate::engine::budget::Limits;

/// Byte offsets.
pub(crate) type Span = Range<usize>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub(crate) span: Span,
    pub(crate) message: String,
}

impl Diagnostic {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into() }
    }

    /// `file:line:column: message`.
    pub(crate) fn located(&self, name: &str, text: &str) -> String {
        let (line, column) = self.position(text);
        format!("{name}:{line}:{column}: {}", self.message)
    }

    /// The line and column, both from 1.
    pub(crate) fn position(&self, text: &str) -> (usize, usize) {
        let before = &text[..text.floor_char_boundary(self.span.start)];
        let line = before.rsplit('\n').next().unwrap_or_default();
        (before.matches('\n').count() + 1, line.chars().count() + 1)
    }
}

/// Shortens the user's text for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// What the passes of a reader find out on the way. They carry on after an error, to colour the rest.
pub(super) struct Notes {
    pub(super) limits: Limits,
    error: Option<Diagnostic>,
    warnings: Vec<Diagnostic>,
    colours: Option<Vec<(Span, Class)>>,
}

impl Notes {
    /// Nobody reads more, and a generated file could have one in every line.
    const MOST_WARNINGS: usize = 50;

    pub(super) fn new(limits: Limits, colours: bool) -> Self {
        Self { limits, error: None, warnings: Vec::new(), colours: colours.then(Vec::new) }
    }

    /// Keeps the error that comes first in the text.
    pub(super) fn fail(&mut self, error: Diagnostic) {
        if self.error.as_ref().is_none_or(|known| error.span.start < known.span.start) {
            self.error = Some(error);
        }
    }

    pub(super) fn error(&mut self, span: Span, message: impl Into<String>) {
        self.fail(Diagnostic::new(span, message));
    }

    /// The same warning is given only once.
    pub(super) fn warn(&mut self, span: Span, message: impl Into<String>) {
        let message = message.into();
        if self.warnings.len() < Self::MOST_WARNINGS && self.warnings.iter().all(|known| known.message != message) {
            self.warnings.push(Diagnostic { span, message });
        }
    }

    pub(super) fn colour(&mut self, span: Span, class: Class) {
        if let Some(colours) = &mut self.colours {
            colours.push((span, class));
        }
    }

    /// `what` is "rules" or "moves".
    pub(super) fn allow(&self, count: usize, what: &str, span: Span) -> Result<(), Diagnostic> {
        let most = self.limits.rules;
        if count <= most {
            return Ok(());
        }
        Err(Diagnostic::new(
            span,
            format!("This passes the limit of {most} {what}. Split the model into smaller ones."),
        ))
    }

    pub(super) fn conclude(mut self, reading: Result<Reading, Diagnostic>) -> Analysis {
        let mut colours = self.colours.unwrap_or_default();
        colours.sort_by_key(|(span, _)| span.start);
        self.warnings.sort_by_key(|warning| warning.span.start);
        let result = match self.error {
            Some(error) => Err(error),
            None => reading.map(|reading| Reading { warnings: self.warnings, ..reading }),
        };
        Analysis { colours, result }
    }
}
