//! The result of a construction, after the models that it was given.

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
    },
};

pub(super) struct GivenAndResult {
    pub(super) given: Vec<Model>,
    pub(super) result: Model,
    pub(super) notes: Vec<Line>,
}

impl Printable for GivenAndResult {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok(vec![Block::Model(self.result.clone())])
    }

    fn handout(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks: Vec<Block<'_>> = self.given.iter().flat_map(printable::given).collect();
        blocks.push(Block::Heading(say!("Result: {}", models::size(&self.result))));
        blocks.push(Block::Model(self.result.clone()));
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
        lines.push(look.apply(say!("# Result: {}", models::size(&self.result))));
        lines.extend(self.notes.iter().map(|note| look.apply(say!("# {}", note))));
        lines.extend(write::model(&self.result, look.style()).lines().map(Line::verbatim));
        Some(lines)
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(Json::new(&LogJson { result: ModelJson::new(&self.result), stages: None }))
    }

    fn result(&self) -> Option<Model> {
        Some(self.result.clone())
    }
}
