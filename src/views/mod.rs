//! One module for each way of looking at a model and a word.

pub(crate) mod branches;
pub(crate) mod bundle;
pub(crate) mod checked;
pub(crate) mod compare;
mod configurations;
pub(crate) mod cyk;
mod cyk_layout;
pub(crate) mod dyck;
pub(crate) mod exercise;
pub(crate) mod facts;
pub(crate) mod grades;
mod history;
pub(crate) mod log;
pub(crate) mod page;
pub(crate) mod parser;
pub(crate) mod practice;
pub(crate) mod pump;
pub(crate) mod run;
pub(crate) mod theory;
pub(crate) mod topic;
pub(crate) mod trees;
pub(crate) mod view;
pub(crate) mod words;
