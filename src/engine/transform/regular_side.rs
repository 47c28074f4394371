//! The automaton that follows the word in an intersection, and the stage that shows it if that is a new DFA.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::{
    Builder,
    kinds::StageKind,
    minimize::next_states,
    reason::{AutomatonReason as Why, ReachedBy},
};
use crate::engine::{
    budget::{Budget, Outcome},
    model::Model,
    naming,
    regular::{Fa, Transition},
    symbols::{Id, Name, OrderedSet, StateId, TermId},
};

/// The minimal DFA of the regular model of an intersection, without its dead state.
pub(super) struct RegularSide {
    /// The regular model as it was given.
    source: Model,
    pub(super) dfa: Arc<Fa>,
    /// For each state and letter, the next state.
    next: Vec<Vec<StateId>>,
    /// All states but the dead one.
    pub(super) live: Vec<StateId>,
    dead: Option<StateId>,
    /// The names under which the states are cited. They are numbers if the DFA's own would make long indices.
    names: Vec<Name>,
}

impl RegularSide {
    /// `dfa` must be the minimal DFA of `source`.
    fn new(source: &Model, dfa: Arc<Fa>) -> Self {
        let next = next_states(&dfa);
        let is_dead = |state: &StateId| !dfa.finals.contains(state) && next[state.index()].iter().all(|to| to == state);
        let dead = dfa.states.ids().find(|state| *state != dfa.start && is_dead(state));
        let live: Vec<StateId> = dfa.states.ids().filter(|&state| Some(state) != dead).collect();
        let mut names: Vec<Name> = dfa.states.iter().cloned().collect();
        if names.iter().any(|name| naming::is_bracketed(name)) {
            for (number, state) in live.iter().enumerate() {
                names[state.index()] = number.to_string().into();
            }
        }
        Self { source: source.clone(), dfa, next, live, dead, names }
    }

    pub(super) fn name(&self, state: StateId) -> &Name {
        &self.names[state.index()]
    }

    pub(super) fn drops_dead(&self) -> bool {
        self.dead.is_some()
    }

    /// The state after a letter; `None` if that is the dead state, or if the DFA does not know the letter.
    pub(super) fn follow(&self, from: StateId, letter: &str) -> Option<StateId> {
        let letter = self.dfa.alphabet.get(letter)?;
        let to = self.next[from.index()][letter.index()];
        (Some(to) != self.dead).then_some(to)
    }

    /// The DFA without the transitions into its dead state, and with the names under which its states are cited.
    pub(super) fn follower(&self) -> InputFollower {
        let transitions = self.dfa.transitions.iter().filter(|transition| Some(transition.to) != self.dead);
        let fa = Fa { transitions: transitions.cloned().collect(), ..Fa::clone(&self.dfa) };
        InputFollower::new(Arc::new(fa), self.names.clone())
    }

    /// Whether this is the user's own DFA, state for state, so that the steps may cite its states without showing them.
    fn is_as_given(&self) -> bool {
        let Model::Fa(given) = &self.source else { return false };
        // States that have merged get a new name, or else leave fewer states than a dropped dead one would.
        let is_own = |state: &StateId| {
            let name = self.dfa.states.name(*state);
            self.names[state.index()] == *name && given.states.get(name).is_some()
        };
        given.is_dfa() && given.reachable().len() <= self.live.len() + 1 && self.live.iter().all(is_own)
    }
}

impl Builder<'_> {
    pub(super) fn regular_side(&self, regular: &Model) -> Outcome<RegularSide> {
        let dfa = Builder::quiet(&self.course, self.budget).minimal_dfa(regular)?;
        Ok(RegularSide::new(regular, dfa))
    }

    /// Records the DFA under the names that the next stage cites, breadth first.
    pub(super) fn show_regular_side(&mut self, side: &RegularSide) -> Outcome<()> {
        if self.stages.is_none() || side.is_as_given() {
            return Ok(());
        }
        let dfa = &side.dfa;
        let mut shown = Fa { alphabet: dfa.alphabet.clone(), ..Fa::default() };
        let mut ledger = self.ledger::<Transition>(&[]);
        ledger.step(Why::RegularDfaStart { drops_dead: side.drops_dead() });
        // The index of a state here is its id in `shown`. Those past the end of `shown.states` are still to be shown.
        let mut found: IndexMap<StateId, Option<ReachedBy>> = IndexMap::from([(dfa.start, None)]);
        while let Some((&old, &via)) = found.get_index(shown.states.len()) {
            let state = shown.states.intern(side.name(old));
            if dfa.finals.contains(&old) {
                shown.finals.insert(state);
            }
            for letter in dfa.alphabet.ids() {
                let Some(target) = side.follow(old, dfa.alphabet.name(letter)) else { continue };
                let entry = found.entry(target);
                let to = StateId::new(entry.index());
                entry.or_insert(Some(ReachedBy { from: state, letter }));
                ledger.add(Transition { from: state, read: vec![letter], to })?;
            }
            ledger.step(Why::RegularDfaState { state, via });
        }
        self.finish_fa(StageKind::RegularDfa, side.source.clone(), ledger, shown);
        Ok(())
    }
}

/// The finite automaton that follows the input in a product. No transition of it reads more than one letter.
pub(super) struct InputFollower {
    pub(super) fa: Arc<Fa>,
    /// The names under which the states are cited.
    pub(super) names: Vec<Name>,
    /// The targets for a state and a letter. ε-transitions have no letter.
    targets: FxHashMap<(StateId, Option<TermId>), Vec<StateId>>,
}

impl InputFollower {
    pub(super) fn new(fa: Arc<Fa>, names: Vec<Name>) -> Self {
        let mut targets = FxHashMap::<_, Vec<StateId>>::default();
        for Transition { from, read, to } in &fa.transitions {
            targets.entry((*from, read.first().copied())).or_default().push(*to);
        }
        Self { fa, names, targets }
    }

    pub(super) fn targets(&self, from: StateId, letter: Option<TermId>) -> &[StateId] {
        self.targets.get(&(from, letter)).map_or(&[], Vec::as_slice)
    }

    /// The states that a word leads to. ε-transitions are taken only between its letters, as a product has moves of its
    /// own for the others.
    pub(super) fn after<'a>(
        &self,
        from: StateId,
        word: impl Iterator<Item = &'a Name>,
        budget: &Budget,
    ) -> Outcome<OrderedSet<StateId>> {
        let mut states = OrderedSet::from_iter([from]);
        for (position, name) in word.enumerate() {
            let Some(letter) = self.fa.alphabet.get(name) else { return Ok(OrderedSet::default()) };
            let mut next = 0;
            while position > 0
                && let Some(&state) = states.get_index(next)
            {
                states.extend(self.targets(state, None));
                next += 1;
            }
            budget.spend(8 * states.len())?;
            states = states.iter().flat_map(|&state| self.targets(state, Some(letter))).copied().collect();
        }
        Ok(states)
    }
}
