//! Opening a view, moving through it by key or by the clock, and taking what it offers.

use std::{sync::Arc, time::Instant};

use super::{App, ShownView};
use crate::{
    notation::write,
    report::{line::Line, models},
    tui::{
        pane::{Pane, ScrollBy},
        state::{overlay::Menu, playback::Playback},
    },
    views::{
        base::{
            declaration::{Dependency, Slot},
            place::{Nav, Place},
            view::Offer,
        },
        state::{AnyView, ViewState},
        topic::Topic,
    },
};

/// What a key does where the view has no use for it.
fn scrolling(nav: Nav) -> ScrollBy {
    match nav {
        Nav::Up => ScrollBy::UP,
        Nav::Down => ScrollBy::DOWN,
        Nav::Back => ScrollBy::LEFT,
        Nav::Forward => ScrollBy::RIGHT,
        Nav::First => ScrollBy::TO_TOP,
        Nav::Last => ScrollBy::TO_BOTTOM,
        Nav::Next | Nav::Previous | Nav::Select | Nav::Hint | Nav::Level | Nav::Dismiss => ScrollBy::NOTHING,
    }
}

impl App {
    /// A view of two models is shown only once the second one has been chosen and read.
    pub(super) fn ask_or_show(&mut self, topic: Topic) {
        if topic.depends_on(Dependency::SecondModel) {
            self.open_menu(Menu::Second(topic));
        } else {
            self.workspace.show(topic);
        }
    }

    pub(super) fn switch_kind(&mut self) {
        let next = self.workspace.active_topic().next_kind().or(self.workspace.topic(Slot::Stepper).next_kind());
        if let Some(topic) = next {
            self.workspace.show(topic);
        }
    }

    /// A key of the user's, which may only move a view's cursor.
    pub(super) fn press_nav(&mut self, nav: Nav) {
        self.workspace.playback_mut().pause();
        let is_for_editor = self.workspace.focus() == Pane::Editor && matches!(nav, Nav::Up | Nav::Down);
        let has_browsed =
            !is_for_editor && self.change_place(self.workspace.active(), |view, place| view.browse(place, nav));
        if !has_browsed {
            self.navigate(nav);
        }
    }

    /// The focused view may have something to put away before the workspace has.
    pub(super) fn leave(&mut self) {
        let is_for_view =
            !self.workspace.is_editing() && !self.classroom.is_attached() && self.workspace.focus() != Pane::Editor;
        if !(is_for_view && self.change_place(self.workspace.active(), |view, place| view.browse(place, Nav::Dismiss)))
        {
            self.workspace.leave();
        }
    }

    /// Lets a pane's view change the user's place in it. `change` says whether it has anything to do, and so does this.
    pub(super) fn change_place(
        &mut self,
        slot: Slot,
        change: impl FnOnce(&AnyView, &mut Place<ViewState>) -> bool,
    ) -> bool {
        let Some(ShownView { view, step }) = self.view(slot) else { return false };
        let before = self.workspace.place(slot);
        let mut place = Place { step, ..before.clone() };
        if !change(&**view, &mut place) {
            return false;
        }
        // A step that was only clamped for this view may mean more to the next one.
        if place.step == step {
            place.step = before.step;
        }
        *self.workspace.place_mut(slot) = place;
        self.workspace.follow_cursor(Pane::View(slot));
        if slot == Slot::Stepper {
            self.workspace.follow_run();
        }
        true
    }

    /// Returns whether the step or the view's state has changed.
    pub(super) fn navigate(&mut self, nav: Nav) -> bool {
        let focus = self.workspace.focus();
        let is_vertical = matches!(nav, Nav::Up | Nav::Down);
        if focus == Pane::Editor && nav == Nav::Select {
            self.resume_editing();
            return false;
        }
        // The editor scrolls up and down. It has no steps, so the other keys go to the view beside it.
        let is_step = matches!(nav, Nav::Forward | Nav::Back | Nav::First | Nav::Last);
        let slot = if is_step { self.stepped_slot() } else { self.workspace.active() };
        let shown = self.view(slot).filter(|_| focus != Pane::Editor || !is_vertical);
        let Some(ShownView { view, step }) = shown else {
            self.workspace.scroll(focus, if is_vertical { scrolling(nav) } else { ScrollBy::NOTHING });
            return false;
        };
        let view = view.clone();
        if nav == Nav::Select
            && let Some(offer) = view.offer(step)
        {
            self.accept_offer(offer, view);
            return false;
        }
        let old_state = self.workspace.place(slot).state.clone();
        if !self.change_place(slot, |view, place| view.navigate(place, nav)) {
            self.workspace.scroll(Pane::View(slot), scrolling(nav));
            return false;
        }
        let place = self.workspace.place(slot);
        place.step.min(view.last_step()) != step || place.state != old_state
    }

    fn accept_offer(&mut self, offer: Offer, view: Arc<AnyView>) {
        match offer {
            Offer::Word(word) => {
                let text = self.results.valid().map(|valid| valid.cached.reader.write(&word));
                self.document.set_word(&text.unwrap_or_default());
            }

            Offer::View(id) => self.workspace.show(Topic::declared(&id)),
            Offer::Question { prompt, draft, form } => self.ask_for_answer(view, prompt, &draft, form),
        }
    }

    pub(super) fn play_or_pause(&mut self) {
        if self.workspace.playback().is_playing() {
            return self.workspace.playback_mut().pause();
        }
        if self.view(self.stepped_slot()).is_some_and(|shown| shown.step == shown.view.last_step()) {
            self.navigate(Nav::First);
        }
        self.workspace.playback_mut().start(Instant::now());
    }

    pub(super) fn change_pace(&mut self, change: fn(&mut Playback)) {
        change(self.workspace.playback_mut());
        self.say(say!("One step every {} ms.", self.workspace.playback().pace().as_millis().to_string()));
    }

    /// Takes a step if playing has come to one.
    pub(crate) fn play_on(&mut self, now: Instant) {
        if self.workspace.playback().next_step().is_none_or(|time| time > now) {
            return;
        }
        self.needs_drawing = true;
        let is_waiting = self.results.view(self.stepped_slot()).is_running();
        if is_waiting || self.navigate(Nav::Forward) {
            self.workspace.playback_mut().go_on(now);
        } else {
            self.workspace.playback_mut().pause();
        }
    }

    pub(super) fn take_result(&mut self) {
        let view = self.active_view().map(|shown| shown.view);
        let word = view.and_then(|view| view.given_word()).map(|word| word.concat());
        let Some(model) = view.and_then(|view| view.result()) else {
            return self.say("This pane has no model to take. A construction in pane 2 has one.".into());
        };
        let text = self.tests_to_keep() + &write::model(&model, self.settings.look().style());
        if text.len() > self.settings.capacity() {
            return self.complain("This result passes the limit on the size of a text, so nothing was changed.");
        }
        self.document.take_generated(text.trim_end());
        // The word of an exercise means something only beside its grammar.
        if let Some(word) = word {
            self.document.set_word(&word);
        }
        let topic = self.workspace.active_topic();
        if !topic.profile().outlasts_model {
            *self.workspace.active_place_mut() = topic.first_place();
        }
        self.say(say!("The editor now has the result, {}. Press u to undo.", Line::verbatim(&models::size(&model))));
    }
}
