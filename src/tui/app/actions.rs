//! What each input and each action does.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use crossterm::event::{KeyCode, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::{App, Effect, Mode};
use crate::{
    notation::write,
    report::{line::Line, models},
    store::opened::OpenedText,
    tui::{
        input::{
            commands::{self, Action, Command},
            event::{Input, Key},
            help,
        },
        pane::Pane,
        state::{
            buffer::Buffer,
            layout::Viewport,
            overlay::{Menu, Overlay, Pending, Purpose},
        },
    },
    views::{
        base::{declaration::Dependency, place::Nav, view::Offer},
        state::AnyView,
        theory,
        topic::Topic,
    },
};

impl App {
    /// Whether an input acts on the focused view, and so had better wait until that is up to date.
    pub(crate) fn needs_view(&self, input: &Input) -> bool {
        let Input::Key(key) = input else { return false };
        let action = commands::for_key(key.without_alt(), self.is_editing())
            .map(|command| command.action)
            .filter(|_| self.overlay.is_none());
        matches!(
            action,
            Some(
                Action::Nav(_)
                    | Action::Page(_)
                    | Action::Play
                    | Action::TakeResult
                    | Action::Export
                    | Action::Copy(_)
                    | Action::Fix
                    | Action::Diagnostics
            )
        )
    }

    pub(crate) fn handle(&mut self, input: Input) {
        self.needs_drawing = true;
        let texts = (self.editor.text().clone(), self.word_field.text().clone());
        let escaped = self.escaped.take();
        self.keeps_choices = false;
        match input {
            Input::Resize(width, height) => self.screen = Rect::new(0, 0, width, height),
            Input::FalseEscape => {
                escaped.into_iter().for_each(|escaped| (self.mode, self.is_zoomed, self.overlay) = escaped)
            }
            Input::Mouse(mouse) => self.mouse(mouse),
            Input::Paste(text) => self.paste(&text),
            Input::Key(key) => {
                (self.message, self.welcomes) = (None, false);
                self.last_keys.drain(..self.last_keys.len().saturating_sub(3));
                self.last_keys.push(key);
                self.key(key);
            }
        }
        let has_changed = [texts.0 != *self.editor.text(), texts.1 != *self.word_field.text()];
        if has_changed.contains(&true) && !self.keeps_choices {
            self.forget_choices(!has_changed[0]);
        }
    }

