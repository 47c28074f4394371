//! What the wheel and a click do.

use crossterm::event::{KeyCode, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::{App, ShownView};
use crate::{
    tui::{
        input::{
            commands::{self, Scope},
            key::Key,
        },
        pane::{Pane, ScrollBy},
        state::{
            overlay::Overlay,
            targets::{ClickTarget, ClickTargets, TextField},
            workspace::Mode,
        },
    },
    views::base::{click::Pointed, declaration::Slot, place::Nav, view::Offer},
};

/// The rows that one notch of the wheel scrolls.
const WHEEL_ROWS: isize = 2;

impl App {
    /// Drawing tells what a click does on the frame that the user sees.
    pub(crate) fn note_targets(&self, targets: ClickTargets) {
        self.targets.replace(targets);
    }

    pub(super) fn mouse(&mut self, MouseEvent { kind, column, row, .. }: MouseEvent) {
        if !self.settings.mouse {
            return;
        }
        let position = Position::new(column, row);
        match kind {
            MouseEventKind::ScrollDown => self.wheel(position, ScrollBy::rows(WHEEL_ROWS)),
            MouseEventKind::ScrollUp => self.wheel(position, ScrollBy::rows(-WHEEL_ROWS)),
            MouseEventKind::ScrollRight => self.wheel(position, ScrollBy::RIGHT),
            MouseEventKind::ScrollLeft => self.wheel(position, ScrollBy::LEFT),
            MouseEventKind::Down(MouseButton::Left) => {
                self.dialog.set_message(None);
                let target = self.targets.borrow().at(position);
                match target {
                    Some(ClickTarget::Scroll(by)) => self.wheel(position, by),
                    Some(target) => self.click_on(target),
                    None => {}
                }
            }
            MouseEventKind::Down(_) | MouseEventKind::Up(_) | MouseEventKind::Drag(_) | MouseEventKind::Moved => {}
        }
    }

    /// Beside a question or a form, the wheel scrolls the pane that is asked about.
    fn wheel(&mut self, position: Position, by: ScrollBy) {
        let pane = self.layout().pane_at(position);
        match (self.dialog.overlay_mut(), pane) {
            (Some(Overlay::Page(_, viewport)), _) => viewport.update(|viewport| viewport.scrolled(by)),
            (Some(Overlay::Picker(picker)), _) => picker.scroll(by.down),
            (_, Some(pane)) => self.workspace.scroll(pane, by),
            (_, None) => {}
        }
    }

    /// Two clicks may come before one frame, so a target can be that of a popup which is gone.
    fn click_on(&mut self, target: ClickTarget) {
        match (target, self.dialog.overlay_mut()) {
            (ClickTarget::Key(key), _) => self.key(key),
            (ClickTarget::MenuItem(index), Some(Overlay::Picker(picker))) if index < picker.items.len() => {
                picker.selected = index;
                self.key(Key::plain(KeyCode::Enter));
            }
            (ClickTarget::Printout(label), Some(Overlay::Export(form))) => form.choose_printout(label),
            (ClickTarget::Format(format), Some(Overlay::Export(form))) => form.choose_format(format),
            (ClickTarget::Letter(TextField::Popup, cursor), Some(overlay)) => {
                if let Some(buffer) = overlay.buffer() {
                    buffer.go_to(cursor);
                }
            }
            // A stray click must not answer a question, or drop what has been typed into a form.
            (ClickTarget::BesidePopup, Some(Overlay::Picker(_) | Overlay::Page(..))) => _ = self.dialog.close(),
            (
                ClickTarget::Pane(_)
                | ClickTarget::Letter(TextField::Model | TextField::Word, _)
                | ClickTarget::InView(..)
                | ClickTarget::Action(_),
                _,
            ) => {
                self.click_on_panes(target);
            }
            _ => {}
        }
    }

    fn click_on_panes(&mut self, target: ClickTarget) {
        if self.answer_in_place().is_some() {
            self.dialog.close();
        }
        if self.dialog.has_overlay() {
            return;
        }
        if self.classroom.is_attached() {
            return self.refuse_to_follower();
        }
        self.workspace.set_mode(Mode::Navigate);
        match target {
            // Without editing, the letters that follow such a click would run as commands.
            ClickTarget::Pane(Pane::Editor) => self.workspace.edit_model(),
            ClickTarget::Pane(pane) => self.workspace.set_focus(pane),
            ClickTarget::Letter(TextField::Word, cursor) => {
                self.edit_word();
                self.document.word_field_mut().go_to(cursor);
            }
            ClickTarget::Letter(_, cursor) => {
                self.workspace.edit_model();
                self.document.editor_mut().go_to(cursor);
                self.workspace.follow_cursor(Pane::Editor);
            }
            ClickTarget::InView(slot, pointed) => self.point(slot, pointed),
            ClickTarget::Action(action) => {
                if let Some(command) = commands::for_action(action, Scope::Navigating) {
                    self.run(command);
                }
            }
            _ => {}
        }
    }

    /// A click on what is selected already does what Enter does: it makes the move, or takes what the view offers.
    fn point(&mut self, slot: Slot, pointed: Pointed) {
        let had_focus = self.workspace.focus() == Pane::View(slot);
        self.workspace.set_focus(Pane::View(slot));
        let before = self.workspace.place(slot).clone();
        self.change_place(slot, |view, place| {
            view.point(place, pointed);
            true
        });
        let Some(ShownView { view, step }) = self.view(slot) else { return };
        let can_be_taken = match pointed {
            Pointed::Choice(_) => slot == Slot::Stepper,
            Pointed::Step(_) => matches!(view.offer(step), Some(Offer::Word(_))),
            Pointed::Cell(_) => matches!(view.offer(step), Some(Offer::Question { .. })),
            Pointed::State(_) | Pointed::Edge(_) => false,
        };
        if had_focus && can_be_taken && *self.workspace.place(slot) == before {
            self.navigate(Nav::Select);
        }
    }
}
