//! The minimal DFA, and the table of marked pairs that explains it.
//!
//! States that no word tells apart merge into one. The steps show the table-filling algorithm of the textbooks: round 0
//! marks each pair of a final and a non-final state, and each later round marks the pairs that some letter leads to a
//! pair marked earlier. That table is quadratic, so it is built only if steps are wanted. The result always comes from
//! Hopcroft's algorithm in [`super::refinement`], which finds the same classes.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{
    Builder, History, Stage,
    kinds::{Construction, StageKind},
    ledger::Step,
    reason::AutomatonReason as Why,
    refinement,
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    model::Model,
    naming,
    regular::{Fa, Transition},
    symbols::{Id, Name, StateId, TermId},
};

/// The name of a merged state lists its members only if there are at most this many.
const MOST_LISTED: usize = 4;

/// Two states, in the order of their ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StatePair {
    pub(crate) smaller: StateId,
    pub(crate) larger: StateId,
}

/// Why a pair is marked: `letter` leads its states to a pair that was marked in an earlier round.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MarkCause {
    pub(crate) letter: TermId,
    /// An index into [`MarkedPairs::marks`].
    pub(crate) earlier: usize,
}

/// Two states that some word tells apart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PairMark {
    pub(crate) pair: StatePair,
    pub(crate) round: usize,
    /// `None` if just one of the two states is final.
    pub(crate) via: Option<MarkCause>,
}

#[derive(Debug, Default)]
pub(crate) struct MarkedPairs {
    /// In the order in which they were made.
    pub(crate) marks: Vec<PairMark>,
    by_pair: FxHashMap<StatePair, usize>,
}

impl MarkedPairs {
    /// Fills the table for a complete DFA, whose [`next_states`] are `next`.
    pub(crate) fn new(dfa: &Fa, next: &[Vec<StateId>], budget: &Budget) -> Outcome<Self> {
        budget.allow(Limit::Steps, dfa.states.len().saturating_pow(2) / 2)?;
        let mut unmarked = Vec::new();
        for larger in dfa.states.ids() {
            unmarked.extend(dfa.states.ids().take(larger.index()).map(|smaller| StatePair { smaller, larger }));
        }
        let mut table = Self::default();
        for round in 0.. {
            budget.spend(4 * unmarked.len() * dfa.alphabet.len())?;
            let earlier_marks = table.marks.len();
            unmarked.retain(|&pair: &StatePair| {
                let StatePair { smaller, larger } = pair;
                let cause = |letter: TermId| {
                    let mark =
                        table.find(next[smaller.index()][letter.index()], next[larger.index()][letter.index()])?;
                    (mark < earlier_marks).then_some(MarkCause { letter, earlier: mark })
                };
                let via = dfa.alphabet.ids().find_map(cause);
                let differ = via.is_some() || dfa.finals.contains(&smaller) != dfa.finals.contains(&larger);
                if differ {
                    table.by_pair.insert(pair, table.marks.len());
                    table.marks.push(PairMark { pair, round, via });
                }
                !differ
            });
            if table.marks.len() == earlier_marks {
                break;
            }
        }
        Ok(table)
    }

    /// The index of the mark of two states, which may come in either order.
    pub(crate) fn find(&self, one: StateId, other: StateId) -> Option<usize> {
        self.by_pair.get(&StatePair { smaller: one.min(other), larger: one.max(other) }).copied()
    }

    /// A shortest word that tells the two states of a mark apart.
    pub(crate) fn word(&self, mark: usize) -> Vec<TermId> {
        let causes = std::iter::successors(self.marks[mark].via, |cause| self.marks[cause.earlier].via);
        causes.map(|cause| cause.letter).collect()
    }
}

/// For each state and letter of a complete DFA, the next state.
pub(crate) fn next_states(dfa: &Fa) -> Vec<Vec<StateId>> {
    let mut next = vec![vec![StateId::default(); dfa.alphabet.len()]; dfa.states.len()];
    for transition in &dfa.transitions {
        next[transition.from.index()][transition.read[0].index()] = transition.to;
    }
    next
}

