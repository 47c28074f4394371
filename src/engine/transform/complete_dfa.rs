//! Making a finite automaton a complete DFA, as the complement and the minimal DFA need it.

use std::sync::Arc;

use super::{Builder, kinds::StageKind, ledger::Ledger, reason::AutomatonReason as Why};
use crate::engine::{
    budget::Outcome,
    regular::{Fa, Transition},
    symbols::{Id, OrderedSet, StateId, TermId},
};

impl Builder<'_> {
    /// A complete DFA whose states can all be reached. A DFA keeps its names.
    pub(super) fn complete_dfa(&mut self, fa: &Arc<Fa>) -> Outcome<Arc<Fa>> {
        if !fa.is_dfa() {
            return self.subsets(fa);
        }
        let reached = fa.reachable();
        if reached.len() == fa.states.len() && fa.transitions.len() == fa.states.len() * fa.alphabet.len() {
            return Ok(fa.clone());
        }
        let mut new = Fa { alphabet: fa.alphabet.clone(), ..Fa::default() };
        let new_id = |state: StateId| reached.contains(&state).then(|| new.states.intern(fa.states.name(state)));
        let new_ids: Vec<Option<StateId>> = fa.states.ids().map(new_id).collect();
        let renumbered = |old: &Transition| {
            Some(Transition { from: new_ids[old.from.index()]?, to: new_ids[old.to.index()]?, read: old.read.clone() })
        };
        let mut ledger = self.ledger(&fa.transitions.iter().filter_map(renumbered).collect::<Vec<_>>());
        for state in fa.states.ids().filter(|state| !reached.contains(state)) {
            ledger.step(Why::UnreachableState(fa.states.name(state).clone()));
        }
        add_missing_transitions(fa, &new_ids, &mut new, &mut ledger)?;
        new.start = new_ids[fa.start.index()].unwrap_or_default();
        new.finals = fa.finals.iter().filter_map(|state| new_ids[state.index()]).collect();
        Ok(self.finish_fa(StageKind::Complete, fa, ledger, new))
    }
}

/// Leads each missing transition to a dead state, which is added when it is first needed. `new_ids` has the id in `new`
/// of each state of `old` that is kept.
fn add_missing_transitions(
    old: &Fa,
    new_ids: &[Option<StateId>],
    new: &mut Fa,
    ledger: &mut Ledger<'_, Transition>,
) -> Outcome<()> {
    let mut dead: Option<StateId> = None;
    for (leaving, &new_id) in old.leaving().iter().zip(new_ids) {
        let Some(from) = new_id else { continue };
        if leaving.len() == old.alphabet.len() {
            continue;
        }
        let to = match dead {
            Some(state) => state,
            None => add_dead_state(new, ledger)?,
        };
        dead = Some(to);
        let present: OrderedSet<TermId> = leaving.iter().map(|transition| transition.read[0]).collect();
        let missing = old.alphabet.ids().filter(|letter| !present.contains(letter));
        ledger.extend(missing.map(|letter| Transition { from, read: vec![letter], to }))?;
        ledger.step(Why::MissingTransitions(from));
    }
    Ok(())
}

fn add_dead_state(new: &mut Fa, ledger: &mut Ledger<'_, Transition>) -> Outcome<StateId> {
    let dead = new.states.fresh("∅");
    ledger.extend(new.alphabet.ids().map(|letter| Transition { from: dead, read: vec![letter], to: dead }))?;
    ledger.step(Why::DeadState(dead));
    Ok(dead)
}
