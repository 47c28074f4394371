//! Finding where a deterministic PDA with single moves makes ε-moves for ever; textbooks call these looping
//! configurations.
//!
//! What the ε-moves do from a state and a top symbol does not depend on the stack below. So a depth-first search works
//! it out once for each such pair, or *place*, from the outcomes for the symbols that its ε-move pushes.

use rustc_hash::FxHashMap;

use super::pda_forms::StateAndTop;
use crate::engine::{
    budget::{Budget, Outcome},
    pda::{Move, Pda},
    symbols::{OrderedSet, StackId, StateId},
};

/// The moves of a deterministic PDA with single moves, filed by where they apply.
pub(super) struct MovesByTop<'a> {
    filed: FxHashMap<StateAndTop, Vec<&'a Move>>,
}

impl<'a> MovesByTop<'a> {
    pub(super) fn new(pda: &'a Pda) -> Self {
        let mut filed = FxHashMap::<StateAndTop, Vec<&'a Move>>::default();
        for step in &pda.moves {
            filed.entry(StateAndTop::before(step)).or_default().push(step);
        }
        Self { filed }
    }

    pub(super) fn get(&self, at: StateAndTop) -> &[&'a Move] {
        self.filed.get(&at).map_or(&[][..], Vec::as_slice)
    }

    /// The ε-move that applies. The PDA is deterministic, so if there is one, it is the only move.
    fn epsilon_move(&self, at: StateAndTop) -> Option<&'a Move> {
        self.get(at).first().copied().filter(|step| step.read.is_empty())
    }
}

/// A place from which ε-moves go on for ever.
pub(super) struct EndlessLoop {
    pub(super) start: StateAndTop,
    /// Whether a final state is passed on the way.
    pub(super) accepts: bool,
}

/// The endless loops, in the order of their first moves.
pub(super) fn endless_loops(pda: &Pda, moves: &MovesByTop<'_>, budget: &Budget) -> Outcome<Vec<EndlessLoop>> {
    let starts: Vec<StateAndTop> =
        pda.moves.iter().filter(|step| step.read.is_empty()).map(StateAndTop::before).collect();
    let mut search = LoopSearch::default();
    for &start in &starts {
        search.explore(start, moves, budget)?;
    }
    let accepting = search.passing_a_final_state(pda);
    let looping = starts.into_iter().filter(|start| search.outcomes[start] == EpsilonOutcome::Loops);
    Ok(looping.map(|start| EndlessLoop { start, accepts: accepting.contains(&start) }).collect())
}

/// What the ε-moves from a state and a top symbol come to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum EpsilonOutcome {
    /// The top symbol is gone, in this state.
    Pops(StateId),
    /// The PDA wants to read, or has no move.
    Stops,
    Loops,
}

/// An ε-move whose outcome is not known yet, because some of the symbols that it has pushed are still on the stack.
struct OpenMove<'a> {
    start: StateAndTop,
    /// Those symbols, the top first.
    remaining: &'a [StackId],
    /// The state that the ε-moves have reached so far.
    state: StateId,
}

#[derive(Default)]
struct LoopSearch {
    outcomes: FxHashMap<StateAndTop, EpsilonOutcome>,
    /// For each place, the starts of the ε-moves that have come by it while they were open.
    visited_from: FxHashMap<StateAndTop, Vec<StateAndTop>>,
}

impl LoopSearch {
    /// Finds the outcome of `first`, and of all places that its ε-moves come by.
    fn explore(&mut self, first: StateAndTop, moves: &MovesByTop<'_>, budget: &Budget) -> Outcome<()> {
        let mut open: Vec<OpenMove<'_>> = Vec::new();
        let mut entering = if self.outcomes.contains_key(&first) { None } else { Some(first) };
        loop {
            budget.spend(4)?;
            if let Some(start) = entering.take() {
                if let Some(step) = moves.epsilon_move(start) {
                    // A move that is met again while it is open will be met for ever. So it counts as a loop until it
                    // is closed.
                    self.outcomes.insert(start, EpsilonOutcome::Loops);
                    open.push(OpenMove { start, remaining: &step.push[..], state: step.to });
                } else {
                    self.outcomes.insert(start, EpsilonOutcome::Stops);
                }
            }
            let Some(current) = open.last_mut() else { return Ok(()) };
            let remaining = current.remaining;
            let Some((&top, below)) = remaining.split_first() else {
                self.outcomes.insert(current.start, EpsilonOutcome::Pops(current.state));
                open.pop();
                continue;
            };
            let next = StateAndTop { state: current.state, top };
            let Some(&outcome) = self.outcomes.get(&next) else {
                entering = Some(next);
                continue;
            };
            self.visited_from.entry(next).or_default().push(current.start);
            match outcome {
                EpsilonOutcome::Pops(state) => {
                    current.remaining = below;
                    current.state = state;
                }
                EpsilonOutcome::Stops | EpsilonOutcome::Loops => {
                    self.outcomes.insert(current.start, outcome);
                    open.pop();
                }
            }
        }
    }

    /// The explored places that have a final state, or whose ε-moves come by one that has. This uses up `visited_from`.
    fn passing_a_final_state(&mut self, pda: &Pda) -> OrderedSet<StateAndTop> {
        let mut accepting: OrderedSet<StateAndTop> =
            self.outcomes.keys().copied().filter(|place| pda.finals.contains(&place.state)).collect();
        let mut next = 0;
        while let Some(&place) = accepting.get_index(next) {
            accepting.extend(self.visited_from.remove(&place).unwrap_or_default());
            next += 1;
        }
        accepting
    }
}
