//! What the explorer starts with.

use std::{cell::RefCell, path::PathBuf, sync::mpsc::Sender};

use super::App;
use crate::{
    store::{config, lesson::Lesson, opened::OpenedText, shared_state::ShareError},
    tui::{
        classroom::{presentation::Presentation, sharing::Classroom},
        input::event::Event,
        state::{
            buffer::Buffer, dialog::Dialog, document::Document, export_form::ExportChoice, settings::Settings,
            workspace::Workspace,
        },
        workers::{bookmarker::Bookmarker, exporter::Exporter, recovery::Recovery, results::Results},
    },
    views::{
        base::declaration::{Dependency, Slot},
        topic::Topic,
    },
};

pub(crate) struct Start {
    pub(crate) settings: Settings,
    pub(crate) opened: OpenedText,
    pub(crate) word: Option<String>,
    pub(crate) view: Option<Topic>,
    pub(crate) lesson: Option<Lesson>,
    /// The index of the scene to start the lesson at.
    pub(crate) scene: Option<usize>,
    pub(crate) share: Option<PathBuf>,
    pub(crate) follow: Option<PathBuf>,
    /// The user's state folder. A guest never uses it.
    pub(crate) state: Option<PathBuf>,
    /// Whether the user has asked for nothing in particular.
    pub(crate) is_bare: bool,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum StartError {
    #[error("A guest cannot read files.")]
    GuestReadsFiles,
    #[error(transparent)]
    Share(#[from] ShareError),
}

impl App {
    pub(crate) fn start(start: Start, events: &Sender<Event>) -> Result<Self, StartError> {
        let Start { settings, opened, word, view, lesson, scene, share, follow, state, is_bare } = start;
        let state = state.filter(|_| !settings.guest);

        let mut app = Self {
            document: Document::new(settings.capacity()),
            settings,
            workspace: Workspace::new(if word.is_some() { Slot::Table } else { Slot::Log }),
            dialog: Dialog::default(),
            presentation: Presentation::new(),
            bookmarker: state.as_deref().map(|state| Bookmarker::new(state, events)),
            classroom: Classroom::default(),
            results: Results::new(events),
            exporter: Exporter::new(events),
            last_export: ExportChoice::default(),
            recovery: state.as_deref().map(|state| Recovery::new(state, events)),
            effects: Vec::new(),
            needs_drawing: true,
            targets: RefCell::default(),
        };
        app.load(opened);
        if let Some(word) = word {
            *app.document.word_field_mut() = Buffer::field(&word);
        }
        if let Some(topic) = view {
            if topic.depends_on(Dependency::Files) && app.settings.guest {
                return Err(StartError::GuestReadsFiles);
            }
            app.ask_or_show(topic);
        }
        if let Some(lesson) = lesson {
            app.present(lesson, scene);
        }
        if let Some(path) = share {
            app.classroom.start_sharing(path, &app.scene(), events)?;
        }
        if let Some(path) = follow {
            app.classroom.start_following(&path, events);
        }
        // This comes after all that can fail, so that a start which fails does not count as the first.
        if is_bare && state.as_deref().is_some_and(config::claim_first_start) {
            app.presentation.suggest_tour();
        }
        app.offer_recovery();
        Ok(app)
    }
}
