//! The complement of a finite automaton or a deterministic PDA.
//!
//! Swapping final states is right only for an automaton that reads every word to its end and then stands still. So a
//! PDA first gets single moves on a stack that never runs empty, then a dead state for missing moves and endless
//! ε-loops, and at last states that remember whether a final state was passed since the last letter.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{
    Builder,
    kinds::{Construction, StageKind},
    pda_forms::HelperStates,
    reason::AutomatonReason as Why,
};
use crate::engine::{
    budget::{Budget, Impossible, Outcome, Stop},
    model::Model,
    naming,
    pda::{Acceptance, Move, Pda, determinism::competing_moves},
    regular::Fa,
    symbols::{Id, MoveId, OrderedSet, StackId, StateId},
};

/// A state and a top symbol: all that a single move looks at, besides the input.
type Mode = (StateId, StackId);

/// What the ε-moves from a mode come to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    /// The top symbol is gone, in this state.
    Pops(StateId),
    /// The PDA wants to read, or has no move.
    Stops,
    Loops,
}

impl Builder<'_> {
    pub(super) fn complement(&mut self, model: &Model) -> Outcome<Model> {
        match model {
            Model::Pda(pda) => {
                if let Some((one, other)) = competing_moves(pda, self.budget)? {
                    return Err(Stop::Impossible(Impossible::ComplementNondeterministic(one, other)));
                }
                let single = self.single_moves(pda)?;
                let complete = self.complete_pda(&single)?;
                Ok(self.swap_acceptance(&complete)?.into())
            }
            Model::Grammar(_) if !model.is_regular() => Err(Stop::Impossible(Impossible::ComplementGrammar)),
            _ => {
                let nfa = self.nfa(model)?;
                let dfa = self.complete_dfa(&nfa)?;
                let mut ledger = self.ledger(&dfa.transitions);
                dfa.states
                    .ids()
                    .for_each(|state| ledger.step(Why::SwapFinal { state, now_final: !dfa.finals.contains(&state) }));
                let finals = dfa.states.ids().filter(|state| !dfa.finals.contains(state)).collect();
                Ok(self.finish_fa(Construction::Complement, &dfa, ledger, Fa { finals, ..Fa::clone(&dfa) }).into())
            }
        }
    }

    /// Stays deterministic. Each move pops one symbol and reads at most one letter; acceptance is by final state.
    fn single_moves(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let (mut new, mut helpers, mut moves) = (Pda::clone(pda), HelperStates::default(), self.ledger::<Move>(&[]));
        let bottom = new.stack_symbols.fresh("⊥");
        new.initial_stack.push(bottom);
        moves.step(Why::GuardBottom(bottom));
        new.accept = Acceptance::FinalState;
        new.finals.retain(|_| pda.accept == Acceptance::FinalState);
        for (state, leaving) in pda.states.ids().zip(pda.leaving()) {
            // A task is a state that stands for `state` with some symbols popped, and the moves that still fit.
            let mut tasks = vec![(state, Vec::new(), leaving)];
            while let Some((at, popped, candidates)) = tasks.pop() {
                for top in new.stack_symbols.ids() {
                    self.budget.spend(20 + candidates.len() + popped.len())?;
                    let seen = [&popped[..], &[top]].concat();
                    let fits = |id: &MoveId| pda.get(*id).pop.get(popped.len()).is_none_or(|&wanted| wanted == top);
                    let fitting: Vec<MoveId> = candidates.iter().copied().filter(fits).collect();
                    let mut from = at;
                    let accepts_here = top == bottom && popped.is_empty() && pda.accept != Acceptance::FinalState;
                    if accepts_here && pda.accept.holds(pda.finals.contains(&state), true) {
                        from = helpers.next(&mut new.states);
                        new.finals.insert(from);
                        moves.add(Move::new(at, [], [top], from, [top]))?;
                        moves.step(Why::EmptyAsFinal { state, via: from });
                    }
                    if fitting.iter().any(|&id| pda.get(id).pop.len() > seen.len()) {
                        let deeper = helpers.next(&mut new.states);
                        moves.add(Move::new(from, [], [top], deeper, []))?;
                        moves.step(Why::LookDeeper { state, top, depth: seen.len(), deeper });
                        tasks.push((deeper, seen, fitting));
                        continue;
                    }
                    // The words that these moves read are prefix-free, so they form a tree of decisions.
                    let mut children = FxHashMap::default();
                    for id in fitting {
                        let step = pda.get(id);
                        let (mut here, inner) = (from, step.read.len().saturating_sub(1));
                        for &letter in &step.read[..inner] {
                            let to = *children.entry((here, letter)).or_insert_with(|| helpers.next(&mut new.states));
                            moves.add(Move::new(std::mem::replace(&mut here, to), [letter], [top], to, [top]))?;
                        }
                        let push = [&step.push, &seen[step.pop.len()..]].concat();
                        moves.add(Move::new(here, &step.read[inner..], [top], step.to, push))?;
                        moves.step_on(id, Why::SingleMove { from, top, depth: seen.len() });
                    }
                }
            }
        }
        Ok(self.finish_pda(StageKind::SingleMoves, pda, moves, new))
    }

    /// Afterwards each mode has one ε-move or one move for each letter, and ε-moves always come to an end.
    fn complete_pda(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        let (mut new, mut moves, by_mode) = (Pda::clone(pda), self.ledger(&pda.moves), moves_by_mode(pda));
        let dead = new.states.fresh("dead");
        let reading = |from, top, letter| Move::new(from, [letter], [top], dead, [top]);
        for top in pda.stack_symbols.ids() {
            moves.extend(pda.input.ids().map(|letter| reading(dead, top, letter)))?;
        }
        moves.step(Why::DeadState(dead));
        let mut last_final = None;
        for ((state, top), accepts) in endless_loops(pda, &by_mode, self.budget)? {
            let mut to = dead;
            if accepts {
                to = *last_final.get_or_insert_with(|| new.states.fresh("last"));
                new.finals.insert(to);
                moves.add(Move::new(to, [], [top], dead, [top]))?;
            }
            moves.remove(by_mode[&(state, top)][0]);
            moves.add(Move::new(state, [], [top], to, [top]))?;
            moves.step(Why::EndlessLoop { state, top, accepts });
        }
        for mode in pda.states.ids().flat_map(|state| pda.stack_symbols.ids().map(move |top| (state, top))) {
            self.budget.spend(1 + pda.input.len())?;
            let present = by_mode.get(&mode).map_or(&[][..], Vec::as_slice);
            if present.len() < pda.input.len() && present.iter().all(|step| !step.read.is_empty()) {
                let read: OrderedSet<_> = present.iter().map(|step| step.read[0]).collect();
                let missing = pda.input.ids().filter(|letter| !read.contains(letter));
                moves.extend(missing.map(|letter| reading(mode.0, mode.1, letter)))?;
                moves.step(Why::MissingMoves(mode.0, mode.1));
            }
        }
        Ok(self.finish_pda(StageKind::Complete, pda, moves, new))
    }

    /// A copy `[q,no]` that is about to read passes through the final state `[q,end]` first.
    fn swap_acceptance(&mut self, pda: &Arc<Pda>) -> Outcome<Arc<Pda>> {
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        enum Copy {
            Passed(bool),
            End,
        }
        let mut new =
            Pda { states: Default::default(), start: StateId::default(), finals: [].into(), ..Pda::clone(pda) };
        let (mut moves, by_mode) = (self.ledger::<Move>(&[]), moves_by_mode(pda));
        let mut copies = OrderedSet::from_iter([(pda.start, Copy::Passed(pda.finals.contains(&pda.start)))]);
        while let Some(&(state, copy)) = copies.get_index(new.states.len()) {
            let name = pda.states.name(state).clone();
            let label = match copy {
                Copy::Passed(true) => "yes",
                Copy::Passed(false) => "no",
                Copy::End => "end",
            };
            let from = new.states.fresh(&naming::tuple([&name, label]));
            for top in pda.stack_symbols.ids() {
                let present = by_mode.get(&(state, top)).map_or(&[][..], Vec::as_slice);
                let reads = present.iter().all(|step| !step.read.is_empty());
                if reads && copy == Copy::Passed(false) {
                    let to = StateId::new(copies.insert_full((state, Copy::End)).0);
                    moves.add(Move::new(from, [], [top], to, [top]))?;
                } else if reads || copy != Copy::End {
                    for &step in present {
                        let passed = pda.finals.contains(&step.to) || !reads && copy == Copy::Passed(true);
                        let to = StateId::new(copies.insert_full((step.to, Copy::Passed(passed))).0);
                        moves.add(Move { from, to, ..step.clone() })?;
                    }
                }
            }
            if let Copy::Passed(passed) = copy {
                moves.step(Why::Remember { copy: from, state: name, passed });
            } else {
                new.finals.insert(from);
                moves.step(Why::SwapFinal { state: from, now_final: true });
            }
        }
        Ok(self.finish_pda(Construction::Complement, pda, moves, new))
    }
}

