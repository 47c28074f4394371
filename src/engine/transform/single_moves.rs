//! Splitting the moves of a deterministic PDA into *single moves*, which pop one symbol and read at most one letter.
//!
//! Splitting each move by itself would make the PDA guess which move it is in. So the moves of a state share their
//! pieces, as the words of a trie do. The PDA first pops as deep as any move that still fits needs to look, then reads
//! until the move is known, and at last puts back what it has popped only to look at.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Builder, kinds::StageKind, ledger::Ledger, pda_forms::HelperStates, reason::AutomatonReason as Why};
use crate::engine::{
    budget::Outcome,
    pda::{Acceptance, Move, Pda},
    symbols::{MoveId, StackId, StateId, TermId},
};

impl Builder<'_> {
    /// Afterwards the PDA has only single moves, accepts by final state, and never empties its stack. It stays
    /// deterministic.
    pub(super) fn single_moves(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let mut new = Pda::clone(pda);
        let mut moves = self.ledger::<Move>(&[]);
        let bottom = new.stack_symbols.fresh("⊥");
        new.initial_stack.push(bottom);
        moves.step(Why::GuardBottom(bottom));
        new.accept = Acceptance::FinalState;
        if pda.accept != Acceptance::FinalState {
            new.finals.clear();
        }
        let mut splitter = MoveSplitter { old: pda, new, moves, helpers: HelperStates::default(), bottom };
        for (state, leaving) in pda.states.ids().zip(pda.leaving()) {
            splitter.split_state(state, leaving)?;
        }
        Ok(self.finish_pda(StageKind::SingleMoves, pda, splitter.moves, splitter.new))
    }
}

struct MoveSplitter<'a> {
    old: &'a Pda,
    new: Pda,
    moves: Ledger<'a, Move>,
    helpers: HelperStates,
    bottom: StackId,
}

/// The new PDA is in `new_state` when it has popped `popped` in `old_state` to find out which move applies.
struct PartialPop {
    old_state: StateId,
    new_state: StateId,
    popped: Vec<StackId>,
    /// The moves of `old_state` that fit what has been popped.
    candidates: Vec<MoveId>,
}

impl MoveSplitter<'_> {
    /// Adds the single moves for all the moves that leave one state.
    fn split_state(&mut self, state: StateId, leaving: Vec<MoveId>) -> Outcome<()> {
        let mut pending =
            vec![PartialPop { old_state: state, new_state: state, popped: Vec::new(), candidates: leaving }];
        while let Some(partial) = pending.pop() {
            for top in self.new.stack_symbols.ids() {
                if let Some(deeper) = self.look_at(&partial, top)? {
                    pending.push(deeper);
                }
            }
        }
        Ok(())
    }

    /// Adds the moves for the case that `top` is the next symbol. Returns how to go on, if some move pops still more.
    fn look_at(&mut self, partial: &PartialPop, top: StackId) -> Outcome<Option<PartialPop>> {
        let old = self.old;
        let state = partial.old_state;
        let depth = partial.popped.len();
        self.moves.budget.spend(20 + partial.candidates.len() + depth)?;
        let seen = [&partial.popped[..], &[top]].concat();
        let fits = |id: &MoveId| old.get(*id).pop.get(depth).is_none_or(|&wanted| wanted == top);
        let fitting: Vec<MoveId> = partial.candidates.iter().copied().filter(fits).collect();

        let old_stack_is_empty = top == self.bottom && depth == 0;
        let accepts_by_stack = old_stack_is_empty
            && old.accept != Acceptance::FinalState
            && old.accept.holds(old.finals.contains(&state), old_stack_is_empty);
        let from = if accepts_by_stack { self.accept_at_bottom(state)? } else { partial.new_state };

        if fitting.iter().any(|&id| old.get(id).pop.len() > seen.len()) {
            let deeper = self.helpers.next(&mut self.new.states);
            self.moves.add(Move::new(from, [], [top], deeper, []))?;
            self.moves.step(Why::LookDeeper { state, top, depth: seen.len(), deeper });
            return Ok(Some(PartialPop { old_state: state, new_state: deeper, popped: seen, candidates: fitting }));
        }
        self.read_and_push(from, top, &seen, fitting)?;
        Ok(None)
    }

    /// Lets `state` pass through a new final state when the old stack is empty, and returns that new state.
    fn accept_at_bottom(&mut self, state: StateId) -> Outcome<StateId> {
        let via = self.helpers.next(&mut self.new.states);
        self.new.finals.insert(via);
        self.moves.add(Move::new(state, [], [self.bottom], via, [self.bottom]))?;
        self.moves.step(Why::EmptyAsFinal { state, via });
        Ok(via)
    }

    /// Adds the rest of the `fitting` moves, none of which pops more than `seen`. The last symbol of `seen` is `top`,
    /// which is still on the stack.
    fn read_and_push(&mut self, from: StateId, top: StackId, seen: &[StackId], fitting: Vec<MoveId>) -> Outcome<()> {
        let old = self.old;
        // The words that these moves read are prefix-free, so they form a tree of decisions.
        let mut children = FxHashMap::<(StateId, TermId), StateId>::default();
        for id in fitting {
            let step = old.get(id);
            let (leading, last) = step.read.split_at(step.read.len().saturating_sub(1));
            let mut here = from;
            for &letter in leading {
                let to = *children.entry((here, letter)).or_insert_with(|| self.helpers.next(&mut self.new.states));
                self.moves.add(Move::new(here, [letter], [top], to, [top]))?;
                here = to;
            }
            let push = [&step.push[..], &seen[step.pop.len()..]].concat();
            self.moves.add(Move::new(here, last, [top], step.to, push))?;
            self.moves.step_on(id, Why::SingleMove { from, top, depth: seen.len() });
        }
        Ok(())
    }
}
