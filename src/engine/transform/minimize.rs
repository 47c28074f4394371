//! The minimal DFA, and the table of marked pairs that explains it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{
    Builder, History, Stage,
    kinds::{Construction, StageKind},
    ledger::Step,
    reason::AutomatonReason as Why,
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    model::Model,
    naming,
    regular::{Fa, Transition},
    symbols::{Id, Name, OrderedSet, StateId, TermId},
};

/// Two states that some word tells apart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PairMark {
    /// The first is the smaller.
    pub(crate) pair: (StateId, StateId),
    pub(crate) round: usize,
    /// The letter that leads to an earlier mark; `None` if just one of the two is final.
    pub(crate) via: Option<(TermId, usize)>,
}

#[derive(Debug, Default)]
pub(crate) struct MarkedPairs {
    pub(crate) marks: Vec<PairMark>,
    by_pair: FxHashMap<(StateId, StateId), usize>,
}

impl MarkedPairs {
    pub(crate) fn find(&self, one: StateId, other: StateId) -> Option<usize> {
        self.by_pair.get(&(one.min(other), one.max(other))).copied()
    }

    /// A shortest word that tells the two states of a mark apart.
    pub(crate) fn word(&self, mark: usize) -> Vec<TermId> {
        std::iter::successors(self.marks[mark].via, |&(_, next)| self.marks[next].via)
            .map(|(letter, _)| letter)
            .collect()
    }

    fn of(dfa: &Fa, next: &[Vec<StateId>], budget: &Budget) -> Outcome<Self> {
        budget.allow(Limit::Steps, dfa.states.len().saturating_pow(2) / 2)?;
        let pairs = dfa.states.ids().flat_map(|q| dfa.states.ids().take(q.index()).map(move |p| (p, q)));
        let (mut table, mut unmarked) = (Self::default(), pairs.collect::<Vec<_>>());
        for round in 0.. {
            budget.spend(4 * unmarked.len() * dfa.alphabet.len())?;
            let before = table.marks.len();
            unmarked.retain(|&(p, q)| {
                let earlier = |letter: TermId| {
                    let mark = table.find(next[p.index()][letter.index()], next[q.index()][letter.index()])?;
                    (mark < before).then_some((letter, mark))
                };
                let via = dfa.alphabet.ids().find_map(earlier);
                let differ = via.is_some() || dfa.finals.contains(&p) != dfa.finals.contains(&q);
                if differ {
                    table.by_pair.insert((p, q), table.marks.len());
                    table.marks.push(PairMark { pair: (p, q), round, via });
                }
                !differ
            });
            if table.marks.len() == before {
                break;
            }
        }
        Ok(table)
    }
}

/// For each state and letter of a complete DFA, the next state.
pub(crate) fn next_states(dfa: &Fa) -> Vec<Vec<StateId>> {
    let mut next = vec![vec![StateId::default(); dfa.alphabet.len()]; dfa.states.len()];
    dfa.transitions.iter().for_each(|t| next[t.from.index()][t.read[0].index()] = t.to);
    next
}

/// Hopcroft's refinement, which needs no quadratic table. Classes are numbered as their first members appear.
fn classes(dfa: &Fa, budget: &Budget) -> Outcome<Vec<usize>> {
    let mut entering = vec![Vec::new(); dfa.states.len()];
    dfa.transitions.iter().for_each(|t| entering[t.to.index()].push((t.read[0], t.from)));
    let mut blocks = vec![dfa.states.ids().collect::<OrderedSet<StateId>>()];
    let (mut block_of, mut splitters) =
        (vec![0; dfa.states.len()], vec![dfa.finals.iter().copied().collect::<Vec<_>>()]);
    // A splitter is the final states, or all states that one letter leads into one block. No class lies across it.
    let mut unused = Vec::new();
    loop {
        for mut splitter in splitters.drain(..) {
            budget.spend(100 * splitter.len())?;
            splitter.sort_unstable_by_key(|state| block_of[state.index()]);
            let groups: Vec<&[StateId]> =
                splitter.chunk_by(|one, next| block_of[one.index()] == block_of[next.index()]).collect();
            for group in groups {
                let old = block_of[group[0].index()];
                if group.len() == blocks[old].len() {
                    continue;
                }
                group.iter().for_each(|state| _ = blocks[old].swap_remove(state));
                // The smaller half gets the new number, and only it needs to split others.
                let mut half: OrderedSet<StateId> = group.iter().copied().collect();
                if half.len() > blocks[old].len() {
                    std::mem::swap(&mut half, &mut blocks[old]);
                }
                half.iter().for_each(|state| block_of[state.index()] = blocks.len());
                unused.push(blocks.len());
                blocks.push(half);
            }
        }
        let Some(block) = unused.pop() else { break };
        let mut sources: Vec<(TermId, StateId)> =
            blocks[block].iter().flat_map(|state| &entering[state.index()]).copied().collect();
        sources.sort_unstable();
        splitters.extend(
            sources.chunk_by(|one, next| one.0 == next.0).map(|group| group.iter().map(|&(_, state)| state).collect()),
        );
    }
    let mut numbers = OrderedSet::<usize>::default();
    Ok(block_of.into_iter().map(|block| numbers.insert_full(block).0).collect())
}

impl Builder<'_> {
    /// Complete, so with a dead state where the language needs one.
    pub(crate) fn minimal_dfa(&mut self, model: &Model) -> Outcome<Arc<Fa>> {
        let nfa = self.nfa(model)?;
        let dfa = self.complete_dfa(&nfa)?;
        let next = next_states(&dfa);
        if let Some(stages) = &mut self.stages {
            let table = MarkedPairs::of(&dfa, &next, self.budget)?;
            let rounds = table.marks.last().map_or(0, |mark| mark.round + 1);
            let steps = (0..table.marks.len()).map(Why::MarkPair).chain([Why::PairsComplete { rounds }]).map(Step::new);
            let (steps, history) = (steps.collect(), History::Pairs(table));
            stages.push(Stage {
                kind: StageKind::MarkPairs,
                source: (&dfa).into(),
                result: (&dfa).into(),
                steps,
                history,
            });
        }

        let class = classes(&dfa, self.budget)?;
        let mut members = vec![Vec::new(); class.iter().max().map_or(0, |last| last + 1)];
        dfa.states.ids().for_each(|state| members[class[state.index()]].push(state));
        let mut minimal = Fa { alphabet: dfa.alphabet.clone(), ..Fa::default() };
        let mut ledger = self.ledger::<Transition>(&[]);
        let merged = |state: StateId| StateId::new(class[state.index()]);
        for states in members {
            let names: Vec<Name> = dfa.states.spell(&states);
            let wish = match names.len() {
                2..=4 if !names.iter().any(|name| naming::is_bracketed(name)) => {
                    naming::tuple(names.iter().map(|n| &**n))
                }
                _ => names[0].to_string(),
            };
            let into = minimal.states.fresh(&wish);
            let row = dfa.alphabet.ids().zip(&next[states[0].index()]);
            ledger.extend(row.map(|(letter, &to)| Transition { from: into, read: vec![letter], to: merged(to) }))?;
            ledger.step(Why::MergeStates { members: names, into });
        }
        (minimal.start, minimal.finals) = (merged(dfa.start), dfa.finals.iter().map(|&state| merged(state)).collect());
        Ok(self.finish_fa(Construction::Minimize, &dfa, ledger, minimal))
    }
}
