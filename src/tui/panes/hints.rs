//! The bottom row: a message if there is one, or else the keys that matter most just now.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::{
    canvas::{Canvas, columns},
    key_row::{self, KeyLabel},
};
use crate::{
    engine::model::ModelKind,
    report::{
        line::{Line, Mark, Role},
        look::Look,
    },
    tui::{
        app::App,
        input::{
            commands::{self, Action},
            key::Key,
        },
        pane::Pane,
        state::workspace::Mode,
    },
    views::{
        base::{
            declaration::Slot,
            place::{Direction, Nav},
        },
        topic::Topic,
    },
};

const MOST_MESSAGE_ROWS: usize = 6;

/// An action to point out, and the word or two that follow its key.
#[derive(Clone, Copy)]
struct ActionHint {
    action: Action,
    label: &'static str,
}

const fn hint(action: Action, label: &'static str) -> ActionHint {
    ActionHint { action, label }
}

/// These end the row, and are never left out.
const ESSENTIAL: &[ActionHint] =
    &[hint(Action::Palette, "commands"), hint(Action::Help, "help"), hint(Action::Quit, "quit")];
const ESSENTIAL_WHILE_EDITING: &[ActionHint] = &[hint(Action::Help, "help")];

const WHILE_FOLLOWING: &[ActionHint] =
    &[hint(Action::Detach, "explore on your own"), hint(Action::Zoom, "zoom"), hint(Action::CopyPane, "copy")];
const WHILE_EDITING_MODEL: &[ActionHint] = &[
    hint(Action::Leave, "done"),
    hint(Action::Undo, "undo"),
    hint(Action::Redo, "redo"),
    hint(Action::Save, "save"),
    hint(Action::SelectAll, "select all"),
    hint(Action::New, "new"),
    hint(Action::Open, "open"),
];
const WHILE_EDITING_WORD: &[ActionHint] = &[
    hint(Action::Leave, "done"),
    hint(Action::Clear, "clear"),
    hint(Action::AddTest, "make it a test"),
    hint(Action::Undo, "undo"),
];
const EDITING: &[ActionHint] = &[hint(Action::EditModel, "edit"), hint(Action::EditWord, "word")];
const NEXT_PANE: ActionHint = hint(Action::CycleFocus(Direction::Forward), "pane");

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, app: &App) {
    let inside = columns(area, 1, usize::from(area.width).saturating_sub(2));
    if let Some(message) = message(app) {
        // A long message grows upwards over the panes, until the next key.
        let lines = canvas.wrap(&[canvas.look.message(message)], inside.width);
        let height = lines.len().clamp(1, MOST_MESSAGE_ROWS) as u16;
        let y = area.bottom() - height;
        canvas.clear(Rect { y, height, ..area });
        canvas.lines(Rect { y, height, ..inside }, lines);
        return;
    }
    let pressed_width = canvas.line_at_right(inside, pressed_keys(app));
    let gap = if pressed_width > 0 { 1 } else { 0 };
    let room = usize::from(inside.width).saturating_sub(pressed_width + gap);
    let row = row_of_hints(app, canvas.look, room);
    key_row::draw(canvas, columns(inside, 0, room), &row);
}

/// What the explorer has said since the last key, or else why the teacher cannot be followed.
fn message(app: &App) -> Option<Line> {
    if let Some(message) = app.dialog.message() {
        return Some(message.clone());
    }
    let why = app.classroom.trouble()?;
    Some(say!("{} {} D explores on your own.", Line::styled("!", Role::Strong), Line::verbatim(why)))
}

fn pressed_keys(app: &App) -> Line {
    if !app.settings.show_keys {
        return Line::default();
    }
    let keys = app.presentation.last_keys().iter().map(|key| say!(" {} ", key.name()).marked(Mark::Current));
    Line::join(keys, " ")
}

/// Leaves out the least useful hints until the row fits into `room` columns. A popup shows its keys itself.
fn row_of_hints(app: &App, look: Look, room: usize) -> Vec<KeyLabel> {
    if app.answer_in_place().is_some() {
        let hint = KeyLabel::new(Key::char('!'), "hint");
        return vec![KeyLabel::plain(KeyCode::Enter, "check it"), KeyLabel::plain(KeyCode::Esc, "cancel"), hint];
    }
    if app.dialog.has_overlay() {
        return Vec::new();
    }
    let mut useful = labels(&useful_hints(app), app);
    if app.workspace.mode() == Mode::EditWord {
        useful.insert(1, KeyLabel::up_and_down("earlier words"));
    }
    let essential = labels(essential_hints(app), app);
    loop {
        let row = [&useful[..], &essential].concat();
        if key_row::width(&row, look) <= room || useful.is_empty() {
            return row;
        }
        useful.pop();
    }
}

fn essential_hints(app: &App) -> &'static [ActionHint] {
    if app.workspace.is_editing() && !app.classroom.is_attached() { ESSENTIAL_WHILE_EDITING } else { ESSENTIAL }
}

/// The most useful hint comes first.
fn useful_hints(app: &App) -> Vec<ActionHint> {
    if app.classroom.is_attached() {
        return WHILE_FOLLOWING.to_vec();
    }
    match app.workspace.mode() {
        Mode::EditModel => WHILE_EDITING_MODEL.to_vec(),
        Mode::EditWord => WHILE_EDITING_WORD.to_vec(),
        Mode::Navigate => navigating_hints(app),
    }
}

