//! Chooses between a search and a table.
//!
//! A *search*, such as a chart or a forest, visits only what the word needs. It takes linear time on most words, but on
//! an ambiguous one it is about a hundred times slower than a table. What a table costs is known beforehand. So the search
//! goes first, and gives up once it has used a small part of that. The choice does not depend on the budget or on time,
//! so a word always gets the same run and the same numbering of its trees.

use super::{grammar::WeightedGrammar, semiring::Cost, table::TableSize};
use crate::engine::budget::{Budget, Limits, Outcome, optional};

/// A search may always take so many steps, which is enough for the words of a lecture.
const LEAST_PATIENCE: u64 = 200_000;
/// A search may take the work of the table divided by this.
const SHARE_OF_TABLE: u64 = 8;

/// One question about a word, which either method can answer.
pub(crate) trait Handover {
    type Answer;
    /// The grammar for the table, and whatever is needed to read that.
    type Plan: AsRef<WeightedGrammar>;

    /// Gives up, with `None`, if the word proves ambiguous and the search has taken more than `patience` steps.
    fn search(&self, patience: u64, budget: &Budget) -> Outcome<Option<Self::Answer>>;

    fn plan(&self, budget: &Budget) -> Outcome<Self::Plan>;

    fn fill_table(&self, plan: Self::Plan, budget: &Budget) -> Outcome<Self::Answer>;

    fn word_length(&self) -> usize;

    /// The answer of the faster method, or of the one that keeps within the limits.
    fn answer(&self, budget: &Budget) -> Outcome<Self::Answer> {
        if let Some(answer) = self.search(LEAST_PATIENCE, budget)? {
            return Ok(answer);
        }
        let Some(plan) = optional(self.plan(&budget.part(budget.limits.work / SHARE_OF_TABLE)))? else {
            return Ok(self.search(u64::MAX, budget)?.expect("endless patience never gives up"));
        };
        let size = TableSize::at_most::<Cost<u16>>(plan.as_ref(), self.word_length());
        let table_fits = size.work < Limits::STANDARD.work && size.bytes < Limits::STANDARD.table_bytes;
        let patience = if table_fits { size.work / SHARE_OF_TABLE } else { u64::MAX };
        if patience > LEAST_PATIENCE {
            // A search that passes a limit leaves the budget to the table, which may be sparse enough to fit after all.
            let own_budget = budget.part(budget.limits.work);
            if let Some(answer) = optional(self.search(patience, &own_budget))?.flatten() {
                budget.spend(own_budget.spent() as usize)?;
                return Ok(answer);
            }
        }
        self.fill_table(plan, budget)
    }
}
