//! Opening and saving, without ever dropping text unasked.

use std::path::Path;

use super::{App, Effect, Mode};
use crate::{
    engine::model::Model,
    notation::jflap,
    report::{
        line::{Line, Role},
        write::Format,
    },
    store::{
        encoding::Decoded,
        examples, file,
        lesson::Lesson,
        opened::{OpenError, OpenedText},
    },
    tui::{
        classroom::sharing::Follower,
        state::{
            buffer::Buffer,
            overlay::{Overlay, Pending, Purpose, Question},
        },
    },
};

impl App {
    pub(crate) fn ask(&mut self, question: Question, text: Line) {
        self.overlay = Some(Overlay::Question(question, text));
    }

    /// Goes on to `next`, but first asks about unsaved text.
    pub(crate) fn protect_text(&mut self, next: Pending) {
        let name = Line::verbatim(&self.opened.name);
        match (self.is_unsaved(), self.settings.guest) {
            (false, _) => self.proceed(next),
            (true, false) => {
                self.ask(Question::SaveFirst(next), say!("{} has unsaved changes. Save them first?", name))
            }
            (true, true) => self.ask(
                Question::Discard(next),
                say!("{} has unsaved changes, and a guest cannot save. Discard them?", name),
            ),
        }
    }

    pub(crate) fn answer(&mut self, question: Question, yes: bool) {
        match (question, yes) {
            (Question::SaveFirst(next), true) => self.save(next),
            (Question::SaveFirst(next), false) | (Question::Discard(next), true) => self.proceed(next),
            (Question::SaveOver(path, next), true) => self.write_to(&path, next),
            (Question::SaveOver(_, next), false) => self.ask_for_name(next),
            (Question::ExportOver(path, format), true) => self.start_export(Some(path), format),
            (Question::ExportOver(..), false) => self.ask_for_export(),
            (Question::Discard(_), false) => {}
            (Question::Restore, _) => self.restore(yes),
        }
    }

    pub(crate) fn read_source(&self, address: &str) -> Result<OpenedText, OpenError> {
        let style = self.settings.look().style();
        match examples::by_address(address) {
            Some(example) => Ok(OpenedText::example(example?, style.ascii)),
            None if self.settings.guest => Err(OpenError::NotForGuests),
            None => OpenedText::from_file(&file::expanded(address), style),
        }
    }

    fn proceed(&mut self, next: Pending) {
        match next {
            Pending::Stay => {}
            Pending::Quit => self.effects.push(Effect::Quit),
            Pending::Lesson(name) => match Lesson::find(&name, self.settings.guest) {
                Ok(lesson) => {
                    self.load(OpenedText::loose("lesson", ""));
                    self.present(lesson);
                }
                Err(why) => self.complain(why),
            },
            Pending::Scene(index) => {
                // The user has been asked, so the old text no longer counts as unsaved work.
                self.opened = OpenedText::loose(&self.opened.name, self.editor.text());
                self.go_to_scene(index);
            }
            Pending::Rejoin => {
                self.load(OpenedText::loose(&self.opened.name, &self.opened.saved));
                self.follower.iter_mut().for_each(Follower::attach);
            }
            Pending::New => {
                self.load(OpenedText::loose("untitled", ""));
                self.edit_model();
            }
            Pending::Open(address) => match self.read_source(&address) {
                Ok(opened) => {
                    self.load(opened);
                    self.mode = Mode::Navigate;
                }
                Err(why) => self.complain(why),
            },
        }
    }

    pub(crate) fn save(&mut self, next: Pending) {
        match self.opened.path.clone() {
            None => self.ask_for_name(next),
            Some(path) if self.opened.changed_on_disk() => {
                let text = say!(
                    "{} has changed on disk since it was opened. Overwrite it?",
                    Line::verbatim(&self.opened.name)
                );
                self.ask(Question::SaveOver(path, next), text);
            }
            Some(path) if self.editor.is_generated && self.is_unsaved() => {
                let text = say!(
                    "The editor holds a result that keller has made, not your text of {}. Overwrite your text with it?",
                    Line::verbatim(&self.opened.name)
                );
                self.ask(Question::SaveOver(path, next), text);
            }
            Some(path) => self.write_to(&path, next),
        }
    }

    pub(crate) fn ask_for_name(&mut self, next: Pending) {
        let extension = match self.valid.as_ref().map(|valid| valid.cached.model()) {
            Some(Model::Pda(_)) => "pda",
            Some(Model::Fa(_)) => "fa",
            Some(Model::Regex(_)) => "re",
            Some(Model::Grammar(_)) | None => "cfg",
        };
        let name = match &self.opened.path {
            Some(path) if self.editor.is_generated => {
                path.with_file_name(format!("{}-result.{extension}", self.opened.stem())).display().to_string()
            }
            Some(path) => path.display().to_string(),
            None => format!("{}.{extension}", self.opened.stem()),
        };
        self.overlay = Some(Overlay::prompt(Purpose::SaveAs(next), "Save as".into(), Buffer::suggesting(&name)));
    }

    pub(crate) fn save_as(&mut self, path: &Path, next: Pending) {
        let format = match Format::of_path(path) {
            Ok(format) => format,
            Err(foreign) => return self.complain(format!("Nothing was saved: {foreign}")),
        };
        let is_jflap =
            format == Format::Jff || file::read_regular(path).is_ok_and(|Decoded { text, .. }| jflap::is_xml(&text));
        if is_jflap {
            self.complain("Text is never saved into a JFLAP file. Choose another name, or export with x as .jff.");
        } else if path.exists() {
            self.ask(
                Question::SaveOver(path.into(), next),
                say!("{} exists already. Overwrite it?", Line::verbatim(&path.display().to_string())),
            );
        } else {
            self.write_to(path, next);
        }
    }

    fn write_to(&mut self, path: &Path, next: Pending) {
        match self.opened.save(path, self.editor.text()) {
            Ok(()) => {
                self.say(say!(
                    "{} Saved {}.",
                    Line::styled("✓", Role::Good),
                    Line::verbatim(&path.display().to_string())
                ));
                if !self.is_unsaved() {
                    self.editor.is_generated = false;
                    self.proceed(next);
                }
            }
            Err(why) => self.complain(why),
        }
    }

    /// Follows the user's own editor, as long as there are no edits here to lose.
    pub(crate) fn reload_if_changed(&mut self) {
        let Some(path) = self.opened.path.clone().filter(|_| self.opened.changed_on_disk() && !self.is_unsaved())
        else {
            return;
        };
        match OpenedText::from_file(&path, self.settings.look().style()) {
            Ok(opened) => {
                let cursor = self.editor.cursor();
                self.editor.replace(&opened.saved);
                self.editor.is_generated = false;
                self.editor.go_to(cursor);
                self.opened = opened;
                self.forget_choices(false);
                self.say(say!("{} changed on disk, and was read again.", Line::verbatim(&self.opened.name)));
            }
            Err(why) => {
                // What is on disk is no longer this text, so saving has to ask for a name.
                self.opened.path = None;
                self.complain(why);
            }
        }
    }
}
