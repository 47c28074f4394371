//! The editor: coloured text, the error or the warnings, and how the text was read.

use ratatui::{
    layout::Rect,
    style::{Modifier, Style},
};

use super::{
    canvas::{Border, Canvas, columns, rows},
    text::Text,
};
use crate::{
    notation::{
        Class,
        diagnostic::{Diagnostic, Span},
    },
    report::{
        line::{Line, Mark, Role},
        models, refusal,
    },
    tui::{
        app::{App, diagnostics},
        input::commands::{self, Action, Command, Scope},
        pane::Pane,
        state::workspace::Mode,
        workers::read_text::ReadText,
    },
};

const CLASSES: [(Class, Role); 5] = [
    (Class::Nonterminal, Role::Var),
    (Class::Terminal, Role::Term),
    (Class::State, Role::State),
    (Class::Syntax, Role::Syntax),
    (Class::Comment, Role::Faint),
];

/// Where a line of the editor starts in the text that was last read. That may lag a few keys behind, so a line keeps
/// its colours as far as it is unchanged. Returns the offset, and the number of bytes that agree.
fn counterpart(read: &ReadText, lines: &[String], row: usize) -> Option<(usize, usize)> {
    let moved = (row + read.line_starts.len()).checked_sub(lines.len());
    let agreement = |(start, old): (usize, &str)| match old == lines[row] {
        true => (start, usize::MAX),
        false => (start, old.bytes().zip(lines[row].bytes()).take_while(|(old, new)| old == new).count()),
    };
    moved.into_iter().chain([row]).filter_map(|row| read.line(row)).map(agreement).max_by_key(|&(_, agreed)| agreed)
}

/// An empty span still marks one place.
fn covers(span: &Span, offset: usize) -> bool {
    span.contains(&offset) || span.start == offset
}

/// The key that applies a diagnostic's fix, and what that does.
pub(super) fn offer_of_fix(canvas: &Canvas<'_>, diagnostic: &Diagnostic) -> Option<Line> {
    let key = commands::for_action(Action::Fix, Scope::Editing)?.key_names();
    Some(say!(
        "{} {}",
        Line::styled(&key, Role::Strong),
        canvas.look.message(Line::verbatim(&diagnostic.fix.as_ref()?.title))
    ))
}

/// The diagnostic that is shown, and the keys for its fix and for the others.
fn diagnostic(canvas: &Canvas<'_>, app: &App, read: &ReadText, width: u16) -> Vec<Line> {
    let Some(shown) = app.shown_diagnostic(read) else { return Vec::new() };
    let message = canvas.look.message(Line::verbatim(&shown.message()));
    let message =
        say!("{} line {}: {}", diagnostics::sign(shown.severity), read.line_of(shown.span.start) + 1, message);
    let list_key =
        commands::for_action(Action::Diagnostics, Scope::Editing).map(Command::key_names).unwrap_or_default();
    let others = read.diagnostics().len() - 1;
    let others = (others > 0).then(|| say!("{} {} more", Line::styled(&list_key, Role::Strong), others));
    let keys: Vec<Line> =
        offer_of_fix(canvas, shown).into_iter().chain(others).map(|key| canvas.look.apply(key)).collect();
    canvas.wrap(&[vec![message], side_by_side(keys, width)].concat(), width)
}

/// Each part stays in one piece, if it fits a row at all.
fn side_by_side(parts: impl IntoIterator<Item = Line>, width: u16) -> Vec<Line> {
    let mut rows = Vec::<Line>::new();
    for part in parts {
        match rows.last_mut() {
            Some(row) if row.width() + 3 + part.width() <= width.into() => row.add(say!("   {}", part)),
            _ => rows.push(part),
        }
    }
    rows
}

fn status(canvas: &Canvas<'_>, app: &App, width: u16) -> Vec<Line> {
    let Some(read) = app.results.last_read() else { return Vec::new() };
    let diagnostic = diagnostic(canvas, app, read, width);
    let Ok(valid) = &read.result else { return diagnostic };
    let words = app.results.first_words().map(|words| match words {
        Ok(words) => words.clone(),
        Err(stop) => refusal::explain(*stop, None),
    });
    let room = if width < 45 { 2 } else { 1 };
    let clip = |line: Line, rows: usize| {
        let mut lines = canvas.wrap(&[line], width);
        if lines.len() > rows {
            lines[rows - 1] = say!("{} {}", lines[rows - 1], lines[rows]).clipped(width.into(), canvas.look.ellipsis());
            lines.truncate(rows);
        }
        lines
    };
    let reading = side_by_side(valid.reading.iter().map(|part| canvas.look.apply(part.clone())), width);
    [diagnostic, reading, clip(words.unwrap_or_default(), room)].concat()
}

