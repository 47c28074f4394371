//! Which view each pane shows, where the user is in it, and which pane the keys go to.

use std::{cell::Cell, mem};

use ratatui::layout::Rect;
use rustc_hash::FxHashMap;

use super::{playback::Playback, view_pane::ViewPane, viewport::Viewport};
use crate::{
    engine::model::ModelKind,
    store::scene::{PaneScroll, Scene, SceneView},
    tui::{
        input::commands::Scope,
        pane::{Pane, ScrollBy},
    },
    views::{
        base::{
            declaration::{Dependency, Slot},
            place::{Direction, LAST_STEP, Place},
        },
        state::ViewState,
        topic::Topic,
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Navigate,
    EditModel,
    EditWord,
}

/// Which of the texts an edit has changed. A change of both counts as one of the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Changed {
    Model,
    Word,
}

pub(crate) struct Workspace {
    screen: Rect,
    panes: [ViewPane; 3],
    /// The kind of model that the panes have been fitted to. `None` at the start, and after a scene has set them.
    kind: Option<ModelKind>,
    /// The panes of the other kinds, as they were left. A half-typed text may be of another kind for a moment.
    put_aside: FxHashMap<ModelKind, [ViewPane; 3]>,
    editor_viewport: Cell<Viewport>,
    mode: Mode,
    focus: Pane,
    /// The view that was focused last. It stands below the editor where only two panes fit, and gets the keys for
    /// steps.
    active: Slot,
    is_zoomed: bool,
    playback: Playback,
}

impl Workspace {
    pub(crate) fn new(active: Slot) -> Self {
        Self {
            screen: Rect::default(),
            panes: Slot::ALL.map(|slot| ViewPane::fitting(ModelKind::Grammar, slot)),
            kind: None,
            put_aside: FxHashMap::default(),
            editor_viewport: Cell::default(),
            mode: Mode::Navigate,
            focus: Pane::View(active),
            active,
            is_zoomed: false,
            playback: Playback::default(),
        }
    }

    pub(crate) fn screen(&self) -> Rect {
        self.screen
    }

    pub(crate) fn resize(&mut self, screen: Rect) {
        self.screen = screen;
    }

    pub(crate) fn mode(&self) -> Mode {
        self.mode
    }

    pub(crate) fn set_mode(&mut self, mode: Mode) {
        self.mode = mode;
    }

    pub(crate) fn is_editing(&self) -> bool {
        self.mode != Mode::Navigate
    }

    /// Which commands the keys run just now.
    pub(crate) fn scope(&self) -> Scope {
        if self.is_editing() { Scope::Editing } else { Scope::Navigating }
    }

    pub(crate) fn edit_model(&mut self) {
        self.set_focus(Pane::Editor);
        self.mode = Mode::EditModel;
    }

    pub(crate) fn edit_word(&mut self) {
        self.playback.pause();
        self.mode = Mode::EditWord;
    }

    /// Stops editing, or else playing, or else zooming, or else a glance.
    pub(crate) fn leave(&mut self) {
        if self.is_editing() {
            self.mode = Mode::Navigate;
        } else if self.playback.is_playing() {
            self.playback.pause();
        } else if self.is_zoomed {
            self.is_zoomed = false;
        } else if self.is_glancing() {
            self.panes[self.active as usize].uncover();
        }
    }

    pub(crate) fn focus(&self) -> Pane {
        self.focus
    }

    pub(crate) fn active(&self) -> Slot {
        self.active
    }

    pub(crate) fn set_focus(&mut self, pane: Pane) {
        self.playback.pause();
        self.focus = pane;
        if let Pane::View(slot) = pane {
            self.active = slot;
        }
    }

    pub(crate) fn cycle_focus(&mut self, direction: Direction) {
        self.set_focus(Pane::ALL[direction.cycle(self.focus.number() - 1, Pane::ALL.len())]);
    }

    pub(crate) fn is_zoomed(&self) -> bool {
        self.is_zoomed
    }

    pub(crate) fn set_zoom(&mut self, is_zoomed: bool) {
        self.is_zoomed = is_zoomed;
    }

    pub(crate) fn playback(&self) -> &Playback {
        &self.playback
    }

    pub(crate) fn playback_mut(&mut self) -> &mut Playback {
        &mut self.playback
    }

