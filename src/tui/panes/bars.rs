//! The rows above and below the panes.

use std::{cell::Cell, ops::Range};

use ratatui::layout::Rect;

use super::{
    canvas::{Canvas, columns},
    text::Text,
};
use crate::{
    report::{
        line::{Line, Mark, Role, width},
        spell,
        write::Format,
    },
    tui::{
        app::App,
        classroom::sharing::Following,
        input::commands::{self, Action},
        pane::Pane,
        state::{layout::Layout, workspace::Mode},
    },
    views::base::{
        picture::around,
        place::{Direction, Nav},
    },
};

fn verdict(app: &App) -> Line {
    if app.workspace.active_topic().profile().hides_verdict {
        return Line::faint("no verdict in an exercise");
    }
    let Some(verdict) = app.results.verdict() else { return Line::default() };
    let line = match verdict {
        _ if app.results.is_verdict_slow() => Line::faint("working…"),
        Ok(verdict) => {
            let count = app.results.tree_count().map(|count| if count.len() > 30 { "very many trees" } else { count });
            say!("{}{}", verdict.badge(), count.map(|count| say!(" · {}", count)))
        }
        Err(_) => Line::styled("? past a limit", Role::Bad),
    };
    // A verdict about another word or text must not pass for the present one.
    line.marked_if(app.results.is_verdict_stale(), Mark::Dimmed)
}

/// `letters` is the part of the word that the current step is about.
pub(super) fn header(canvas: &mut Canvas<'_>, area: Rect, app: &App, letters: Option<Range<usize>>) {
    let mode = app.settings.accept.map(|mode| say!("by {}   ", spell::acceptance(mode))).filter(|_| area.width >= 100);
    let label = Line::faint(if area.width >= 60 { "course: " } else { "" });
    let role = match app.classroom.following() {
        Some(Following::Detached) => Some("on your own"),
        Some(Following::TeacherGone) => Some("teacher gone"),
        Some(Following::Waiting) => Some("waiting"),
        Some(Following::Attached) => Some("following"),
        None if app.classroom.is_sharing() => Some("sharing"),
        None => app.settings.guest.then_some("guest"),
    };
    let course = say!(
        "{}{}{}{} ",
        role.map(|role| say!("{}   ", Line::styled(role, Role::Strong))),
        mode,
        label,
        Line::verbatim(&app.settings.course.name).clipped(16, canvas.look.ellipsis())
    );
    let used = canvas.line_at_right(area, course);
    let area = columns(area, 0, usize::from(area.width).saturating_sub(used + 1));
    let is_editing = app.workspace.mode() == Mode::EditWord;
    let start = canvas.line(area, say!(" {} ", Line::faint(" word ").marked_if(is_editing, Mark::Current)));
    let verdict = canvas.look.apply(verdict(app));
    let room = usize::from(area.width).saturating_sub(start + 2 + verdict.width().min(usize::from(area.width) / 2));
    let used = if is_editing || app.results.valid().is_none() {
        let (style, room) = (canvas.style(Role::Term, Mark::None), room.min(width(app.document.word_text()) + 4));
        let text = Text {
            buffer: app.document.word_field(),
            has_cursor: is_editing && app.dialog.overlay().is_none(),
            focus: None,
        };
        text.draw(canvas, columns(area, start, room), &Cell::default(), |_, _| style);
        room
    } else {
        let (word, letters) = (app.results.word(), letters.unwrap_or_default());
        let is_glued = word.iter().take(200).all(|letter| letter.chars().count() == 1);
        let shown = around(letters.start, word.len(), if is_glued { room.saturating_sub(2) } else { room / 3 });
        let symbols =
            shown.clone().map(|index| spell::letter(&word[index]).marked_if(letters.contains(&index), Mark::Source));
        let [before, after] = [shown.start > 0, shown.end < word.len()].map(|is_cut| is_cut.then_some("…"));
        let line = say!(
            "{}{}{}{}",
            before,
            Line::join(symbols, if is_glued { "" } else { " " }),
            after,
            word.is_empty().then_some("ε")
        );
        canvas.line(columns(area, start, room), line)
    };
    canvas.line(columns(area, start + used + 2, usize::MAX), verdict);
}

pub(super) fn tabs(canvas: &mut Canvas<'_>, layout: &Layout, app: &App) {
    for pane in Pane::ALL {
        let name = if let Pane::View(slot) = pane { app.workspace.topic(slot).id() } else { "editor" };
        let role = if layout.area(pane).is_some() { Role::Strong } else { Role::Faint };
        canvas.line(
            layout.tab(pane),
            say!(
                " {}",
                say!(" {} {} ", pane.number(), name)
                    .toned(role)
                    .marked_if(pane == app.workspace.focus(), Mark::Current)
            ),
        );
    }
}