/// `rule` is the rule or move that the current step is about.
pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, app: &App, rule: Option<usize>) {
    let kind = app.results.valid().map_or("Editor", |valid| models::kind(valid.cached.model()));
    let title =
        say!("1 {} · {}{}", kind, Line::verbatim(app.document.name()), app.document.is_unsaved().then_some("*"));
    let inside = canvas.frame(
        area,
        title,
        if app.workspace.mode() == Mode::EditModel { "editing" } else { "" },
        Border::focused_if(app.workspace.focus() == Pane::Editor),
    );
    let (lines, height) = (app.document.editor().lines(), usize::from(inside.height));
    let status = status(canvas, app, inside.width);
    let room = height - status.len().min(height - lines.len().min(height.div_ceil(3)));
    canvas.lines(rows(inside, room, height), status);

    let read = app.results.last_read();
    let valid = read.and_then(|read| read.result.as_ref().ok());
    let all = read.map_or(&[][..], ReadText::diagnostics);
    let errors = if valid.is_some() { &[] } else { all };
    let shown = read.and_then(|read| app.shown_diagnostic(read));
    let linked = rule.and_then(|rule| valid?.spans.get(rule)).filter(|_| app.workspace.mode() != Mode::EditModel);
    let row_of = |span: &Span| read.map(|read| read.line_of(span.start));
    let roles = CLASSES.map(|(class, role)| (class, canvas.style(role, Mark::None)));
    let wrong = canvas.style(Role::Bad, Mark::Source);
    let counterparts = std::cell::RefCell::new((usize::MAX, None));
    let style = |row: usize, at: usize| {
        let Some(read) = read else { return Style::new() };
        if counterparts.borrow().0 != row {
            counterparts.replace((row, counterpart(read, lines, row)));
        }
        let Some(offset) = counterparts.borrow().1.filter(|&(_, agreed)| at < agreed).map(|(start, _)| start + at)
        else {
            return Style::new();
        };
        let colour = read.colours[..read.colours.partition_point(|(span, _)| span.start <= offset)]
            .last()
            .filter(|(span, _)| span.contains(&offset));
        let style = colour
            .and_then(|(_, class)| roles.iter().find(|(known, _)| known == class))
            .map_or(Style::new(), |&(_, style)| style);
        match () {
            () if errors.iter().any(|error| covers(&error.span, offset)) => wrong,
            () if shown.is_some_and(|warning| covers(&warning.span, offset)) && linked.is_none() => {
                style.add_modifier(Modifier::UNDERLINED)
            }
            () if linked.is_some_and(|span| covers(span, offset)) => {
                style.add_modifier(Modifier::UNDERLINED | Modifier::BOLD)
            }
            () => style,
        }
    };
    let digits = lines.len().to_string().len();
    let text = Text {
        buffer: app.document.editor(),
        has_cursor: app.workspace.mode() == Mode::EditModel && app.dialog.overlay().is_none(),
        focus: linked.or(shown.filter(|_| valid.is_none()).map(|error| &error.span)).and_then(row_of),
    };
    let more = text.draw(
        canvas,
        columns(rows(inside, 0, room), digits + 2, usize::MAX),
        app.workspace.viewport(Pane::Editor),
        style,
    );
    canvas.more(area, more);

    for (offset, row) in (app.workspace.viewport(Pane::Editor).get().top..lines.len()).take(room).enumerate() {
        let marked = all.iter().find(|own| row_of(&own.span) == Some(row));
        let sign = if linked.and_then(row_of) == Some(row) {
            Line::styled("▸", Role::Strong)
        } else {
            marked.map(|own| diagnostics::sign(own.severity)).unwrap_or_default()
        };
        canvas.line(
            columns(rows(inside, offset, 1), 0, digits + 1),
            say!("{}{}", Line::faint(&format!("{:digits$}", row + 1)), sign),
        );
    }
}
