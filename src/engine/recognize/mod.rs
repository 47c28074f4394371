//! Whether, and how, a grammar derives a word.
//!
//! - `earley` decides a word, or finds how far it can be read. It works on the dotted rules of `dotted`.
//! - `cyk` is the CYK table, which `columns` fills. It is faster than `earley` on a very ambiguous word.
//! - `forest` counts the syntax trees of a word and picks one by number, in the graph that `sppf` builds.

mod columns;
pub(crate) mod cyk;
pub(crate) mod dotted;
pub(crate) mod earley;
pub(crate) mod forest;
mod packed_forest;
mod sppf;
