//! Runs a finite automaton in all its states at once. This is the subset construction along one word.

use std::collections::BTreeMap;

use crate::engine::{
    budget::{Budget, Limit, Outcome},
    pda::machine::Machine,
    symbols::{Id, MoveId, Name, OrderedSet, StateId},
};

/// Where the automaton can be after some letters.
#[derive(Debug, Default)]
pub(crate) struct StateSet {
    /// The states that reading leads to, in the order of their ids. Before the first letter, that is the start.
    pub(crate) reached: Vec<StateId>,
    /// The same with all states that ε-transitions lead to from them.
    pub(crate) closure: Vec<StateId>,
    /// The transitions that end in the closure: first those that read, and then those that do not.
    pub(crate) transitions: Vec<MoveId>,
}

#[derive(Debug)]
pub(crate) struct SetsRun {
    /// One for each position in the word, up to its end or to the first from which no run goes on.
    pub(crate) sets: Vec<StateSet>,
    pub(crate) accepts: bool,
}

impl SetsRun {
    /// `machine` must be that of a finite automaton as [`super::Fa::to_pda`] gives it.
    pub(crate) fn new(machine: &Machine, word: &[Name], budget: &Budget) -> Outcome<Self> {
        budget.allow(Limit::WordLength, word.len())?;
        let automaton = &machine.pda;
        let tape = automaton.tape(word);
        // A transition may read several letters, and then arrives at a later position than the next.
        let mut arriving: BTreeMap<usize, Vec<MoveId>> = BTreeMap::new();
        let mut sets = Vec::new();
        let mut size = 0;
        for position in 0..=tape.len() {
            let mut transitions = arriving.remove(&position).unwrap_or_default();
            let start = (position == 0).then_some(automaton.start);
            let mut closure: OrderedSet<StateId> =
                start.into_iter().chain(transitions.iter().map(|&id| automaton.get(id).to)).collect();
            let reached = sorted(&closure);
            let mut next = 0;
            while let Some(&state) = closure.get_index(next) {
                for &id in &machine.leaving[state.index()] {
                    let step = automaton.get(id);
                    budget.spend(4 + step.read.len())?;
                    if step.read.is_empty() {
                        closure.insert(step.to);
                        transitions.push(id);
                    } else if step.can_read(&tape[position..]) {
                        arriving.entry(position + step.read.len()).or_default().push(id);
                        size += 1;
                    }
                }
                next += 1;
            }
            size += closure.len() + transitions.len();
            budget.allow(Limit::Chart, size / 2)?;
            let is_over = closure.is_empty() && arriving.is_empty();
            sets.push(StateSet { reached, closure: sorted(&closure), transitions });
            if is_over {
                break;
            }
        }
        let last = sets.get(tape.len());
        let accepts = last.is_some_and(|last| last.closure.iter().any(|state| automaton.finals.contains(state)));
        Ok(Self { sets, accepts })
    }
}

fn sorted(states: &OrderedSet<StateId>) -> Vec<StateId> {
    let mut states: Vec<StateId> = states.iter().copied().collect();
    states.sort_unstable();
    states
}
