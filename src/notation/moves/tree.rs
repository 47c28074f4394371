//! The tokens of a move, and a statement about moves as it is written.

use crate::notation::{
    diagnostic::Span,
    lexer::{Atom, Field},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// A part of a state's name or of a word.
    Piece(Atom),
    /// The state at the start of a side without commas, as in `z₀a#`.
    State(Atom),
    Delta,
    Open,
    Close,
    OpenSet,
    CloseSet,
    Comma,
    /// Between letters that share a move: `a | b`.
    Bar,
    /// Between targets, or between the labels of an edge.
    Or,
    /// The arrow, `=` or `∋` before the targets.
    Gives,
    /// The `∈` of `(q, A) ∈ δ(…)`.
    In,
    /// `∅`.
    Nothing,
    /// The arrow of `p → q: a`.
    Edge,
    /// What stands between the edge `p → q` and its labels.
    Colon,
    /// The dashes before the label of `p --a--> q`.
    ArrowTail,
    ArrowHead,
    /// Between pop and push in a label: `a, X → Y` or `a, X / Y`.
    Replace,
}

/// What stands between two commas: one field, or several with bars between them.
pub(crate) type Choice = Vec<Field>;

/// One side of a move.
pub(crate) type Tuple = Vec<Choice>;

#[derive(Debug, Default)]
pub(crate) struct Targets {
    pub(in crate::notation) tuples: Vec<Tuple>,
    /// Whether the targets stand in braces.
    pub(in crate::notation) is_set: bool,
}

/// `a` or `a, b` in a finite automaton, and `a, X → Y` in a PDA.
#[derive(Debug)]
pub(crate) struct Label {
    pub(in crate::notation) tuple: Tuple,
    pub(in crate::notation) push: Option<Field>,
}

#[derive(Debug)]
pub(crate) enum StatementShape {
    /// Each source is a state, a letter and perhaps a pop. `δ(p, a) = δ(p, b) = q` has two.
    Mapping {
        sources: Vec<Tuple>,
        targets: Targets,
    },
    Edge {
        from: Field,
        labels: Vec<Label>,
        targets: Targets,
    },
    /// All parts in a row: `(p, a, q)`.
    Row(Tuple),
}

#[derive(Debug)]
pub(crate) struct Statement {
    pub(in crate::notation) shape: StatementShape,
    pub(in crate::notation) span: Span,
}

impl StatementShape {
    /// `z₀ a # → z₁ A #`: after the state comes one letter, and the rest is popped.
    pub(super) fn compact(from: Atom, left: &[Atom], to: Atom, push: &[Atom]) -> Self {
        let (read, pop) = left.split_at(1);
        let mut source = vec![vec![Field::new(&[from])], vec![Field::new(read)]];
        let mut target = vec![vec![Field::new(&[to])]];
        if !pop.is_empty() || !push.is_empty() {
            let or_empty = |atoms: &[Atom], after: Atom| {
                if atoms.is_empty() { Field::empty_at(after.span().end) } else { Field::new(atoms) }
            };
            source.push(vec![or_empty(pop, read[0])]);
            target.push(vec![or_empty(push, to)]);
        }
        Self::Mapping { sources: vec![source], targets: Targets { tuples: vec![target], is_set: false } }
    }
}
