//! Parses the tokens of an expression, whether they come from text or from a JFLAP file.

use lalrpop_util::lalrpop_mod;

use crate::{
    engine::{
        budget::DEEPEST,
        regular::{Expr, Regex},
    },
    notation::{
        diagnostic::Diagnostic,
        problem::{ExpressionProblem, TooLarge},
        tokens::{self, Spanned, Unexpected},
    },
};

lalrpop_mod!(
    #[allow(clippy::all, unreachable_pub)]
    syntax,
    "/notation/expression/syntax.rs"
);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    Leaf(Expr),
    Bar,
    Open,
    Close,
    Star,
    Plus,
    Question,
}

/// Adds the expression to `regex`, whose alphabet the leaves use.
pub(in crate::notation) fn parse(tokens: &[Spanned<Token>], regex: &mut Regex) -> Result<(), Diagnostic> {
    let mut open = Vec::new();
    for Spanned { token, span } in tokens {
        match token {
            Token::Open if open.len() == DEEPEST => {
                return Err(Diagnostic::error(span.clone(), TooLarge::Nesting(DEEPEST)));
            }
            Token::Open => open.push(span),
            Token::Close if open.pop().is_none() => {
                return Err(Diagnostic::error(span.clone(), ExpressionProblem::Unopened));
            }
            _ => {}
        }
    }
    if let Some(&span) = open.last() {
        return Err(Diagnostic::error(span.clone(), ExpressionProblem::Unclosed));
    }
    syntax::UnionParser::new().parse(regex, tokens::stream(tokens)).map(drop).map_err(|error| {
        let Unexpected { span, token } = Unexpected::new(error, tokens);
        match token {
            Some(Token::Star | Token::Plus | Token::Question) => Diagnostic::error(span, ExpressionProblem::NoOperand),
            Some(_) => Diagnostic::error(span, ExpressionProblem::Gap),
            None => Diagnostic::error(span.end..span.end, ExpressionProblem::Unfinished),
        }
    })
}
