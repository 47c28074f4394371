//! The writers, one for each format. [`write()`] chooses among them.

mod csv;
mod dot;
mod format;
mod latex;
mod markdown;
mod subject;
mod svg;
pub(crate) mod text;

use self::{csv::Audience, latex::LatexScope};
use super::{diagram::jflap_positions, line::Line, look::Look, printable::Printable, refusal, written::Written};
use crate::{
    engine::{
        budget::{Budget, Stop},
        pda::Pda,
    },
    notation::{
        jflap::{self, JflapRefusal},
        write::AutomatonKind,
    },
};

pub(crate) use self::format::{ForeignExtension, Format};

#[derive(Debug)]
pub(crate) enum WriteError {
    Stopped(Stop),
    NothingToDraw,
    NoModel,
    NoMarks,
    Jflap(JflapRefusal),
}

impl From<Stop> for WriteError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl WriteError {
    pub(crate) fn message(&self) -> Line {
        match self {
            Self::Stopped(stop) => refusal::explain(*stop, None),
            Self::NothingToDraw => {
                "DOT and SVG draw trees and automata, and there is none here. Choose another format.".into()
            }
            Self::NoModel => "JFLAP's format holds a model, and there is none here. Choose another format.".into(),
            Self::NoMarks => {
                "Gradescope takes the marks for a sheet, as of keller grade sheet.toml FOLDER. Choose another format."
                    .into()
            }
            Self::Jflap(refusal) => Line::verbatim(&refusal.to_string()),
        }
    }
}

pub(crate) fn write(
    printable: &(impl Printable + ?Sized),
    format: Format,
    look: Look,
    budget: &Budget,
) -> Result<Written, WriteError> {
    let blocks = || printable.blocks(budget);
    let handout = || printable.handout(budget);
    let mut notes = Vec::new();
    let text = match format {
        Format::Text => match printable.plain_list(look) {
            Some(lines) => lines.iter().map(|line| format!("{line}\n")).collect(),
            None => text::write(&handout()?, look, budget)?,
        },
        Format::Json => printable.json(budget)?.into_text(look.ascii),
        Format::Markdown => markdown::write(&handout()?, look, budget)?,
        Format::Latex => return Ok(latex::write(&handout()?, LatexScope::Document, look, budget)?),
        Format::LatexFragment => return Ok(latex::write(&handout()?, LatexScope::Fragment, look, budget)?),
        Format::Csv => csv::write(&blocks()?, Audience::Scripts, look, budget)?,
        Format::Spreadsheet => csv::write(&blocks()?, Audience::Spreadsheets, look, budget)?,
        Format::Dot => dot::write(&subject::find(&blocks()?).ok_or(WriteError::NothingToDraw)?, look),
        Format::Svg => svg::write(subject::find(&blocks()?).ok_or(WriteError::NothingToDraw)?, look, budget)?,
        Format::Gradescope => return printable.gradescope_results().ok_or(WriteError::NoMarks),
        Format::Jff => {
            let model = printable.result().ok_or(WriteError::NoModel)?;
            let arrange = |pda: &Pda, kind: AutomatonKind| jflap_positions::arrange(pda, kind, look, budget);
            let file = jflap::write(&model, &arrange, budget).map_err(WriteError::Jflap)?;
            notes.extend(file.notes.iter().map(|note| Line::verbatim(note)));
            file.xml
        }
    };
    Ok(Written { text, notes })
}
