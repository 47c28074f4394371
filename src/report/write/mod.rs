//! One writer a format.

mod csv;
mod dot;
mod format;
mod latex;
mod markdown;
pub(crate) mod text;

use self::csv::Audience;
pub(crate) use self::format::{ForeignExtension, Format};
use super::{line::Line, look::Look, printable::Printable, refusal};
use crate::{engine::budget::Budget, notation::jflap};

/// Where some rows stand in a list that is written piece by piece.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portion {
    pub(crate) is_first: bool,
    pub(crate) is_last: bool,
}

#[derive(Debug)]
pub(crate) struct Written {
    pub(crate) text: String,
    /// What had to change on the way.
    pub(crate) notes: Vec<Line>,
}

pub(crate) fn write(
    printable: &(impl Printable + ?Sized),
    format: Format,
    look: Look,
    budget: &Budget,
) -> Result<Written, Line> {
    let blocks = || printable.blocks(budget);
    let text = match format {
        Format::Text => match printable.plain_list(look) {
            Some(lines) => Ok(lines.iter().map(|line| format!("{line}\n")).collect()),
            None => blocks().and_then(|blocks| text::write(&blocks, look, budget)),
        },
        Format::Json => printable.json(budget).map(|json| json.text(look.ascii)),
        Format::Markdown => blocks().and_then(|blocks| markdown::write(&blocks, look, budget)),
        Format::Latex => blocks().and_then(|blocks| latex::write(&blocks, look, budget)),
        Format::Csv => blocks().and_then(|blocks| csv::write(&blocks, Audience::Scripts, look, budget)),
        Format::Spreadsheet => blocks().and_then(|blocks| csv::write(&blocks, Audience::Spreadsheets, look, budget)),
        Format::Dot => match blocks().map(|blocks| dot::write(&blocks, look)) {
            Ok(None) => {
                return Err("DOT draws trees and automata, and there is none here. Choose another format.".into());
            }
            drawn => drawn.map(Option::unwrap_or_default),
        },
        Format::Jff => {
            let model = printable
                .result()
                .ok_or("JFLAP's format holds a model, and there is none here. Choose another format.")?;
            let jflap::JflapFile { xml, notes } =
                jflap::write(&model, budget).map_err(|why| Line::verbatim(&why.to_string()))?;
            return Ok(Written { text: xml, notes: notes.iter().map(|note| Line::verbatim(note)).collect() });
        }
    };
    text.map(|text| Written { text, notes: Vec::new() }).map_err(|stop| refusal::explain(stop, None))
}
