//! What the front ends share in calling their LALRPOP parsers.

use lalrpop_util::ParseError;

use super::diagnostic::Span;

/// A token, and where it stands in the user's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Spanned<T> {
    pub(super) token: T,
    pub(super) span: Span,
}

/// The tokens in the form that a LALRPOP parser takes.
pub(super) fn stream<T: Clone>(tokens: &[Spanned<T>]) -> impl Iterator<Item = (usize, T, usize)> {
    tokens.iter().map(|Spanned { token, span }| (span.start, token.clone(), span.end))
}

/// Where a parser has stopped.
pub(super) struct Unexpected<T> {
    /// The span of the unexpected token, or of all the tokens if they ended too soon.
    pub(super) span: Span,
    /// `None` if the tokens ended too soon.
    pub(super) token: Option<T>,
}

impl<T> Unexpected<T> {
    pub(super) fn new(error: ParseError<usize, T, &str>, tokens: &[Spanned<T>]) -> Self {
        match error {
            ParseError::UnrecognizedToken { token: (start, token, end), .. }
            | ParseError::ExtraToken { token: (start, token, end) } => Self { span: start..end, token: Some(token) },
            ParseError::UnrecognizedEof { .. } | ParseError::InvalidToken { .. } | ParseError::User { .. } => {
                let start = tokens.first().map_or(0, |first| first.span.start);
                let end = tokens.last().map_or(0, |last| last.span.end);
                Self { span: start..end, token: None }
            }
        }
    }
}
