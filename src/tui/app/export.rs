//! Writing the focused pane to a file or to the clipboard.

use std::{path::Path, sync::Arc};

use super::{App, Effect, path_line};
use crate::{
    report::{
        line::{Line, counted, wrong},
        printable::Printable,
        shown_model::ShownModel,
        write::{Format, Written},
    },
    store::file,
    tui::{
        pane::Pane,
        state::{
            buffer::Buffer,
            overlay::{Purpose, Question},
        },
        terminal::clipboard::LARGEST_COPY,
        workers::exporter::{ExportTarget, Exported},
    },
    views::base::place::Direction,
};

/// Gives a typed name the extension of the next or the previous format.
pub(super) fn cycle_extension(name: &mut Buffer, direction: Direction) {
    let typed = name.text().clone();
    let format = Format::for_path(Path::new(&*typed)).unwrap_or_default();
    let stem = match typed.strip_suffix(&format!(".{}", format.extension())) {
        Some(stem) => stem.to_owned(),
        None => Path::new(&*typed).with_extension("").to_string_lossy().into_owned(),
    };
    let next = direction.neighbour(&Format::ALL, format);
    name.replace(&format!("{stem}.{}", next.extension()));
}

impl App {
    fn focused_printable(&self) -> Option<Arc<dyn Printable>> {
        if self.results.has_error() {
            return None;
        }
        Some(match self.workspace.focus() {
            Pane::Editor => {
                let model = self.results.valid()?.cached.model().clone();
                Arc::new(ShownModel { model, spacing: None, front_end: None })
            }
            Pane::View(slot) => self.settled_view(slot)?.view.clone(),
        })
    }

    fn complain_of_no_result(&mut self) {
        self.complain("This pane has no result for the present text yet.");
    }

    pub(super) fn ask_for_export(&mut self) {
        if self.focused_printable().is_none() {
            return self.complain_of_no_result();
        }
        let content = match self.workspace.focus() {
            Pane::Editor => "model",
            Pane::View(slot) => self.workspace.topic(slot).id(),
        };
        let name = Buffer::suggesting(&format!("{}-{content}.txt", self.document.opened().stem()));
        self.dialog.prompt(Purpose::Export, "Export to".into(), name);
    }

    pub(super) fn export_to(&mut self, path: &Path) {
        match Format::for_path(path) {
            Err(foreign) => self.complain(format!("Nothing was written: {foreign}")),
            Ok(format) if file::exists(path) => {
                let text = say!("{} exists already. Overwrite it?", path_line(path));
                self.dialog.ask(Question::ExportOver(path.into(), format), text);
            }
            Ok(format) => self.start_export(ExportTarget::File(path.into()), format),
        }
    }

    pub(super) fn start_export(&mut self, target: ExportTarget, format: Format) {
        // A copy of the editor is the text as it was typed, errors and all.
        if target == ExportTarget::Clipboard && self.workspace.focus() == Pane::Editor && format == Format::Text {
            let written = Written { text: format!("{}\n", self.document.text()), notes: Vec::new() };
            return self.deliver(Exported { target, written });
        }
        match self.focused_printable() {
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
