//! Exercises on the subset construction and on minimization.

use std::{collections::BTreeSet, sync::Arc};

use super::{level::Level, random::Random};
use crate::engine::{
    regular::{Fa, Transition},
    symbols::{Id, OrderedSet, StateId, TermId},
};

const LETTERS: [&str; 2] = ["a", "b"];

struct NfaSize {
    states: usize,
    transitions: usize,
    epsilon_transitions: usize,
    /// The states of the DFA, with the empty set if that is reached.
    subsets: usize,
}

struct DfaSize {
    states: usize,
    classes: usize,
    /// The rounds in which some pair of states is marked.
    rounds: usize,
}

/// The states are q0, q1 and so on, and the first is the start.
fn without_transitions(states: usize) -> Fa {
    let mut fa = Fa::default();
    for letter in LETTERS {
        fa.alphabet.intern(letter);
    }
    for number in 0..states {
        fa.states.intern(&format!("q{number}"));
    }
    fa
}

pub(super) fn nfa(random: &mut Random, level: Level) -> Option<Arc<Fa>> {
    let size = match level {
        Level::One => NfaSize { states: 3, transitions: 6, epsilon_transitions: 0, subsets: 4 },
        Level::Two => NfaSize { states: 4, transitions: 8, epsilon_transitions: 0, subsets: 6 },
        Level::Three => NfaSize { states: 5, transitions: 10, epsilon_transitions: 1, subsets: 8 },
    };
    let mut nfa = without_transitions(size.states);
    let mut transitions = OrderedSet::default();
    for index in 0..size.transitions {
        let from = StateId::new(random.below(size.states));
        let to = StateId::new(random.below(size.states));
        let read = if index < size.epsilon_transitions { Vec::new() } else { vec![TermId::new(random.below(2))] };
        transitions.insert(Transition { from, read, to });
    }
    nfa.transitions = transitions.into_iter().collect();
    nfa.transitions.sort_by_key(|transition| (transition.from, transition.read.clone(), transition.to));
    nfa.finals.insert(StateId::new(size.states - 1));
    let has_idle_loop =
        nfa.transitions.iter().any(|transition| transition.read.is_empty() && transition.from == transition.to);
    if nfa.transitions.len() < size.transitions || has_idle_loop || nfa.reachable().len() < size.states {
        return None;
    }
    let subsets = nfa.reachable_subsets();
    let proper_sets = subsets.iter().filter(|subset| subset.len() > 1).count();
    let accepting = subsets.iter().filter(|subset| !subset.is_disjoint(&nfa.finals)).count();
    let is_good = subsets.len() == size.subsets
        && (size.subsets / 2..=size.subsets / 2 + 1).contains(&proper_sets)
        && accepting < size.subsets - 1;
    is_good.then(|| Arc::new(nfa))
}

/// A complete DFA that is not minimal. Few random DFAs are so, and therefore it is made by splitting the states of a
/// smaller one.
pub(super) fn redundant_dfa(random: &mut Random, level: Level) -> Option<Arc<Fa>> {
    let size = match level {
        Level::One => DfaSize { states: 5, classes: 3, rounds: 2 },
        Level::Two => DfaSize { states: 6, classes: 4, rounds: 3 },
        Level::Three => DfaSize { states: 8, classes: 5, rounds: 3 },
    };
    let class_of: Vec<usize> = (0..size.states).map(|_| random.below(size.classes)).collect();
    let next_class: Vec<[usize; 2]> = (0..size.classes).map(|_| LETTERS.map(|_| random.below(size.classes))).collect();
    let final_classes = 1 + random.below(2);
    let mut dfa = without_transitions(size.states);
    for from in dfa.states.ids() {
        let class = class_of[from.index()];
        for (letter, wanted) in dfa.alphabet.ids().zip(next_class[class]) {
            let members: Vec<StateId> = dfa.states.ids().filter(|state| class_of[state.index()] == wanted).collect();
            let to = *members.get(random.below(members.len().max(1)))?;
            dfa.transitions.push(Transition { from, read: vec![letter], to });
        }
        dfa.finals.extend((class < final_classes).then_some(from));
    }
    let counts = classes_by_round(&dfa);
    let is_good =
        dfa.reachable().len() == size.states && counts.len() == size.rounds && counts.last() == Some(&size.classes);
    is_good.then(|| Arc::new(dfa))
}

/// How many classes words of length 0, 1 and so on tell apart, for as long as that grows. The transitions of each state
/// have to stand together, in the order of the letters.
fn classes_by_round(dfa: &Fa) -> Vec<usize> {
    let mut class_of: Vec<usize> = dfa.states.ids().map(|state| usize::from(dfa.finals.contains(&state))).collect();
    let mut counts = vec![class_of.iter().collect::<BTreeSet<_>>().len()];
    loop {
        let mut signatures = OrderedSet::default();
        let refined = |row: &[Transition]| {
            let states = [row[0].from, row[0].to, row[1].to];
            signatures.insert_full(states.map(|state| class_of[state.index()])).0
        };
        class_of = dfa.transitions.chunks(LETTERS.len()).map(refined).collect();
        if counts.last() == Some(&signatures.len()) {
            return counts;
        }
        counts.push(signatures.len());
    }
}
