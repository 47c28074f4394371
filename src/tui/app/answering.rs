//! Typing the answer to a view's question.

use std::sync::Arc;

use crossterm::event::KeyCode;

use super::App;
use crate::{
    report::line::Line,
    tui::{
        input::key::Key,
        pane::Pane,
        state::{
            buffer::Buffer,
            overlay::{Overlay, Prompt, Purpose},
        },
    },
    views::{
        base::{place::Nav, view::AnswerForm},
        state::AnyView,
    },
};

impl App {
    pub(super) fn ask_for_answer(&mut self, view: Arc<AnyView>, prompt: Line, draft: &str, form: AnswerForm) {
        let unfinished = self.dialog.take_unfinished(&view);
        let draft = unfinished.as_deref().unwrap_or(draft);
        let mut text = match form {
            AnswerForm::Lines => Buffer::lines_of(draft.trim_end(), self.settings.capacity()),
            AnswerForm::InPlace | AnswerForm::Line => Buffer::field(draft),
        };
        text.go_to_end();
        self.workspace.set_focus(Pane::View(self.workspace.active()));
        self.dialog.prompt(Purpose::Answer(view, form), prompt, text);
    }

    /// An answer of several lines is work, so it is kept for the next try.
    pub(super) fn cancel_answer(&mut self, prompt: &Prompt) {
        if let Purpose::Answer(view, AnswerForm::Lines) = &prompt.purpose {
            self.dialog.keep_unfinished(view, prompt.text.text().clone());
        }
    }

    pub(crate) fn answer_in_place(&self) -> Option<&Buffer> {
        match self.dialog.overlay()? {
            Overlay::Prompt(prompt) if prompt.is_in_place() => Some(&prompt.text),
            _ => None,
        }
    }

    /// Whether a key goes straight into a cell of the focused pane.
    pub(super) fn starts_answer(&self, key: Key) -> bool {
        let is_typing = match key.code {
            _ if !key.modifiers.is_empty() => key == Key::ctrl('u'),
            KeyCode::Char(c) => c.is_uppercase() || "{[-∅, ".contains(c),
            KeyCode::Backspace => true,
            _ => false,
        };
        let has_cell = self.workspace.focus() != Pane::Editor && self.workspace.active_topic().profile().takes_typing;
        is_typing && has_cell && !self.workspace.is_editing() && !self.classroom.is_attached()
    }

    /// Where no question is open, the key does nothing, rather than run a command that the user has not meant.
    pub(super) fn start_answer(&mut self, key: Key) {
        self.navigate(Nav::Select);
        let Some(draft) = self.answer_in_place() else { return };
        // A further name must not run into the last one of a wrong answer.
        if !draft.text().is_empty()
            && !draft.text().ends_with(' ')
            && matches!(key.code, KeyCode::Char(c) if c.is_uppercase())
        {
            self.buffer().press(Key::char(' '), 1);
        }
        self.key(key);
    }
}

/// In a text of several lines Enter starts a new one, unless the cursor is in an empty last line. Ctrl-S always hands
/// in.
pub(super) fn hands_in(prompt: &Prompt, key: Key) -> bool {
    let text = &prompt.text;
    if !text.is_multiline() {
        return key.code == KeyCode::Enter;
    }
    let row = text.cursor().row;
    let is_in_empty_last_line = row > 0 && row + 1 == text.lines().len() && text.lines()[row].trim().is_empty();
    key == Key::ctrl('s') || key.code == KeyCode::Enter && is_in_empty_last_line
}
