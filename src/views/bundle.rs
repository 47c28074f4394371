//! Several views as one document.

use super::view::View;
use crate::{
    engine::budget::{Budget, Outcome},
    report::{
        json::Json,
        line::Line,
        printable::{Block, Printable},
    },
};

/// The last one gives the answer.
pub(crate) struct Bundle(pub(crate) Vec<Box<dyn View>>);

impl Printable for Bundle {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok(self.0.iter().map(|view| view.blocks(budget)).collect::<Outcome<Vec<_>>>()?.concat())
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        self.0.iter().try_fold(Json::default(), |json, view| Ok(json.and(view.json(budget)?)))
    }

    fn is_yes(&self) -> bool {
        self.0.last().is_none_or(|view| view.is_yes())
    }

    fn notes(&self) -> Vec<Line> {
        self.0.iter().flat_map(|view| view.notes()).collect()
    }
}
