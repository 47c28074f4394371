//! Problems that a text of any kind can have.

use thiserror::Error;

use super::excerpt::Excerpt;

#[derive(Clone, Debug, PartialEq, Eq, Error)]
pub(crate) enum TextProblem {
    #[error("This quote is never closed. Close it, or write {0} for the character itself.")]
    UnclosedQuote(Excerpt),
    #[error("The control character U+{:04X} cannot be part of a model. Is this a text file?", u32::from(*.0))]
    ControlCharacter(char),
    #[error("keller does not know the LaTeX command \\{0}. Write the symbol itself, or put it in quotes.")]
    UnknownCommand(Excerpt),
    #[error("Each line of this text starts with //, so all of it is a comment.")]
    OnlyComments,
    #[error("{written} is a garbled {meant}: this text was UTF-8, but has been read as Windows-1252 on its way.")]
    Garbled { written: Excerpt, meant: Excerpt },

    #[error("There is a %start line already; a grammar has one start symbol.")]
    SecondStart,
    #[error("%{name} takes {takes}, as in %{name} {example}.")]
    DirectiveArguments { name: Excerpt, takes: &'static str, example: &'static str },
    #[error("There is no directive %{0}. There are %start, %nonterminals, %epsilon, %symbols, %top, %ebnf and %left.")]
    UnknownDirective(Excerpt),

    #[error("{0} is read letter by letter, as each of them is a symbol elsewhere. Write '{0}' for one symbol.")]
    SplitRun(Excerpt),
    #[error("{word} is read as {letters} symbols. Write '{word}' for one, or put spaces between all symbols.")]
    SplitKeyword { word: Excerpt, letters: usize },
    #[error("{0} is read as the empty word. Write ε for that, or '{0}' for a symbol.")]
    TakenAsEpsilon(Excerpt),
    #[error("{symbol} is not in the {alphabet}. Is it a slip, or a sign that keller reads as a symbol?")]
    OutsideAlphabet { symbol: Excerpt, alphabet: &'static str },
}
