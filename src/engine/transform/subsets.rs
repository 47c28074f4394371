//! The subset construction.

use std::sync::Arc;

use super::{
    Builder,
    kinds::{Construction, StageKind},
    pda_forms::HelperStates,
    reason::AutomatonReason as Why,
};
use crate::engine::{
    budget::{Limit, Outcome},
    naming,
    regular::{Fa, Transition},
    symbols::{Id, MoveId, OrderedSet, StateId, numbered},
};

/// Larger subsets get a number for a name.
pub(crate) const LONGEST_NAME: usize = 12;

impl Builder<'_> {
    /// Afterwards no transition reads more than one letter.
    pub(super) fn spell_out(&mut self, fa: &Arc<Fa>) -> Outcome<Arc<Fa>> {
        if fa.transitions.iter().all(|transition| transition.read.len() < 2) {
            return Ok(fa.clone());
        }
        let (mut new, mut ledger, mut helpers) = (Fa::clone(fa), self.ledger(&fa.transitions), HelperStates::default());
        for (id, long) in numbered::<MoveId, _>(&fa.transitions).filter(|(_, transition)| transition.read.len() > 1) {
            ledger.remove(long);
            let mut from = long.from;
            for (index, &letter) in long.read.iter().enumerate() {
                let to = if index + 1 == long.read.len() { long.to } else { helpers.next(&mut new.states) };
                ledger.add(Transition { from: std::mem::replace(&mut from, to), read: vec![letter], to })?;
            }
            ledger.step_on(id, Why::SpellOut);
        }
        Ok(self.finish_fa(StageKind::SingleMoves, fa, ledger, new))
    }

    /// A complete DFA of the subsets that can be reached.
    pub(super) fn subsets(&mut self, fa: &Arc<Fa>) -> Outcome<Arc<Fa>> {
        let nfa = self.spell_out(fa)?;
        let leaving = nfa.leaving();
        let mut dfa = Fa { alphabet: nfa.alphabet.clone(), ..Fa::default() };
        let (mut subsets, mut size) = (OrderedSet::<Vec<StateId>>::default(), 0);
        let mut silent = vec![Vec::new(); nfa.states.len()];
        for transition in nfa.transitions.iter().filter(|transition| transition.read.is_empty()) {
            silent[transition.from.index()].push(transition.to);
        }
        let mut inside = vec![false; nfa.states.len()];
        // The state for the ε-closure of some states, and whether it is new.
        let mut state_for = |subsets: &mut OrderedSet<Vec<StateId>>, mut pending: Vec<StateId>| {
            let mut closure = Vec::new();
            while let Some(state) = pending.pop() {
                if !std::mem::replace(&mut inside[state.index()], true) {
                    closure.push(state);
                    self.budget.spend(silent[state.index()].len())?;
                    pending.extend(&silent[state.index()]);
                }
            }
            closure.iter().for_each(|state| inside[state.index()] = false);
            closure.sort_unstable();
            self.budget.spend(8 * closure.len())?;
            if let Some(known) = subsets.get_index_of(&closure) {
                return Ok((StateId::new(known), false));
            }
            size += closure.len();
            self.budget.allow(Limit::Chart, size / 2)?;
            let state = dfa.states.fresh(&match closure.len() {
                0 => "∅".into(),
                1..=LONGEST_NAME => naming::tuple(closure.iter().map(|&state| &**nfa.states.name(state))),
                _ => format!("D{}", subsets.len()),
            });
            dfa.finals.extend(closure.iter().any(|state| nfa.finals.contains(state)).then_some(state));
            subsets.insert(closure);
            Ok((state, true))
        };

        let mut ledger = self.ledger::<Transition>(&[]);
        let (state, _) = state_for(&mut subsets, vec![nfa.start])?;
        ledger.step(Why::StartSubset { state, size: subsets[state.index()].len() });
        let mut next = 0;
        while let Some(subset) = subsets.get_index(next) {
            let mut targets = vec![Vec::new(); nfa.alphabet.len()];
            for transition in subset.iter().flat_map(|state| &leaving[state.index()]) {
                self.budget.spend(1)?;
                transition.read.iter().for_each(|letter| targets[letter.index()].push(transition.to));
            }
            for (letter, states) in nfa.alphabet.ids().zip(targets) {
                let (from, (to, new)) = (StateId::new(next), state_for(&mut subsets, states)?);
                ledger.add(Transition { from, read: vec![letter], to })?;
                ledger.step(Why::Subset { from, letter, to, new, size: subsets[to.index()].len() });
            }
            next += 1;
        }
        Ok(self.finish_fa(Construction::Dfa, &nfa, ledger, dfa))
    }

    /// A complete DFA whose states can all be reached. A DFA keeps its names.
    pub(super) fn complete_dfa(&mut self, fa: &Arc<Fa>) -> Outcome<Arc<Fa>> {
        if !fa.is_dfa() {
            return self.subsets(fa);
        }
        let leaving = fa.leaving();
        let reached = fa.reachable();
        if reached.len() == fa.states.len() && fa.transitions.len() == fa.states.len() * fa.alphabet.len() {
            return Ok(fa.clone());
        }
        let mut new = Fa { alphabet: fa.alphabet.clone(), ..Fa::default() };
        let kept = |state| reached.contains(&state).then(|| new.states.intern(fa.states.name(state)));
        let ids: Vec<Option<StateId>> = fa.states.ids().map(kept).collect();
        let renamed = |t: &Transition| {
            Some(Transition { from: ids[t.from.index()]?, to: ids[t.to.index()]?, read: t.read.clone() })
        };
        let mut ledger = self.ledger(&fa.transitions.iter().filter_map(renamed).collect::<Vec<_>>());
        for state in fa.states.ids().filter(|state| !reached.contains(state)) {
            ledger.step(Why::UnreachableState(fa.states.name(state).clone()));
        }
        let mut dead = None;
        for (old, from) in fa.states.ids().filter_map(|old| Some((old, ids[old.index()]?))) {
            if leaving[old.index()].len() == fa.alphabet.len() {
                continue;
            }
            let is_first = dead.is_none();
            let to = *dead.get_or_insert_with(|| new.states.fresh("∅"));
            if is_first {
                ledger.extend(fa.alphabet.ids().map(|letter| Transition { from: to, read: vec![letter], to }))?;
                ledger.step(Why::DeadState(to));
            }
            let present: OrderedSet<_> = leaving[old.index()].iter().map(|transition| transition.read[0]).collect();
            let missing = fa.alphabet.ids().filter(|letter| !present.contains(letter));
            ledger.extend(missing.map(|letter| Transition { from, read: vec![letter], to }))?;
            ledger.step(Why::MissingTransitions(from));
        }
        new.start = ids[fa.start.index()].unwrap_or_default();
        new.finals = fa.finals.iter().filter_map(|state| ids[state.index()]).collect();
        Ok(self.finish_fa(StageKind::Complete, fa, ledger, new))
    }
}
