//! The engine's results as sentences, tables and trees. Panes and exports draw from the same values.
//!
//! A [`printable::Document`] is something that can be written in each format. A [`view::View`] is a document that can
//! also be stepped through. [`topic::Request`] builds the view of a topic, for a command and for a pane alike.

#[macro_use]
pub(crate) mod line;

pub(crate) mod diagnostics;
pub(crate) mod figure;
pub(crate) mod grid;
pub(crate) mod json;
pub(crate) mod printable;

pub(crate) mod cached_model;
pub(crate) mod look;
pub(crate) mod models;
pub(crate) mod reasons;
pub(crate) mod refusal;
pub(crate) mod spell;

pub(crate) mod titles;

pub(crate) mod verdict;

pub(crate) mod diagram;
pub(crate) mod grade;
pub(crate) mod latest;
pub(crate) mod model_json;
pub(crate) mod write;
