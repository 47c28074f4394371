//! Bringing the moves of a PDA into the shape that the triple construction needs.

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
    symbols::{Names, StateId},
};

/// Hands out the names `m₁`, `m₂`, … for states in the middle of a move.
#[derive(Default)]
pub(super) struct Helpers(usize);

impl Helpers {
    pub(super) fn next(&mut self, states: &mut Names<StateId>) -> StateId {
        loop {
            self.0 += 1;
            let name = format!("m{}", naming::subscript(self.0));
            if states.get(&name).or(states.get(&naming::folded(&name))).is_none() {
                return states.intern(&name);
            }
        }
    }
}

impl Builder<'_> {
    /// Afterwards the PDA has no end marker, starts with one stack symbol and accepts by empty stack, and each move
    /// pops exactly one symbol and pushes at most two. Stages that would do nothing are left out.
    pub(super) fn standard_form(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let mut pda = self.remove_end_marker(pda)?;
        // Without a new bottom, an empty pop could not be told what to pop, and a long one could accept halfway.
        let odd_pops = pda.moves.iter().any(|step| step.pop.len() != 1);
        if pda.accept != Acceptance::EmptyStack || pda.initial_stack.len() != 1 || odd_pops {
            pda = self.empty_stack_with_bottom(&pda)?;
        }
        if odd_pops {
            pda = self.single_pops(&pda)?;
        }
        if pda.moves.iter().any(|step| step.push.len() > 2) { self.short_pushes(&pda) } else { Ok(pda) }
    }

    /// Needs a bottom symbol that the moves to be changed never pop.
    fn single_pops(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let (mut new, mut moves, mut helpers) = (Pda::clone(pda), self.ledger(&pda.moves), Helpers::default());
        for (id, step) in pda.numbered_moves().filter(|(_, step)| step.pop.len() != 1) {
            moves.remove(step);
            let Some((&last, above)) = step.pop.split_last() else {
                let on = |top| Move { pop: vec![top], push: [&step.push[..], &[top]].concat(), ..step.clone() };
                moves.extend(pda.stack_symbols.ids().map(on))?;
                moves.step_on(id, Why::PopEverySymbol);
                continue;
            };
            let mut from = step.from;
            for &top in above {
                let to = helpers.next(&mut new.states);
                moves.add(Move::new(std::mem::replace(&mut from, to), [], [top], to, []))?;
            }
            moves.add(Move { from, pop: vec![last], ..step.clone() })?;
            moves.step_on(id, Why::PopOneByOne);
        }
        Ok(self.finish_pda(StageKind::SingleMoves, pda, moves, new))
    }

    pub(super) fn short_pushes(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let (mut new, mut moves, mut helpers) = (Pda::clone(pda), self.ledger(&pda.moves), Helpers::default());
        for (id, step) in pda.numbered_moves().filter(|(_, step)| step.push.len() > 2) {
            moves.remove(step);
            let (mut from, mut read, mut pop) = (step.from, step.read.clone(), step.pop.clone());
            for (index, pair) in step.push.windows(2).enumerate().rev() {
                let to = if index == 0 { step.to } else { helpers.next(&mut new.states) };
                moves.add(Move::new(from, read, pop, to, pair))?;
                (from, read, pop) = (to, Vec::new(), vec![pair[0]]);
            }
            moves.step_on(id, Why::ShortenPush);
        }
        Ok(self.finish_pda(Construction::ShortPushes, pda, moves, new))
    }
}