    fn is_typing(&mut self) -> bool {
        let is_editing = self.is_editing();
        self.overlay.as_mut().map_or(is_editing, |overlay| overlay.buffer().is_some())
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

    fn key(&mut self, key: Key) {
        if key.has_alt() {
            return self.alt_key(key);
        }
        if key.code == KeyCode::Esc {
            self.escaped = Some((self.mode, self.is_zoomed, None));
        }
        if self.overlay.is_some() {
            return self.overlay_key(key);
        }
        match (commands::for_key(key, self.is_editing()), self.mode) {
            (Some(command), _) => self.run(command),
            (None, Mode::EditWord) if matches!(key.code, KeyCode::Enter | KeyCode::Tab) => self.mode = Mode::Navigate,
            (None, Mode::EditWord) => self.word_field.press(key, 1),
            (None, Mode::EditModel) => self.editor.press(key, self.editor_viewport.get().page.0),
            (None, Mode::Navigate) => {}
        }
        if self.mode == Mode::EditModel {
            self.editor_viewport.set(self.editor_viewport.get().following());
        }
    }

    /// The text that is being edited; the model's if none is.
    pub(crate) fn buffer(&mut self) -> &mut Buffer {
        let mode = self.mode;
        match (self.overlay.as_mut().and_then(Overlay::buffer), mode) {
            (Some(buffer), _) => buffer,
            (None, Mode::EditWord) => &mut self.word_field,
            (None, _) => &mut self.editor,
        }
    }

    fn paste(&mut self, text: &str) {
        if !self.is_typing() {
            return self.say("Press e or w first, and then paste into the model or the word.".into());
        }
        if !self.buffer().paste(text) {
            self.complain("This paste passes the limit on the size of a text, so nothing was changed.");
        }
        self.refresh_menu();
    }

    fn mouse(&mut self, MouseEvent { kind, column, row, .. }: MouseEvent) {
        let (down, right) = match kind {
            MouseEventKind::ScrollDown => (2, 0),
            MouseEventKind::ScrollUp => (-2, 0),
            MouseEventKind::ScrollRight => (0, 1),
            MouseEventKind::ScrollLeft => (0, -1),
            _ => (0, 0),
        };
        match (&self.overlay, self.layout().pane_at(Position::new(column, row))) {
            _ if !self.settings.mouse => {}
            (Some(Overlay::Page(_, viewport)), _) => viewport.set(viewport.get().scrolled(down, right)),
            (None, Some(pane)) if (down, right) != (0, 0) => self.scroll(pane, down, right),
            (None, Some(pane)) if pane != self.focus && !self.is_following() => {
                self.mode = Mode::Navigate;
                self.set_focus(pane);
            }
            _ => {}
        }
    }

    fn viewport(&self, pane: Pane) -> &std::cell::Cell<Viewport> {
        match pane {
            Pane::Editor => &self.editor_viewport,
            Pane::View(slot) => &self.pane(slot).viewport,
        }
    }

    fn scroll(&self, pane: Pane, down: isize, right: isize) {
        self.viewport(pane).set(self.viewport(pane).get().scrolled(down, right));
    }

    /// The only way to an action, so that no guest gets past the table.
    pub(crate) fn run(&mut self, command: &Command) {
        if self.settings.guest && !command.is_for_guests {
            return self.complain("A guest cannot do this here. y copies a pane to your own clipboard.");
        }
        if self.is_following() && !command.action.only_looks() {
            return self.say("You are following. Press D to explore on your own, and F to come back.".into());
        }
        match command.action {
            Action::Tour => self.protect_text(Pending::Lesson("tour".into())),
            Action::Lesson => self.open_menu(Menu::Lesson),
            Action::SkipScene(by) => self.skip_scene(by),
            Action::EndLesson => self.end_lesson(),
            Action::AddToLesson => self.ask_for_lesson_file(),
            Action::ToggleKeys => self.settings.show_keys = !self.settings.show_keys,
            Action::Detach | Action::Rejoin if self.follower.is_none() => {
                self.say("There is nobody to follow. That starts with keller --follow PATH.".into())
            }
            Action::Detach => self.follower.iter_mut().for_each(|follower| follower.is_attached = false),
            Action::Rejoin => self.protect_text(Pending::Rejoin),
            Action::Page(by) if self.lesson.is_some() => self.click(by > 0),
            Action::Focus(pane) => self.set_focus(pane),
            Action::CycleFocus(by) => {
                self.set_focus(Pane::ALL[(self.focus.number() + 3).saturating_add_signed(by) % 4])
            }
            Action::EditModel => {
                self.editor.go_to_end();
                self.edit_model();
            }
            Action::ResumeEditing => self.resume_editing(),
            Action::Fix => self.fix_shown(),
            Action::Diagnostics => self.list_diagnostics(),
            Action::EditWord => {
                self.word_field.go_to_end();
                (self.mode, self.next_step) = (Mode::EditWord, None);
            }
            Action::Leave if self.is_editing() => self.mode = Mode::Navigate,
            Action::Leave if self.next_step.is_some() => self.next_step = None,
            Action::Leave => self.is_zoomed = false,
            Action::Nav(nav) => {
                self.next_step = None;
                self.navigate(nav);
            }
            Action::Scroll(down, right) => self.scroll(self.focus, down, right),
            Action::Page(by) => self.scroll(
                self.focus,
                by * self.viewport(self.focus).get().page.0.saturating_sub(1).max(1) as isize,
                0,
            ),
            Action::Play => self.play(),
            Action::Speed(by) => {
                self.pace = if by > 0 { self.pace / 2 } else { self.pace * 2 }
                    .clamp(Duration::from_millis(25), Duration::from_millis(3200));
                self.say(say!("One step every {} ms.", self.pace.as_millis().to_string()));
            }
            Action::Zoom => self.is_zoomed = !self.is_zoomed,
            Action::Show(topic) if topic.depends_on(Dependency::SecondModel) => self.open_menu(Menu::Second(topic)),
            Action::Show(topic) => self.show(topic),
            Action::NextKind => self.switch_kind(),
            Action::TakeResult => self.take_result(),
            Action::Pin => {
                self.set_second(&OpenedText::loose("the pinned text", self.editor.text()), Some(Topic::comparison()))
            }
            Action::Accept(mode) => self.settings.accept = mode,
            Action::Course => self.open_menu(Menu::Course),
            Action::Palette => self.open_menu(Menu::Commands),
            Action::Help => self.overlay = Some(Overlay::page(help::page(self.settings.guest))),
            Action::Theory => self.overlay = Some(Overlay::page(theory::page())),
            Action::New => self.protect_text(Pending::New),
            Action::Open => self.open_menu(Menu::Open),
            Action::Save => self.save(Pending::Stay),
            Action::SaveAs => self.ask_for_name(Pending::Stay),
            Action::Export => self.ask_for_export(),
            Action::Copy(format) => self.start_export(None, format),
            Action::Undo | Action::Redo => {
                if !self.buffer().travel(command.action == Action::Undo) {
                    self.say(say!("There is nothing to {}.", command.id));
                }
            }
            Action::SelectAll => self.buffer().select_all(),
            Action::Cut => _ = self.copy_selection(true),
            Action::PasteCut => self.paste(&self.cut_text.clone()),
            Action::Clear => self.buffer().clear_line(),
            Action::ToggleAscii => self.settings.ascii = !self.settings.ascii,
            Action::ToggleMouse => {
                self.settings.mouse = !self.settings.mouse;
                self.effects.push(Effect::Mouse(self.settings.mouse));
                self.say(say!("The mouse is {}.", if self.settings.mouse { "on" } else { "off" }));
            }
            Action::Redraw => self.effects.push(Effect::Redraw),
            Action::Suspend => self.effects.push(Effect::Suspend),
            Action::Quit if self.is_editing() && self.copy_selection(false) => {}
            Action::Quit => self.protect_text(Pending::Quit),
        }
    }

    pub(crate) fn edit_model(&mut self) {
        self.set_focus(Pane::Editor);
        self.mode = Mode::EditModel;
    }

    /// Returns whether the place has changed.
    pub(crate) fn navigate(&mut self, nav: Nav) -> bool {
        let slot = match (self.focus, nav) {
            (Pane::Editor, Nav::Select) => {
                self.resume_editing();
                return false;
            }
            // The editor has no steps, so its keys for steps go to the view beside it.
            (Pane::Editor, Nav::Up | Nav::Down) => None,
            _ => Some(self.beside),
        };
        let Some((slot, (view, step))) = slot.and_then(|slot| Some((slot, self.view(slot)?))) else {
            self.scroll(self.focus, isize::from(nav == Nav::Down) - isize::from(nav == Nav::Up), 0);
            return false;
        };
        let (view, mut place) = (view.clone(), self.pane(slot).place.clone());
        place.step = step;
        let before = place.clone();
        if let Some(offer) = view.offer(step).filter(|_| nav == Nav::Select) {
            self.accept_offer(offer, view);
        } else if view.navigate(&mut place, nav) {
            let has_moved = place.step.min(view.last_step()) != step || place.state != before.state;
            // A step that was only clamped for this view may mean more to the next one.
            if place.step == step {
                place.step = self.pane(slot).place.step;
            }
            self.pane_mut(slot).place = place;
            self.pane(slot).viewport.set(self.pane(slot).viewport.get().following());
            return has_moved;
        } else {
            let (down, right) = match nav {
                Nav::Up => (-1, 0),
                Nav::Down => (1, 0),
                Nav::Back => (0, -1),
                Nav::Forward => (0, 1),
                Nav::First => (isize::MIN, 0),
                Nav::Last => (1 << 30, 0),
                _ => (0, 0),
            };
            self.scroll(Pane::View(slot), down, right);
        }
        false
    }

    fn accept_offer(&mut self, offer: Offer, view: Arc<AnyView>) {
        match offer {
            Offer::Word(word) => {
                let text = self.valid.as_ref().map(|valid| valid.cached.reader.write(&word));
                self.word_field.replace(&text.unwrap_or_default());
            }
            Offer::Result => self.take_result(),
            Offer::Construction(construction) => self.show(Topic::construction(construction)),
            Offer::Question { prompt, draft } => {
                let mut text = draft.map_or_else(
                    || Buffer::field(""),
                    |draft| Buffer::lines_of(draft.trim_end(), self.settings.capacity()),
                );
                text.go_to_end();
                self.overlay = Some(Overlay::prompt(Purpose::Answer(view), prompt, text));
            }
        }
    }

    fn play(&mut self) {
        if self.next_step.take().is_none() {
            if self.view(self.beside).is_some_and(|(view, step)| step == view.last_step()) {
                self.navigate(Nav::First);
            }
            self.next_step = Some(Instant::now() + self.pace / 2);
        }
    }

    /// Takes a step if playing has come to one.
    pub(crate) fn play_on(&mut self, now: Instant) {
        if self.next_step.is_some_and(|time| time <= now) {
            let goes_on = self.jobs.view(self.beside).is_running() || self.navigate(Nav::Forward);
            (self.next_step, self.needs_drawing) = (goes_on.then(|| now + self.pace), true);
        }
    }

    fn switch_kind(&mut self) {
        let topic = self.pane(self.beside).topic.next_kind().or(self.panes[2].topic.next_kind());
        topic.into_iter().for_each(|topic| self.show(topic));
    }

    fn take_result(&mut self) {
        let view = self.view(self.beside).map(|(view, _)| view);
        let word = view.and_then(|view| view.given_word()).map(|word| word.concat());
        let Some(model) = view.and_then(|view| view.result()) else {
            return self.say("This pane has no model to take. A construction in pane 2 has one.".into());
        };
        let text = write::model(&model, self.settings.look().style());
        if text.len() > self.settings.capacity() {
            return self.complain("This result passes the limit on the size of a text, so nothing was changed.");
        }
        self.editor.replace(text.trim_end());
        self.editor.is_generated = true;
        // The word of an exercise means something only beside its grammar.
        if let Some(word) = word {
            self.word_field.replace(&word);
        }
        let pane = self.pane_mut(self.beside);
        if !pane.topic.profile().outlasts_model {
            pane.place = pane.topic.first_place();
        }
        self.say(say!("The editor now has the result, {}. Press u to undo.", Line::verbatim(&models::size(&model))));
    }
}
