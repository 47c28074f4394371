//! The CYK table with numbers in its cells, for words that are too ambiguous for a chart or a forest.
//!
//! A smallest tree, a shortest run and the number of trees are all this one table, filled over different semirings.
//!
//! - `grammar` is the form of the rules that the table takes. Both a grammar and a PDA can be put into it.
//! - `semiring` has the kinds of numbers, and `schedule` the order of the work in one cell.
//! - `table` stores the values, in the squares of `tile`, and `filling` computes them.
//! - `costs` is the table of the cheapest derivations. It also tells all the ways to derive a cell.
//! - `ranking` walks a tree out of that table, by its number, and `counting` counts all trees exactly. Both use the
//!   search of `counter`.
//! - `handover` decides when a table is faster than a search that visits only what it needs.

pub(crate) mod costs;
pub(crate) mod counter;
pub(crate) mod counting;
mod filling;
pub(crate) mod grammar;
pub(crate) mod handover;
pub(crate) mod ranking;
mod schedule;
mod semiring;
mod table;
mod tile;
