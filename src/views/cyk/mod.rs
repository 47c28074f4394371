//! The CYK table, cell by cell.
//!
//! `filled` has the table, `geometry` places and names its cells, `splits` says how a cell comes about, and `rules`
//! lists the normal form. `pane` and `printed` put these together, and `blank` is the table to fill in.

pub(super) mod blank;
mod explanation;
pub(super) mod filled;
pub(super) mod geometry;
mod pane;
mod printed;
pub(super) mod rules;
mod selection;
pub(super) mod sizes;
mod splits;

use std::sync::Arc;

use self::{blank::BlankCyk, filled::FilledTable, pane::CykView, printed::PrintedCyk};
use super::base::{
    declaration::{Declaration, Dependency, Slot, Takes},
    input::{Detail, ViewInput},
    place::LAST_STEP,
};
use crate::{
    engine::{
        budget::{Limit, Outcome},
        recognize::cyk::CykTable,
    },
    report::printable::Printable,
};

pub(super) const ID: &str = "cyk";

pub(super) fn declare() -> Declaration {
    Declaration::new(ID, "CYK table", Slot::Table, Takes::AnyModel, |input, ()| Ok(Box::new(CykView::new(input)?)))
        .depends_on(Dependency::Word)
        .key('c')
        .opens_at(LAST_STEP)
}

pub(crate) fn to_print(input: ViewInput<'_>, detail: Detail) -> Outcome<Box<dyn Printable>> {
    Ok(Box::new(PrintedCyk { cyk: filled_for_print(input)?, detail }))
}

pub(crate) fn blank_to_print(input: ViewInput<'_>) -> Outcome<Box<dyn Printable>> {
    Ok(Box::new(BlankCyk { cyk: filled_for_print(input)? }))
}

/// A table that is too large to print is refused before it is filled.
fn filled_for_print(input: ViewInput<'_>) -> Outcome<Arc<FilledTable>> {
    let cnf = input.cached.cnf(input.budget)?.cnf;
    let length = input.word.len();
    CykTable::allow(&cnf, length, input.budget)?;
    input.budget.allow(Limit::Output, length * (length + 1))?;
    Ok(Arc::new(FilledTable::new(input)?))
}
