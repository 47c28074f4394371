//! Several results, printed as one.

use crate::{
    engine::budget::{Budget, Outcome},
    report::{
        json::Json,
        line::Line,
        printable::{Block, Printable},
    },
};

/// The last part says whether the answer is yes.
pub(crate) struct Bundle {
    pub(crate) parts: Vec<Box<dyn Printable>>,
}

impl Printable for Bundle {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok(self.parts.iter().map(|part| part.blocks(budget)).collect::<Outcome<Vec<_>>>()?.concat())
    }

    fn handout(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok(self.parts.iter().map(|part| part.handout(budget)).collect::<Outcome<Vec<_>>>()?.concat())
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let parts: Vec<Json> = self.parts.iter().map(|part| part.json(budget)).collect::<Outcome<_>>()?;
        Ok(Json::merged(&parts))
    }

    fn is_yes(&self) -> bool {
        self.parts.last().is_none_or(|part| part.is_yes())
    }

    fn notes(&self) -> Vec<Line> {
        self.parts.iter().flat_map(|part| part.notes()).collect()
    }
}
