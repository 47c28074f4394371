//! From a finite automaton to an expression, by state elimination (Brzozowski and McCluskey).
//!
//! The automaton gets a new start and a new final state, and its arrows get expressions as labels. To remove a state q,
//! each way from p through q to r is added to the arrow from p to r, as (in)(loop)*(out).
//!
//! Invariant: the words on the ways from the new start to the new final state are the language. So once only these two
//! are left, the label between them is its expression. That can be exponentially long, and the order matters much:
//! where the user has not chosen, the state goes that adds the fewest letters (Delgado and Morais).

use std::{
    collections::{BTreeMap, BTreeSet},
    mem,
    sync::Arc,
};

use indexmap::IndexMap;

use super::{
    Fa, Regex,
    formulas::{FormulaId, Formulas},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::{Id, Names, StateId, TermId},
};

/// A state with more arrows keeps its old weight. It is heavy anyway, and reweighing it takes quadratic time.
const MOST_ARROWS_TO_REWEIGH: usize = 200;

#[derive(Clone, Copy, Debug)]
pub(crate) struct LabelledArrow {
    pub(crate) from: StateId,
    pub(crate) to: StateId,
    pub(crate) label: FormulaId,
}

#[derive(Debug)]
pub(crate) struct Removal {
    pub(crate) state: StateId,
    /// Whether no accepting run passes the state, so that it leaves no label behind.
    pub(crate) is_useless: bool,
    pub(crate) own_loop: Option<FormulaId>,
    /// Whether a new label has fewer letters than what it was made of.
    pub(crate) is_simplified: bool,
    /// The arrows that go, with the old labels of those that get a new one.
    pub(crate) removed: Vec<LabelledArrow>,
    pub(crate) added: Vec<LabelledArrow>,
}

#[derive(Debug)]
pub(crate) struct Elimination {
    pub(crate) source: Arc<Fa>,
    /// The states of the source, and then the two new ones.
    pub(crate) states: Names<StateId>,
    pub(crate) start: StateId,
    pub(crate) end: StateId,
    pub(crate) formulas: Formulas,
    /// The arrows before the first removal.
    pub(crate) arrows: Vec<LabelledArrow>,
    /// One for each state of the source.
    pub(crate) removals: Vec<Removal>,
    /// The label that is left in the end, and the same as a model.
    pub(crate) label_of_result: FormulaId,
    pub(crate) result: Arc<Regex>,
}

/// A generalised NFA.
struct Gnfa<'a> {
    formulas: Formulas,
    /// For each state, the labels of its arrows to other states, and the other states that lead to it.
    leaving: Vec<BTreeMap<StateId, FormulaId>>,
    entering: Vec<BTreeSet<StateId>>,
    loops: Vec<Option<FormulaId>>,
    /// For each state of the source.
    is_useful: Vec<bool>,
    /// How many arrows all removals have added.
    added: usize,
    budget: &'a Budget,
}

impl Elimination {
    /// The states of `first` go first, in that order. Those that are unknown or gone already are passed over.
    pub(crate) fn new(source: &Arc<Fa>, first: &[StateId], budget: &Budget) -> Outcome<Self> {
        let mut states = source.states.clone();
        let start = states.fresh("s");
        let end = states.fresh("f");
        let mut gnfa = Gnfa::new(source, budget);
        let arrows = gnfa.add_first_arrows(source, start, end)?;
        let mut weights: Vec<usize> = source.states.ids().map(|state| gnfa.weight(state)).collect();
        let mut remaining: BTreeSet<(usize, StateId)> = weights.iter().copied().zip(source.states.ids()).collect();
        let mut chosen = first.iter().copied().filter(|state| state.index() < source.states.len());
        let mut removals = Vec::new();
        while let Some(&(_, lightest)) = remaining.first() {
            let state = chosen.find(|&state| remaining.contains(&(weights[state.index()], state))).unwrap_or(lightest);
            remaining.remove(&(weights[state.index()], state));
            let removal = gnfa.remove(state)?;
            let neighbours: BTreeSet<StateId> =
                removal.removed.iter().flat_map(|arrow| [arrow.from, arrow.to]).collect();
            for neighbour in neighbours.into_iter().filter(|neighbour| neighbour.index() < source.states.len()) {
                let arrows = gnfa.leaving[neighbour.index()].len() + gnfa.entering[neighbour.index()].len();
                if arrows <= MOST_ARROWS_TO_REWEIGH && remaining.remove(&(weights[neighbour.index()], neighbour)) {
                    budget.spend(16 * arrows)?;
                    weights[neighbour.index()] = gnfa.weight(neighbour);
                    remaining.insert((weights[neighbour.index()], neighbour));
                }
            }
            removals.push(removal);
        }
        let label_of_result = gnfa.label(start, end).unwrap_or(Formulas::NOTHING);
        let result = Arc::new(gnfa.formulas.to_regex(label_of_result, &source.alphabet));
        Ok(Self {
            source: source.clone(),
            states,
            start,
            end,
            formulas: gnfa.formulas,
            arrows,
            removals,
            label_of_result,
            result,
        })
    }
}

