//! Keys while an overlay is open.

use crossterm::event::KeyCode;

use super::{App, answering};
use crate::{
    notation::test_words::Expectation,
    store::file,
    tui::{
        input::{
            commands::{self, Action, Scope},
            key::Key,
        },
        pane::ScrollBy,
        state::overlay::{Menu, Overlay, Picker, Prompt, Purpose, Question, Reply},
        workers::exporter::ExportTarget,
    },
    views::base::place::{Direction, Nav},
};

/// How many rows a page key moves in an overlay.
const PAGE: isize = 10;

/// The rows by which a key moves through a list or a page, if it does.
fn rows_moved(key: Key) -> Option<isize> {
    match key.code {
        KeyCode::Up | KeyCode::BackTab => Some(-1),
        KeyCode::Down | KeyCode::Tab => Some(1),
        KeyCode::PageUp => Some(-PAGE),
        KeyCode::PageDown => Some(PAGE),
        _ => None,
    }
}

fn page_scrolling(key: Key) -> ScrollBy {
    match key.code {
        KeyCode::Char('j') => ScrollBy::DOWN,
        KeyCode::Char('k') => ScrollBy::UP,
        KeyCode::Char(' ') => ScrollBy::rows(PAGE),
        KeyCode::Home => ScrollBy::TO_TOP,
        KeyCode::End => ScrollBy::TO_BOTTOM,
        KeyCode::Left => ScrollBy::LEFT,
        KeyCode::Right => ScrollBy::RIGHT,
        _ => ScrollBy::rows(rows_moved(key).unwrap_or(0)),
    }
}

fn edits_text(action: Action) -> bool {
    matches!(action, Action::Undo | Action::Redo | Action::SelectAll | Action::Cut | Action::PasteCut | Action::Clear)
}

impl App {
    /// The overlay is closed first, since what a key leads to may open the next one.
    pub(super) fn overlay_key(&mut self, key: Key) {
        let Some(overlay) = self.dialog.close() else { return };
        let cancels = key.code == KeyCode::Esc || key == Key::ctrl('c');
        if cancels && let Overlay::Prompt(prompt) = &overlay {
            self.cancel_answer(prompt);
        }
        if key.code == KeyCode::Esc {
            return self.note_escape(Some(overlay));
        }
        let is_fix = commands::for_key(key, Scope::Editing).is_some_and(|command| command.action == Action::Fix);
        match (&overlay, key.code) {
            _ if cancels => {}
            // Ctrl-N is no n. Pressed twice, it would otherwise discard the text that it has just asked about.
            (Overlay::Question(..), _) if !key.modifiers.is_empty() => self.dialog.open(overlay),
            (Overlay::Question(question, _), KeyCode::Char('y' | 'Y')) => self.reply(question.clone(), Reply::Yes),
            (Overlay::Question(question, _), KeyCode::Char('n' | 'N')) => self.reply(question.clone(), Reply::No),
            (Overlay::Question(question @ Question::MakeTests(_), _), KeyCode::Char(letter @ ('a' | 'r'))) => {
                self.reply(question.clone(), Reply::Expecting(Expectation::met_by(letter == 'a')))
            }
            (Overlay::Question(question @ Question::MakeTests(_), _), KeyCode::Enter) => {
                self.reply(question.clone(), Reply::Yes)
            }
            (Overlay::Picker(picker), _) if is_fix && let Some(finding) = picker.selected_finding() => {
                self.fix(finding)
            }
            (Overlay::Picker(picker), KeyCode::Enter) => self.pick(picker),
            (Overlay::Picker(Picker { menu: Menu::Templates, .. }), _) if rows_moved(key).is_none() => self.key(key),
            (Overlay::Prompt(prompt), _) if answering::hands_in(prompt, key) => self.submit(prompt),
            (Overlay::Prompt(prompt), KeyCode::Char('!')) if prompt.is_in_place() => self.press_nav(Nav::Hint),
            (Overlay::Export(form), KeyCode::Enter) => self.submit_export(form),
            (Overlay::Export(form), _) if form.name.is_none() && key == Key::char('y') => self.submit_export(form),
            (Overlay::Page(..), KeyCode::Enter | KeyCode::Char('q' | '?') | KeyCode::F(1)) => {}
            _ => {
                self.dialog.open(overlay);
                self.key_within(key);
            }
        }
    }

    /// A key that leaves the overlay open.
    fn key_within(&mut self, key: Key) {
        let has_folded = match key.code {
            KeyCode::Right => self.fold_selected(Direction::Forward),
            KeyCode::Left => self.fold_selected(Direction::Back),
            _ => false,
        };
        if has_folded {
            return;
        }
        match (self.dialog.overlay_mut(), rows_moved(key)) {
            (Some(Overlay::Page(_, viewport)), _) => viewport.update(|viewport| viewport.scrolled(page_scrolling(key))),
            (Some(Overlay::Picker(picker)), Some(rows)) => picker.move_selection(rows),
            (Some(Overlay::Export(form)), _) => {
                if !form.press(key) {
                    self.type_in_overlay(key);
                }
            }
            (Some(Overlay::Picker(_) | Overlay::Prompt(_)), _) => self.type_in_overlay(key),
            (Some(Overlay::Question(..)) | None, _) => {}
        }
    }

    fn type_in_overlay(&mut self, key: Key) {
        match commands::for_key(key, Scope::Editing).filter(|command| edits_text(command.action)) {
            Some(command) => self.run(command),
            None => self.buffer().press(key, PAGE.unsigned_abs()),
        }
        self.refresh_menu();
    }

    fn submit(&mut self, prompt: &Prompt) {
        let text = prompt.text.text();
        match &prompt.purpose {
            Purpose::Answer(view, _) => {
                if let Some(state) = view.answered(text.to_string()) {
                    self.workspace.active_place_mut().state = state;
                }
            }
            Purpose::Caption(path) => self.add_to_lesson(path, text),
            _ if text.trim().is_empty() => self.say("No name was given, so nothing was written.".into()),
            Purpose::LessonFile => self.ask_for_caption(text),
            Purpose::SaveAs(pending) => self.save_as(&file::expanded(text), pending.clone()),
        }
    }

    fn reply(&mut self, question: Question, reply: Reply) {
        match (question, reply) {
            (Question::SaveFirst(pending), Reply::Yes) => self.save(pending),
            (Question::SaveFirst(pending), Reply::No) | (Question::Discard(pending), Reply::Yes) => {
                self.proceed(pending)
            }

            (Question::SaveOver(path, pending), Reply::Yes) => self.write_to(&path, pending),
            (Question::SaveOver(_, pending), Reply::No) => self.ask_for_name(pending),
            (Question::ExportOver(path, choice), Reply::Yes) => self.start_export(ExportTarget::File(path), choice),
            (Question::ExportOver(..), Reply::No) => self.ask_for_other_name(),
            (Question::Restore, Reply::Yes) => self.restore_offered(),
            (Question::Restore, Reply::No) => self.discard_offered(),
            (Question::Resume(index), Reply::Yes) => self.go_to_scene(index),
            (Question::Resume(_), Reply::No) => self.go_to_scene(0),
            (Question::MakeTests(tests), Reply::Yes) => self.make_tests(&tests),
            (Question::MakeTests(mut tests), Reply::Expecting(expected)) => {
                for test in &mut tests {
                    test.expected = expected;
                }
                self.make_tests(&tests);
            }
            (Question::Discard(_) | Question::MakeTests(_), Reply::No) | (_, Reply::Expecting(_)) => {}
        }
    }
}
