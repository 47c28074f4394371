//! What the explorer starts with, and what it does for unsaved text at its start and its end.

use std::{
    path::{Path, PathBuf},
    sync::mpsc::Sender,
};

use super::App;
use crate::{
    report::line::Line,
    store::{config, lesson::Lesson, opened::OpenedText, recovery::Unsaved, shared_state::ShareError},
    tui::{
        classroom::sharing::{Follower, Sharer},
        input::event::Event,
        state::{
            overlay::{Menu, Question},
            settings::Settings,
        },
        workers::recovery::Recovery,
    },
    views::{base::declaration::Dependency, topic::Topic},
};

pub(crate) struct Start {
    pub(crate) settings: Settings,
    pub(crate) opened: OpenedText,
    pub(crate) word: Option<String>,
    pub(crate) view: Option<Topic>,
    pub(crate) lesson: Option<Lesson>,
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
        let state = start.state.filter(|_| !start.settings.guest);
        let mut app = Self::new(start.settings, start.opened, start.word.as_deref(), events);
        match start.view {
            Some(topic) if topic.depends_on(Dependency::SecondModel) => app.open_menu(Menu::Second(topic)),
            Some(topic) if topic.depends_on(Dependency::Files) && app.settings.guest => {
                return Err(StartError::GuestReadsFiles);
            }
            Some(topic) => app.show(topic),
            None => {}
        }
        start.lesson.into_iter().for_each(|lesson| app.present(lesson));
        app.sharer = start.share.map(|path| Sharer::new(path, &app.scene(), events)).transpose()?;
        app.follower = start.follow.map(|path| Follower::new(&path, events));
        app.welcomes = start.is_bare && state.as_deref().is_some_and(config::claim_first_start);
        app.recovery = state.map(|state| Recovery::new(&state, events));
        app.offer_recovery();
        Ok(app)
    }

    pub(crate) fn unsaved(&self) -> Option<Unsaved> {
        let (name, path, stamp) = (self.opened.name.clone(), self.opened.path.as_deref(), self.opened.stamp_text());
        // Once restored, a generated text would be saved over its file unasked.
        let path = path.filter(|_| !self.editor.is_generated);
        let path = || std::path::absolute(path?).ok()?.to_str().map(String::from);
        self.is_unsaved().then(|| Unsaved {
            version: 1,
            name,
            path: path(),
            stamp,
            word: self.word_field.text().clone(),
            text: self.editor.text().clone(),
        })
    }

    pub(crate) fn keep_unsaved(&mut self) {
        let unsaved = self.unsaved();
        if let Some(why) = self.recovery.as_mut().and_then(|recovery| recovery.keep(unsaved)) {
            self.complain(why);
        }
    }

    fn offer_recovery(&mut self) {
        if let Some(unsaved) = self.recovery.as_mut().and_then(Recovery::offer).cloned() {
            let last = unsaved.text.lines().rfind(|line| !line.trim().is_empty()).unwrap_or_default();
            let last = Line::verbatim(&last.chars().take(60).collect::<String>());
            self.ask(
                Question::Restore,
                say!(
                    "keller ended with unsaved text in {}, whose last line is: {}",
                    Line::verbatim(&unsaved.name),
                    last
                ),
            );
        }
    }

    pub(crate) fn restore(&mut self, yes: bool) {
        let Some(recovery) = &mut self.recovery else { return };
        if !yes {
            recovery.discard_offered();
            return self.offer_recovery();
        }
        let Some(unsaved) = recovery.take_offered() else { return };
        let has_left = self.lesson.is_some().then_some(" The lesson is closed; :lesson opens one.");
        if let Some(follower) = &mut self.follower {
            follower.is_attached = false;
        }
        let file = unsaved
            .path
            .as_ref()
            .and_then(|path| OpenedText::from_file(Path::new(path), self.settings.look().style()).ok());
        self.load(file.map_or_else(
            || OpenedText::loose(&unsaved.name, ""),
            |opened| opened.known_as_of(unsaved.stamp.as_deref()),
        ));
        self.editor.replace(&unsaved.text);
        self.word_field.replace(&unsaved.word);

        self.say(say!("The text is back, and still unsaved.{}", has_left));
    }
}
