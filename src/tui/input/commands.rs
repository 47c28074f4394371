//! The one table of commands, which drives the keys, the hints, the help and the command list.

use std::sync::LazyLock;

use crossterm::event::KeyCode;

use super::key::Key;
use crate::{
    engine::pda::Acceptance,
    report::{spell, write::Format},
    tui::pane::{Pane, ScrollBy},
    views::{
        base::{
            declaration::{Dependency, Slot},
            place::{Direction, Nav},
        },
        topic::Topic,
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Focus(Pane),
    CycleFocus(Direction),
    EditModel,
    ResumeEditing,
    EditWord,
    AddTest,
    Fix,
    Diagnostics,
    Leave,
    Nav(Nav),
    Scroll(ScrollBy),
    Page(Direction),
    Play,
    Faster,
    Slower,
    Zoom,
    Show(Topic),
    NextKind,
    TakeResult,
    Pin,
    Accept(Option<Acceptance>),
    Course,
    Palette,
    Help,
    Theory,
    Tour,
    Lesson,
    SkipScene(Direction),
    EndLesson,
    AddToLesson,
    Handout,
    ToggleKeys,
    Detach,
    Rejoin,
    New,
    Open,
    Save,
    SaveAs,
    Export,
    /// Asks what to copy only in a construction, whose steps are seldom all wanted.
    CopyPane,
    CopyAs,
    Copy(Format),
    Undo,
    Redo,
    SelectAll,
    Cut,
    PasteCut,
    Clear,
    ToggleAscii,
    ToggleMouse,
    Redraw,
    Suspend,
    Quit,
}

impl Action {
    /// Whether the action works on the latest results, and so should wait a moment for them.
    pub(crate) fn needs_view(self) -> bool {
        use Action::*;
        matches!(self, Nav(_) | Page(_) | Play | TakeResult | Export | CopyPane | CopyAs | Copy(_) | Fix | Diagnostics)
    }

    /// Whether the action leaves the model, the word and the steps alone, so that a follower need not detach for it.
    pub(crate) fn only_looks(self) -> bool {
        use Action::*;
        let is_about_screen = matches!(
            self,
            Scroll(_)
                | Page(_)
                | Zoom
                | Leave
                | Redraw
                | ToggleAscii
                | ToggleMouse
                | ToggleKeys
                | Palette
                | Help
                | Theory
        );
        is_about_screen
            || matches!(
                self,
                Save | SaveAs | Export | CopyPane | CopyAs | Copy(_) | AddToLesson | Detach | Rejoin | Suspend | Quit
            )
    }
}

/// When the keys of a command work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Navigating,
    Editing,
    Anywhere,
}

#[derive(Clone, Debug)]
pub(crate) struct Command {
    /// What to type after `:`.
    pub(crate) id: String,
    pub(crate) label: String,
    pub(crate) keys: Vec<Key>,
    pub(crate) scope: Scope,
    pub(crate) action: Action,
    /// Every command has to say whether a guest may use it. One that a guest may use must not touch the host.
    pub(crate) is_for_guests: bool,
}

/// Who may use the command of a row: everyone, or only a user who is no guest.
const ALL: bool = true;
const OWNER: bool = false;

