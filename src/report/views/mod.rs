//! One module for each way of looking at a model and a word.

pub(crate) mod branches;
mod configurations;
pub(crate) mod cyk;
mod cyk_layout;
pub(crate) mod dyck;
pub(crate) mod facts;
mod history;
pub(crate) mod log;
pub(crate) mod page;
pub(crate) mod pump;
pub(crate) mod run;
pub(crate) mod trees;
pub(crate) mod words;
