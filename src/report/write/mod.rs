//! One writer a format.

mod csv;
mod dot;
mod latex;
mod markdown;
pub(crate) mod text;

use super::{document::Document, line::Line, look::Look, refusal};
use crate::{engine::budget::Budget, notation::jflap};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
    Markdown,
    Latex,
    Csv,
    Dot,
    Jff,
}

impl Format {
    /// Each with its name and its usual extension.
    pub(crate) const ALL: [(Self, &'static str, &'static str); 7] = [
        (Self::Text, "text", "txt"),
        (Self::Json, "json", "json"),
        (Self::Markdown, "markdown", "md"),
        (Self::Latex, "latex", "tex"),
        (Self::Csv, "csv", "csv"),
        (Self::Dot, "dot", "dot"),
        (Self::Jff, "jff", "jff"),
    ];

    /// Plain text unless the extension says otherwise.
    pub(crate) fn of_path(path: &std::path::Path) -> Self {
        let extension = path.extension().unwrap_or_default();
        Self::ALL.into_iter().find(|known| extension.eq_ignore_ascii_case(known.2)).map_or(Self::Text, |known| known.0)
    }
}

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
    document: &(impl Document + ?Sized),
    format: Format,
    look: Look,
    budget: &Budget,
) -> Result<Written, Line> {
    let blocks = || document.blocks(budget);
    let text = match format {
        Format::Text => match document.plain_list(look) {
            Some(lines) => Ok(lines.iter().map(|line| format!("{line}\n")).collect()),
            None => blocks().and_then(|blocks| text::write(&blocks, look, budget)),
        },
        Format::Json => document.json(budget).map(|json| json.text(look.ascii)),
        Format::Markdown => blocks().and_then(|blocks| markdown::write(&blocks, look, budget)),
        Format::Latex => blocks().and_then(|blocks| latex::write(&blocks, look, budget)),
        Format::Csv => blocks().and_then(|blocks| csv::write(&blocks, look, budget)),
        Format::Dot => match blocks().map(|blocks| dot::write(&blocks, look)) {
            Ok(None) => {
                return Err("DOT draws trees and automata, and there is none here. Choose another format.".into());
            }
            drawn => drawn.map(Option::unwrap_or_default),
        },
        Format::Jff => {
            let model = document
                .result()
                .ok_or("JFLAP's format holds a model, and there is none here. Choose another format.")?;
            let jflap::Written { xml, notes } = jflap::write(&model, budget).map_err(|why| Line::verbatim(&why))?;
            return Ok(Written { text: xml, notes: notes.iter().map(|note| Line::verbatim(note)).collect() });
        }
    };
    text.map(|text| Written { text, notes: Vec::new() }).map_err(|stop| refusal::explain(stop, None))
}
