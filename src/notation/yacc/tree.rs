//! A yacc file as it is written, before any name is resolved.

use super::lexer::Token;
use crate::notation::{diagnostic::Span, tokens::Spanned};

pub(crate) enum YaccEntry {
    Declaration(YaccDeclaration),
    RuleGroup(RuleGroup),
}

pub(crate) struct YaccDeclaration {
    pub(super) directive: Spanned<Token>,
    pub(super) arguments: Vec<Spanned<Token>>,
}

/// One left side with its alternatives.
pub(crate) struct RuleGroup {
    pub(super) head: Spanned<Token>,
    pub(super) alternatives: Vec<YaccAlternative>,
}

pub(crate) struct YaccAlternative {
    pub(super) items: Vec<BodyItem>,
    pub(super) span: Span,
}

pub(crate) enum BodyItem {
    Symbol(Spanned<Token>),
    Action(Span),
    /// The token after `%prec`.
    Prec(Spanned<Token>),
    /// `%empty`, or an option for a GLR parser.
    Nothing,
}
