//! One module for each way of looking at a model and a word.
//!
//! Such a module has a `declare` function with all that the explorer needs to know of the view, its state type if it
//! has one, and a `build` function that the commands call too. `base` has the parts that views are made of, `list`
//! names them all, and a `Topic` stands for one entry of that list.

pub(crate) mod ambiguity;
pub(crate) mod base;
pub(crate) mod branches;
pub(crate) mod checked;
pub(crate) mod compare;
mod configurations;
mod coverage;
pub(crate) mod cyk;

mod derivation;
pub(crate) mod diagram;
pub(crate) mod dyck;
pub(crate) mod elimination;
pub(crate) mod ensemble;
pub(crate) mod exercise;
pub(crate) mod facts;
mod given_and_result;
pub(crate) mod grades;
mod growth;
mod growth_pane;
mod history;
mod list;
pub(crate) mod log;
mod log_json;
mod pair_table;
pub(crate) mod parser;
pub(crate) mod practice;
pub(crate) mod pump;
pub(crate) mod run;
mod run_pane;
pub(crate) mod run_triples;
mod set_reading;
mod set_values;
pub(crate) mod sets_run;
pub(crate) mod slide;
pub(crate) mod state;
mod tape_and_stack;
pub(crate) mod target;
pub(crate) mod test_list;
pub(crate) mod theory;
pub(crate) mod topic;
pub(crate) mod transitions;
pub(crate) mod trees;
mod unfolding;
pub(crate) mod words;
