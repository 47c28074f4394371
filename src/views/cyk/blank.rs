//! A CYK table for students to fill in.

use std::sync::Arc;

use serde::Serialize;

use super::{filled::FilledTable, geometry::CykGeometry};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        course::CykStyle,
        model::Model,
        symbols::Name,
    },
    report::{
        grid::{Grid, Typesetting},
        json::Json,
        line::{Line, Mark},
        model_json::ModelJson,
        printable::{self, Block, Printable},
        ruling::GridLines,
        spell::{self, WHOLE},
    },
};

/// Gives away neither a cell nor the verdict.
pub(super) struct BlankCyk {
    pub(super) cyk: Arc<FilledTable>,
}

pub(in crate::views) fn table(word: &[Name], style: CykStyle) -> Grid<'_> {
    let geometry = CykGeometry { style, length: word.len() };
    geometry.grid(word, None, |_| Line::from("_______").marked(Mark::Hidden)).typeset_as(Typesetting::Sets)
}

pub(in crate::views) fn question(word: &[Name]) -> Line {
    say!("Fill in the CYK table of {} for this grammar. Is the word in its language?", spell::word(word, WHOLE))
}

#[derive(Serialize)]
struct BlankJson<'a> {
    grammar: ModelJson,
    word: &'a [Name],
    cells: Vec<BlankCellJson>,
}

#[derive(Serialize)]
struct BlankCellJson {
    from: usize,
    to: usize,
    symbols: [Name; 0],
}

impl Printable for BlankCyk {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let word = &self.cyk.word;
        let mut blocks = vec![Block::Text(question(word)), Block::Model(self.cyk.normal_form())];
        blocks.extend((!word.is_empty()).then(|| Block::Table(table(word, self.cyk.layout.style))));
        Ok(blocks)
    }

    fn handout(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks = Vec::new();
        if !self.cyk.has_given_rules() {
            blocks = printable::given(self.cyk.cached.model());
            blocks.push(Block::Heading("Grammar in Chomsky normal form".into()));
        }
        blocks.extend(self.blocks(budget)?.into_iter().map(|block| match block {
            Block::Table(grid) => Block::Table(grid.ruled(GridLines::All)),
            other => other,
        }));
        Ok(blocks)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let FilledTable { word, layout, .. } = &*self.cyk;
        budget.allow(Limit::Output, 2 * layout.cells())?;
        let of_size =
            |size: usize| (size..=word.len()).map(move |to| BlankCellJson { from: to - size + 1, to, symbols: [] });
        let cells = (1..=word.len()).flat_map(of_size).collect();
        Ok(Json::new(&BlankJson { grammar: ModelJson::new(&self.cyk.normal_form()), word, cells }))
    }

    fn result(&self) -> Option<Model> {
        Some(self.cyk.normal_form())
    }

    fn notes(&self) -> Vec<Line> {
        self.cyk.note.iter().cloned().collect()
    }
}
