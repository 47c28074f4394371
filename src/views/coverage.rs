//! How far a search through all words has come without finding anything. Comparison and ambiguity both report this.

use serde::Serialize;

use super::base::page::Page;
use crate::{
    engine::{
        budget::Limit,
        decide::reach::{Coverage, Reach},
    },
    report::{json::Json, line::Line, printable::Block},
};

/// A page about a search that has found nothing. It also says which limit has ended the search, if one has.
pub(super) fn fruitless(
    title: &str,
    mut blocks: Vec<Block<'static>>,
    json: Json,
    reach: Reach,
    coverage: Coverage,
) -> Page {
    if coverage.cut_by == Some(Limit::Milliseconds) {
        blocks.push(Block::Text(
            "Time ended the search, so its length varies from run to run; --max-length sets it.".into(),
        ));
    }
    let mut page = Page::new(title, blocks, json);
    if let Some(note) = shortfall(reach, coverage) {
        page.notes.push(note);
    }
    page
}

/// The warning for a search that a limit has ended before the length that was asked for.
pub(super) fn shortfall(reach: Reach, coverage: Coverage) -> Option<Line> {
    let Reach::Length(asked) = reach else { return None };
    coverage.cut_by.is_some().then(|| {
        say!(
            "The search ended at length {} of {}: going further would pass the limit on memory or work.",
            coverage.length,
            asked
        )
    })
}

#[derive(Serialize)]
pub(super) struct CoverageJson {
    length: usize,
    cut_by: Option<&'static str>,
}

impl CoverageJson {
    pub(super) fn new(Coverage { length, cut_by }: Coverage) -> Self {
        Self { length, cut_by: cut_by.map(|limit| if limit == Limit::Milliseconds { "time" } else { "size" }) }
    }
}
