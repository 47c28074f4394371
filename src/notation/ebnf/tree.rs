//! The tokens of EBNF, and its rules as they are written.

use std::ops::RangeInclusive;

use crate::{engine::grammar::ebnf::Operator, notation::diagnostic::Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// The name that starts a rule.
    Head(String),
    Defines(Sign),
    Name(String),
    /// A quoted terminal, or one such as `#x20`. It is empty for the empty word.
    Literal(String),
    /// `[a-z_]`.
    Class(Vec<RangeInclusive<char>>),
    /// `[^"]`.
    NegatedClass,
    /// `? any character ?`.
    Special,
    /// ISO's `3 *`.
    Times(usize),
    Open(Bracket),
    Close(Bracket),
    /// ISO's `}-`, which ends a repetition that is not empty.
    CloseOnceOrMore,
    /// `?`, `*` or `+`.
    Postfix(Operator),
    Bar,
    Comma,
    Minus,
    Ellipsis,
    Terminator,
    /// A character that means nothing in EBNF.
    Stray,
}

impl Token {
    pub(super) fn head(&self) -> Option<&str> {
        if let Self::Head(name) = self { Some(name) } else { None }
    }

    pub(super) fn name(&self) -> Option<&str> {
        if let Self::Name(name) = self { Some(name) } else { None }
    }

    fn is_operand(&self) -> bool {
        matches!(self, Self::Name(_) | Self::Literal(_) | Self::Class(_) | Self::NegatedClass | Self::Special)
    }

    pub(super) fn starts_operand(&self) -> bool {
        self.is_operand() || matches!(self, Self::Open(_) | Self::Times(_))
    }

    pub(super) fn ends_operand(&self) -> bool {
        self.is_operand() || matches!(self, Self::Close(_) | Self::CloseOnceOrMore | Self::Postfix(_))
    }

    pub(super) fn is_syntax(&self) -> bool {
        !self.is_operand() && !matches!(self, Self::Head(_) | Self::Stray)
    }
}

/// What stands between a rule's two sides. It tells which family of notations the author had in mind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    /// `=` or `:=`, as ISO and Wirth have it.
    Equals,
    /// `::=`, as BNF and the W3C have it.
    Bnf,
    Colon,
    Arrow,
}

/// An index into [`EbnfTree::nodes`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct EbnfNodeId(usize);

impl EbnfNodeId {
    pub(super) fn index(self) -> usize {
        self.0
    }
}

#[derive(Debug)]
pub(crate) enum Expression {
    Name(String),
    Literal(String),
    Class(Vec<RangeInclusive<char>>),
    /// `"a" … "z"`.
    Range(String, String),
    /// An alternative that is only `…`.
    Ellipsis,
    NegatedClass,
    Special,
    Difference,
    Sequence(Vec<EbnfNodeId>),
    Choice(Vec<EbnfNodeId>),
    Apply(Operator, EbnfNodeId),
    Times(usize, EbnfNodeId),
}

#[derive(Debug)]
pub(crate) struct EbnfNode {
    pub(super) expression: Expression,
    pub(super) span: Span,
}

/// The right sides of all rules. The nodes are in one list, so that no walk has to recurse, however deep they nest.
/// Operands come before their operator, and the nodes of one rule stand together.
#[derive(Debug, Default)]
pub(crate) struct EbnfTree {
    pub(super) nodes: Vec<EbnfNode>,
}

impl EbnfTree {
    pub(super) fn push(&mut self, expression: Expression, start: usize, end: usize) -> EbnfNodeId {
        self.nodes.push(EbnfNode { expression, span: start..end });
        EbnfNodeId(self.nodes.len() - 1)
    }
}

#[derive(Debug)]
pub(crate) struct Production {
    pub(super) head: String,
    pub(super) head_span: Span,
    /// The root of the right side. It is always a choice, and the last node of this rule.
    pub(super) body: EbnfNodeId,
}
