//! The explorer's state.

pub(crate) mod actions;
pub(crate) mod diagnostics;
pub(crate) mod export;
pub(crate) mod files;
pub(crate) mod menus;
pub(crate) mod presenting;
pub(crate) mod second;
pub(crate) mod start;

use std::{
    cell::Cell,
    fmt,
    path::PathBuf,
    sync::{Arc, mpsc::Sender},
    time::{Duration, Instant},
};

use ratatui::layout::Rect;

use super::{
    classroom::sharing::{Follower, Sharer},
    input::event::{Event, Key},
    pane::Pane,
    state::{
        buffer::Buffer,
        layout::{Layout, Viewport},
        overlay::Overlay,
        settings::Settings,
    },
    workers::{
        job::Job,
        recovery::Recovery,
        request::Request,
        results::{Jobs, Same, Shared, ValidModel},
    },
};
use crate::{
    engine::symbols::Word,
    report::{
        cached_model::CachedModel,
        line::{Line, Role},
        write::Written,
    },
    store::{examples::suggested_word, lesson::Lesson, opened::OpenedText},
    views::{
        base::{
            declaration::{Dependency, Slot},
            place::{LAST_STEP, Place},
        },
        state::ViewState,
        topic::Topic,
    },
};

/// After this long, a job shows its progress, and keys no longer wait for it.
pub(crate) const SLOW: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Navigate,
    EditModel,
    EditWord,
}

/// What only the terminal can do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Copy(String),
    Mouse(bool),
    Redraw,
    Suspend,
    Quit,
}

pub(crate) struct ViewPane {
    pub(crate) topic: Topic,
    pub(crate) place: Place<ViewState>,
    pub(crate) viewport: Cell<Viewport>,
}

impl ViewPane {
    pub(crate) fn new(topic: Topic) -> Self {
        Self { topic, place: topic.first_place(), viewport: Cell::default() }
    }
}

/// The other model of a construction or a comparison.
pub(crate) struct Second {
    pub(crate) name: String,
    pub(crate) text: Arc<str>,
    /// The view to show as soon as the text has proved to be a model.
    pub(crate) opens: Option<Topic>,
    /// Whether the user has yet to be told of its error or its first warning.
    pub(crate) is_new: bool,
}

pub(crate) struct App {
    pub(crate) settings: Settings,
    pub(crate) opened: OpenedText,
    pub(crate) editor: Buffer,
    pub(crate) editor_viewport: Cell<Viewport>,
    pub(crate) word_field: Buffer,
    pub(crate) second: Option<Second>,
    pub(crate) panes: [ViewPane; 3],

    pub(crate) screen: Rect,
    pub(crate) mode: Mode,
    pub(crate) focus: Pane,
    /// The view that was focused last.
    pub(crate) beside: Slot,
    pub(crate) is_zoomed: bool,
    pub(crate) overlay: Option<Overlay>,
    /// What the last key, an Esc, has left: it comes back if that was no real Esc.
    pub(crate) escaped: Option<(Mode, bool, Option<Overlay>)>,
    /// Stays until the next key.
    pub(crate) message: Option<Line>,
    /// When playing, the time of the next step.
    pub(crate) next_step: Option<Instant>,
    pub(crate) pace: Duration,
    pub(crate) cut_text: String,

    /// With the index of the present scene.
    pub(crate) lesson: Option<(Arc<Lesson>, usize)>,
    pub(crate) caption: String,
    /// The last one that a scene was added to.
    pub(crate) lesson_file: String,
    /// Set when a scene has changed the text, since it brings the choices that fit that text.
    pub(crate) keeps_choices: bool,
    /// Until the first key of the first start.
    pub(crate) welcomes: bool,
    pub(crate) last_keys: Vec<Key>,
    pub(crate) sharer: Option<Sharer>,
    pub(crate) follower: Option<Follower>,
    pub(crate) recovery: Option<Recovery>,

    pub(crate) jobs: Jobs,
    /// Keyed by a serial number and the file to write; without a file it is a copy.
    pub(crate) export: Job<(u64, Option<PathBuf>), Result<Written, Line>>,
    pub(crate) exports: u64,
    /// The last text that was a model.
    pub(crate) valid: Option<Arc<ValidModel>>,
    pub(crate) word: Arc<Word>,
    word_is_from: Option<(Same<CachedModel>, Same<str>)>,

