//! Chooses between a search and a table.
//!
//! A *search*, such as a chart or a forest, visits only what the word needs. It takes linear time on most words, but on
//! an ambiguous one it is dozens of times slower than a table. What a table costs is known beforehand. So the search
//! goes first, and gives up once it has used a small part of that. Within the limits, the choice does not depend on the
//! budget or on time, so a word always gets the same run and the same numbering of its trees.

use super::{grammar::WeightedGrammar, semiring::Cost, table::TableSize};
use crate::engine::budget::{Budget, Limit, Limits, Outcome, Stop, optional};

/// A search may always take so many steps, which is enough for the words of a lecture.
const LEAST_PATIENCE: u64 = 200_000;
/// A search may take the work of the table divided by this.
const SHARE_OF_TABLE: u64 = 8;
const GROWTH_OF_PATIENCE: u64 = 8;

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
        let mut patience = LEAST_PATIENCE;
        let plan = loop {
            match search_on_trial(self, patience, budget)? {
                SearchEnd::Answered(answer) => return Ok(answer),
                // The table may be sparse enough to fit all the same.
                SearchEnd::Refused(stop) => {
                    let tabled = self.plan(budget).and_then(|plan| self.fill_table(plan, budget));
                    return optional(tabled)?.ok_or(stop);
                }
                SearchEnd::GaveUp => {}
            }
            // The plan for a large PDA can cost more than the whole search, so the two take turns.
            match optional(self.plan(&budget.part(patience / 2)))? {
                Some(plan) => break plan,
                None => patience = patience.saturating_mul(GROWTH_OF_PATIENCE),
            }
        };
        let size = TableSize::at_most::<Cost<u16>>(plan.as_ref(), self.word_length());
        let table_fits = size.work < Limits::STANDARD.work && size.bytes < Limits::STANDARD.table_bytes;
        let last_patience = if table_fits { size.work / SHARE_OF_TABLE } else { u64::MAX };
        if last_patience > 2 * patience
            && let SearchEnd::Answered(answer) = search_on_trial(self, last_patience, budget)?
        {
            return Ok(answer);
        }
        self.fill_table(plan, budget)
    }
}

enum SearchEnd<Answer> {
    Answered(Answer),
    GaveUp,
    /// It has passed a limit on work or memory.
    Refused(Stop),
}

/// Only a search that gives the answer is charged to the budget, so that one in vain leaves all of it to the next method.
fn search_on_trial<H: Handover + ?Sized>(query: &H, patience: u64, budget: &Budget) -> Outcome<SearchEnd<H::Answer>> {
    let own_budget = budget.part(budget.limits.work);
    match query.search(patience, &own_budget) {
        Ok(Some(answer)) => {
            budget.spend(own_budget.spent() as usize)?;
            Ok(SearchEnd::Answered(answer))
        }
        Ok(None) => Ok(SearchEnd::GaveUp),
        Err(stop @ Stop::Limit(Limit::Work | Limit::Chart, _)) => Ok(SearchEnd::Refused(stop)),
        Err(stop) => Err(stop),
    }
}
