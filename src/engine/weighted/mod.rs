//! The CYK table with numbers in its cells, for words that are too ambiguous for a chart or a forest.
//!
//! A smallest tree, a shortest run and the number of trees are all this one table, filled over different semirings.
//!
//! - `grammar` is the form of the rules that the table takes. Both a grammar and a PDA can be put into it.
//! - `semiring` has the kinds of numbers, `schedule` the order of the work in one cell, and `table` does the filling.
//! - `costs` is the table of the cheapest derivations. It also tells all the ways to derive a cell.
//! - `ranking` walks a tree out of that table, by its number, and `counting` counts all trees exactly.
//! - `handover` decides when a table is faster than a search that visits only what it needs.

pub(crate) mod costs;
pub(crate) mod counting;
pub(crate) mod grammar;
pub(crate) mod handover;
pub(crate) mod ranking;
mod schedule;
mod semiring;
mod table;
