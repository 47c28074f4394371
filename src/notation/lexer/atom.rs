//! Atoms: the pieces of text that mean the same in a grammar, an automaton and an expression.

use std::rc::Rc;

use crate::notation::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AtomKind {
    /// A run of letters and digits, with primes and subscripts.
    Word,
    Quoted,
    /// `<noun phrase>` or `[p,X,q]`.
    Bracketed,
    /// `(p, X, q)` or `{p, q}`, once it has been found to be one name.
    Compound,
    /// A bracket with an index: `[₁`.
    Indexed,
    Arrow,
    Bar,
    /// Any other character.
    Mark(char),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Atom {
    pub(in crate::notation) kind: AtomKind,
    pub(super) start: u32,
    pub(super) end: u32,
    /// Whether white space comes before the atom.
    pub(in crate::notation) spaced: bool,
    /// Whether the white space before the atom is a tab or more than one space.
    pub(in crate::notation) is_far: bool,
}

impl Atom {
    pub(in crate::notation) fn span(self) -> Span {
        self.start as usize..self.end as usize
    }

    pub(in crate::notation) fn is(self, mark: char) -> bool {
        self.kind == AtomKind::Mark(mark)
    }

    pub(in crate::notation) fn is_one_of(self, marks: &str) -> bool {
        matches!(self.kind, AtomKind::Mark(mark) if marks.contains(mark))
    }

    pub(in crate::notation) fn is_arrow(self) -> bool {
        self.kind == AtomKind::Arrow
    }

    pub(in crate::notation) fn is_bar(self) -> bool {
        self.kind == AtomKind::Bar
    }

    /// Whether the atom can be a nonterminal or a state.
    pub(in crate::notation) fn is_name(self) -> bool {
        matches!(self.kind, AtomKind::Word | AtomKind::Bracketed | AtomKind::Compound)
    }

    /// Whether the atom is a mark that can end a rule, a move or a sentence.
    pub(in crate::notation) fn is_closer(self) -> bool {
        self.is_one_of(";,.")
    }

    /// One atom that reaches from this one to `last`.
    pub(in crate::notation) fn joined(self, last: Self, kind: AtomKind) -> Self {
        Self { kind, end: last.end, ..self }
    }

    /// The part of this atom that lies in `span`.
    pub(in crate::notation) fn part(self, span: Span) -> Self {
        let is_first = span.start == self.span().start;
        Self { start: span.start as u32, end: span.end as u32, spaced: self.spaced && is_first, is_far: false, ..self }
    }
}

/// A line that is not blank, or a part of one.
pub(in crate::notation) type AtomLine = Vec<Atom>;

/// The span from the first atom to the last, or `0..0` if there are none.
pub(in crate::notation) fn span_of(atoms: &[Atom]) -> Span {
    let start = atoms.first().map_or(0, |first| first.span().start);
    let end = atoms.last().map_or(0, |last| last.span().end);
    start..end
}

pub(in crate::notation) fn has_arrow(atoms: &[Atom]) -> bool {
    atoms.iter().any(|atom| atom.is_arrow())
}

/// Atoms that belong together: a state, a word that a move reads, or a member of a set. There may be none.
#[derive(Clone, Debug)]
pub(crate) struct Field {
    /// Shared, because one field of a move may serve many moves.
    pub(in crate::notation) atoms: Rc<[Atom]>,
    pub(in crate::notation) span: Span,
}

impl Field {
    pub(in crate::notation) fn new(atoms: &[Atom]) -> Self {
        Self { atoms: atoms.into(), span: span_of(atoms) }
    }

    pub(in crate::notation) fn empty_at(offset: usize) -> Self {
        Self { atoms: Rc::default(), span: offset..offset }
    }

    pub(in crate::notation) fn is_empty(&self) -> bool {
        self.atoms.is_empty()
    }
}
