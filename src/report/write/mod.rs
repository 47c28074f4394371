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
use super::{
    diagram::jflap_positions,
    line::Line,
    look::Look,
    printable::Printable,
    refusal,
    written::{TextSink, Written},
};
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

/// As [`write_to`], for a caller that needs the whole text.
pub(crate) fn write(
    printable: &(impl Printable + ?Sized),
    format: Format,
    look: Look,
    budget: &Budget,
) -> Result<Written, WriteError> {
    let mut text = String::new();
    let notes = write_to(&mut text, printable, format, look, budget)?;
    Ok(Written { text, notes })
}

/// Returns the notes on what had to be changed to fit the format. After an error, the sink may hold a part of the text.
///
/// Text, Markdown and CSV go to the sink row by row. The other formats are made whole first.
pub(crate) fn write_to(
    sink: &mut dyn TextSink,
    printable: &(impl Printable + ?Sized),
    format: Format,
    look: Look,
    budget: &Budget,
) -> Result<Vec<Line>, WriteError> {
    let blocks = || printable.blocks(budget);
    let handout = || printable.handout(budget);
    let mut notes = Vec::new();
    let mut put_whole = |written: Written| {
        sink.put(&written.text);
        notes = written.notes;
    };
    match format {
        Format::Text => match printable.plain_list(look) {
            Some(lines) => lines.iter().for_each(|line| sink.put(&format!("{line}\n"))),
            None => text::write(handout()?, look, budget, sink)?,
        },
        Format::Json => sink.put(&printable.json(budget)?.into_text(look.ascii)),
        Format::Markdown => markdown::write(&handout()?, look, budget, sink)?,
        Format::Latex => put_whole(latex::write(&handout()?, LatexScope::Document, look, budget)?),
        Format::LatexFragment => put_whole(latex::write(&handout()?, LatexScope::Fragment, look, budget)?),
        Format::Csv => csv::write(&blocks()?, Audience::Scripts, look, budget, sink)?,
        Format::Spreadsheet => csv::write(&blocks()?, Audience::Spreadsheets, look, budget, sink)?,
        Format::Dot => sink.put(&dot::write(&subject::find(&blocks()?).ok_or(WriteError::NothingToDraw)?, look)),
        Format::Svg => {
            sink.put(&svg::write(subject::find(&blocks()?).ok_or(WriteError::NothingToDraw)?, look, budget)?)
        }
        Format::Gradescope => put_whole(printable.gradescope_results().ok_or(WriteError::NoMarks)?),
        Format::Jff => {
            let model = printable.result().ok_or(WriteError::NoModel)?;
            let arrange = |pda: &Pda, kind: AutomatonKind| jflap_positions::arrange(pda, kind, look, budget);
            let file = jflap::write(&model, &arrange, budget).map_err(WriteError::Jflap)?;
            put_whole(Written { text: file.xml, notes: file.notes.iter().map(|note| Line::verbatim(note)).collect() });
        }
    }
    Ok(notes)
}
