//! The explorer as a whole. Its state is in parts that keep their fields to themselves, and each file here carries out
//! one kind of task across those parts.

mod actions;
mod answering;
mod command_list;
pub(crate) mod diagnostics;
mod export;
mod files;
mod inputs;
mod menus;
mod mouse;
mod overlay_keys;
mod presenting;
mod recovering;
pub(crate) mod start;
mod stepping;
mod sync;
mod testing;

use std::{cell::RefCell, fmt, mem, path::Path, sync::Arc};

use ratatui::layout::Rect;

use super::{
    classroom::{presentation::Presentation, sharing::Classroom},
    pane::Pane,
    state::{
        dialog::Dialog,
        document::Document,
        export_form::ExportChoice,
        layout::{self, Layout, LayoutWishes},
        settings::Settings,
        targets::ClickTargets,
        workspace::Workspace,
    },
    workers::{bookmarker::Bookmarker, exporter::Exporter, recovery::Recovery, results::Results},
};
use crate::{
    engine::transform::kinds::Construction,
    report::line::{Line, Role, wrong},
    views::{
        base::{declaration::Slot, run_marks::RunMarks},
        state::AnyView,
        topic::Topic,
    },
};

/// What only the terminal can do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Copy(String),
    Mouse(bool),
    Redraw,
    Suspend,
    Quit,
}

pub(crate) struct App {
    pub(super) settings: Settings,
    pub(super) document: Document,
    pub(super) workspace: Workspace,
    pub(super) dialog: Dialog,
    pub(super) presentation: Presentation,
    pub(super) classroom: Classroom,
    pub(super) results: Results,
    exporter: Exporter,
    last_export: ExportChoice,
    /// `None` for a guest, and where there is no state folder.
    recovery: Option<Recovery>,
    /// The same holds for this.
    bookmarker: Option<Bookmarker>,
    /// Those that the event loop has yet to carry out.
    effects: Vec<Effect>,
    needs_drawing: bool,
    /// Drawing sets them, and has only a shared reference.
    targets: RefCell<ClickTargets>,
}

/// A pane's view, and the step that it is at.
pub(crate) struct ShownView<'a> {
    pub(crate) view: &'a Arc<AnyView>,
    /// Never past the last step.
    pub(crate) step: usize,
}

impl App {
    pub(crate) fn layout(&self) -> Layout {
        self.layout_in(self.workspace.screen())
    }

    pub(crate) fn layout_in(&self, screen: Rect) -> Layout {
        let caption_rows = self.caption_lines(screen).len();
        let wishes = LayoutWishes {
            focus: self.workspace.focus(),
            active: self.workspace.active(),
            is_zoomed: self.workspace.is_zoomed(),
            caption_rows: caption_rows as u16,
            editor: layout::room_of_editor(self.document.editor().lines()),
            views: Slot::ALL.map(|slot| self.results.room(slot)),
            popup: self.dialog.overlay().and_then(|overlay| overlay.wish(self.workspace.focus())),
        };
        Layout::new(screen, wishes)
    }

    pub(crate) fn shows_steps_to_normal_form(&self) -> bool {
        let is_in_sight = self.layout().area(Pane::View(Slot::Log)).is_some();
        is_in_sight && self.workspace.topic(Slot::Log) == Topic::construction(Construction::Cnf)
    }

    /// A caption gets a third of the screen at most.
    pub(crate) fn caption_lines(&self, screen: Rect) -> Vec<Line> {
        self.presentation.caption_lines(screen.width, usize::from(screen.height) / 3, self.settings.look())
    }

    /// Whether the screen has nothing but a text, so that the word and the other panes would only distract.
    pub(crate) fn shows_text_alone(&self) -> bool {
        let is_slide = self.workspace.focus() != Pane::Editor && self.workspace.active_topic() == Topic::slide();
        is_slide && self.workspace.is_zoomed() && !self.workspace.is_editing()
    }

    /// `None` until a view has been built for the pane's present topic and state. It may be one of an older text.
    pub(crate) fn view(&self, slot: Slot) -> Option<ShownView<'_>> {
        if self.results.valid().is_none() && !self.workspace.topic(slot).profile().is_task {
            return None;
        }
        let (request, view) = self.results.view(slot).latest()?;
        let view = &view.as_ref().ok()?.view;
        let place = self.workspace.place(slot);
        let is_wanted = request.topic == self.workspace.topic(slot) && request.state == place.state;
        is_wanted.then(|| ShownView { view, step: place.step.min(view.last_step()) })
    }

    /// As [`Self::view`], but not one that is about to be replaced.
    fn settled_view(&self, slot: Slot) -> Option<ShownView<'_>> {
        self.view(slot).filter(|_| !self.results.view(slot).is_running())
    }

    /// Where the stepper is. Like any view, it may be one of an older text.
    pub(crate) fn run_marks(&self) -> Option<RunMarks> {
        let ShownView { view, step } = self.view(Slot::Stepper)?;
        view.run_marks(step, self.workspace.place(Slot::Stepper).choice)
    }

    pub(crate) fn active_view(&self) -> Option<ShownView<'_>> {
        self.view(self.workspace.active())
    }

    /// The pane that the keys for steps go to. A view of the run without steps of its own hands them to the stepper.
    pub(crate) fn stepped_slot(&self) -> Slot {
        let has_own_steps = self.active_view().is_some_and(|shown| shown.view.last_step() > 0);
        let hands_on = self.workspace.active_topic().profile().shows_run && !has_own_steps;
        if hands_on { Slot::Stepper } else { self.workspace.active() }
    }

    /// Whether something that is shown is still being worked out.
    #[cfg(test)]
    pub(crate) fn is_busy(&self) -> bool {
        self.results.busy_for().is_some() || self.has_awaited_work()
    }

    /// Whether some work is running that a frame should wait a moment for.
    pub(crate) fn has_awaited_work(&self) -> bool {
        self.results.awaited_for().is_some() || self.exporter.is_running() || self.classroom.is_fetching()
    }

    /// Whether an export, the shared state or a bookmark is still on its way to the disk.
    pub(crate) fn is_writing(&self) -> bool {
        self.exporter.is_running()
            || self.classroom.is_publishing()
            || self.bookmarker.as_ref().is_some_and(Bookmarker::is_writing)
    }

    pub(crate) fn needs_drawing(&self) -> bool {
        self.needs_drawing
    }

    pub(crate) fn note_drawn(&mut self) {
        self.needs_drawing = false;
    }

    pub(crate) fn effects(&self) -> &[Effect] {
        &self.effects
    }

    pub(crate) fn take_effects(&mut self) -> Vec<Effect> {
        mem::take(&mut self.effects)
    }

    fn say(&mut self, message: Line) {
        self.dialog.set_message(Some(message));
        self.needs_drawing = true;
    }

    fn confirm(&mut self, message: Line) {
        self.say(say!("{} {}", Line::styled("✓", Role::Good), message));
    }

    fn complain(&mut self, why: impl fmt::Display) {
        self.say(wrong(Line::verbatim(&why.to_string())));
    }
}

fn path_line(path: &Path) -> Line {
    Line::verbatim(&path.display().to_string())
}