    pub(crate) effects: Vec<Effect>,
    pub(crate) needs_drawing: bool,
}

impl App {
    pub(crate) fn new(settings: Settings, opened: OpenedText, word: Option<&str>, events: &Sender<Event>) -> Self {
        let beside = if word.is_some() { Slot::Table } else { Slot::Log };
        let mut app = Self {
            settings,
            opened: opened.clone(),
            editor: Buffer::field(""),
            editor_viewport: Cell::default(),
            word_field: Buffer::field(""),
            second: None,
            panes: Slot::ALL.map(|slot| ViewPane::new(Topic::first_in(slot))),
            screen: Rect::default(),
            mode: Mode::Navigate,
            focus: Pane::View(beside),
            beside,
            is_zoomed: false,
            overlay: None,
            escaped: None,
            message: None,
            next_step: None,
            pace: Duration::from_millis(800),
            cut_text: String::new(),
            lesson: None,
            caption: String::new(),
            lesson_file: "lesson.toml".into(),
            keeps_choices: false,
            welcomes: false,
            last_keys: Vec::new(),
            sharer: None,
            follower: None,
            recovery: None,

            jobs: Jobs::new(events),
            export: Job::new(events),
            exports: 0,
            valid: None,
            word: Arc::default(),
            word_is_from: None,
            effects: Vec::new(),
            needs_drawing: true,
        };
        app.load(opened);
        word.into_iter().for_each(|word| app.word_field = Buffer::field(word));
        app
    }

    /// Replaces the text, whether it is saved or not. That ends a lesson, whose next scene would replace it again.
    pub(crate) fn load(&mut self, mut opened: OpenedText) {
        self.end_lesson();
        self.editor = Buffer::lines_of(&opened.saved, self.settings.capacity());
        suggested_word(&opened.saved).into_iter().for_each(|word| self.word_field.replace(word));
        self.message = opened.note.take().map(|note| Line::verbatim(&note));
        self.panes
            .iter_mut()
            .filter(|pane| !pane.topic.profile().outlasts_model)
            .for_each(|pane| *pane = ViewPane::new(pane.topic));
        (self.opened, self.editor_viewport, self.valid) = (opened, Cell::default(), None);
    }

    pub(crate) fn is_unsaved(&self) -> bool {
        *self.editor.text() != self.opened.saved
    }

    pub(crate) fn is_editing(&self) -> bool {
        self.mode != Mode::Navigate
    }

    pub(crate) fn pane(&self, slot: Slot) -> &ViewPane {
        &self.panes[slot as usize]
    }

    pub(crate) fn pane_mut(&mut self, slot: Slot) -> &mut ViewPane {
        &mut self.panes[slot as usize]
    }

    pub(crate) fn layout(&self) -> Layout {
        self.layout_in(self.screen)
    }

    pub(crate) fn layout_in(&self, screen: Rect) -> Layout {
        let rows = self.caption_lines(screen.width).len().min(usize::from(screen.height) / 5);
        Layout::new(screen, self.focus, self.beside, self.is_zoomed, rows as u16)
    }

    /// What stands between the panes and the hints.
    pub(crate) fn caption_lines(&self, width: u16) -> Vec<Line> {
        let look = self.settings.look();
        let text = match (&self.lesson, self.caption.as_str()) {
            _ if self.welcomes => {
                say!("New to keller? Type {} and Enter for a tour of two minutes.", Line::styled(":tour", Role::Strong))
            }
            (_, "") => return Vec::new(),
            (lesson, caption) => {
                let number = lesson.as_ref().map(|(lesson, index)| {
                    Line::styled(&format!("{}/{} ", index + 1, lesson.scenes.len()), Role::Strong)
                });
                say!(
                    "{}{}",
                    number,
                    caption
                        .split_whitespace()
                        .take(200)
                        .collect::<Vec<_>>()
                        .join(" ")
                        .chars()
                        .take(2000)
                        .collect::<String>()
                )
            }
        };
        look.apply(text).wrap(usize::from(width).saturating_sub(2).max(1))
    }

    pub(crate) fn set_focus(&mut self, pane: Pane) {
        (self.focus, self.next_step) = (pane, None);
        if let Pane::View(slot) = pane {
            self.beside = slot;
        }
    }

    pub(crate) fn show(&mut self, topic: Topic) {
        for topic in topic.companions().chain([topic]) {
            *self.pane_mut(topic.slot()) = ViewPane::new(topic);
        }
        self.set_focus(Pane::View(topic.slot()));
    }

