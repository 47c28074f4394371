//! An automaton as it is written, whether as moves or as a table, before its words are cut into symbols.

use crate::notation::{diagnostic::Span, lexer::Field};

#[derive(Clone, Debug)]
pub(in crate::notation) struct RawMove {
    pub(in crate::notation) from: Field,
    pub(in crate::notation) read: Field,
    /// In a finite automaton, `pop` and `push` are empty.
    pub(in crate::notation) pop: Field,
    pub(in crate::notation) to: Field,
    pub(in crate::notation) push: Field,
    pub(in crate::notation) span: Span,
}

impl RawMove {
    /// A move that leaves the stack alone.
    pub(in crate::notation) fn transition(from: Field, read: Field, to: Field, span: Span) -> Self {
        Self { pop: Field::empty_at(read.span.end), push: Field::empty_at(to.span.end), from, read, to, span }
    }
}

#[derive(Debug, Default)]
pub(in crate::notation) struct RawAutomaton {
    pub(in crate::notation) has_stack: bool,
    pub(in crate::notation) moves: Vec<RawMove>,
    /// The states that have a row or a line of their own, even one without moves, in the order of the text.
    pub(in crate::notation) sources: Vec<Field>,
    /// The letters that head a table's columns. Each is one symbol, however long it is.
    pub(in crate::notation) letters: Vec<Field>,
    /// The states that a table marks with `→`.
    pub(in crate::notation) starts: Vec<Field>,
    /// The states that a table marks with `*`.
    pub(in crate::notation) finals: Vec<Field>,
    /// Targets after the first of a transition such as `p, a -> q, A`, which may be a PDA's move without its pop.
    pub(in crate::notation) doubtful_targets: Vec<Field>,
}
