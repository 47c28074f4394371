//! Errors and warnings that point into the user's own text, and the edits that mend them.

use std::ops::Range;

use super::problem::Problem;

/// Byte offsets.
pub(crate) type Span = Range<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    /// The text is no model.
    Error,
    /// The text is a model, but perhaps not the one that was meant.
    Warning,
}

impl Severity {
    /// The name in messages and in JSON.
    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) span: Span,
    pub(crate) problem: Problem,
    pub(crate) fix: Option<Box<Fix>>,
}

/// A place in a text as editors count it: from 1, and in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Location {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl Location {
    pub(crate) fn of_offset(text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line_so_far = before.rsplit('\n').next().unwrap_or_default();
        Self { line: before.matches('\n').count() + 1, column: line_so_far.chars().count() + 1 }
    }
}

impl Diagnostic {
    pub(super) fn error(span: Span, problem: impl Into<Problem>) -> Self {
        Self { severity: Severity::Error, span, problem: problem.into(), fix: None }
    }

    pub(super) fn warning(span: Span, problem: impl Into<Problem>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, problem) }
    }

    pub(super) fn fixed_by(self, fix: impl Into<Option<Fix>>) -> Self {
        Self { fix: fix.into().map(Box::new), ..self }
    }

    pub(crate) fn message(&self) -> String {
        self.problem.to_string()
    }

    pub(crate) fn location(&self, text: &str) -> Location {
        Location::of_offset(text, self.span.start)
    }

    /// `file:line:column: message`.
    pub(crate) fn located(&self, name: &str, text: &str) -> String {
        let Location { line, column } = self.location(text);
        format!("{name}:{line}:{column}: {}", self.problem)
    }
}

/// The first diagnostic that is about the model itself, or else the first of all. Pasted text often starts with a
/// title, and the warning that it was skipped says little.
pub(crate) fn most_telling<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Option<&'a Diagnostic> {
    diagnostics.into_iter().min_by_key(|diagnostic| diagnostic.problem.is_about_skipped_prose())
}

/// Puts `text` in the place of `span`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    pub(crate) span: Span,
    pub(crate) text: String,
}

/// An edit of the user's text after which its diagnostic is gone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fix {
    /// What the fix does, as an order in lower case: `replace / by |`.
    pub(crate) title: String,
    /// Sorted, and without overlaps.
    pub(crate) edits: Vec<Edit>,
}

impl Fix {
    pub(super) fn new(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        let mut edits: Vec<Edit> = edits.into_iter().collect();
        edits.sort_by_key(|edit| edit.span.start);
        edits.dedup_by(|later, earlier| later.span.start < earlier.span.end || later == earlier);
        Self { title: title.into(), edits }
    }

    /// Writes the same text in the place of each of `spans`.
    pub(super) fn replacing(title: impl Into<String>, spans: impl IntoIterator<Item = Span>, text: &str) -> Self {
        Self::new(title, spans.into_iter().map(|span| Edit { span, text: text.into() }))
    }

    pub(super) fn inserting(title: impl Into<String>, offset: usize, text: &str) -> Self {
        Self::replacing(title, Some(offset..offset), text)
    }

    /// Makes `line` the first line of the text.
    pub(super) fn adding_line(line: &str) -> Self {
        Self::inserting(format!("add the line {line}"), 0, &format!("{line}\n"))
    }

    /// Makes a comment of everything from `offset` to the end of its line.
    pub(super) fn commenting_from(offset: usize) -> Self {
        Self::inserting("make it a comment", offset, "// ")
    }

    /// Returns `text` with all edits made. It must be the text that the fix was made for.
    pub(crate) fn apply(&self, text: &str) -> String {
        let mut fixed = String::with_capacity(text.len());
        let mut copied = 0;
        for edit in &self.edits {
            let start = text.floor_char_boundary(edit.span.start).max(copied);
            fixed.push_str(&text[copied..start]);
            fixed.push_str(&edit.text);
            copied = text.ceil_char_boundary(edit.span.end).max(start);
        }
        fixed + &text[copied..]
    }
}

/// Why a text is no model: at least one error, in the order of the text.
#[derive(Clone, Debug)]
pub(crate) struct Errors(pub(super) Vec<Diagnostic>);

impl Errors {
    pub(crate) fn first(&self) -> &Diagnostic {
        &self.0[0]
    }

    pub(crate) fn all(&self) -> &[Diagnostic] {
        &self.0
    }
}
