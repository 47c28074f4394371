//! Opening and saving, without ever dropping text unasked.

use std::path::Path;

use super::{App, Effect, path_line};
use crate::{
    engine::model::Model,
    notation::jflap,
    report::{line::Line, write::Format},
    store::{
        examples, file,
        lesson::Lesson,
        opened::{OpenError, OpenedText},
        templates::Template,
    },
    tui::state::{
        buffer::Buffer,
        overlay::{Menu, Pending, Purpose, Question},
        workspace::{Changed, Mode},
    },
};

const UNTITLED: &str = "untitled";

impl App {
    /// Replaces the text, whether it is saved or not. That ends a lesson, whose next scene would replace it again.
    pub(super) fn load(&mut self, opened: OpenedText) {
        self.dialog.set_message(opened.note.as_deref().map(Line::verbatim));
        self.presentation.end_lesson();
        self.document.open(opened);
        self.workspace.restart_views();
        self.results.forget_model();
    }

    /// Goes on to what is pending, but first asks about unsaved text.
    pub(super) fn protect_text(&mut self, pending: Pending) {
        let name = Line::verbatim(self.document.name());
        if !self.document.is_unsaved() {
            self.proceed(pending);
        } else if self.settings.guest {
            let text = say!("{} has unsaved changes, and a guest cannot save. Discard them?", name);
            self.dialog.ask(Question::Discard(pending), text);
        } else {
            self.dialog.ask(Question::SaveFirst(pending), say!("{} has unsaved changes. Save them first?", name));
        }
    }

    /// `address` is a typed path, or the address of an example.
    pub(super) fn open_address(&self, address: &str) -> Result<OpenedText, OpenError> {
        let style = self.settings.look().style();
        match examples::by_address(address) {
            Some(example) => Ok(OpenedText::example(example?, style.ascii)),
            None if self.settings.guest => Err(OpenError::NotForGuests),
            None => OpenedText::from_file(&file::expanded(address), style),
        }
    }

    pub(super) fn proceed(&mut self, pending: Pending) {
        match pending {
            Pending::Stay => {}
            Pending::Quit => self.effects.push(Effect::Quit),
            Pending::Lesson(name) => self.open_lesson(&name),
            Pending::Scene(index) => {
                self.document.give_up_edits();
                self.go_to_scene(index);
            }
            Pending::Rejoin => {
                self.load(OpenedText::loose(self.document.name(), &self.document.opened().saved));
                self.classroom.attach();
            }
            Pending::New => {
                self.load(OpenedText::loose(UNTITLED, ""));
                self.document.set_word("");
                self.workspace.edit_model();
                self.open_menu(Menu::Templates);
            }
            Pending::Open(address) => match self.open_address(&address) {
                Ok(opened) => {
                    self.load(opened);
                    self.workspace.set_mode(Mode::Navigate);
                }
                Err(why) => self.complain(why),
            },
        }
    }

    pub(super) fn start_from(&mut self, template: Template) {
        self.load(OpenedText::loose(UNTITLED, template.text));
        self.document.editor_mut().go_to_end();
        self.document.set_word(template.word);
        self.say("Change this model, or press Ctrl-A and type your own over it.".into());
    }

    fn open_lesson(&mut self, name: &str) {
        let found = if self.settings.guest { Lesson::find_for_guest(name) } else { Lesson::find(name) };
        match found {
            Ok(lesson) => {
                self.load(OpenedText::loose("lesson", ""));
                self.present(lesson, None);
                self.offer_scene_left();
            }
            Err(why) => self.complain(why),
        }
    }

    pub(super) fn save(&mut self, pending: Pending) {
        let Some(path) = self.document.opened().path.clone() else { return self.ask_for_name(pending) };
        let name = Line::verbatim(self.document.name());
        if self.document.opened().changed_on_disk() {
            let text = say!("{} has changed on disk since it was opened. Overwrite it?", name);
            self.dialog.ask(Question::SaveOver(path, pending), text);
        } else if self.document.is_generated() && self.document.is_unsaved() {
            let text = say!(
                "The editor holds a result that keller has made, not your text of {}. Overwrite your text with it?",
                name
            );
            self.dialog.ask(Question::SaveOver(path, pending), text);
        } else {
            self.write_to(&path, pending);
        }
    }

    pub(super) fn ask_for_name(&mut self, pending: Pending) {
        let extension = match self.results.valid().map(|valid| valid.cached.model()) {
            Some(Model::Pda(_)) => "pda",
            Some(Model::Fa(_)) => "fa",
            Some(Model::Regex(_)) => "re",
            Some(Model::Set(_)) => "set",
            Some(Model::Grammar(_)) | None => "cfg",
        };
        let stem = self.document.opened().stem();
        let name = match &self.document.opened().path {
            Some(path) if self.document.is_generated() => {
                path.with_file_name(format!("{stem}-result.{extension}")).display().to_string()
            }
            Some(path) => path.display().to_string(),
            None => format!("{stem}.{extension}"),
        };
        self.dialog.prompt(Purpose::SaveAs(pending), "Save as".into(), Buffer::suggesting(&name));
    }

    pub(super) fn save_as(&mut self, path: &Path, pending: Pending) {
        let format = match Format::for_path(path) {
            Ok(format) => format,
            Err(foreign) => return self.complain(format!("Nothing was saved: {foreign}")),
        };
        let is_jflap = format == Format::Jff || file::read_regular(path).is_ok_and(|old| jflap::is_xml(&old.text));
        if is_jflap {
            self.complain("Text is never saved into a JFLAP file. Choose another name, or export with x as .jff.");
        } else if file::exists(path) {
            let text = say!("{} exists already. Overwrite it?", path_line(path));
            self.dialog.ask(Question::SaveOver(path.into(), pending), text);
        } else {
            self.write_to(path, pending);
        }
    }

    pub(super) fn write_to(&mut self, path: &Path, pending: Pending) {
        if let Err(why) = self.document.save(path) {
            return self.complain(why);
        }
        self.confirm(say!("Saved {}.", path_line(path)));
        // Text that went to a device still counts as unsaved.
        if !self.document.is_unsaved() {
            self.proceed(pending);
        }
    }

    /// Follows the user's own editor, as long as there are no edits here to lose.
    pub(crate) fn reload_if_changed(&mut self) {
        let Some(path) = &self.document.opened().path else { return };
        if !self.document.opened().changed_on_disk() || self.document.is_unsaved() {
            return;
        }
        match OpenedText::from_file(path, self.settings.look().style()) {
            Ok(opened) => {
                let cursor = self.document.editor().cursor();
                self.document.replace(opened);
                self.document.editor_mut().go_to(cursor);
                self.workspace.forget_choices(Changed::Model);
                self.say(say!("{} changed on disk, and was read again.", Line::verbatim(self.document.name())));
            }
            Err(why) => {
                // What is on disk is no longer this text, so saving has to ask for a name.
                self.document.forget_path();
                self.complain(why);
            }
        }
    }
}
