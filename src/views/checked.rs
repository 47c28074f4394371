//! The verdicts on a list of words, or on a portion of a long one.

use serde::Serialize;

use crate::{
    engine::{
        budget::{Budget, Outcome},
        symbols::{Name, Word},
    },
    report::{
        grid::Grid,
        json::{self, Json, JsonList, Portion},
        line::Line,
        printable::{Block, Printable},
        spell::{self, BRIEF},
        verdict::Verdict,
    },
};

pub(crate) struct Checked {
    pub(crate) rows: Vec<(Word, Verdict)>,
    pub(crate) portion: Portion,
}

impl Checked {
    /// How many symbols of a word a table shows.
    pub(crate) const SHOWN: usize = 5 * BRIEF;

    fn results(&self) -> impl Iterator<Item = VerdictJson<'_>> {
        self.rows.iter().map(|(word, verdict)| VerdictJson {
            word,
            accepted: verdict.accepted,
            reason: verdict.why.as_ref(),
        })
    }

    /// The texts of all portions, one after another, are one [`CheckedJson`].
    pub(crate) fn json_text(&self, ascii: bool) -> String {
        json::portion_text("results", self.results(), self.portion, ascii)
    }
}

#[derive(Serialize)]
struct CheckedJson {
    results: JsonList,
}

#[derive(Serialize)]
struct VerdictJson<'a> {
    word: &'a [Name],
    accepted: bool,
    reason: Option<&'a Line>,
}

impl Printable for Checked {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let table = Grid::records(&["verdict", "word", "reason"], self.rows.len(), |row, column| {
            let (word, verdict) = &self.rows[row];
            match column {
                0 if verdict.accepted => "accepted".into(),
                0 => "rejected".into(),
                1 => spell::word(word, Self::SHOWN),
                _ => verdict.why.clone().unwrap_or_default(),
            }
        });
        Ok(vec![Block::Table(if self.portion.is_first { table } else { table.continuing() })])
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(Json::new(&CheckedJson { results: self.results().collect() }))
    }

    fn is_yes(&self) -> bool {
        self.rows.iter().all(|(_, verdict)| verdict.accepted)
    }
}
