//! Keeping unsaved text for the next start, and offering that of an earlier run.

use std::{io, path::Path};

use super::App;
use crate::{
    report::line::Line,
    store::{opened::OpenedText, recovery::Unsaved},
    tui::{state::overlay::Question, workers::recovery::Recovery},
};

impl App {
    pub(crate) fn keep_unsaved(&mut self) {
        let Some(recovery) = &mut self.recovery else { return };
        if let Some(why) = recovery.keep(self.document.unsaved()) {
            self.complain(why);
        }
    }

    /// Writes the recovery file for the last time. Returns `None` if no text had to be kept, or none can be.
    pub(crate) fn close_recovery(&self, unsaved: Option<Unsaved>) -> Option<io::Result<()>> {
        let written = self.recovery.as_ref()?.close(unsaved.as_ref());
        unsaved.map(|_| written)
    }

    /// Once no text is left to ask about, the question is where to go on in the lesson.
    pub(super) fn offer_recovery(&mut self) {
        let Some(unsaved) = self.recovery.as_mut().and_then(Recovery::offer) else { return self.offer_scene_left() };
        let last = unsaved.text.lines().rfind(|line| !line.trim().is_empty()).unwrap_or_default();
        let last = Line::verbatim(&last.chars().take(60).collect::<String>());
        let text =
            say!("keller ended with unsaved text in {}, whose last line is: {}", Line::verbatim(&unsaved.name), last);
        self.dialog.ask(Question::Restore, text);
    }

    /// Several texts may have been left behind, so the next one is offered.
    pub(super) fn discard_offered(&mut self) {
        if let Some(recovery) = &mut self.recovery {
            recovery.discard_offered();
        }
        self.offer_recovery();
    }

    pub(super) fn restore_offered(&mut self) {
        let Some(unsaved) = self.recovery.as_mut().and_then(Recovery::take_offered) else { return };
        let lesson_note = self.presentation.lesson().map(|_| " The lesson is closed; :lesson opens one.");
        self.classroom.detach();
        let style = self.settings.look().style();
        let on_disk = unsaved.path.as_ref().and_then(|path| OpenedText::from_file(Path::new(path), style).ok());
        self.load(match on_disk {
            Some(opened) => opened.known_as_of(unsaved.stamp.as_deref()),
            None => OpenedText::loose(&unsaved.name, ""),
        });
        self.document.editor_mut().replace(&unsaved.text);
        self.document.word_field_mut().replace(&unsaved.word);
        self.say(say!("The text is back, and still unsaved.{}", lesson_note));
    }
}