fn hint(action: Action, label: &str, app: &App) -> Option<Line> {
    let name = |action| {
        let command = commands::for_action(action, app.workspace.scope())
            .filter(|command| command.is_for_guests || !app.settings.guest);
        Some(command?.keys.first()?.name())
    };
    let keys = match action {
        Action::Nav(Nav::Forward) => name(Action::Nav(Nav::Back))? + &name(action)?,
        Action::Nav(Nav::Up) => name(action)? + &name(Action::Nav(Nav::Down))?,
        Action::Nav(Nav::Next) => format!("{}/{}", name(action)?, name(Action::Nav(Nav::Previous))?),
        _ => name(action)?,
    };
    Some(say!("{} {}", Line::styled(&keys, Role::Strong), Line::faint(label)))
}

type Hints = Vec<(Action, &'static str)>;

/// The keys that matter most just now, and then those that must never be cut off.
fn useful_keys(app: &App) -> (Hints, Hints) {
    let last = vec![(Action::Palette, "commands"), (Action::Help, "help"), (Action::Quit, "quit")];
    if app.classroom.is_attached() {
        return (
            vec![(Action::Detach, "explore on your own"), (Action::Zoom, "zoom"), (Action::Copy(Format::Text), "copy")],
            last,
        );
    }
    let mut keys: Vec<_> = app.classroom.following().iter().map(|_| (Action::Rejoin, "follow")).collect();
    keys.extend(
        app.presentation
            .lesson()
            .iter()
            .flat_map(|_| [(Action::Page(Direction::Forward), "go on"), (Action::Page(Direction::Back), "back")]),
    );
    match (app.workspace.mode(), app.workspace.focus()) {
        (Mode::EditModel, _) => {
            let keys = vec![
                (Action::Leave, "done"),
                (Action::Undo, "undo"),
                (Action::Redo, "redo"),
                (Action::Save, "save"),
                (Action::Open, "open"),
            ];
            return (keys, vec![(Action::Help, "help")]);
        }
        (Mode::EditWord, _) => {
            return (
                vec![(Action::Leave, "done"), (Action::Clear, "clear"), (Action::Undo, "undo")],
                vec![(Action::Help, "help")],
            );
        }
        (_, Pane::Editor) => keys.extend([
            (Action::EditModel, "edit"),
            (Action::EditWord, "word"),
            (Action::CycleFocus(Direction::Forward), "pane"),
            (Action::Open, "open"),
            (Action::Save, "save"),
        ]),
        (_, Pane::View(slot)) => {
            let view = app.results.view(slot).value().and_then(|view| view.as_ref().ok());
            keys.extend(view.iter().flat_map(|view| view.keys()).map(|key| (Action::Nav(key.nav), key.label)));
            keys.extend([
                (Action::EditModel, "edit"),
                (Action::EditWord, "word"),
                (Action::CycleFocus(Direction::Forward), "pane"),
            ]);
            keys.extend(
                view.filter(|view| view.last_step() > 0)
                    .map(|_| (Action::Play, if app.workspace.playback().is_playing() { "pause" } else { "play" })),
            );
            keys.extend(app.workspace.topic(slot).next_kind().map(|_| (Action::NextKind, "kind")));
            keys.extend(view.and_then(|view| view.result()).map(|_| (Action::TakeResult, "take")));
        }
    }
    keys.extend([(Action::Zoom, "zoom"), (Action::Export, "export")]);
    (keys, last)
}

pub(super) fn hints(canvas: &mut Canvas<'_>, area: Rect, app: &App) {
    let inside = columns(area, 1, usize::from(area.width).saturating_sub(2));
    let trouble = app.classroom.trouble().map(|why| {
        say!(
            "{} {}. D explores on your own.",
            Line::styled("!", Role::Strong),
            Line::verbatim(why.trim_end_matches('.'))
        )
    });
    if let Some(message) = app.dialog.message().or(trouble.as_ref()) {
        // A long message grows upwards over the panes, until the next key.
        let lines = canvas.wrap(&[canvas.look.message(message.clone())], inside.width);
        let height = lines.len().clamp(1, 6) as u16;
        canvas.clear(Rect { y: area.bottom() - height, height, ..area });
        return canvas.lines(Rect { y: area.bottom() - height, height, ..inside }, lines);
    }
    let pressed = app
        .presentation
        .last_keys()
        .iter()
        .filter(|_| app.settings.show_keys)
        .map(|key| say!(" {} ", key.name()).marked(Mark::Current));
    let used = canvas.line_at_right(inside, Line::join(pressed, " "));
    let inside = columns(inside, 0, usize::from(inside.width).saturating_sub(used + usize::from(used > 0)));
    let (first, last) = useful_keys(app);
    let [mut first, last] = [first, last]
        .map(|keys| keys.into_iter().filter_map(|(action, label)| hint(action, label, app)).collect::<Vec<_>>());
    let row = |first: &[Line]| canvas.look.apply(Line::join(first.iter().chain(&last), "  "));
    while row(&first).width() > inside.width.into() && first.pop().is_some() {}
    let row = row(&first);
    canvas.line(inside, row);
}
