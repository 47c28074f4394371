//! The result of a construction, after the models that it was given.

use std::sync::Arc;

use super::log_json::LogJson;
use crate::{
    engine::{
        budget::{Budget, Outcome},
        model::Model,
    },
    notation::write,
    report::{
        json::Json,
        line::Line,
        look::Look,
        model_json::ModelJson,
        models,
        printable::{self, Block, Printable},
        write::text,
    },
};

pub(super) struct GivenAndResult {
    /// The name of the construction.
    pub(super) title: &'static str,
    pub(super) given: Vec<Model>,
    pub(super) result: Model,
    pub(super) notes: Vec<Line>,
    /// The result's transition table, if that is to be printed in place of its text.
    pub(super) table: Option<Arc<dyn Printable>>,
}

impl Printable for GivenAndResult {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        match &self.table {
            Some(table) => table.blocks(budget),
            None => Ok(vec![Block::Model(self.result.clone())]),
        }
    }

    fn handout(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks: Vec<Block<'_>> = self.given.iter().flat_map(printable::given).collect();
        blocks.push(Block::Heading(say!("{}: {}", self.title, models::size(&self.result))));
        blocks.extend(self.blocks(budget)?);
        blocks.extend(self.notes.iter().cloned().map(Block::Text));
        Ok(blocks)
    }

    /// All but the result is a comment, so that the text opens as that model.
    fn plain_list(&self, look: Look) -> Option<Vec<Line>> {
        let mut lines = Vec::new();
        for model in &self.given {
            lines.push(look.apply(say!("# Given: {}", models::size(model))));
            let text = write::model(model, look.style());
            lines.extend(text.lines().map(|line| say!("#   {}", Line::verbatim(line))));
        }
        lines.push(look.apply(say!("# {}: {}", self.title, models::size(&self.result))));
        lines.extend(self.notes.iter().map(|note| look.apply(say!("# {}", note))));
        // Past a limit there is no list, and so the handout is written, which says why it cannot be.
        let budget = Budget::default();
        text::lay_out(&self.blocks(&budget).ok()?, look, usize::MAX, &budget, &mut |line| lines.push(line)).ok()?;
        Some(lines)
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(Json::new(&LogJson { result: ModelJson::new(&self.result), stages: None }))
    }

    fn result(&self) -> Option<Model> {
        Some(self.result.clone())
    }
}
