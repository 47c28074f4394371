//! Writing the focused pane to a file or to the clipboard.

use std::{path::Path, sync::Arc};

use super::{App, Effect, ShownView, path_line};
use crate::{
    report::{
        line::{Line, counted, wrong},
        printable::Printable,
        shown_model::ShownModel,
        write::Format,
        written::Written,
    },
    store::{file, handout::LessonHandout},
    tui::{
        pane::Pane,
        state::{
            export_form::{ExportChoice, ExportForm, FormRow},
            overlay::{Overlay, Question},
        },
        terminal::clipboard::LARGEST_COPY,
        workers::exporter::{ExportTarget, Exported},
    },
    views::{
        base::{declaration::Slot, view::Printout},
        ensemble::Ensemble,
    },
};

/// The label by which an export is that of the open lesson, rather than of a pane.
const WHOLE_LESSON: &str = "all scenes";

impl App {
    fn focused_view(&self) -> Option<ShownView<'_>> {
        let Pane::View(slot) = self.workspace.focus() else { return None };
        self.settled_view(slot).filter(|_| !self.results.has_error() || self.workspace.topic(slot).profile().is_task)
    }

    fn focused_printouts(&self) -> Vec<Printout> {
        let Some(ShownView { view, .. }) = self.focused_view() else { return Vec::new() };
        let mut printouts = view.printouts();
        let topic = self.workspace.active_topic();
        if let Some(valid) = self.results.valid()
            && let Some(ensemble) = Ensemble::around(topic, &valid.cached, self.results.word(), self.settings.look())
        {
            if printouts.is_empty() {
                printouts.push(Printout { label: "only this pane", printable: view.clone() });
            }
            printouts.insert(0, Printout::new("the whole parser", ensemble));
        }
        printouts
    }

    /// The printout with this label, or else all that the focused pane has.
    fn focused_printable(&self, printout: Option<&str>) -> Option<Arc<dyn Printable>> {
        if printout == Some(WHOLE_LESSON) {
            let lesson = self.presentation.lesson()?.lesson.clone();
            return Some(Arc::new(LessonHandout::new(lesson, self.settings.course.clone(), self.settings.look())));
        }
        if self.workspace.focus() == Pane::Editor {
            let model = self.results.valid().filter(|_| !self.results.has_error())?.cached.model().clone();
            return Some(Arc::new(ShownModel { model, spacing: None, front_end: None }));
        }
        match self.focused_printouts().into_iter().find(|own| Some(own.label) == printout) {
            Some(printout) => Some(printout.printable),
            None => Some(self.focused_view()?.view.clone()),
        }
    }

    fn complain_of_no_result(&mut self) {
        self.complain("This pane has no result for the present text yet.");
    }

    /// `stem` is the start of the name of a file. Without one, the form is for a copy.
    fn open_export_form(&mut self, stem: Option<&str>) {
        if self.focused_printable(None).is_none() {
            return self.complain_of_no_result();
        }
        let labels = self.focused_printouts().iter().map(|printout| printout.label).collect();
        let content = self.focused_view().map_or("the model".into(), |shown| shown.view.title());
        let subject = format!("pane {}: {content}", self.workspace.focus().number());
        self.dialog.open(Overlay::Export(ExportForm::new(subject, labels, self.last_export, stem)));
    }

    pub(super) fn ask_for_export(&mut self) {
        let content = match self.workspace.focus() {
            Pane::Editor => "model",
            Pane::View(slot) => self.workspace.topic(slot).id(),
        };
        self.open_export_form(Some(&format!("{}-{content}", self.document.opened().stem())));
    }

    pub(super) fn ask_for_handout(&mut self) {
        if self.presentation.lesson().is_none() {
            return self.say("No lesson is open. :lesson lists them.".into());
        }
        let form = ExportForm::new("the lesson".into(), vec![WHOLE_LESSON], self.last_export, Some("handout"));
        self.dialog.open(Overlay::Export(form));
    }

    /// After the user has refused to overwrite a file.
    pub(super) fn ask_for_other_name(&mut self) {
        if self.last_export.printout == Some(WHOLE_LESSON) {
            self.ask_for_handout();
        } else {
            self.ask_for_export();
        }
        if let Some(Overlay::Export(form)) = self.dialog.overlay_mut() {
            form.row = FormRow::Name;
        }
    }

    pub(super) fn ask_for_copy(&mut self) {
        self.open_export_form(None);
    }

    pub(super) fn copy_pane(&mut self) {
        if self.workspace.focus() == Pane::View(Slot::Log) && !self.focused_printouts().is_empty() {
            self.ask_for_copy();
        } else {
            self.copy(Format::Text);
        }
    }

    pub(super) fn copy(&mut self, format: Format) {
        self.start_export(ExportTarget::Clipboard, ExportChoice { printout: None, format });
    }

    pub(super) fn submit_export(&mut self, form: &ExportForm) {
        self.last_export = form.choice();
        match form.file_name() {
            Some(name) if name.trim().is_empty() => self.say("No name was given, so nothing was written.".into()),
            Some(name) => self.export_to(&file::expanded(&name), form.choice()),
            None => self.start_export(ExportTarget::Clipboard, form.choice()),
        }
    }

    fn export_to(&mut self, path: &Path, choice: ExportChoice) {
        match Format::for_path(path) {
            Err(foreign) => self.complain(format!("Nothing was written: {foreign}")),
            Ok(_) if file::exists(path) => {
                let text = say!("{} exists already. Overwrite it?", path_line(path));
                self.dialog.ask(Question::ExportOver(path.into(), choice), text);
            }
            Ok(_) => self.start_export(ExportTarget::File(path.into()), choice),
        }
    }

    pub(super) fn start_export(&mut self, target: ExportTarget, ExportChoice { printout, format }: ExportChoice) {
        // A copy of the editor is the text as it was typed, errors and all.
        if target == ExportTarget::Clipboard && self.workspace.focus() == Pane::Editor && format == Format::Text {
            let written = Written { text: format!("{}\n", self.document.text()), notes: Vec::new() };
            return self.deliver(Exported { target, written });
        }
        match self.focused_printable(printout) {
            Some(printable) => self.exporter.start(printable, format, target, &self.settings),
            None => self.complain_of_no_result(),
        }
    }

    pub(crate) fn finish_export(&mut self) {
        match self.exporter.take_finished() {
            Some(Ok(exported)) => self.deliver(exported),
            Some(Err(why)) => self.say(wrong(why.message())),
            None => {}
        }
    }

    fn deliver(&mut self, Exported { target, written }: Exported) {
        let lines = counted(written.text.lines().count(), "line");
        let done = match target {
            ExportTarget::File(path) => say!("Wrote {} to {}.", lines, path_line(&path)),
            ExportTarget::Clipboard if written.text.len() > LARGEST_COPY => {
                return self.complain("This passes the limit of what terminals copy. Export it with x instead.");
            }
            ExportTarget::Clipboard => {
                self.effects.push(Effect::Copy(written.text));
                say!("Copied {}, if your terminal allows that (OSC 52).", lines)
            }
        };
        self.confirm(say!("{} {}", done, Line::join(written.notes, " ")));
    }

    /// For a selection, which goes to keller's own clipboard and to the terminal's.
    pub(super) fn put_on_clipboard(&mut self, text: String) {
        if text.len() > LARGEST_COPY {
            self.complain("This passes the limit of what terminals copy, so only Ctrl-V in keller can paste it.");
        } else {
            self.effects.push(Effect::Copy(text.clone()));
        }
        self.document.set_clipboard(text);
    }
}
