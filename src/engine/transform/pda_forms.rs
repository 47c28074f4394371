//! Bringing the moves of a PDA into the shape that the triple construction needs, and two types that other passes on
//! automata share.

use std::sync::Arc;

use super::{
    Builder,
    kinds::{Construction, StageKind},
    reason::AutomatonReason as Why,
};
use crate::engine::{
    budget::Outcome,
    naming,
    pda::{Acceptance, Move, Pda},
    symbols::{Names, StackId, StateId},
};

/// All that a move which pops one symbol looks at, besides the input.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct StateAndTop {
    pub(super) state: StateId,
    pub(super) top: StackId,
}

impl StateAndTop {
    /// Where a move applies. The move must pop exactly one symbol.
    pub(super) fn before(step: &Move) -> Self {
        Self { state: step.from, top: step.pop[0] }
    }
}

/// Hands out the names `m₁`, `m₂`, … for states in the middle of a move.
#[derive(Default)]
pub(super) struct HelperStates {
    last_number: usize,
}

impl HelperStates {
    pub(super) fn next(&mut self, states: &mut Names<StateId>) -> StateId {
        loop {
            self.last_number += 1;
            let name = format!("m{}", naming::subscript(self.last_number));
            if states.get(&name).or(states.get(&naming::folded(&name))).is_none() {
                return states.intern(&name);
            }
        }
    }
}

impl Builder<'_> {
    /// Afterwards the PDA has no end marker, starts with one stack symbol and accepts by empty stack, and each move
    /// pops exactly one symbol and pushes at most two. Stages that would do nothing are left out.
    pub(crate) fn standard_form(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let pda = self.empty_final_stack(pda)?;
        let mut pda = self.remove_end_marker(&pda)?;
        // A move that pops nothing will pop the top symbol and put it back, so there must be one. A move that pops
        // several will do so one by one, which must not empty the stack and accept halfway. A new bottom ensures both.
        let has_odd_pops = pda.moves.iter().any(|step| step.pop.len() != 1);
        if pda.accept != Acceptance::EmptyStack || pda.initial_stack.len() != 1 || has_odd_pops {
            pda = self.empty_stack_with_bottom(&pda)?;
        }
        if has_odd_pops {
            pda = self.single_pops(&pda)?;
        }
        if pda.moves.iter().any(|step| step.push.len() > 2) { self.short_pushes(&pda) } else { Ok(pda) }
    }

    /// Afterwards each move pops exactly one symbol. The PDA must have a bottom symbol that the moves to be changed
    /// never pop.
    fn single_pops(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let mut new = Pda::clone(pda);
        let mut moves = self.ledger(&pda.moves);
        let mut helpers = HelperStates::default();
        for (id, step) in pda.numbered_moves().filter(|(_, step)| step.pop.len() != 1) {
            moves.remove(step);
            let Some((&last, above)) = step.pop.split_last() else {
                let putting_back =
                    |top| Move { pop: vec![top], push: [&step.push[..], &[top]].concat(), ..step.clone() };
                moves.extend(pda.stack_symbols.ids().map(putting_back))?;
                moves.step_on(id, Why::PopEverySymbol);
                continue;
            };
            let mut from = step.from;
            for &top in above {
                let to = helpers.next(&mut new.states);
                moves.add(Move::new(from, [], [top], to, []))?;
                from = to;
            }
            moves.add(Move { from, pop: vec![last], ..step.clone() })?;
            moves.step_on(id, Why::PopOneByOne);
        }
        Ok(self.finish_pda(StageKind::SingleMoves, pda, moves, new))
    }

    /// Afterwards no move pushes more than two symbols. A longer push is built from the bottom up: each further move
    /// pops the top symbol and puts it back under the next one.
    pub(super) fn short_pushes(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let mut new = Pda::clone(pda);
        let mut moves = self.ledger(&pda.moves);
        let mut helpers = HelperStates::default();
        for (id, step) in pda.numbered_moves().filter(|(_, step)| step.push.len() > 2) {
            moves.remove(step);
            let mut from = step.from;
            let mut read = step.read.clone();
            let mut pop = step.pop.clone();
            for (index, pair) in step.push.windows(2).enumerate().rev() {
                let to = if index == 0 { step.to } else { helpers.next(&mut new.states) };
                moves.add(Move::new(from, read, pop, to, pair))?;
                from = to;
                read = Vec::new();
                pop = vec![pair[0]];
            }
            moves.step_on(id, Why::ShortenPush);
        }
        Ok(self.finish_pda(Construction::ShortPushes, pda, moves, new))
    }
}
