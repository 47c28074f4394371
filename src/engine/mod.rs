//! The theory: models, constructions and decisions. No I/O, no terminal and no prose.
//!
//! Words follow the textbooks. A *rule* has a *head* (a nonterminal, `Var`) and a *body*; a PDA has *moves*, a finite
//! automaton *transitions*. Ids are dense and follow first appearance. A construction only ever adds names, so an id
//! means the same in a stage's source and its result. Whatever can explode takes a [`budget::Budget`], and nothing
//! recurses on the size of the input.

pub(crate) mod arithmetic;
pub(crate) mod bounded;
pub(crate) mod budget;
pub(crate) mod count;
pub(crate) mod course;
pub(crate) mod decide;
pub(crate) mod exercise;
pub(crate) mod grammar;
pub(crate) mod graph;
pub(crate) mod layout;
pub(crate) mod model;
pub(crate) mod naming;
pub(crate) mod parse;
pub(crate) mod pda;
pub(crate) mod positions;
pub(crate) mod recognize;
pub(crate) mod recognizer;
pub(crate) mod regular;
pub(crate) mod set;
pub(crate) mod symbols;
pub(crate) mod transform;
pub(crate) mod weighted;
