//! What to export or to copy, in which format, and where to.

use std::path::Path;

use crossterm::event::KeyCode;

use super::buffer::Buffer;
use crate::{report::write::Format, tui::input::key::Key, views::base::place::Direction};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FormRow {
    Printout,
    Format,
    Name,
}

/// The choices of one export, which the next one starts from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ExportChoice {
    /// The label of the printout, if the view has several.
    pub(crate) printout: Option<&'static str>,
    pub(crate) format: Format,
}

pub(crate) struct ExportForm {
    /// What the pane holds, for the title.
    pub(crate) subject: String,
    /// The labels of the view's printouts.
    pub(crate) printouts: Vec<&'static str>,
    choice: ExportChoice,
    /// The name of the file. `None` for a copy.
    pub(crate) name: Option<Buffer>,
    /// The start of the name that is suggested.
    stem: String,
    /// The row that ← and → work in.
    pub(crate) row: FormRow,
}

impl ExportForm {
    /// `stem` is the name to suggest for a file, without its extension.
    pub(crate) fn new(subject: String, printouts: Vec<&'static str>, last: ExportChoice, stem: Option<&str>) -> Self {
        let printout = last.printout.filter(|label| printouts.contains(label)).or(printouts.first().copied());
        let row = if printout.is_some() { FormRow::Printout } else { FormRow::Format };
        let choice = ExportChoice { printout, ..last };
        let mut form = Self { subject, printouts, choice, name: None, stem: stem.unwrap_or_default().into(), row };
        form.name = stem.map(|_| Buffer::suggesting(&form.suggested_name()));
        form
    }

    /// Each printout but the first adds its last word, so that one export does not overwrite another.
    fn suggested_name(&self) -> String {
        let ExportChoice { printout, format } = self.choice;
        let other = printout.filter(|label| self.printouts.first() != Some(label));
        let suffix =
            other.and_then(|label| label.rsplit(' ').next()).map(|word| format!("-{word}")).unwrap_or_default();
        format!("{}{suffix}.{}", self.stem, format.extension())
    }

    pub(crate) fn rows(&self) -> Vec<FormRow> {
        let printout = self.choice.printout.map(|_| FormRow::Printout);
        [printout, Some(FormRow::Format), self.name.as_ref().map(|_| FormRow::Name)].into_iter().flatten().collect()
    }

    /// A name without an extension gets that of the chosen format. Plain text needs none.
    pub(crate) fn file_name(&self) -> Option<String> {
        let typed: &str = self.name.as_ref()?.text();
        let lacks_extension = !typed.trim().is_empty() && Path::new(typed).extension().is_none();
        Some(match self.choice.format {
            format if lacks_extension && format != Format::Text => format!("{typed}.{}", format.extension()),
            _ => typed.to_owned(),
        })
    }

    /// The extension of a file's name has the last word on its format.
    pub(crate) fn choice(&self) -> ExportChoice {
        let named = self.file_name().map(|name| Format::for_path(Path::new(&name)).unwrap_or_default());
        let format = match named {
            // A fragment is a .tex file too.
            Some(Format::Latex) if self.choice.format == Format::LatexFragment => Format::LatexFragment,
            Some(named) => named,
            None => self.choice.format,
        };
        ExportChoice { format, ..self.choice }
    }

    pub(crate) fn choose_printout(&mut self, label: &'static str) {
        let old_suggestion = self.suggested_name();
        self.choice.printout = Some(label);
        if self.name.as_ref().is_some_and(|name| **name.text() == old_suggestion) {
            self.name = Some(Buffer::suggesting(&self.suggested_name()));
        }
    }

    /// A suggested name stays selected, so that typing still replaces it.
    pub(crate) fn choose_format(&mut self, format: Format) {
        let old_extension = format!(".{}", self.choice().format.extension());
        self.choice.format = format;
        let Some(name) = &mut self.name else { return };
        let typed = name.text().clone();
        let is_selected = name.selection().is_some();
        let stem = match typed.strip_suffix(&old_extension) {
            Some(stem) => stem.to_owned(),
            None => Path::new(&*typed).with_extension("").to_string_lossy().into_owned(),
        };
        name.replace(&format!("{stem}.{}", format.extension()));
        if is_selected {
            name.select_all();
        }
    }

    /// Takes the keys that choose. Any other key is for the name, and so this returns false.
    pub(crate) fn press(&mut self, key: Key) -> bool {
        let direction = if matches!(key.code, KeyCode::Up | KeyCode::Left | KeyCode::BackTab) {
            Direction::Back
        } else {
            Direction::Forward
        };
        match (key.code, self.row, self.choice.printout) {
            (KeyCode::Up | KeyCode::Down, ..) => self.row = direction.neighbour(&self.rows(), self.row),
            (KeyCode::Left | KeyCode::Right, FormRow::Printout, Some(label)) => {
                self.choose_printout(direction.neighbour(&self.printouts, label));
            }
            (KeyCode::Tab | KeyCode::BackTab, ..) | (KeyCode::Left | KeyCode::Right, FormRow::Format, _) => {
                self.choose_format(direction.neighbour(&Format::FOR_PEOPLE_FIRST, self.choice().format));
            }
            _ if self.name.is_some() => {
                self.row = FormRow::Name;
                return false;
            }
            _ => {}
        }
        true
    }
}
