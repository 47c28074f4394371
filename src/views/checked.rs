//! The verdicts on a list of words, or on a portion of a long one.

use crate::{
    engine::{
        budget::{Budget, Outcome},
        symbols::Word,
    },
    report::{
        grid::Grid,
        json::{self, Json},
        line::Line,
        printable::{Block, Printable},
        spell::{self, BRIEF},
        verdict::Verdict,
        write::Portion,
    },
};

const FIELD: &str = "results";

pub(crate) struct Checked {
    pub(crate) rows: Vec<(Word, Verdict)>,
    pub(crate) portion: Portion,
}

impl Checked {
    /// How many symbols of a word a table shows.
    pub(crate) const SHOWN: usize = 5 * BRIEF;

    fn results(&self) -> impl Iterator<Item = String> {
        self.rows.iter().map(|(word, verdict)| {
            let reason = verdict.why.as_ref().map(Line::to_string);
            Json::default().with("word", word).with("accepted", verdict.accepted).with("reason", reason).raw()
        })
    }

    /// The texts of all portions, one after another, are one JSON object.
    pub(crate) fn json_text(&self, ascii: bool) -> String {
        let before = if self.portion.is_first { format!("{{\n  \"{FIELD}\": [") } else { ",".into() };
        let results = self.results().collect::<Vec<_>>().join(",");
        let after = if self.portion.is_last { "]\n}\n" } else { "" };
        format!("{before}{}{after}", json::escaped(&results, ascii))
    }
}

impl Printable for Checked {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let table = Grid::records(&["verdict", "word", "reason"], self.rows.len(), |row, column| {
            let (word, verdict) = &self.rows[row];
            match column {
                0 => if verdict.accepted { "accepted" } else { "rejected" }.into(),
                1 => spell::word(word, Self::SHOWN),
                _ => verdict.why.clone().unwrap_or_default(),
            }
        });
        Ok(vec![Block::Table(if self.portion.is_first { table } else { table.continuing() })])
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(Json::default().with_raw(FIELD, json::list(self.results())))
    }

    fn is_yes(&self) -> bool {
        self.rows.iter().all(|(_, verdict)| verdict.accepted)
    }
}
