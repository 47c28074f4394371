//! The errors and warnings of the editor's text: which one is shown, the list of them all, and their fixes.

use super::App;
use crate::{
    notation::diagnostic::{self, Diagnostic, Location, Severity},
    report::line::{Line, Role},
    tui::{
        pane::Pane,
        state::{
            overlay::{Finding, Menu, MenuItem, Pick},
            workspace::Mode,
        },
        workers::read_text::ReadText,
    },
};

pub(crate) fn sign(severity: Severity) -> Line {
    match severity {
        Severity::Error => Line::styled("✗", Role::Bad),
        Severity::Warning => Line::styled("!", Role::Strong),
    }
}

impl App {
    /// The diagnostic under the editor. One in the cursor's line comes first, so that the user can get to read each of
    /// them. Otherwise it is the most telling one.
    pub(crate) fn shown_diagnostic<'a>(&self, read: &'a ReadText) -> Option<&'a Diagnostic> {
        let cursor_row = self.document.editor().cursor().row;
        let is_editing = self.workspace.mode() == Mode::EditModel;
        let in_row = read.diagnostics().iter().filter(|found| read.line_of(found.span.start) == cursor_row);
        // Outside the editor the cursor rests on the first line, which is often a title.
        let wanted = in_row.filter(|found| is_editing || !found.problem.is_about_skipped_prose());
        let at_cursor = diagnostic::most_telling(wanted);
        at_cursor.or_else(|| diagnostic::most_telling(read.diagnostics()))
    }

    fn shown_finding(&self) -> Option<Finding> {
        let read = self.results.last_read()?;
        Some(Finding { text: read.text.clone(), diagnostic: self.shown_diagnostic(read)?.clone() })
    }

    pub(crate) fn list_diagnostics(&mut self) {
        if self.shown_finding().is_some() {
            self.open_menu(Menu::Diagnostics);
        } else {
            self.say("The text has no errors and no warnings.".into());
        }
    }

    pub(crate) fn diagnostic_items(&self) -> Vec<MenuItem> {
        let Some(read) = self.results.last_read() else { return Vec::new() };
        let item = |diagnostic: &Diagnostic| {
            let name = format!("line {}", read.line_of(diagnostic.span.start) + 1);
            let pick = Pick::Finding(Finding { text: read.text.clone(), diagnostic: diagnostic.clone() });
            let keys = if diagnostic.fix.is_some() { "fix".into() } else { String::new() };
            MenuItem { keys, ..MenuItem::new(&name, &diagnostic.message(), pick) }
        };
        read.diagnostics().iter().map(item).collect()
    }

    /// Starts to edit at the place of a diagnostic.
    pub(crate) fn visit(&mut self, Finding { text, diagnostic }: &Finding) {
        self.document.editor_mut().go_to(diagnostic.location(text).into());
        self.workspace.edit_model();
        self.workspace.follow_cursor(Pane::Editor);
    }

    /// Goes on editing at the cursor, or at the error that is shown.
    pub(crate) fn resume_editing(&mut self) {
        match self.shown_finding().filter(|finding| finding.diagnostic.severity == Severity::Error) {
            Some(error) => self.visit(&error),
            None => self.workspace.edit_model(),
        }
    }

    pub(crate) fn fix_shown(&mut self) {
        match self.shown_finding() {
            Some(finding) => self.fix(&finding),
            None => self.say("The text has no errors and no warnings, so there is nothing to fix.".into()),
        }
    }

    /// Applies the fix of a diagnostic as one step that can be undone.
    pub(crate) fn fix(&mut self, Finding { text, diagnostic }: &Finding) {
        let Some(fix) = &diagnostic.fix else {
            return self.say("keller has no fix for this one. Ctrl-E lists all errors and warnings.".into());
        };
        if text != self.document.text() {
            return self.say("The text has changed since, and is still being read. Try again in a moment.".into());
        }
        let fixed = fix.apply(text);
        if fixed.len() > self.settings.capacity() {
            return self.complain("This fix passes the limit on the size of a text, so nothing was changed.");
        }
        let after_first_edit = fix.edits.first().map_or(0, |edit| edit.span.start + edit.text.trim_end().len());
        self.document.editor_mut().replace(&fixed);
        self.document.editor_mut().go_to(Location::of_offset(&fixed, after_first_edit).into());
        let undo = match self.workspace.mode() {
            Mode::EditModel => "Ctrl-Z",
            Mode::EditWord => "Esc and u",
            Mode::Navigate => "u",
        };
        self.confirm(say!("Fixed: {}. Press {} to undo.", Line::verbatim(&fix.title), undo));
    }
}
