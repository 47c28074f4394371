//! Writing the focused pane to a file or to the clipboard.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use super::{App, Effect};
use crate::{
    engine::budget::Budget,
    report::{
        line::{Line, Role, counted},
        models::Shown,
        printable::Printable,
        write::{self, Format, Written},
    },
    store::{file, saving},
    tui::{
        pane::Pane,
        state::{
            buffer::Buffer,
            overlay::{Overlay, Purpose, Question},
        },
        terminal::clipboard::LARGEST_COPY,
    },
};

/// Gives a typed name the extension of the next or the previous format.
pub(crate) fn cycle_extension(name: &mut Buffer, forward: bool) {
    let (typed, count) = (name.text().clone(), Format::ALL.len());
    let format = Format::of_path(Path::new(&*typed)).unwrap_or_default();
    let current = Format::ALL.iter().position(|known| known.0 == format).unwrap_or(0);
    let stem = match typed.strip_suffix(&format!(".{}", Format::ALL[current].2)) {
        Some(stem) => stem.to_owned(),
        None => Path::new(&*typed).with_extension("").to_string_lossy().into_owned(),
    };
    name.replace(&format!("{stem}.{}", Format::ALL[(current + if forward { 1 } else { count - 1 }) % count].2));
}

impl App {
    fn focused_printable(&mut self) -> Option<Arc<dyn Printable>> {
        let printable: Option<Arc<dyn Printable>> = match self.focus {
            _ if self.has_error() => None,
            Pane::Editor => self.valid.as_ref().map(|valid| {
                Arc::new(Shown { model: valid.cached.model().clone(), spacing: None, front_end: None }) as _
            }),
            Pane::View(slot) => {
                self.view(slot).filter(|_| !self.jobs.view(slot).is_running()).map(|(view, _)| view.clone() as _)
            }
        };
        if printable.is_none() {
            self.complain("This pane has no result for the present text yet.");
        }
        printable
    }

    pub(crate) fn ask_for_export(&mut self) {
        let topic = if let Pane::View(slot) = self.focus { self.pane(slot).topic.id() } else { "model" };
        if self.focused_printable().is_some() {
            let name = Buffer::suggesting(&format!("{}-{topic}.txt", self.opened.stem()));
            self.overlay = Some(Overlay::prompt(Purpose::Export, "Export to".into(), name));
        }
    }

    pub(crate) fn export_to(&mut self, path: &Path) {
        let format = match Format::of_path(path) {
            Ok(format) => format,
            Err(foreign) => return self.complain(format!("Nothing was written: {foreign}")),
        };
        if path.exists() {
            self.ask(
                Question::ExportOver(path.into(), format),
                say!("{} exists already. Overwrite it?", Line::verbatim(&path.display().to_string())),
            );
        } else {
            self.start_export(Some(path.into()), format);
        }
    }

    /// Without a path, it copies.
    pub(crate) fn start_export(&mut self, path: Option<PathBuf>, format: Format) {
        if path.is_none() && self.focus == Pane::Editor && format == Format::Text {
            return self.deliver(None, Written { text: format!("{}\n", self.editor.text()), notes: Vec::new() });
        }
        let (Some(printable), look) = (self.focused_printable(), self.settings.look()) else { return };
        self.exports += 1;
        self.export.want((self.exports, path.clone()), self.settings.limits(), |_| {
            move |budget: &Budget| {
                let written = write::write(&*printable, format, look, budget)?;
                // Written here, because a slow disk must not hold up the keys.
                let saved = path.map(|path| {
                    saving::write_at_once(&path, written.text.as_bytes())
                        .map_err(|error| format!("Cannot write {}: {}.", path.display(), file::reason(&error)))
                });
                saved.transpose().map(|_| written).map_err(|why| Line::verbatim(&why))
            }
        });
    }

    pub(crate) fn finish_export(&mut self) {
        self.export.collect();
        match self.export.take() {
            Some(((_, path), Ok(written))) => self.deliver(path, written),
            Some((_, Err(why))) => self.say(say!("{} {}", Line::styled("✗", Role::Bad), why)),
            None => {}
        }
    }

    /// Returns whether there is a selection.
    pub(crate) fn copy_selection(&mut self, cut: bool) -> bool {
        let Some(text) = self.buffer().copy(cut) else { return false };
        if text.len() > LARGEST_COPY {
            self.complain("This passes the limit of what terminals copy, so only Ctrl-V in keller can paste it.");
        } else {
            self.effects.push(Effect::Copy(text.clone()));
        }
        self.cut_text = text;
        true
    }

    fn deliver(&mut self, path: Option<PathBuf>, Written { text, notes }: Written) {
        let lines = counted(text.lines().count(), "line");
        let done = match path {
            Some(path) => say!("Wrote {} to {}.", lines, Line::verbatim(&path.display().to_string())),
            None if text.len() > LARGEST_COPY => {
                return self.complain("This passes the limit of what terminals copy. Export it with x instead.");
            }
            None => {
                self.effects.push(Effect::Copy(text));
                say!("Copied {}, if your terminal allows that (OSC 52).", lines)
            }
        };
        self.say(say!("{} {} {}", Line::styled("✓", Role::Good), done, Line::join(notes, " ")));
    }
}
