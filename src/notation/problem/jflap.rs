//! Problems of a JFLAP file.

use thiserror::Error;

use super::{excerpt::Excerpt, expression::ExpressionProblem};

const READS: &str = "keller reads JFLAP 7's grammars, PDAs, finite automata and regular expressions.";

#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub(crate) enum JflapProblem {
    #[error("This is not well-formed XML: {0}.")]
    Malformed(String),
    #[error(
        "This XML defines entities. JFLAP writes none, and keller expands none, as they could grow past every limit."
    )]
    Entities,
    #[error("This XML has no elements.")]
    NoElements,
    #[error("This XML element is never closed. Is the file cut off?")]
    UnclosedElement,
    /// Holds what the file has instead, such as "a Turing machine".
    #[error("This is {0}. {READS}")]
    OtherModel(&'static str),
    #[error("This is a JFLAP file of type \"{0}\". {READS}")]
    UnknownType(Excerpt),

    #[error("The left side \"{0}\" is not one capital, so this grammar is not context-free.")]
    NotContextFree(Excerpt),
    #[error("This JFLAP grammar has no productions, and so no start symbol.")]
    NoProductions,
    #[error("Two states have the id {0}.")]
    SameId(i32),
    #[error("This automaton has no initial state. Mark one in JFLAP.")]
    NoInitialState,
    #[error("JFLAP takes a [ for the start of a range such as [a-c], but this label is none.")]
    BadRange,
    /// The element is `from` or `to`.
    #[error("The <{0}> of this transition names no state.")]
    UnknownState(&'static str),
    #[error("This JFLAP file has no expression in it.")]
    NoExpression,
    #[error("In the expression {0}: {1}")]
    InExpression(Excerpt, ExpressionProblem),

    #[error("JFLAP reads '{0}' as an ordinary symbol, and so does keller. {advice}", advice = advice_on(*.0))]
    Literal(char),
}

fn advice_on(literal: char) -> &'static str {
    match literal {
        '|' | ',' => "It does not separate alternatives; each needs an entry of its own.",
        ' ' => "Delete it if it is not meant.",
        _ => "The empty word is an empty entry.",
    }
}
