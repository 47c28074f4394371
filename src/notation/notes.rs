//! What a front end writes down on its way through a text: diagnostics and colours.

use std::collections::BTreeMap;

use super::{
    diagnostic::{Diagnostic, Errors, Fix, Severity, Span},
    problem::{Problem, TooLarge},
    reading::Class,
};
use crate::engine::budget::{Budget, Limits, Stop};

/// Why a front end gives up before the end of the text.
#[derive(Debug)]
pub(super) enum Abort {
    Error(Diagnostic),
    /// The reading was cancelled, or its time is up.
    Stopped(Stop),
}

impl From<Diagnostic> for Abort {
    fn from(error: Diagnostic) -> Self {
        Self::Error(error)
    }
}

impl From<Stop> for Abort {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// A front end carries on after most errors, to colour the rest and to find the other errors.
pub(super) struct Notes<'a> {
    budget: &'a Budget,
    pub(super) limits: Limits,
    errors: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    /// Errors that count only if their place turns out to belong to the model, by the start of that place.
    suspended: BTreeMap<usize, Diagnostic>,
    /// `None` if the caller has not asked for colours.
    colours: Option<Vec<(Span, Class)>>,
}

impl<'a> Notes<'a> {
    /// The most diagnostics of each severity. Nobody reads more, and a generated file could have one in every line.
    const MOST: usize = 50;

    pub(super) fn new(budget: &'a Budget, wants_colours: bool) -> Self {
        let colours = wants_colours.then(Vec::new);
        Self {
            budget,
            limits: budget.limits,
            errors: Vec::new(),
            warnings: Vec::new(),
            suspended: BTreeMap::new(),
            colours,
        }
    }

    /// Notices a cancellation. `work` is the number of bytes or atoms that were handled since the last call.
    pub(super) fn pass(&self, work: usize) -> Result<(), Abort> {
        Ok(self.budget.pass(1 + work)?)
    }

    /// The same warning is given only once, however many places it fits.
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        match diagnostic.severity {
            Severity::Error => {
                if self.errors.len() < Self::MOST && self.errors.iter().all(|known| known.span != diagnostic.span) {
                    self.errors.push(diagnostic);
                }
            }
            Severity::Warning => {
                if self.takes_warning(&diagnostic.problem) {
                    self.warnings.push(diagnostic);
                }
            }
        }
    }

    /// Whether a warning would be kept. Ask this before working out a fix that goes through the whole text.
    pub(super) fn takes_warning(&self, problem: &Problem) -> bool {
        self.warnings.len() < Self::MOST && self.warnings.iter().all(|known| known.problem != *problem)
    }

    pub(super) fn error(&mut self, span: Span, problem: impl Into<Problem>) {
        self.report(Diagnostic::error(span, problem));
    }

    pub(super) fn warn(&mut self, span: Span, problem: impl Into<Problem>) {
        self.report(Diagnostic::warning(span, problem));
    }

    pub(super) fn warn_with_fix(&mut self, span: Span, problem: impl Into<Problem>, fix: impl Into<Option<Fix>>) {
        self.report(Diagnostic::warning(span, problem).fixed_by(fix));
    }

    /// Reports an error that [`Self::skip`] can still take back. For example, an apostrophe looks like an unclosed
    /// quote until its place turns out to be a remark.
    pub(super) fn error_unless_skipped(&mut self, span: Span, problem: impl Into<Problem>) {
        if self.suspended.len() < 100 * Self::MOST {
            self.suspended.insert(span.start, Diagnostic::error(span, problem));
        } else {
            self.error(span, problem);
        }
    }

    /// Notes that a piece of the text is a remark, a label or prose.
    pub(super) fn skip(&mut self, span: Span) {
        while let Some((&start, _)) = self.suspended.range(span.start..span.end.max(span.start)).next() {
            self.suspended.remove(&start);
        }
        self.colour(span, Class::Comment);
    }

    pub(super) fn colour(&mut self, span: Span, class: Class) {
        if let Some(colours) = &mut self.colours {
            colours.push((span, class));
        }
    }

    /// Fails if `count` passes the limit on rules. `unit` is what is counted, such as "rules" or "moves".
    pub(super) fn allow(&self, count: usize, unit: &'static str, span: Span) -> Result<(), Diagnostic> {
        let most = self.limits.rules;
        if count <= most { Ok(()) } else { Err(Diagnostic::error(span, TooLarge::Model { most, unit })) }
    }

    /// Fails if `count`, the number of symbols in all rules or moves so far, passes its limit.
    pub(super) fn allow_symbols(&self, count: usize, span: Span) -> Result<(), Diagnostic> {
        let most = self.limits.symbols;
        if count <= most { Ok(()) } else { Err(Diagnostic::error(span, TooLarge::Model { most, unit: "symbols" })) }
    }

    fn has_errors(&self) -> bool {
        !self.errors.is_empty() || !self.suspended.is_empty()
    }

    /// Takes in the error with which a front end gave up. It is often only a consequence of an earlier one, as "there
    /// are no rules" is when the one rule has a fault.
    pub(super) fn give_up(&mut self, error: Diagnostic) {
        if !self.has_errors() || matches!(error.problem, Problem::Resemblance(_)) || error.problem.is_limit() {
            self.errors.push(error);
        }
    }

    /// Reports a doubt about the whole text. It stands in for the errors that it is likely to have caused.
    pub(super) fn explain(&mut self, warning: Diagnostic) {
        if !self.has_errors() {
            self.report(warning);
        } else if !self.errors.iter().any(|error| matches!(error.problem, Problem::Foreign(_) | Problem::TooLarge(_))) {
            self.suspended.clear();
            self.errors = vec![Diagnostic { severity: Severity::Error, ..warning }];
        }
    }

    /// Takes out the colours, sorted by position.
    pub(super) fn take_colours(&mut self) -> Vec<(Span, Class)> {
        let mut colours = self.colours.take().unwrap_or_default();
        colours.sort_by_key(|(span, _)| span.start);
        colours
    }

    /// The warnings, unless there are errors: a text that is only half read gives cause for many false ones.
    pub(super) fn into_warnings(mut self) -> Result<Vec<Diagnostic>, Errors> {
        for error in std::mem::take(&mut self.suspended).into_values() {
            self.report(error);
        }
        self.errors.sort_by_key(|error| error.span.start);
        self.warnings.sort_by_key(|warning| warning.span.start);
        if self.errors.is_empty() { Ok(self.warnings) } else { Err(Errors(self.errors)) }
    }
}
