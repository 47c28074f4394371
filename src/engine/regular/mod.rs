//! Finite automata and regular expressions.

pub(crate) mod approximation;
pub(crate) mod dense;
pub(crate) mod elimination;
pub(crate) mod formulas;
pub(crate) mod sets_run;

use std::{collections::BTreeSet, sync::Arc};

use self::dense::DenseNfa;
use super::{
    budget::{Budget, Outcome},
    pda::{Acceptance, Move, Pda},
    positions::Positions,
    symbols::{Id, Names, OrderedSet, StateId, TermId},
};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Transition {
    pub(crate) from: StateId,
    pub(crate) read: Vec<TermId>,
    pub(crate) to: StateId,
}

/// A finite automaton, which may be partial or nondeterministic. A transition reads a word, which may be empty.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fa {
    pub(crate) states: Names<StateId>,
    pub(crate) alphabet: Names<TermId>,
    pub(crate) start: StateId,
    pub(crate) finals: BTreeSet<StateId>,
    pub(crate) transitions: Vec<Transition>,
    /// Only an automaton from a JFLAP file has any.
    pub(crate) positions: Arc<Positions>,
}

impl Fa {
    /// The PDA that never touches its stack, with the same ids.
    pub(crate) fn to_pda(&self) -> Pda {
        let to_move = |t: &Transition| Move::new(t.from, t.read.clone(), [], t.to, []);
        Pda {
            states: self.states.clone(),
            input: self.alphabet.clone(),
            start: self.start,
            finals: self.finals.clone(),
            accept: Acceptance::FinalState,
            moves: self.transitions.iter().map(to_move).collect(),
            positions: self.positions.clone(),
            ..Pda::default()
        }
    }

    /// For each state, the transitions that leave it.
    pub(crate) fn leaving(&self) -> Vec<Vec<&Transition>> {
        let mut leaving = vec![Vec::new(); self.states.len()];
        for transition in &self.transitions {
            leaving[transition.from.index()].push(transition);
        }
        leaving
    }

    /// The states that some word leads to, breadth first.
    pub(crate) fn reachable(&self) -> OrderedSet<StateId> {
        let leaving = self.leaving();
        let mut reached = OrderedSet::from_iter([self.start]);
        let mut next = 0;
        while let Some(state) = reached.get_index(next) {
            reached.extend(leaving[state.index()].iter().map(|transition| transition.to));
            next += 1;
        }
        reached
    }

    /// Where one transition that reads just this leads from some states. It looks at all transitions, which suits only a
    /// small automaton.
    fn targets(&self, states: &BTreeSet<StateId>, read: &[TermId]) -> BTreeSet<StateId> {
        let taken =
            self.transitions.iter().filter(|transition| states.contains(&transition.from) && transition.read == read);
        taken.map(|transition| transition.to).collect()
    }

    fn epsilon_closure(&self, mut states: BTreeSet<StateId>) -> BTreeSet<StateId> {
        loop {
            let targets = self.targets(&states, &[]);
            if targets.is_subset(&states) {
                return states;
            }
            states.extend(targets);
        }
    }

    /// One transition of the subset construction. Like [`Self::targets`], this is for a small automaton.
    pub(crate) fn next_subset(&self, subset: &BTreeSet<StateId>, letter: TermId) -> BTreeSet<StateId> {
        self.epsilon_closure(self.targets(subset, &[letter]))
    }

    /// The states of the subset construction, breadth first from its start. This too is for a small automaton.
    pub(crate) fn reachable_subsets(&self) -> OrderedSet<BTreeSet<StateId>> {
        let mut subsets = OrderedSet::from_iter([self.epsilon_closure(BTreeSet::from([self.start]))]);
        let mut next = 0;
        while let Some(subset) = subsets.get_index(next).cloned() {
            subsets.extend(self.alphabet.ids().map(|letter| self.next_subset(&subset, letter)));
            next += 1;
        }
        subsets
    }

    /// Whether each transition reads one letter, and no two compete. Transitions may be missing.
    pub(crate) fn is_dfa(&self) -> bool {
        let mut seen = rustc_hash::FxHashSet::default();
        self.transitions.iter().all(|t| t.read.len() == 1 && seen.insert((t.from, t.read[0])))
    }

    /// The states of the minimal DFA for the language of this DFA. Courses differ on whether that has a dead state, so
    /// one is counted only if this automaton has all its transitions.
    pub(crate) fn fewest_states(&self, budget: &Budget) -> Outcome<usize> {
        let mut nfa = DenseNfa::new(self.alphabet.len());
        let passage = nfa.add_fa(self, &self.alphabet);
        let is_dead = nfa.to_dfa(passage, budget)?.dead_states();
        let is_complete = self.transitions.len() == self.states.len() * self.alphabet.len();
        Ok(is_dead.iter().filter(|&&is_dead| is_complete || !is_dead).count().max(1))
    }
}

/// An index into [`Regex::nodes`].
pub(crate) type ExprId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expr {
    Nothing,
    Epsilon,
    Letter(TermId),
    Union(ExprId, ExprId),
    Concat(ExprId, ExprId),
    Star(ExprId),
    Plus(ExprId),
    Optional(ExprId),
}

impl Expr {
    pub(crate) fn has_operand(self, id: ExprId) -> bool {
        match self {
            Self::Union(left, right) | Self::Concat(left, right) => left == id || right == id,
            Self::Star(inner) | Self::Plus(inner) | Self::Optional(inner) => inner == id,
            Self::Nothing | Self::Epsilon | Self::Letter(_) => false,
        }
    }
}

/// A regular expression as a flat list, so that a deep one cannot overflow the call stack. Operands come before their
/// operator, and the last node is the whole expression.
#[derive(Clone, Debug, Default)]
pub(crate) struct Regex {
    pub(crate) alphabet: Names<TermId>,
    pub(crate) nodes: Vec<Expr>,
}

impl Regex {
    pub(crate) fn push(&mut self, expr: Expr) -> ExprId {
        self.nodes.push(expr);
        self.root()
    }

    pub(crate) fn root(&self) -> ExprId {
        self.nodes.len() - 1
    }
}