#[rustfmt::skip]
fn fixed() -> Vec<Command> {
    use {Action::*, KeyCode as K, Scope::*};
    use crate::views::base::place::Nav as N;
    let key = Key::plain;
    let c = Key::char;
    let ctrl = Key::ctrl;
    let shift = Key::shift;
    let row = |id: &str, keys: &[Key], scope, is_for_guests, action, label: &str| {
        Command { id: id.into(), label: label.into(), keys: keys.into(), scope, action, is_for_guests }
    };
    vec![
        row("edit", &[c('e')], Navigating, ALL, EditModel, "Edit the model, at its end"),
        row("resume", &[c('i')], Navigating, ALL, ResumeEditing, "Edit the model, at its error or the cursor"),
        row("word", &[c('w')], Navigating, ALL, EditWord, "Edit the word"),
        row("add-test", &[c('A'), ctrl('t')], Navigating, ALL, AddTest, "Add the word to the tests; again: expect the opposite"),
        row("fix", &[ctrl('f')], Anywhere, ALL, Fix, "Apply the fix of the error or warning that is shown"),
        row("diagnostics", &[ctrl('e')], Anywhere, ALL, Diagnostics, "List all errors and warnings, and go to one"),
        row("editor", &[c('1')], Navigating, ALL, Focus(Pane::Editor), "Focus the editor"),
        row("steps", &[c('2')], Navigating, ALL, Focus(Pane::View(Slot::Log)), "Focus the steps"),
        row("table", &[c('3')], Navigating, ALL, Focus(Pane::View(Slot::Table)), "Focus the table"),
        row("stepper", &[c('4')], Navigating, ALL, Focus(Pane::View(Slot::Stepper)), "Focus the stepper"),
        row("next-pane", &[key(K::Tab)], Navigating, ALL, CycleFocus(Direction::Forward), "Focus the next pane"),
        row("previous-pane", &[key(K::BackTab)], Navigating, ALL, CycleFocus(Direction::Back), "Focus the previous pane"),
        row("forward", &[key(K::Right)], Navigating, ALL, Nav(N::Forward), "One step forward"),
        row("back", &[key(K::Left)], Navigating, ALL, Nav(N::Back), "One step back"),
        row("first", &[key(K::Home)], Navigating, ALL, Nav(N::First), "Go to the first step"),
        row("last", &[key(K::End)], Navigating, ALL, Nav(N::Last), "Go to the last step"),
        row("up", &[key(K::Up)], Navigating, ALL, Nav(N::Up), "Previous move, row or stage"),
        row("down", &[key(K::Down)], Navigating, ALL, Nav(N::Down), "Next move, row or stage"),
        row("next", &[c('n')], Navigating, ALL, Nav(N::Next), "Next tree, symbol or task"),
        row("previous", &[c('p')], Navigating, ALL, Nav(N::Previous), "Previous tree, symbol or task"),
        row("select", &[key(K::Enter)], Navigating, ALL, Nav(N::Select), "Take what is selected, or answer"),
        row("hint", &[c('!')], Navigating, ALL, Nav(N::Hint), "In practice: a hint, then the solution"),
        row("level", &[c('#')], Navigating, ALL, Nav(N::Level), "In an exercise: the next of three levels"),
        row("play", &[c(' ')], Navigating, ALL, Play, "Play or pause"),
        row("faster", &[c('+')], Navigating, ALL, Faster, "Play faster"),
        row("slower", &[c('-')], Navigating, ALL, Slower, "Play slower"),
        row("zoom", &[c('z')], Navigating, ALL, Zoom, "Zoom the focused pane"),
        row("scroll-left", &[c('h'), shift(K::Left)], Navigating, ALL, Scroll(ScrollBy::LEFT), "Scroll left"),
        row("scroll-down", &[c('j'), shift(K::Down)], Navigating, ALL, Scroll(ScrollBy::DOWN), "Scroll down"),
        row("scroll-up", &[c('k'), shift(K::Up)], Navigating, ALL, Scroll(ScrollBy::UP), "Scroll up"),
        row("scroll-right", &[c('l'), shift(K::Right)], Navigating, ALL, Scroll(ScrollBy::RIGHT), "Scroll right"),
        row("page-down", &[key(K::PageDown)], Navigating, ALL, Page(Direction::Forward), "A page down; in a lesson, go on"),
        row("page-up", &[key(K::PageUp)], Navigating, ALL, Page(Direction::Back), "A page up; in a lesson, go back"),
        row("switch", &[c('m')], Navigating, ALL, NextKind, "Switch to the next kind of PDA or parser"),
        row("take", &[c('a')], Navigating, ALL, TakeResult, "Take the pane's result into the editor"),
        row("pin", &[c('=')], Navigating, ALL, Pin, "Pin the text, and compare each change with it"),
        row("course", &[c('s')], Navigating, ALL, Course, "Switch the course"),
        row("export", &[c('x')], Navigating, OWNER, Export, "Export the focused pane to a file"),
        row("copy", &[c('y')], Navigating, ALL, CopyPane, "Copy the focused pane"),
        row("copy-as", &[c('Y')], Navigating, ALL, CopyAs, "Copy the focused pane in a format that you choose"),
        row("commands", &[c(':')], Navigating, ALL, Palette, "Search the list of commands"),
        row("help", &[c('?'), key(K::F(1))], Navigating, ALL, Help, "Show the help"),
        row("theory", &[], Navigating, ALL, Theory, "Tables of closure and decidability"),
        row("tour", &[], Navigating, ALL, Tour, "Take a tour of two minutes"),
        row("lesson", &[], Navigating, ALL, Lesson, "Open a lesson"),
        row("next-scene", &[c('>')], Navigating, ALL, SkipScene(Direction::Forward), "In a lesson: the next scene"),
        row("previous-scene", &[c('<')], Navigating, ALL, SkipScene(Direction::Back), "In a lesson: the previous scene"),
        row("end-lesson", &[], Navigating, ALL, EndLesson, "Leave the lesson, and keep its model"),
        row("add-to-lesson", &[], Navigating, OWNER, AddToLesson, "Add the present view to a lesson file"),
        row("handout", &[], Navigating, OWNER, Handout, "Write the whole lesson to a file, as a handout"),
        row("show-keys", &[], Navigating, ALL, ToggleKeys, "Show or hide the keys that are pressed"),
        row("detach", &[c('D')], Navigating, ALL, Detach, "Stop following, and explore on your own"),
        row("follow", &[c('F')], Navigating, ALL, Rejoin, "Follow the teacher again"),
        row("new", &[ctrl('n')], Anywhere, ALL, New, "Start a new model, from a template or from nothing"),
        row("open", &[ctrl('o')], Anywhere, ALL, Open, "Open a file or an example"),
        row("save", &[ctrl('s')], Anywhere, OWNER, Save, "Save the model"),
        row("save-as", &[], Anywhere, OWNER, SaveAs, "Save the model under another name"),
        row("undo", &[c('u')], Navigating, ALL, Undo, "Undo the last change of the model"),
        row("redo", &[c('U')], Navigating, ALL, Redo, "Redo it"),
        row("ascii", &[], Navigating, ALL, ToggleAscii, "Turn ASCII on or off"),
        row("mouse", &[], Navigating, ALL, ToggleMouse, "Turn the mouse on or off"),
        row("redraw", &[ctrl('l')], Anywhere, ALL, Redraw, "Redraw the screen"),
        row("suspend", &[ctrl('z')], Navigating, OWNER, Suspend, "Suspend to the shell"),
        row("quit", &[c('q'), ctrl('c')], Navigating, ALL, Quit, "Quit, asking about unsaved text"),
        row("leave", &[key(K::Esc)], Anywhere, ALL, Leave, "Stop editing, playing or zooming"),
        row("add-test", &[ctrl('t')], Editing, ALL, AddTest, "Add the word to the tests"),
        row("undo", &[ctrl('z')], Editing, ALL, Undo, "Undo"),
        row("redo", &[ctrl('y')], Editing, ALL, Redo, "Redo"),
        row("select-all", &[ctrl('a')], Editing, ALL, SelectAll, "Select all; Shift and the arrows select a part"),
        row("cut", &[ctrl('x')], Editing, ALL, Cut, "Cut the selection"),
        row("paste", &[ctrl('v')], Editing, ALL, PasteCut, "Paste what was cut or copied here"),
        row("clear", &[ctrl('u')], Editing, ALL, Clear, "Clear the word, or the line of the model"),
        row("quit", &[ctrl('c')], Editing, ALL, Quit, "Copy the selection if there is one, or else quit"),
        row("help", &[key(K::F(1))], Editing, ALL, Help, "Show the help"),
    ]
}