/// For each state, whether it can be reached and can reach a final state.
fn useful_states(fa: &Fa) -> Vec<bool> {
    let mut sources = vec![Vec::new(); fa.states.len()];
    for transition in &fa.transitions {
        sources[transition.to.index()].push(transition.from);
    }
    let reachable = fa.reachable();
    let mut is_useful = vec![false; fa.states.len()];
    let mut pending: Vec<StateId> = fa.finals.iter().copied().collect();
    while let Some(state) = pending.pop() {
        if reachable.contains(&state) && !is_useful[state.index()] {
            is_useful[state.index()] = true;
            pending.extend(&sources[state.index()]);
        }
    }
    is_useful
}

impl<'a> Gnfa<'a> {
    /// It has room for the two new states, and no arrows yet.
    fn new(source: &Fa, budget: &'a Budget) -> Self {
        let count = source.states.len() + 2;
        Self {
            formulas: Formulas::new(&source.alphabet),
            leaving: vec![BTreeMap::new(); count],
            entering: vec![BTreeSet::new(); count],
            loops: vec![None; count],
            is_useful: useful_states(source),
            added: 0,
            budget,
        }
    }

    fn add_first_arrows(&mut self, source: &Fa, start: StateId, end: StateId) -> Outcome<Vec<LabelledArrow>> {
        let mut reads = IndexMap::<[StateId; 2], Vec<&[TermId]>>::new();
        reads.insert([start, source.start], vec![&[]]);
        for transition in &source.transitions {
            reads.entry([transition.from, transition.to]).or_default().push(&transition.read);
        }
        reads.extend(source.finals.iter().map(|&state| ([state, end], vec![&[][..]])));
        let mut arrows = Vec::new();
        for ([from, to], words) in reads {
            let arrow = LabelledArrow { from, to, label: self.formulas.words(&words, self.budget)? };
            self.set(arrow);
            arrows.push(arrow);
        }
        Ok(arrows)
    }

    fn label(&self, from: StateId, to: StateId) -> Option<FormulaId> {
        if from == to { self.loops[from.index()] } else { self.leaving[from.index()].get(&to).copied() }
    }

    fn set(&mut self, LabelledArrow { from, to, label }: LabelledArrow) {
        if from == to {
            self.loops[from.index()] = Some(label);
        } else {
            self.leaving[from.index()].insert(to, label);
            self.entering[to.index()].insert(from);
        }
    }

    /// How many letters removing a state would add. A useless state weighs least, and ties go to fewer new arrows.
    fn weight(&self, state: StateId) -> usize {
        if !self.is_useful[state.index()] {
            return 0;
        }
        let letters = |label: Option<FormulaId>| label.map_or(0, |label| self.formulas.leaves(label));
        let ins = self.entering[state.index()].len();
        let outs = self.leaving[state.index()].len();
        let letters_in: usize = self.entering[state.index()].iter().map(|&from| letters(self.label(from, state))).sum();
        let letters_out: usize = self.leaving[state.index()].values().map(|&label| letters(Some(label))).sum();
        let copies = |count: usize| count.saturating_sub(1);
        let in_loops = letters(self.loops[state.index()]).saturating_mul(copies(ins * outs));
        (letters_in * copies(outs) + letters_out * copies(ins) + ins * outs).saturating_add(in_loops)
    }

    fn remove(&mut self, state: StateId) -> Outcome<Removal> {
        let own_loop = self.loops[state.index()].take();
        let mut ins = Vec::new();
        for from in mem::take(&mut self.entering[state.index()]) {
            ins.extend(self.leaving[from.index()].remove(&state).map(|label| LabelledArrow { from, to: state, label }));
        }
        let mut outs = Vec::new();
        for (to, label) in mem::take(&mut self.leaving[state.index()]) {
            self.entering[to.index()].remove(&state);
            outs.push(LabelledArrow { from: state, to, label });
        }
        let round = own_loop.map(|label| LabelledArrow { from: state, to: state, label });
        let removed = ins.iter().copied().chain(round).chain(outs.iter().copied()).collect();
        let is_useless = !self.is_useful[state.index()];
        let mut removal = Removal { state, is_useless, own_loop, is_simplified: false, removed, added: Vec::new() };
        if !is_useless {
            self.bridge(&ins, &outs, &mut removal)?;
        }
        Ok(removal)
    }

    /// Adds each way in, round and out again to the direct arrow.
    fn bridge(&mut self, ins: &[LabelledArrow], outs: &[LabelledArrow], removal: &mut Removal) -> Outcome<()> {
        self.added += ins.len() * outs.len();
        self.budget.allow(Limit::Moves, self.added)?;
        let rounds = self.formulas.star(removal.own_loop.unwrap_or(Formulas::NOTHING), self.budget)?;
        for &LabelledArrow { from, label: way_in, .. } in ins {
            let way_round = self.formulas.concat(way_in, rounds, self.budget)?;
            for &LabelledArrow { to, label: way_out, .. } in outs {
                let through = self.formulas.concat(way_round, way_out, self.budget)?;
                let old = self.label(from, to);
                let label = match old {
                    Some(old) => self.formulas.union(old, through, self.budget)?,
                    None => through,
                };
                let parts = [old, Some(way_in), removal.own_loop, Some(way_out)].into_iter().flatten();
                let letters: usize =
                    parts.filter(|&part| part != Formulas::EPSILON).map(|part| self.formulas.leaves(part)).sum();
                removal.is_simplified |= self.formulas.leaves(label) < letters;
                removal.removed.extend(old.map(|label| LabelledArrow { from, to, label }));
                removal.added.push(LabelledArrow { from, to, label });
                self.set(LabelledArrow { from, to, label });
            }
        }
        Ok(())
    }
}
