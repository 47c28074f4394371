//! The colours and marks of the editor's text.
//!
//! They come from the text that was last read, which may lag a few keys behind the editor. So a line keeps its colours
//! as far as it is unchanged.

use ratatui::style::{Modifier, Style};

use super::theme::Theme;
use crate::{
    notation::{
        Class,
        diagnostic::{Diagnostic, Span},
    },
    report::{
        line::{Line, Mark, Role},
        test_results::TestResult,
    },
    tui::{
        app::{App, diagnostics},
        state::workspace::Mode,
        workers::read_text::ReadText,
    },
};

pub(super) struct Highlighter<'a> {
    read: &'a ReadText,
    /// The lines that the editor has now.
    lines: &'a [String],
    theme: Theme,
    /// The diagnostic that is shown below the text.
    shown: Option<&'a Diagnostic>,
    /// Where the rule or move of the current step stands.
    linked: Option<&'a Span>,
    /// The results of the test words, if they are those of the text that was last read.
    tests: &'a [TestResult],
    /// The row that `counterpart` belongs to. Letters are styled row by row, so each row is compared only once.
    compared_row: Option<usize>,
    counterpart: Option<LineCounterpart>,
}

/// The line of the text that was last read which a line of the editor has come from.
#[derive(Clone, Copy)]
struct LineCounterpart {
    /// The offset of that line in the text that was read.
    start: usize,
    /// How many bytes at the start of the two lines agree.
    agreed: usize,
}

impl<'a> Highlighter<'a> {
    /// `rule` is the rule or move that the current step is about. Returns `None` until a text that is not blank has
    /// been read.
    pub(super) fn new(app: &'a App, rule: Option<usize>, theme: Theme) -> Option<Self> {
        let read = app.results.last_read().filter(|read| !read.text.trim().is_empty())?;
        let linked = if let Some(rule) = rule
            && let Ok(valid) = &read.result
            && app.workspace.mode() != Mode::EditModel
        {
            valid.spans.get(rule)
        } else {
            None
        };
        Some(Self {
            read,
            lines: app.document.editor().lines(),
            theme,
            shown: app.shown_diagnostic(read),
            linked,
            tests: match app.results.tests() {
                Some(Ok(results)) if !app.results.are_tests_stale() => &results.all,
                Some(_) | None => &[],
            },
            compared_row: None,
            counterpart: None,
        })
    }

    /// The row to keep in sight: that of the linked rule, or else that of the error that is shown.
    pub(super) fn focused_row(&self) -> Option<usize> {
        let error = self.shown.filter(|_| self.has_errors()).map(|error| &error.span);
        self.linked.or(error).map(|span| self.row_of(span))
    }

    /// The sign beside the number of a row, if the linked rule, a failing test or a diagnostic starts there.
    pub(super) fn sign(&self, row: usize) -> Option<Line> {
        if self.linked.is_some_and(|span| self.row_of(span) == row) {
            return Some(Line::styled("▸", Role::Strong));
        }
        let first_in_row = self.tests.partition_point(|result| result.test.row < row);
        let mut in_row = self.tests[first_in_row..].iter().take_while(|result| result.test.row == row);
        if in_row.any(|result| !result.passed()) {
            return Some(Line::styled("✗", Role::Bad));
        }
        let diagnostic = self.read.diagnostics().iter().find(|diagnostic| self.row_of(&diagnostic.span) == row)?;
        Some(diagnostics::sign(diagnostic.severity))
    }

    /// The style of the letter at the byte offset `at` of a row of the editor.
    pub(super) fn style(&mut self, row: usize, at: usize) -> Style {
        if self.compared_row != Some(row) {
            self.compared_row = Some(row);
            self.counterpart = self.find_counterpart(row);
        }
        match self.counterpart {
            Some(LineCounterpart { start, agreed }) if at < agreed => self.style_at_offset(start + at),
            Some(_) | None => Style::new(),
        }
    }

    /// Lines that were added or removed above a row have moved it, and those below have not, so both places are tried.
    fn find_counterpart(&self, row: usize) -> Option<LineCounterpart> {
        let row_before_move = (row + self.read.line_starts.len()).checked_sub(self.lines.len());
        let old_rows = row_before_move.into_iter().chain([row]);
        old_rows
            .filter_map(|old_row| self.read.line(old_row))
            .map(|old| LineCounterpart { start: old.start, agreed: agreed_bytes(old.text, &self.lines[row]) })
            .max_by_key(|counterpart| counterpart.agreed)
    }

    /// `offset` counts in the text that was last read.
    fn style_at_offset(&self, offset: usize) -> Style {
        if self.has_errors() && self.read.diagnostics().iter().any(|error| covers(&error.span, offset)) {
            return self.theme.style(Role::Bad, Mark::Source);
        }
        let started = self.tests.partition_point(|result| result.test.span.start <= offset);
        if let Some(result) = self.tests[..started].last().filter(|result| result.test.span.contains(&offset)) {
            return if result.passed() {
                self.theme.style(Role::Term, Mark::None)
            } else {
                self.theme.style(Role::Bad, Mark::Source)
            };
        }
        let style = match self.read.class_at(offset) {
            Some(class) => self.theme.style(role_of(class), Mark::None),
            None => Style::new(),
        };
        if self.linked.is_some_and(|span| covers(span, offset)) {
            style.add_modifier(Modifier::UNDERLINED | Modifier::BOLD)
        } else if self.linked.is_none() && self.shown.is_some_and(|warning| covers(&warning.span, offset)) {
            style.add_modifier(Modifier::UNDERLINED)
        } else {
            style
        }
    }

    fn has_errors(&self) -> bool {
        self.read.result.is_err()
    }

    fn row_of(&self, span: &Span) -> usize {
        self.read.line_of(span.start)
    }
}

/// Equal lines agree past their end too, so that an error at the line break is marked.
fn agreed_bytes(old: &str, new: &str) -> usize {
    if old == new {
        return usize::MAX;
    }
    old.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count()
}

/// An empty span still marks one place.
fn covers(span: &Span, offset: usize) -> bool {
    span.contains(&offset) || span.start == offset
}

fn role_of(class: Class) -> Role {
    match class {
        Class::Nonterminal => Role::Var,
        Class::Terminal => Role::Term,
        Class::State => Role::State,
        Class::Syntax => Role::Syntax,
        Class::Comment => Role::Faint,
    }
}
