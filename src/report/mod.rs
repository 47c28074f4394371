//! What results are said and written with: lines, tables, trees, diagrams, their wording, and the writers.
//!
//! A [`printable::Printable`] is what each format is written from. Panes and exports draw from the same values. The
//! views, which put these parts together and can be stepped through, are in `src/views`.

// The parts that a result is made of. `line` comes first, as the others use its macro.
#[macro_use]
pub(crate) mod line;
pub(crate) mod columns;
pub(crate) mod diagram;
pub(crate) mod figure;
pub(crate) mod grid;
pub(crate) mod json;
pub(crate) mod printable;
pub(crate) mod ruling;

// Wording.
pub(crate) mod description;
pub(crate) mod determinism;
pub(crate) mod diagnostics;
pub(crate) mod doubts;
pub(crate) mod grade;
mod induction;
pub(crate) mod proof;
pub(crate) mod reasons;
pub(crate) mod refusal;
pub(crate) mod spell;
pub(crate) mod stuck;
pub(crate) mod target;
pub(crate) mod test_results;
pub(crate) mod titles;
pub(crate) mod verdict;

// Models in words, as tables and as JSON.
pub(crate) mod marks;
pub(crate) mod model_json;
pub(crate) mod model_table;
pub(crate) mod models;
pub(crate) mod requirement;
pub(crate) mod set_matches;
pub(crate) mod shown_model;
pub(crate) mod transition_table;

// Results that are kept for the next view or keystroke.
pub(crate) mod cached_model;
pub(crate) mod latest;

// The way out: the last pass over text, and the formats.
pub(crate) mod look;
pub(crate) mod write;
pub(crate) mod written;
