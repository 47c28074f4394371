//! Whether, and how, a grammar derives a word.
//!
//! - `earley` decides a word, or finds how far it can be read. It works on the dotted rules of `dotted`.
//! - `cyk` is the CYK table, which `columns` fills. It is faster than `earley` on a very ambiguous word,
//!   and `prefix` tells from it how far such a word can be read.
//! - `forest` counts the syntax trees of a word and picks one by number, in the `packed_forest` that `sppf` builds,
//!   or in a weighted table.

mod columns;
pub(crate) mod cyk;
pub(crate) mod dotted;
pub(crate) mod earley;
pub(crate) mod forest;
mod packed_forest;
mod prefix;
mod sppf;
