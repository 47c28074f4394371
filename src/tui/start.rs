//! What the explorer starts with, and what it does for unsaved text at its start and its end.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::mpsc::Sender,
};

use super::{
    app::App,
    event::Event,
    overlay::{Menu, Question},
    recovery::{Recovery, Unsaved},
    settings::Settings,
    sharing::{Follower, Sharer},
};
use crate::{
    report::line::Line,
    store::{lesson::Lesson, opened::OpenedText},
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

/// Whether this is the first start, which it then no longer is.
fn is_first_start(state: &Path) -> bool {
    fs::create_dir_all(state).and_then(|()| fs::File::create_new(state.join("started"))).is_ok()
}

impl App {
    pub(super) fn start(start: Start, events: &Sender<Event>) -> Result<Self, String> {
        let state = start.state.filter(|_| !start.settings.guest);
        let mut app = Self::new(start.settings, start.opened, start.word.as_deref(), events);
        match start.view {
            Some(topic) if topic.depends_on(Dependency::SecondModel) => app.open_menu(Menu::Second(topic)),
            Some(topic) if topic.depends_on(Dependency::Files) && app.settings.guest => {
                return Err("A guest cannot read files.".into());
            }
            Some(topic) => app.show(topic),
            None => {}
        }
        start.lesson.into_iter().for_each(|lesson| app.present(lesson));
        app.sharer = start.share.map(|path| Sharer::new(&path, &app.scene(), events)).transpose()?;
        app.follower = start.follow.map(|path| Follower::new(&path, events));
        app.welcomes = start.is_bare && state.as_deref().is_some_and(is_first_start);
        app.recovery = state.map(|state| Recovery::new(state.join("recovery"), events));
        app.offer_recovery();
        Ok(app)
    }

    pub(super) fn unsaved(&self) -> Option<Unsaved> {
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

    pub(super) fn keep_unsaved(&mut self) {
        let unsaved = self.unsaved();
        if let Some(why) = self.recovery.as_mut().and_then(|recovery| recovery.keep(unsaved)) {
            self.complain(&why);
        }
    }

    fn offer_recovery(&mut self) {
        self.left_behind = self.recovery.as_ref().and_then(Recovery::find);
        if let Some((_, unsaved)) = &self.left_behind {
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

    pub(super) fn restore(&mut self, yes: bool) {
        let Some((slot, unsaved)) = self.left_behind.take() else { return };
        if !yes {
            slot.discard();
            return self.offer_recovery();
        }
        let has_left = self.lesson.is_some().then_some(" The lesson is closed; :lesson opens one.");
        if let Some(follower) = &mut self.follower {
            follower.is_attached = false;
        }
        let file = unsaved
            .path
            .as_ref()
            .and_then(|path| OpenedText::of_file(Path::new(path), self.settings.look().style()).ok());
        self.load(file.map_or_else(
            || OpenedText::loose(&unsaved.name, ""),
            |opened| opened.known_as_of(unsaved.stamp.as_deref()),
        ));
        self.editor.replace(&unsaved.text);
        self.word_field.replace(&unsaved.word);
        self.recovery.iter().zip([slot]).for_each(|(recovery, slot)| recovery.adopt(slot));
        self.say(say!("The text is back, and still unsaved.{}", has_left));
    }
}