fn navigating_hints(app: &App) -> Vec<ActionHint> {
    let mut hints = Vec::new();
    if app.classroom.following().is_some() {
        hints.push(hint(Action::Rejoin, "follow"));
    }
    if app.presentation.lesson().is_some() {
        hints.push(hint(Action::Page(Direction::Forward), "go on"));
        hints.push(hint(Action::Page(Direction::Back), "back"));
    }
    match app.workspace.focus() {
        Pane::Editor => {
            hints.extend_from_slice(EDITING);
            hints.push(NEXT_PANE);
            hints.push(hint(Action::New, "new"));
            hints.push(hint(Action::Open, "open"));
            hints.push(hint(Action::Save, "save"));
        }
        Pane::View(slot) => hints.extend(view_hints(app, slot)),
    }
    if !hints.iter().any(|hint| hint.action == Action::Zoom) {
        hints.push(hint(Action::Zoom, "zoom"));
    }
    if !hints.iter().any(|hint| hint.action == Action::Export) {
        hints.push(hint(Action::Export, "export"));
    }
    hints.push(hint(Action::AddTest, "add test"));
    hints.push(hint(Action::Show(Topic::tests()), "tests"));
    hints
}

fn view_hints(app: &App, slot: Slot) -> Vec<ActionHint> {
    /// A pane whose result is often handed in keeps only so many of its own keys before the key for that.
    const KEYS_BEFORE_EXPORT: usize = 2;
    let topic = app.workspace.topic(slot);
    let view = app.results.view(slot).value().and_then(|built| built.as_ref().ok()).map(|built| &built.view);
    let has_result = view.is_some_and(|view| view.result().is_some());
    let is_handed_in = has_result && slot != Slot::Stepper && !topic.profile().is_task;
    let own = view.map(|view| view.keys()).unwrap_or_default();
    let mut hints: Vec<ActionHint> = own.into_iter().map(|key| hint(Action::Nav(key.nav), key.label)).collect();
    let later = if is_handed_in { hints.split_off(hints.len().min(KEYS_BEFORE_EXPORT)) } else { Vec::new() };
    hints.extend(other_run(app, slot));
    if app.workspace.is_glancing() {
        hints.insert(hints.len().min(KEYS_BEFORE_EXPORT), hint(Action::Leave, "back"));
    }
    // A drawing is what most often lacks room.
    if topic.profile().is_wide {
        hints.push(hint(Action::Zoom, "zoom"));
    }
    hints.extend_from_slice(EDITING);
    if is_handed_in {
        hints.push(hint(Action::Export, "export"));
    }
    hints.extend(later);
    if has_result {
        hints.push(hint(Action::TakeResult, "take"));
    }
    // The pane's first view is the one that users look for again.
    let first = app.workspace.kind().map(|kind| Topic::fitting(kind, slot)).filter(|&first| first != topic);
    if let Some(first) = first.filter(|_| other_run(app, slot).is_none()) {
        hints.push(hint(Action::Show(first), first.id()));
    }
    hints.push(NEXT_PANE);
    if topic.next_kind().is_some() {
        hints.push(hint(Action::NextKind, "kind"));
    }
    if app.view(app.stepped_slot()).is_some_and(|shown| shown.view.last_step() > 0) {
        let label = if app.workspace.playback().is_playing() { "pause" } else { "play" };
        hints.push(hint(Action::Play, label));
    }
    hints
}

/// A finite automaton runs in sets of states or along a single path, and each of the two points to the other.
fn other_run(app: &App, slot: Slot) -> Option<ActionHint> {
    let kind = app
        .workspace
        .kind()
        .filter(|kind| slot == Slot::Stepper && matches!(kind, ModelKind::Fa | ModelKind::Regex))?;
    let in_sets = Topic::fitting(kind, slot);
    if app.workspace.topic(slot) == in_sets {
        Some(hint(Action::Show(Topic::first_in(slot)), "one path"))
    } else {
        Some(hint(Action::Show(in_sets), "sets"))
    }
}

/// A hint is left out if the user has no key for its action just now.
fn labels(hints: &[ActionHint], app: &App) -> Vec<KeyLabel> {
    hints.iter().filter_map(|&hint| label(hint, app)).collect()
}

/// Two keys that go opposite ways share one hint.
fn label(ActionHint { action, label }: ActionHint, app: &App) -> Option<KeyLabel> {
    let pair = |first: Nav, second: Nav| {
        Some(KeyLabel::pair(key_for(Action::Nav(first), app)?, key_for(Action::Nav(second), app)?, label))
    };
    match action {
        Action::Nav(Nav::Forward) => pair(Nav::Back, Nav::Forward),
        Action::Nav(Nav::Up) => pair(Nav::Up, Nav::Down),
        Action::Nav(Nav::Next) => pair(Nav::Next, Nav::Previous),
        _ => Some(KeyLabel::new(key_for(action, app)?, label)),
    }
}

fn key_for(action: Action, app: &App) -> Option<Key> {
    let command = commands::for_action(action, app.workspace.scope())?;
    if app.settings.guest && !command.is_for_guests {
        return None;
    }
    command.keys.first().copied()
}
