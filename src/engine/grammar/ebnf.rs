//! What is left of EBNF in a grammar: which nonterminals stand for an option, a repetition or a group.

use super::{Rule, Symbol};
use crate::engine::symbols::{Name, VarId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    /// `(a | b)`, and a range of characters.
    Choice,
    /// `[a]` or `a?`.
    Optional,
    /// `{a}` or `a*`.
    Star,
    /// `a+`.
    Plus,
}

impl Operator {
    /// The rules of a nonterminal that stands for this operator over `alternatives`. Repetition recurses on the right,
    /// so that a grammar which is fit for recursive descent stays so.
    pub(crate) fn rules(self, var: VarId, alternatives: &[Vec<Symbol>]) -> Vec<Rule> {
        let once = alternatives.iter().map(|body| Rule::new(var, &body[..]));
        let again = alternatives.iter().map(|body| Rule::new(var, [&body[..], &[Symbol::Var(var)]].concat()));
        let never = [Rule::new(var, [])];
        match self {
            Self::Choice => once.collect(),
            Self::Optional => once.chain(never).collect(),
            Self::Star => again.chain(never).collect(),
            Self::Plus => again.chain(once).collect(),
        }
    }
}

/// A piece of EBNF that has become a nonterminal.
#[derive(Clone, Debug)]
pub(crate) struct Construct {
    pub(crate) var: VarId,
    pub(crate) operator: Operator,
    /// The text of the construct as the user wrote it, but perhaps cut short.
    pub(crate) written: Name,
}
