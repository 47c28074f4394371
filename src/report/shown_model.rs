//! A model as something to print, with how its text was read.

use super::{
    json::Json,
    model_json::ModelJson,
    models,
    printable::{Block, Printable},
    spell::WHOLE,
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        model::Model,
    },
    notation::{FrontEnd, Spacing},
};

pub(crate) struct ShownModel {
    pub(crate) model: Model,
    pub(crate) spacing: Option<Spacing>,
    pub(crate) front_end: Option<FrontEnd>,
}

impl Printable for ShownModel {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let spacing = self.spacing.map(|spacing| match spacing {
            Spacing::Glued => ", glued: each letter is a symbol",
            Spacing::Spaced => ", spaced: a run of letters is one symbol",
        });
        let origin = self.front_end.and_then(models::origin).map(|origin| say!(" {}", origin));
        Ok(vec![
            Block::Comment(say!("Read as {}{}{}.", models::size(&self.model), origin, spacing)),
            Block::Comment(models::reading(&self.model, WHOLE)),
            Block::Model(self.model.clone()),
        ])
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(Json::new(&ModelJson::new(&self.model)))
    }

    fn result(&self) -> Option<Model> {
        Some(self.model.clone())
    }
}
