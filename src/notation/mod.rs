//! Models, words and courses as people write them: text and JFLAP, in and out.
//!
//! Text goes through three passes that all keep its positions. `lexer` blanks out markup and cuts the rest into atoms,
//! the LALRPOP grammar in `syntax.lalrpop` finds the shape of each rule or move, and `grammar`, `automaton` or `regex`
//! decides what the symbols are.

mod automaton;
pub(crate) mod config;
pub(crate) mod course;
pub(crate) mod diagnostic;
mod directives;
pub(crate) mod encoding;
pub(crate) mod examples;
pub(crate) mod file;
mod grammar;
pub(crate) mod jflap;
mod lexer;
mod parser;
mod regex;
mod runs;
pub(crate) mod word;
pub(crate) mod write;

use self::diagnostic::{Diagnostic, Notes, Span};
pub(crate) use self::lexer::quotes::{is_invisible, quote};
use crate::engine::{budget::Limits, model::Model};

/// How deep an expression or an XML document may nest.
const DEEPEST: usize = 1000;

/// Whether `ab` is two symbols or one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spacing {
    Glued,
    Spaced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Nonterminal,
    Terminal,
    State,
    Syntax,
    Comment,
}

#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub(crate) model: Model,
    /// Where each rule, move or transition stands in the text.
    pub(crate) spans: Vec<Span>,
    pub(crate) spacing: Option<Spacing>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// Text with an error still gets its colours.
#[derive(Debug)]
pub(crate) struct Analysis {
    /// Sorted by position.
    pub(crate) colours: Vec<(Span, Class)>,
    pub(crate) result: Result<Reading, Diagnostic>,
}

/// Reads a model of any kind; the content decides which.
pub(crate) fn read(text: &str, limits: Limits) -> Result<Reading, Diagnostic> {
    analyse_with(text, Notes::new(limits, false)).result
}

pub(crate) fn analyse(text: &str, limits: Limits) -> Analysis {
    analyse_with(text, Notes::new(limits, true))
}

fn analyse_with(text: &str, mut notes: Notes) -> Analysis {
    let reading = if text.len() > file::LARGEST {
        Err(Diagnostic::new(0..0, file::TOO_LARGE))
    } else if jflap::is_xml(text) {
        jflap::read(text, &mut notes)
    } else {
        let source = lexer::Source::new(text, &mut notes);
        source.lines(&mut notes).and_then(|lines| match () {
            () if lines.iter().any(|line| regex::starts(&source, line)) => regex::read(&source, &lines, &mut notes),
            () if automaton::is_automaton(&source, &lines) => automaton::read(&source, lines, &mut notes),
            () => grammar::read(&source, lines, &mut notes),
        })
    };
    notes.conclude(reading)
}
