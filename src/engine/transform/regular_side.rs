//! The DFA that an intersection follows, and the stage that shows it.

use std::sync::Arc;

use indexmap::IndexMap;

use super::{
    Builder,
    kinds::StageKind,
    minimize::next_states,
    reason::{AutomatonReason as Why, ReachedBy},
};
use crate::engine::{
    budget::Outcome,
    model::Model,
    naming,
    regular::{Fa, Transition},
    symbols::{Id, Name, StateId},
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
    pub(super) fn new(source: &Model, dfa: Arc<Fa>) -> Self {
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
