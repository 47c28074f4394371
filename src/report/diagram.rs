//! The states and edges of an automaton, with their labels.

use super::line::Line;

#[derive(Clone, Debug, Default)]
pub(crate) struct StateDiagram {
    pub(crate) states: Vec<DiagramState>,
    /// An index of `states`, as are the ends of the edges.
    pub(crate) start: usize,
    pub(crate) edges: Vec<DiagramEdge>,
}

#[derive(Clone, Debug)]
pub(crate) struct DiagramState {
    /// Its name, and for a state of an LR automaton its items.
    pub(crate) lines: Vec<Line>,
    pub(crate) is_final: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct DiagramEdge {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) label: Line,
}