    /// After a change of the model or the word, the choices made for the old one mean nothing.
    pub(crate) fn forget_choices(&mut self, of_word: bool) {
        for pane in self.panes.iter_mut().filter(|pane| {
            !pane.topic.profile().outlasts_model && (!of_word || pane.topic.depends_on(Dependency::Word))
        }) {
            // A result is shown whole again, and a process stays at its step.
            let step = if pane.topic.first_place().step == LAST_STEP { LAST_STEP } else { pane.place.step };
            pane.place = Place { step, ..pane.topic.first_place() };
            pane.viewport.set(pane.viewport.get().following());
        }
    }

    pub(crate) fn say(&mut self, message: Line) {
        (self.message, self.needs_drawing) = (Some(message), true);
    }

    pub(crate) fn complain(&mut self, why: impl fmt::Display) {
        self.say(say!("{} {}", Line::styled("✗", Role::Bad), Line::verbatim(&why.to_string())));
    }

    /// Whether the panes show an older text, because the present one has an error.
    pub(crate) fn has_error(&self) -> bool {
        self.jobs.last_read().is_some_and(|read| read.result.is_err())
    }

    /// A pane's view and its step, unless that was built for another topic or other choices.
    pub(crate) fn view(&self, slot: Slot) -> Option<(&Shared, usize)> {
        let (pane, (request, view)) = (self.pane(slot), self.jobs.view(slot).latest()?);
        let view = view
            .as_ref()
            .ok()
            .filter(|_| self.valid.is_some() && request.topic == pane.topic && request.state == pane.place.state)?;
        Some((view, pane.place.step.min(view.last_step())))
    }

    /// For how much longer a key that needs the focused view should wait for it.
    pub(crate) fn patience(&self) -> Option<Duration> {
        let running =
            self.jobs.read.progress().or(self.jobs.second.progress()).or(self.jobs.view(self.beside).progress())?;
        SLOW.checked_sub(running.age)
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.jobs.busy_for().is_some()
            || self.export.is_running()
            || self.follower.as_ref().is_some_and(Follower::is_busy)
    }

    /// Whether an export or the shared state is still on its way to the disk.
    pub(crate) fn is_writing(&self) -> bool {
        self.export.is_running() || self.sharer.as_ref().is_some_and(Sharer::is_busy)
    }

    /// Takes in finished work, and starts what the present state needs.
    pub(crate) fn sync(&mut self) {
        self.needs_drawing |= self.jobs.collect();
        self.sync_second();
        self.jobs.want_text(self.editor.text(), self.reference_alphabet(), &self.settings);
        if self.jobs.read.is_running() {
            return;
        }
        if let Some(Ok(valid)) = self.jobs.last_read().map(|read| &read.result) {
            self.valid = Some(valid.clone());
        }
        let Some(cached) = self.valid.as_ref().map(|valid| valid.cached.clone()) else { return };
        let origin = Some((Same(cached.clone()), Same(self.word_field.text().clone())));
        if self.word_is_from != origin {
            (self.word, self.word_is_from) = (Arc::new(cached.reader.read(self.word_field.text())), origin);
        }
        let layout = self.layout();
        for (pane, slot) in self.panes.iter().zip(Slot::ALL) {
            let request = Request {
                topic: pane.topic,
                cached: cached.clone(),
                second: self
                    .loaded_second()
                    .filter(|_| pane.topic.depends_on(Dependency::SecondModel))
                    .map(|valid| valid.cached.clone()),
                word: if pane.topic.depends_on(Dependency::Word) { self.word.clone() } else { Arc::default() },
                state: pane.place.state.clone(),
                look: self.settings.look(),
                accept: self.settings.accept,
            };
            let is_needed = layout.area(Pane::View(slot)).is_some() || slot == self.beside;
            let is_ready = !(pane.topic.depends_on(Dependency::SecondModel) && self.is_loading_second());
            self.jobs.want_view(slot, (is_needed && is_ready).then_some(request), &self.settings);
        }
        self.jobs.want_summary(&cached, &self.word, &self.settings);
        match self.view(Slot::Stepper).filter(|_| !self.jobs.view(Slot::Stepper).is_running()) {
            Some((view, step)) => self.jobs.want_prospects(view.clone(), step, &self.settings),
            None => self.jobs.prospects.cancel(),
        }
    }
}
