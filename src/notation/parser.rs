//! Calls the LALRPOP parsers, and turns their errors into sentences that a student can act on.

use lalrpop_util::{ParseError, lalrpop_mod};

use super::{
    DEEPEST,
    diagnostic::{Diagnostic, Span},
    lexer::Atom,
};
use crate::engine::regular::{Expr, Regex};

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    syntax,
    "/notation/syntax.rs"
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Piece(Atom),
    Leaf(Expr),
    Arrow,
    Bar,
    Comma,
    Open,
    Close,
    Star,
    Plus,
    Question,
}

/// An alternative of a rule, or a part of a move.
#[derive(Debug)]
pub(crate) struct Field {
    pub(super) atoms: Vec<Atom>,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(crate) struct RawRule {
    pub(super) head: Vec<Atom>,
    pub(super) alternatives: Vec<Field>,
}

#[derive(Debug)]
pub(crate) struct RawMove {
    pub(super) left: Vec<Field>,
    pub(super) targets: Vec<Vec<Field>>,
}

pub(super) type Tokens = Vec<(Span, Token)>;

fn stream(tokens: &Tokens) -> impl Iterator<Item = (usize, Token, usize)> {
    tokens.iter().map(|(span, token)| (span.start, *token, span.end))
}

/// Where the parser stopped and at what; all of the tokens, and `None`, if they ended too soon.
fn failure(error: ParseError<usize, Token, &str>, tokens: &Tokens) -> (Span, Option<Token>) {
    match error {
        ParseError::UnrecognizedToken { token: (start, token, end), .. }
        | ParseError::ExtraToken { token: (start, token, end) } => (start..end, Some(token)),
        _ => (tokens.first().map_or(0, |first| first.0.start)..tokens.last().map_or(0, |last| last.0.end), None),
    }
}

pub(super) fn rule(tokens: &Tokens) -> Result<RawRule, Diagnostic> {
    syntax::RuleParser::new().parse(&mut Regex::default(), stream(tokens)).map_err(|error| {
        let (span, token) = failure(error, tokens);
        let is_first = tokens.first().is_some_and(|first| first.0 == span);
        let message = match token {
            Some(Token::Arrow) if is_first => "This arrow needs a nonterminal on its left, as in S -> aSb.",
            Some(Token::Arrow) => {
                "A rule has one arrow. Start the next rule on a new line, or quote the arrow if it is a terminal."
            }
            Some(Token::Bar) if is_first => "This | continues a rule, but there is no rule above it.",
            Some(Token::Bar) => "An arrow is missing before this |. Write a rule as S -> aSb | ε.",
            _ => "This line has no arrow. Write a rule as S -> aSb, or start the line with # to make it a comment.",
        };
        Diagnostic::new(span, message)
    })
}

pub(super) fn step(tokens: &Tokens) -> Result<RawMove, Diagnostic> {
    syntax::MoveParser::new().parse(&mut Regex::default(), stream(tokens)).map_err(|error| {
        let (span, token) = failure(error, tokens);
        let has_arrow = tokens.iter().any(|(_, token)| *token == Token::Arrow);
        let message = match token {
            _ if !has_arrow => "This line has no arrow. Write a move as: state, read, pop -> state, push.",
            Some(Token::Arrow) if tokens[0].1 != Token::Open => {
                "A move has one arrow. Start the next move on a new line."
            }
            Some(Token::Bar) => {
                "A | cannot stand here. Write one move for each symbol, or quote it if it is a symbol: '|'."
            }
            _ => "The brackets of this move do not match. Write it as: (state, read, pop) -> (state, push).",
        };
        Diagnostic::new(span, message)
    })
}

/// Adds the expression to `regex`, whose alphabet the leaves use.
pub(super) fn expression(tokens: &Tokens, regex: &mut Regex) -> Result<(), Diagnostic> {
    let mut open = Vec::new();
    for (span, token) in tokens {
        match token {
            Token::Open if open.len() == DEEPEST => {
                let message =
                    format!("This passes the limit of {DEEPEST} nested brackets. Leave out those that are not needed.");
                return Err(Diagnostic::new(span.clone(), message));
            }
            Token::Open => open.push(span),
            Token::Close if open.pop().is_none() => {
                return Err(Diagnostic::new(span.clone(), "This ) has no ( before it."));
            }
            _ => {}
        }
    }
    if let Some(&span) = open.last() {
        return Err(Diagnostic::new(span.clone(), "This ( is never closed."));
    }
    syntax::UnionParser::new().parse(regex, stream(tokens)).map(drop).map_err(|error| match failure(error, tokens) {
        (span, Some(Token::Star | Token::Plus | Token::Question)) => {
            Diagnostic::new(span, "This operator needs something before it. Quote it if it is a letter: '*'.")
        }
        (span, Some(_)) => Diagnostic::new(span, "An expression is missing before this. Write ε for the empty word."),
        (span, None) => {
            Diagnostic::new(span.end..span.end, "The expression is not finished. Write ε for the empty word.")
        }
    })
}
