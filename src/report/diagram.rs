//! The states and edges of an automaton, with their labels.

use super::{
    line::Line,
    spell::{self, MoveFields, WHOLE},
};
use crate::engine::{model::Model, pda::Pda, symbols::Id};

#[derive(Clone, Debug, Default)]
pub(crate) struct StateDiagram {
    pub(crate) states: Vec<DiagramState>,
    /// An index of `states`, as are the ends of the edges.
    pub(crate) start: usize,
    pub(crate) edges: Vec<DiagramEdge>,
}

#[derive(Clone, Debug)]
pub(crate) struct DiagramState {
    /// The state's name, followed by its items if it is a state of an LR automaton.
    pub(crate) lines: Vec<Line>,
    pub(crate) is_final: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct DiagramEdge {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) label: Line,
}

impl StateDiagram {
    /// `None` for a model that is no automaton.
    pub(crate) fn from_model(model: &Model) -> Option<Self> {
        let has_stack = matches!(model, Model::Pda(_));
        match model {
            Model::Pda(pda) => Some(Self::from_automaton(pda, has_stack)),
            Model::Fa(fa) => Some(Self::from_automaton(&fa.to_pda(), has_stack)),
            Model::Grammar(_) | Model::Regex(_) => None,
        }
    }

    /// Without a stack, `pda` stands for a finite automaton, and an edge shows only what it reads.
    pub(crate) fn from_automaton(pda: &Pda, has_stack: bool) -> Self {
        let states = pda
            .states
            .ids()
            .map(|state| DiagramState { lines: vec![spell::state(pda, state)], is_final: pda.finals.contains(&state) });
        let edges = pda.moves.iter().map(|step| {
            let MoveFields { read, pop, push, .. } = spell::move_fields(pda, step, WHOLE);
            let label = if has_stack { say!("{}, {} → {}", read, pop, push) } else { read };
            DiagramEdge { from: step.from.index(), to: step.to.index(), label }
        });
        Self { states: states.collect(), start: pda.start.index(), edges: edges.collect() }
    }
}