    pub(crate) fn topic(&self, slot: Slot) -> Topic {
        self.panes[slot as usize].topic
    }

    pub(crate) fn active_topic(&self) -> Topic {
        self.topic(self.active)
    }

    pub(crate) fn any_view_depends_on(&self, dependency: Dependency) -> bool {
        self.panes.iter().any(|pane| pane.topic.depends_on(dependency))
    }

    pub(crate) fn place(&self, slot: Slot) -> &Place<ViewState> {
        &self.panes[slot as usize].place
    }

    pub(crate) fn place_mut(&mut self, slot: Slot) -> &mut Place<ViewState> {
        &mut self.panes[slot as usize].place
    }

    pub(crate) fn active_place_mut(&mut self) -> &mut Place<ViewState> {
        self.place_mut(self.active)
    }

    /// Opens a view at its start, with its companions, and gives it the focus.
    pub(crate) fn show(&mut self, topic: Topic) {
        if topic.profile().is_glance {
            return self.glance_at(topic);
        }
        for shown in topic.companions().chain([topic]) {
            self.panes[shown.slot() as usize] = ViewPane::new(shown);
        }
        self.set_focus(Pane::View(topic.slot()));
    }

    fn glance_at(&mut self, topic: Topic) {
        let pane = &mut self.panes[topic.slot() as usize];
        if pane.topic != topic {
            let covered = mem::replace(pane, ViewPane::new(topic));
            pane.covered = Some(Box::new(covered));
        } else if self.focus == Pane::View(topic.slot()) {
            self.panes[self.active as usize].uncover();
        }
        self.set_focus(Pane::View(topic.slot()));
    }

    /// Whether the focused view is only glanced at.
    pub(crate) fn is_glancing(&self) -> bool {
        self.focus != Pane::Editor && self.panes[self.active as usize].covered.is_some()
    }

    pub(crate) fn kind(&self) -> Option<ModelKind> {
        self.kind
    }

    /// Gives the panes the views that suit a kind of model. A view that was chosen stays for as long as the kind does.
    pub(crate) fn fit(&mut self, kind: ModelKind) {
        let Some(old_kind) = self.kind.replace(kind) else { return self.fit_first(kind) };
        if old_kind == kind {
            return;
        }
        let mut others =
            self.put_aside.remove(&kind).unwrap_or_else(|| Slot::ALL.map(|slot| ViewPane::fitting(kind, slot)));
        for ((pane, other), slot) in self.panes.iter_mut().zip(&mut others).zip(Slot::ALL) {
            if pane.outlasts_kind() {
                *other = ViewPane::fitting(old_kind, slot);
            } else {
                mem::swap(pane, other);
            }
        }
        self.put_aside.insert(old_kind, others);
        self.forget_choices(Changed::Model);
    }

    /// A PDA has no table worth a pane, so it gets its test words there as soon as it has any.
    pub(crate) fn fit_to_tests(&mut self, has_tests: bool) {
        let topic = if has_tests { Topic::tests() } else { Topic::fitting(ModelKind::Pda, Slot::Table) };
        let pane = &mut self.panes[Slot::Table as usize];
        if self.kind == Some(ModelKind::Pda) && !pane.is_chosen && pane.topic != topic {
            *pane = ViewPane { is_chosen: false, ..ViewPane::new(topic) };
        }
    }

    fn fit_first(&mut self, kind: ModelKind) {
        // A grammar that is opened with a word starts on its CYK table, and any other model on its run.
        let starts_on_table = self.focus == Pane::View(Slot::Table) && !self.panes[Slot::Table as usize].is_chosen;
        if starts_on_table && kind != ModelKind::Grammar {
            self.set_focus(Pane::View(Slot::Stepper));
        }
        for (pane, slot) in self.panes.iter_mut().zip(Slot::ALL).filter(|(pane, _)| !pane.is_chosen) {
            *pane = ViewPane::fitting(kind, slot);
        }
    }

    /// The views of all panes, with the active one last, as a scene has them.
    pub(crate) fn scene_views(&self) -> Vec<SceneView> {
        let others = Slot::ALL.into_iter().filter(|&slot| slot != self.active);
        let view = |slot| SceneView { topic: self.topic(slot), place: self.place(slot).clone() };
        others.chain([self.active]).map(view).collect()
    }

