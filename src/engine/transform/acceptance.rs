//! Changing how a PDA accepts: by empty stack, by final state, and without an end marker.

use std::sync::Arc;

use super::{
    Builder,
    kinds::{Construction, StageKind},
    ledger::Ledger,
    reason::AutomatonReason as Why,
};
use crate::engine::{
    budget::Outcome,
    naming,
    pda::{Acceptance, Move, Pda},
    symbols::{Id, StackId, StateId},
};

/// A PDA in the middle of a stage, whose first step has put a new symbol under the stack.
struct WithBottom<'a> {
    new: Pda,
    moves: Ledger<'a, Move>,
    bottom: StackId,
}

impl<'a> Builder<'a> {
    /// A copy with a new start state that slips a new symbol under the stack, so that the stack never runs empty.
    fn with_bottom(&self, pda: &Pda) -> Outcome<WithBottom<'a>> {
        let mut new = pda.clone();
        let mut moves = self.ledger(&pda.moves);
        let start = new.states.fresh("s");
        let bottom = new.stack_symbols.fresh("⊥");
        moves.add(Move::new(start, [], [bottom], pda.start, [&pda.initial_stack[..], &[bottom]].concat()))?;
        moves.step(Why::NewBottom { start, bottom });
        new.start = start;
        new.initial_stack = vec![bottom];
        Ok(WithBottom { new, moves, bottom })
    }

    /// Afterwards the PDA has no final stack. All other passes on PDAs rely on that.
    pub(super) fn empty_final_stack(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let Some(new) = pda.emptying_final_stack() else { return Ok(pda.clone()) };
        let mut moves = self.ledger(&pda.moves);
        moves.extend(new.moves[pda.moves.len()..].iter().cloned())?;
        moves.step(Why::PopFinalStack);
        Ok(self.finish_pda(Construction::EmptyStack, pda, moves, new))
    }

    pub(super) fn empty_stack(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        if pda.accept == Acceptance::EmptyStack { Ok(pda.clone()) } else { self.empty_stack_with_bottom(pda) }
    }

    /// Afterwards the stack starts with one symbol, and runs empty only in a new state, where no old move applies.
    pub(super) fn empty_stack_with_bottom(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let WithBottom { mut new, mut moves, bottom } = self.with_bottom(pda)?;
        let end = new.states.fresh("e");
        let drained: Vec<StackId> =
            if pda.accept == Acceptance::FinalState { new.stack_symbols.ids().collect() } else { vec![bottom] };
        for state in pda.accepting_states() {
            moves.extend(drained.iter().map(|&top| Move::new(state, [], [top], end, [])))?;
            moves.step(Why::AcceptFrom { state, end });
        }
        if pda.accept == Acceptance::FinalState {
            moves.extend(drained.iter().map(|&top| Move::new(end, [], [top], end, [])))?;
            moves.step(Why::Drain(end));
        }
        new.accept = Acceptance::EmptyStack;
        new.finals.clear();
        Ok(self.finish_pda(Construction::EmptyStack, pda, moves, new))
    }

    pub(super) fn final_state(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        if pda.accept == Acceptance::FinalState {
            return Ok(pda.clone());
        }
        let WithBottom { mut new, mut moves, bottom } = self.with_bottom(pda)?;
        let end = new.states.fresh("f");
        for state in pda.accepting_states() {
            moves.add(Move::new(state, [], [bottom], end, []))?;
            moves.step(Why::AcceptFrom { state, end });
        }
        new.accept = Acceptance::FinalState;
        new.finals = [end].into();
        Ok(self.finish_pda(Construction::FinalState, pda, moves, new))
    }

    /// The PDA guesses where the word ends, and from then on works in primed states that read nothing.
    pub(crate) fn remove_end_marker(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let Some(marker) = pda.end_marker else { return Ok(pda.clone()) };
        let pda = if pda.accept == Acceptance::EmptyStack { self.final_state(pda)? } else { pda.clone() };
        let mut new = Pda::clone(&pda);
        let mut moves = self.ledger(&pda.moves);
        let primed: Vec<StateId> = pda.states.iter().map(|name| new.states.fresh(&naming::primed(name))).collect();
        for (id, step) in pda.numbered_moves() {
            let to = primed[step.to.index()];
            match step.read.iter().position(|&letter| letter == marker) {
                None if step.read.is_empty() => {
                    moves.add(Move { from: primed[step.from.index()], to, ..step.clone() })?;
                    moves.step_on(id, Why::AfterMarker);
                }
                None => {}
                Some(index) if index + 1 == step.read.len() => {
                    moves.remove(step);
                    moves.add(Move { read: step.read[..index].to_vec(), to, ..step.clone() })?;
                    moves.step_on(id, Why::MarkerBecomesGuess);
                }
                Some(_) => {
                    moves.remove(step);
                    moves.step_on(id, Why::MarkerNeverFits);
                }
            }
        }
        moves.step(Why::BeforeMarker);
        new.finals = pda.finals.iter().map(|state| primed[state.index()]).collect();
        new.end_marker = None;
        new.former_marker = Some(marker);
        Ok(self.finish_pda(StageKind::RemoveEndMarker, &pda, moves, new))
    }
}