impl Builder<'_> {
    /// The minimal DFA is complete, so it has a dead state if the language needs one.
    pub(crate) fn minimal_dfa(&mut self, model: &Model) -> Outcome<Arc<Fa>> {
        let nfa = self.nfa(model)?;
        let dfa = self.complete_dfa(&nfa)?;
        let next = next_states(&dfa);
        self.show_marking(&dfa, &next)?;
        self.merge_equivalent(&dfa, &next)
    }

    /// Records the stage that fills the table, if steps are wanted. It edits no transitions, so it needs no ledger.
    fn show_marking(&mut self, dfa: &Arc<Fa>, next: &[Vec<StateId>]) -> Outcome<()> {
        let Some(stages) = &mut self.stages else { return Ok(()) };
        let sets = stages.last().map(|subsets| subsets.sets.clone()).unwrap_or_default();
        let table = MarkedPairs::new(dfa, next, self.budget)?;
        let rounds = table.marks.last().map_or(0, |mark| mark.round + 1);
        let reasons = (0..table.marks.len()).map(Why::MarkPair).chain([Why::PairsComplete { rounds }]);
        stages.push(Stage {
            kind: StageKind::MarkPairs,
            source: dfa.into(),
            result: dfa.into(),
            steps: reasons.map(Step::new).collect(),
            history: History::Pairs(table),
            sets,
        });
        Ok(())
    }

    /// Builds a state for each class of equivalent states.
    fn merge_equivalent(&mut self, dfa: &Arc<Fa>, next: &[Vec<StateId>]) -> Outcome<Arc<Fa>> {
        let class = refinement::classes(dfa, self.budget)?;
        let class_count = class.iter().max().map_or(0, |last| last + 1);
        let mut members = vec![Vec::<StateId>::new(); class_count];
        for state in dfa.states.ids() {
            members[class[state.index()]].push(state);
        }
        let mut minimal = Fa { alphabet: dfa.alphabet.clone(), ..Fa::default() };
        let mut ledger = self.ledger::<Transition>(&[]);
        let merged = |state: StateId| StateId::new(class[state.index()]);
        let earlier_sets = self.stages.iter().flatten().last().map(|marking| marking.sets.clone()).unwrap_or_default();
        let shown = |state: &StateId| earlier_sets.get(state.index()).unwrap_or(dfa.states.name(*state)).clone();
        let mut sets = Vec::new();
        for states in members {
            let into = minimal.states.fresh(&merged_name(&dfa.states.spell(&states)));
            let names: Vec<Name> = states.iter().map(shown).collect();
            // A set of sets would be hard to read, so there the first stands for all, as it does in the name.
            sets.push(if names.len() == 1 || !earlier_sets.is_empty() {
                names[0].clone()
            } else {
                naming::set(names.iter().map(|name| &**name)).into()
            });
            let row = dfa.alphabet.ids().zip(&next[states[0].index()]);
            ledger.extend(row.map(|(letter, &to)| Transition { from: into, read: vec![letter], to: merged(to) }))?;
            ledger.step(Why::MergeStates { members: names, into });
        }
        minimal.start = merged(dfa.start);
        minimal.finals = dfa.finals.iter().map(|&state| merged(state)).collect();
        let minimal = self.finish_fa(Construction::Minimize, dfa, ledger, minimal);
        self.note_sets(|| sets);
        Ok(minimal)
    }
}

/// `[p,q]` for a few members with plain names, and otherwise the name of the first.
fn merged_name(members: &[Name]) -> String {
    if (2..=MOST_LISTED).contains(&members.len()) && !members.iter().any(|name| naming::is_bracketed(name)) {
        naming::tuple(members.iter().map(|name| &**name))
    } else {
        members[0].to_string()
    }
}