/// A command that is used while navigating, and has at most one key.
fn generated(id: String, label: String, key: Option<char>, action: Action) -> Command {
    let keys = key.map(Key::char).into_iter().collect();
    Command { id, label, keys, scope: Scope::Navigating, action, is_for_guests: ALL }
}

fn showing(topic: Topic) -> Command {
    let profile = topic.profile();
    let command = generated(profile.id.clone(), profile.label.clone(), profile.key, Action::Show(topic));
    Command { is_for_guests: !topic.depends_on(Dependency::Files), ..command }
}

fn copying(format: Format) -> Command {
    let name = format.id();
    generated(format!("copy-{name}"), format!("Copy the focused pane as {name}"), None, Action::Copy(format))
}

fn accepting(mode: Option<Acceptance>) -> Command {
    let id = mode.map_or("as-written", Acceptance::id);
    let name = mode.map_or("what its text says", spell::acceptance);
    generated(format!("accept-{id}"), format!("Let the PDA accept by {name}"), None, Action::Accept(mode))
}

pub(crate) static COMMANDS: LazyLock<Vec<Command>> = LazyLock::new(|| {
    let mut commands: Vec<Command> = Topic::all().map(showing).collect();
    commands.extend(fixed());
    // Copying as text has a row in the table. The format for spreadsheets helps only a file, and not a paste.
    let copied = Format::ALL.into_iter().filter(|format| !matches!(format, Format::Text | Format::Spreadsheet));
    commands.extend(copied.map(copying));
    commands.extend(Acceptance::ALL.map(Some).map(accepting));
    commands.push(accepting(None));
    commands
});

impl Command {
    pub(crate) fn applies(&self, scope: Scope) -> bool {
        self.scope == scope || self.scope == Scope::Anywhere
    }

    pub(crate) fn shows_a_topic(&self) -> bool {
        matches!(self.action, Action::Show(_))
    }

    pub(crate) fn key_names(&self) -> String {
        self.keys.iter().map(|key| key.name()).collect::<Vec<_>>().join(", ")
    }
}

pub(crate) fn named(id: &str) -> Option<&'static Command> {
    COMMANDS.iter().find(|command| command.applies(Scope::Navigating) && command.id == id)
}

pub(crate) fn for_key(key: Key, scope: Scope) -> Option<&'static Command> {
    COMMANDS.iter().find(|command| command.applies(scope) && command.keys.contains(&key))
}

pub(crate) fn for_action(action: Action, scope: Scope) -> Option<&'static Command> {
    COMMANDS.iter().find(|command| command.applies(scope) && command.action == action)
}
