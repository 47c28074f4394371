//! Whether, and how, a grammar derives a word.

mod columns;
pub(crate) mod cyk;
pub(crate) mod dotted;
pub(crate) mod earley;
pub(crate) mod forest;
