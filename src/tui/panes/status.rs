//! The rows below the editor's text: an error or a warning, how the text was read, and the first words of its language.

use super::canvas::Canvas;
use crate::{
    notation::diagnostic::Diagnostic,
    report::{
        line::{Line, Mark, Role},
        refusal,
    },
    tui::{
        app::{App, diagnostics},
        input::commands::{self, Action, Command, Scope},
        workers::read_text::ReadText,
    },
};

/// In a narrower editor, the first words get two rows.
const WIDTH_FOR_ONE_ROW_OF_WORDS: u16 = 45;
/// What stands between two parts in one row.
const GAP: &str = "   ";

pub(super) fn lines(canvas: &Canvas<'_>, app: &App, width: u16) -> Vec<Line> {
    let Some(read) = app.results.last_read() else { return Vec::new() };
    let mut lines = diagnostic_lines(canvas, app, read, width);
    if let Ok(valid) = &read.result {
        let reading = valid.reading.iter().map(|part| canvas.look.apply(part.clone()));
        lines.extend(side_by_side(reading, width));
        lines.extend(first_words(canvas, app, width));
        lines.extend(tests(app));
    }
    lines
}

/// How many of the test words pass, and the first that does not.
pub(super) fn tests(app: &App) -> Option<Line> {
    if app.results.are_tests_slow() {
        return Some(Line::faint("tests: working…"));
    }
    let summary = match app.results.tests()? {
        Ok(results) => results.summary(),
        Err(stop) => say!("tests: {}", refusal::explain(*stop, None)),
    };
    Some(summary.marked_if(app.results.has_error(), Mark::Dimmed))
}

/// The key that applies a diagnostic's fix, and what the fix does.
pub(super) fn offer_of_fix(canvas: &Canvas<'_>, diagnostic: &Diagnostic) -> Option<Line> {
    let fix = diagnostic.fix.as_ref()?;
    let key = commands::for_action(Action::Fix, Scope::Editing)?.key_names();
    let title = canvas.look.message(Line::verbatim(&fix.title));
    Some(say!("{} {}", Line::styled(&key, Role::Strong), title))
}

/// The key that lists all diagnostics, and how many of them are not shown.
fn offer_of_list(hidden: usize) -> Line {
    let key = commands::for_action(Action::Diagnostics, Scope::Editing).map(Command::key_names).unwrap_or_default();
    say!("{} {} more", Line::styled(&key, Role::Strong), hidden)
}

/// The diagnostic that is shown, and the keys for its fix and for the other diagnostics.
fn diagnostic_lines(canvas: &Canvas<'_>, app: &App, read: &ReadText, width: u16) -> Vec<Line> {
    let Some(shown) = app.shown_diagnostic(read) else { return Vec::new() };
    let mut offers = Vec::new();
    if let Some(offer) = offer_of_fix(canvas, shown) {
        offers.push(canvas.look.apply(offer));
    }
    let hidden = read.diagnostics().len() - 1;
    if hidden > 0 {
        offers.push(canvas.look.apply(offer_of_list(hidden)));
    }
    let line_number = read.line_of(shown.span.start) + 1;
    let message = canvas.look.message(Line::verbatim(&shown.message()));
    let mut paragraphs = vec![say!("{} line {}: {}", diagnostics::sign(shown.severity), line_number, message)];
    paragraphs.extend(side_by_side(offers, width));
    canvas.wrap(&paragraphs, width)
}

fn first_words(canvas: &Canvas<'_>, app: &App, width: u16) -> Vec<Line> {
    let words = match app.results.first_words() {
        Some(Ok(words)) => words.clone(),
        Some(Err(stop)) => refusal::explain(*stop, None),
        None => Line::default(),
    };
    let most_rows = if width < WIDTH_FOR_ONE_ROW_OF_WORDS { 2 } else { 1 };
    let mut rows = canvas.wrap(&[words], width);
    if rows.len() > most_rows {
        // The last row is filled up from the next one, and so ends in an ellipsis.
        let overfull = say!("{} {}", rows[most_rows - 1], rows[most_rows]);
        rows[most_rows - 1] = overfull.clipped(width.into(), canvas.look.ellipsis());
        rows.truncate(most_rows);
    }
    rows
}

/// Puts as many parts into each row as fit. A part stays in one piece, if it fits a row at all.
fn side_by_side(parts: impl IntoIterator<Item = Line>, width: u16) -> Vec<Line> {
    let mut rows = Vec::<Line>::new();
    for part in parts {
        match rows.last_mut() {
            Some(row) if row.width() + GAP.len() + part.width() <= usize::from(width) => {
                row.add(say!("{}{}", GAP, part));
            }
            Some(_) | None => rows.push(part),
        }
    }
    rows
}