    pub(crate) fn scrolls(&self) -> Vec<PaneScroll> {
        Pane::ALL.into_iter().filter_map(|pane| self.viewport(pane).get().for_scene(pane.number())).collect()
    }

    /// Unless the scene scrolls it, a pane that keeps its view keeps its scrolling too, so that a follower's screen does
    /// not jump.
    pub(crate) fn show_scene(&mut self, scene: &Scene) {
        let before = mem::replace(&mut self.panes, Slot::ALL.map(|slot| ViewPane::new(Topic::first_in(slot))));
        self.kind = None;
        self.put_aside.clear();
        if let Some(own) = scene.views.last() {
            self.show(own.topic);
        }
        for SceneView { topic, place } in &scene.views {
            let index = topic.slot() as usize;
            let old = &before[index];
            // Another text starts at its top.
            let is_same = old.topic == *topic && (*topic != Topic::slide() || old.place == *place);
            let viewport = if is_same { old.viewport.get().following() } else { Viewport::default() };
            self.panes[index] = ViewPane {
                topic: *topic,
                place: place.clone(),
                viewport: Cell::new(viewport),
                is_chosen: true,
                covered: None,
            };
        }
        self.follow_cursor(Pane::Editor);
        for pane in Pane::ALL {
            if let Some(&scroll) = scene.scrolls.iter().find(|scroll| scroll.pane == pane.number()) {
                self.viewport(pane).update(|viewport| viewport.as_in_scene(scroll));
            }
        }
        self.set_focus(Pane::ALL[scene.pane - 1]);
        self.is_zoomed = scene.zoom;
        self.mode = Mode::Navigate;
    }

    /// For another text: the views stay, and go back to their start.
    pub(crate) fn restart_views(&mut self) {
        self.editor_viewport = Cell::default();
        self.put_aside.clear();
        for (pane, slot) in self.panes.iter_mut().zip(Slot::ALL) {
            if !pane.is_chosen {
                *pane = ViewPane::fitting(self.kind.unwrap_or(ModelKind::Grammar), slot);
            } else if !pane.topic.profile().outlasts_model {
                *pane = ViewPane::new(pane.topic);
            }
        }
    }

    /// After an edit, the choices that were made for the old model or word mean nothing.
    pub(crate) fn forget_choices(&mut self, changed: Changed) {
        for pane in &mut self.panes {
            let is_affected = changed == Changed::Model || pane.topic.depends_on(Dependency::Word);
            if is_affected && !pane.topic.profile().outlasts_model {
                let first = pane.topic.first_place();
                // A result is shown whole again, and a process stays at its step.
                let step = if first.step == LAST_STEP { LAST_STEP } else { pane.place.step };
                pane.place = Place { step, ..first };
                pane.viewport.update(Viewport::following);
            }
        }
    }

    pub(crate) fn viewport(&self, pane: Pane) -> &Cell<Viewport> {
        match pane {
            Pane::Editor => &self.editor_viewport,
            Pane::View(slot) => &self.panes[slot as usize].viewport,
        }
    }

    pub(crate) fn scroll(&mut self, pane: Pane, by: ScrollBy) {
        self.viewport(pane).update(|viewport| viewport.scrolled(by));
    }

    /// One row of the old page stays in sight.
    pub(crate) fn scroll_page(&mut self, direction: Direction) {
        let rows = self.viewport(self.focus).get().page_rows.saturating_sub(1).max(1) as isize;
        self.scroll(self.focus, ScrollBy::rows(if direction == Direction::Forward { rows } else { -rows }));
    }

    /// After a step of the run, the panes that show it let go of what is selected and look at the run again.
    pub(crate) fn follow_run(&mut self) {
        for pane in self.panes.iter_mut().filter(|pane| pane.topic.profile().shows_run) {
            pane.viewport.update(Viewport::following);
            if pane.place.step == 0 {
                pane.place.choice = None;
            }
        }
    }

    /// Ends free scrolling, so that the pane keeps its cursor or its step in sight again.
    pub(crate) fn follow_cursor(&mut self, pane: Pane) {
        self.viewport(pane).update(Viewport::following);
    }
}
