//! Thompson's construction as an expression that unfolds: each part that is not built yet labels an arrow of its own.
//!
//! These arrows come and go, so each step is laid out anew, with the states in the seats that they have in the end. The
//! ids of their edges follow those of the transitions, one for each step.

use std::sync::Arc;

use crate::{
    engine::{
        budget::{Budget, Outcome},
        layout::seating::Seat,
        model::Model,
        regular::ExprId,
        symbols::{Id, MoveId, OrderedSet, StateId},
        transform::{
            History, Stage,
            reason::{AutomatonReason, Reason},
        },
    },
    report::{
        diagram::{DiagramEdge, drawing::Drawing},
        look::Look,
        spell,
    },
};

/// A longer stage is not drawn in this way, since each keystroke would lay it out so many times.
const MOST_STEPS: usize = 60;

/// The part of the expression that one step builds.
#[derive(Clone, Copy)]
struct ExpressionPart {
    expr: ExprId,
    from: StateId,
    to: StateId,
    /// After how many steps it is there. Step 1 builds the whole, which is there from the start.
    appears: usize,
}

/// It has no parts and no drawings if the stage is not Thompson's or is too long.
#[derive(Default)]
pub(super) struct Unfolding {
    /// One for each step.
    parts: Vec<ExpressionPart>,
    /// The id of the first part's edge.
    first_edge: usize,
    /// One before each step.
    pub(super) drawings: Vec<Arc<Drawing>>,
}

/// One for each step, or none if the stage is not Thompson's or is too long.
fn parts(stage: &Stage) -> Vec<ExpressionPart> {
    let mut parts: Vec<ExpressionPart> = Vec::new();
    let Model::Regex(regex) = &stage.source else { return parts };
    for step in stage.steps.iter().filter(|_| stage.steps.len() <= MOST_STEPS) {
        if let Reason::Automaton(AutomatonReason::Thompson { expr, from, to, .. }) = step.reason {
            let parent = parts.iter().rposition(|part| regex.nodes[part.expr].has_operand(expr));
            parts.push(ExpressionPart { expr, from, to, appears: parent.map_or(0, |parent| parent + 1) });
        }
    }
    parts
}

impl Unfolding {
    /// `appears` says for each state after how many steps it is there.
    pub(super) fn new(
        stage: &Stage,
        finished: &Drawing,
        appears: &[usize],
        look: Look,
        budget: &Budget,
    ) -> Outcome<Self> {
        let (Model::Regex(regex), History::Transitions(transitions)) = (&stage.source, &stage.history) else {
            return Ok(Self::default());
        };
        let parts = parts(stage);
        let first_edge = transitions.len();
        let whole = &finished.diagram;
        let mut drawings = Vec::new();
        for done in 0..parts.len() {
            let mut edges: Vec<DiagramEdge> =
                whole.edges.iter().filter(|edge| transitions[edge.id.index()].after(done).is_some()).cloned().collect();
            for (step, part) in parts.iter().enumerate().skip(done).filter(|(_, part)| part.appears <= done) {
                let label = spell::expression(regex, part.expr);
                edges.push(DiagramEdge {
                    id: MoveId::new(first_edge + step),
                    from: part.from.index(),
                    to: part.to.index(),
                    label,
                });
            }
            let states: OrderedSet<usize> = (0..appears.len()).filter(|&state| appears[state] <= done).collect();
            let seats: Vec<Seat> = states.iter().map(|&state| finished.layout.seating.seats()[state]).collect();
            drawings.push(Arc::new(Drawing::seated(whole.part(&states, edges), &seats, look, budget)?));
        }
        Ok(Self { parts, first_edge, drawings })
    }

    /// Whether an edge has come with the last of `done` steps. `None` if it is a transition, and no part.
    pub(super) fn is_new_part(&self, edge: MoveId, done: usize) -> Option<bool> {
        let part = self.parts.get(edge.index().checked_sub(self.first_edge)?)?;
        Some(done > 0 && part.appears == done)
    }
}
