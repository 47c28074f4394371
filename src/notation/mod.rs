//! Models and words as people write them: text and JFLAP, in and out.
//!
//! `loader` is the one way in. It lets `dialect` decide what a text is, runs that dialect's front end, and has `lint`
//! look at the result. Every pass keeps the positions of the text, so that a diagnostic can point into it and edit it.

mod automaton;
mod definition;
pub(crate) mod diagnostic;
mod dialect;
mod directives;
mod ebnf;
mod expression;
pub(crate) mod foreign;
mod garbled;
pub(crate) mod jflap;
mod lexer;
mod lint;
pub(crate) mod loader;
mod moves;
mod names;
mod notes;
mod prefixes;
pub(crate) mod problem;
mod prose;
mod reading;
mod resemblance;
mod rules;
mod runs;
pub(crate) mod set;
mod style;
pub(crate) mod superscripts;
mod table;
pub(crate) mod target;
pub(crate) mod test_words;
mod tokens;
pub(crate) mod word;
pub(crate) mod word_list;
pub(crate) mod write;
mod yacc;

pub(crate) use self::{
    lexer::{
        EPSILON_LETTERS, is_epsilon_word,
        quotes::{is_invisible, quote},
    },
    reading::{Class, FrontEnd, Reading, Spacing},
    runs::is_capital_name,
};

/// The most bytes that the text of a model may have.
pub(crate) const LARGEST_TEXT: usize = 16 << 20;
