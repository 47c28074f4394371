//! Where the stepper is, for the other panes that show its automaton.

use crate::{
    engine::{
        parse::Method,
        symbols::{MoveId, StateId},
        transform::kinds::PdaKind,
    },
    report::{
        diagram::marked::DiagramMarks,
        line::{Line, Mark},
        verdict::Verdict,
    },
};

/// How many symbols of the input and of the stack a caption shows.
pub(crate) const MOST_IN_CAPTION: usize = 12;

/// Which automaton of the model a stepper runs, or a view shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WhichAutomaton {
    /// That of `CachedModel::runner`.
    Runner(PdaKind),
    Lr(Method),
}

#[derive(Clone, Debug)]
pub(crate) struct RunMarks {
    pub(crate) automaton: WhichAutomaton,
    /// The current state, or all of a set. A diagram keeps the first in sight.
    pub(crate) states: Vec<StateId>,
    /// The moves that have led there from the step before.
    pub(crate) moves: Vec<MoveId>,
    /// The move that the stepper has selected to come next.
    pub(crate) next: Option<MoveId>,
    /// The configuration, and the verdict once the run is over.
    pub(crate) caption: Line,
}

impl RunMarks {
    /// The move whose line the stepper marks in the editor.
    pub(crate) fn edited_move(&self) -> Option<MoveId> {
        self.next.or(self.moves.first().copied())
    }

    pub(crate) fn in_diagram(&self) -> DiagramMarks {
        let next = self.next.map(|id| (id, Mark::Source));
        DiagramMarks {
            states: self.states.iter().map(|&state| (state, Mark::Current)).collect(),
            edges: next.into_iter().chain(self.moves.iter().map(|&id| (id, Mark::Current))).collect(),
            ..DiagramMarks::default()
        }
    }
}

/// `move 2/6  (q, bb, AZ)`, with the verdict after the last step.
pub(crate) fn run_caption(progress: &str, configuration: Line, verdict: Option<bool>) -> Line {
    let badge = verdict.map(|accepted| say!("  {}", Verdict { accepted, why: None }.badge()));
    say!("{}  {}{}", Line::faint(progress), configuration, badge)
}
