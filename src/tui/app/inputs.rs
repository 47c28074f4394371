//! Where a key, a paste or the mouse goes.

use std::time::Duration;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::App;
use crate::{
    tui::{
        input::{
            commands::{self, Action},
            event::Input,
            key::Key,
        },
        pane::Pane,
        state::{
            buffer::Buffer,
            dialog::BeforeEscape,
            overlay::{Menu, Overlay, Picker},
            workspace::{Changed, Mode},
        },
    },
    views::base::place::Direction,
};

/// The result that an input acts on.
#[derive(Clone, Copy)]
pub(crate) enum Awaited {
    View,
    Verdict,
}

impl App {
    /// Whether an input acts on results, and so had better wait until those are up to date.
    pub(crate) fn needs_results(&self, input: &Input) -> Option<Awaited> {
        let Input::Key(key) = input else { return None };
        if self.dialog.has_overlay() {
            return None;
        }
        if self.starts_answer(*key) {
            return Some(Awaited::View);
        }
        match commands::for_key(key.without_alt(), self.workspace.scope()) {
            Some(command) if command.action == Action::AddTest => Some(Awaited::Verdict),
            Some(command) => command.action.needs_view().then_some(Awaited::View),
            None => (self.workspace.mode() == Mode::EditWord && key.code == KeyCode::Enter).then_some(Awaited::Verdict),
        }
    }

    /// For how much longer an input should wait.
    pub(crate) fn patience(&self, awaited: Awaited) -> Option<Duration> {
        match awaited {
            Awaited::View => {
                [self.workspace.active(), self.stepped_slot()].into_iter().find_map(|slot| self.results.patience(slot))
            }
            Awaited::Verdict => self.results.patience_for_verdict(),
        }
    }

    pub(crate) fn handle(&mut self, input: Input) {
        self.needs_drawing = true;
        let old_text = self.document.text().clone();
        let old_word = self.document.word_text().clone();
        let scenes_before = self.presentation.scenes_entered();
        let before_escape = self.dialog.take_before_escape();
        match input {
            Input::Resize { width, height } => self.workspace.resize(Rect::new(0, 0, width, height)),
            Input::FalseEscape => self.undo_escape(before_escape),
            Input::Mouse(mouse) => self.mouse(mouse),
            Input::Paste(text) => self.paste(&text),
            Input::Key(key) => {
                self.dialog.set_message(None);
                self.presentation.note_key(key);
                self.key(key);
            }
        }
        // A scene brings the choices that fit its texts.
        if self.presentation.scenes_entered() != scenes_before {
            return;
        }
        if old_text != *self.document.text() {
            self.workspace.forget_choices(Changed::Model);
        } else if old_word != *self.document.word_text() {
            self.workspace.forget_choices(Changed::Word);
        }
    }

    /// `overlay` is the one that the Esc has closed.
    pub(super) fn note_escape(&mut self, overlay: Option<Overlay>) {
        let before = BeforeEscape { mode: self.workspace.mode(), is_zoomed: self.workspace.is_zoomed(), overlay };
        self.dialog.note_escape(before);
    }

    fn undo_escape(&mut self, before: Option<BeforeEscape>) {
        let Some(BeforeEscape { mode, is_zoomed, overlay }) = before else { return };
        self.workspace.set_mode(mode);
        self.workspace.set_zoom(is_zoomed);
        match overlay {
            Some(overlay) => self.dialog.open(overlay),
            None => _ = self.dialog.close(),
        }
    }

    fn is_typing(&mut self) -> bool {
        match self.dialog.overlay_mut() {
            Some(overlay) => overlay.buffer().is_some(),
            None => self.workspace.is_editing(),
        }
    }

    /// Terminals send Alt as an Esc before the key, so this may also be an Esc and a key in one packet. While the user
    /// types it counts as Alt, since the keys that follow would otherwise run commands.
    fn alt_key(&mut self, key: Key) {
        match (self.is_typing(), key.word_key()) {
            (true, Some(word_key)) => self.key(word_key),
            (true, None) => self.say(say!("{} does nothing here. To leave, press Esc alone.", key.name())),
            (false, Some(Key { code: code @ (KeyCode::Left | KeyCode::Right), .. })) => self.key(Key::plain(code)),
            (false, _) => {
                if matches!(key.code, KeyCode::Char(_) | KeyCode::Enter | KeyCode::Tab) {
                    self.key(Key::plain(KeyCode::Esc));
                }
                self.key(key.without_alt());
            }
        }
    }

    pub(super) fn key(&mut self, key: Key) {
        if key.has_alt() {
            return self.alt_key(key);
        }
        if self.dialog.has_overlay() {
            return self.overlay_key(key);
        }
        if self.starts_answer(key) {
            return self.start_answer(key);
        }
        if key.code == KeyCode::Esc {
            self.note_escape(None);
        }
        match commands::for_key(key, self.workspace.scope()) {
            Some(command) => self.run(command),
            None => self.type_key(key),
        }
        if self.workspace.mode() == Mode::EditModel {
            self.workspace.follow_cursor(Pane::Editor);
        }
    }

    fn type_key(&mut self, key: Key) {
        match self.workspace.mode() {
            Mode::EditWord => match key.code {
                KeyCode::Enter => self.finish_word(),
                KeyCode::Tab => self.workspace.set_mode(Mode::Navigate),
                KeyCode::Up => self.document.recall_word(Direction::Back),
                KeyCode::Down => self.document.recall_word(Direction::Forward),
                _ => self.document.word_field_mut().press(key, 1),
            },
            Mode::EditModel => {
                let page = self.workspace.viewport(Pane::Editor).get().page_rows;
                self.document.editor_mut().press(key, page);
            }
            Mode::Navigate => {}
        }
    }

    /// The text that is being edited; the model's if none is.
    pub(super) fn buffer(&mut self) -> &mut Buffer {
        match self.dialog.overlay_mut().and_then(Overlay::buffer) {
            Some(buffer) => buffer,
            None if self.workspace.mode() == Mode::EditWord => self.document.word_field_mut(),
            None => self.document.editor_mut(),
        }
    }

    pub(super) fn paste(&mut self, text: &str) {
        if let Some(Overlay::Picker(Picker { menu: Menu::Templates, .. })) = self.dialog.overlay() {
            self.dialog.close();
        }
        if !self.is_typing() {
            return self.say("Press e or w first, and then paste into the model or the word.".into());
        }
        if !self.buffer().paste(text) {
            self.complain("This paste passes the limit on the size of a text, so nothing was changed.");
        }
        self.refresh_menu();
    }
}