fn moves_by_mode(pda: &Pda) -> FxHashMap<Mode, Vec<&Move>> {
    let mut by_mode = FxHashMap::<Mode, Vec<&Move>>::default();
    pda.moves.iter().for_each(|step| by_mode.entry((step.from, step.pop[0])).or_default().push(step));
    by_mode
}

/// The modes from which ε-moves go on for ever, each with whether a final state is passed on the way.
fn endless_loops(pda: &Pda, by_mode: &FxHashMap<Mode, Vec<&Move>>, budget: &Budget) -> Outcome<Vec<(Mode, bool)>> {
    let silent = |mode: Mode| by_mode.get(&mode).map(|steps| steps[0]).filter(|step| step.read.is_empty());
    let modes: Vec<Mode> = pda.moves.iter().filter(|step| step.read.is_empty()).map(|m| (m.from, m.pop[0])).collect();
    let mut fates = FxHashMap::<Mode, Fate>::default();
    let mut visited_from = FxHashMap::<Mode, Vec<Mode>>::default();
    for &first in &modes {
        // Each open mode with the pushed symbols that are still to go, and the state so far.
        let mut open: Vec<(Mode, &[StackId], StateId)> = Vec::new();
        let mut entering = Some(first).filter(|first| !fates.contains_key(first));
        loop {
            budget.spend(4)?;
            if let Some(mode) = entering.take() {
                // A mode that is met again while it is open will be met for ever.
                fates.insert(mode, silent(mode).map_or(Fate::Stops, |_| Fate::Loops));
                open.extend(silent(mode).map(|step| (mode, &step.push[..], step.to)));
            }
            let Some((mode, rest, state)) = open.last_mut() else { break };
            let Some(&top) = rest.first() else {
                fates.insert(*mode, Fate::Pops(*state));
                open.pop();
                continue;
            };
            let Some(&fate) = fates.get(&(*state, top)) else {
                entering = Some((*state, top));
                continue;
            };
            visited_from.entry((*state, top)).or_default().push(*mode);
            if let Fate::Pops(next) = fate {
                (*rest, *state) = (&rest[1..], next);
            } else {
                fates.insert(*mode, fate);
                open.pop();
            }
        }
    }
    let mut accepting: OrderedSet<Mode> = fates.keys().copied().filter(|mode| pda.finals.contains(&mode.0)).collect();
    let mut next = 0;
    while let Some(mode) = accepting.get_index(next) {
        accepting.extend(visited_from.remove(mode).unwrap_or_default());
        next += 1;
    }
    Ok(modes
        .into_iter()
        .filter(|mode| fates[mode] == Fate::Loops)
        .map(|mode| (mode, accepting.contains(&mode)))
        .collect())
}
