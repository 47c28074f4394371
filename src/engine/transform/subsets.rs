//! The subset construction.

use std::sync::Arc;

use super::{
    Builder,
    kinds::{Construction, StageKind},
    pda_forms::HelperStates,
    reason::AutomatonReason as Why,
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    naming::{self, LARGEST_LISTED_SET},
    regular::{Fa, Transition},
    symbols::{Id, MoveId, Name, OrderedSet, StateId, numbered},
};

impl Builder<'_> {
    /// Afterwards no transition reads more than one letter.
    pub(super) fn spell_out(&mut self, fa: &Arc<Fa>) -> Outcome<Arc<Fa>> {
        if fa.transitions.iter().all(|transition| transition.read.len() < 2) {
            return Ok(fa.clone());
        }
        let mut new = Fa::clone(fa);
        let mut ledger = self.ledger(&fa.transitions);
        let mut helpers = HelperStates::default();
        for (id, long) in numbered::<MoveId, _>(&fa.transitions).filter(|(_, transition)| transition.read.len() > 1) {
            ledger.remove(long);
            let mut from = long.from;
            for (index, &letter) in long.read.iter().enumerate() {
                let to = if index + 1 == long.read.len() { long.to } else { helpers.next(&mut new.states) };
                ledger.add(Transition { from, read: vec![letter], to })?;
                from = to;
            }
            ledger.step_on(id, Why::SpellOut);
        }
        Ok(self.finish_fa(StageKind::SingleMoves, fa, ledger, new))
    }

    /// A complete DFA of the subsets that can be reached.
    pub(super) fn subsets(&mut self, fa: &Arc<Fa>) -> Outcome<Arc<Fa>> {
        let nfa = self.spell_out(fa)?;
        let mut states = SubsetStates::new(&nfa, self.budget);
        let mut ledger = self.ledger::<Transition>(&[]);
        let start = states.find_or_add(vec![nfa.start])?;
        ledger.step(Why::StartSubset { state: start.state, size: start.size });
        let mut next = 0;
        while next < states.subsets.len() {
            let from = StateId::new(next);
            for (letter, targets) in nfa.alphabet.ids().zip(states.targets_by_letter(from)?) {
                let FoundSubset { state: to, is_new, size } = states.find_or_add(targets)?;
                ledger.add(Transition { from, read: vec![letter], to })?;
                ledger.step(Why::Subset { from, letter, to, new: is_new, size });
            }
            next += 1;
        }
        let dfa = self.finish_fa(Construction::Dfa, &nfa, ledger, states.dfa);
        let shown = |(subset, own): (&Vec<StateId>, &Name)| {
            if subset.len() > LARGEST_LISTED_SET {
                own.clone()
            } else {
                naming::set(subset.iter().map(|&member| &**nfa.states.name(member))).into()
            }
        };
        self.note_sets(|| states.subsets.iter().zip(dfa.states.iter()).map(shown).collect());
        Ok(dfa)
    }
}

/// The states of the DFA so far, and the states of the NFA that each stands for.
struct SubsetStates<'a> {
    /// No transition of the NFA reads more than one letter.
    nfa: &'a Fa,
    budget: &'a Budget,
    /// For each state of the NFA, the transitions that leave it.
    leaving: Vec<Vec<&'a Transition>>,
    /// For each state of the NFA, the targets of its ε-transitions.
    epsilon_targets: Vec<Vec<StateId>>,
    /// Scratch space for an ε-closure, which is all `false` between two closures.
    is_inside: Vec<bool>,
    /// Everything but the transitions.
    dfa: Fa,
    /// The index of a subset is its id in `dfa`. Its members are sorted.
    subsets: OrderedSet<Vec<StateId>>,
    /// The members of all subsets together.
    total_size: usize,
}

struct FoundSubset {
    state: StateId,
    is_new: bool,
    /// How many states of the NFA it stands for.
    size: usize,
}

impl<'a> SubsetStates<'a> {
    fn new(nfa: &'a Fa, budget: &'a Budget) -> Self {
        let mut epsilon_targets = vec![Vec::new(); nfa.states.len()];
        for transition in nfa.transitions.iter().filter(|transition| transition.read.is_empty()) {
            epsilon_targets[transition.from.index()].push(transition.to);
        }
        Self {
            nfa,
            budget,
            leaving: nfa.leaving(),
            epsilon_targets,
            is_inside: vec![false; nfa.states.len()],
            dfa: Fa { alphabet: nfa.alphabet.clone(), ..Fa::default() },
            subsets: OrderedSet::default(),
            total_size: 0,
        }
    }

    /// For each letter, the states of the NFA that it leads to from the subset `from`, before any ε-transition.
    fn targets_by_letter(&self, from: StateId) -> Outcome<Vec<Vec<StateId>>> {
        let mut targets = vec![Vec::new(); self.nfa.alphabet.len()];
        for member in &self.subsets[from.index()] {
            for transition in &self.leaving[member.index()] {
                self.budget.spend(1)?;
                if let Some(letter) = transition.read.first() {
                    targets[letter.index()].push(transition.to);
                }
            }
        }
        Ok(targets)
    }

    /// The state of the DFA for the ε-closure of some states of the NFA.
    fn find_or_add(&mut self, states: Vec<StateId>) -> Outcome<FoundSubset> {
        let closure = self.epsilon_closure(states)?;
        let size = closure.len();
        self.budget.spend(8 * size)?;
        if let Some(known) = self.subsets.get_index_of(&closure) {
            return Ok(FoundSubset { state: StateId::new(known), is_new: false, size });
        }
        self.total_size += size;
        self.budget.allow(Limit::Chart, self.total_size / 2)?;
        let name = self.name_for(&closure);
        let state = self.dfa.states.fresh(&name);
        if closure.iter().any(|member| self.nfa.finals.contains(member)) {
            self.dfa.finals.insert(state);
        }
        self.subsets.insert(closure);
        Ok(FoundSubset { state, is_new: true, size })
    }

    /// All states that ε-transitions lead to from `pending`, those included, in sorted order.
    fn epsilon_closure(&mut self, mut pending: Vec<StateId>) -> Outcome<Vec<StateId>> {
        let mut closure = Vec::new();
        while let Some(state) = pending.pop() {
            if self.is_inside[state.index()] {
                continue;
            }
            self.is_inside[state.index()] = true;
            closure.push(state);
            let targets = &self.epsilon_targets[state.index()];
            self.budget.spend(targets.len())?;
            pending.extend(targets);
        }
        for state in &closure {
            self.is_inside[state.index()] = false;
        }
        closure.sort_unstable();
        Ok(closure)
    }

    /// The name for a subset that is about to be added. One that is too large to list gets a number.
    fn name_for(&self, subset: &[StateId]) -> String {
        match subset.len() {
            0 => "∅".into(),
            1..=LARGEST_LISTED_SET => naming::tuple(subset.iter().map(|&member| &**self.nfa.states.name(member))),
            _ => format!("D{}", self.subsets.len()),
        }
    }
}
