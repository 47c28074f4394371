//! The automaton of item sets. One construction serves all four methods: LR(0) and SLR(1) carry no lookaheads,
//! LR(1) tells states apart by them, and LALR(1) gets them afterwards, in `lalr`.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{
    Method, Parser,
    lookahead::{Ahead, AheadSet},
};
pub(crate) use crate::engine::symbols::LrState;
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    grammar::Symbol,
    symbols::{Id, RuleId, VarId},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LrItem {
    /// `None` is the added rule S′ → S.
    pub(crate) rule: Option<RuleId>,
    pub(crate) dot: usize,
}

pub(crate) type Items = Vec<(LrItem, AheadSet)>;

#[derive(Debug, Default)]
pub(crate) struct State {
    /// Sorted.
    pub(crate) kernel: Items,
    /// The state and the symbol by which it was first reached.
    pub(crate) from: Option<(LrState, Symbol)>,
    /// Sorted.
    pub(crate) transitions: Vec<(Symbol, LrState)>,
    /// Sorted. `None` accepts.
    pub(crate) reductions: Vec<(Option<RuleId>, AheadSet)>,
}

/// States are numbered as the textbooks do it: breadth first, and by the order of the items.
#[derive(Debug, Default)]
pub(crate) struct Automaton {
    pub(crate) states: Vec<State>,
}

impl Parser {
    /// The symbols of an item from its dot on.
    pub(crate) fn after_dot(&self, item: LrItem) -> (Option<Symbol>, &[Symbol]) {
        match item.rule.map(|rule| self.grammar.rule(rule).body[item.dot..].split_first()) {
            Some(Some((&next, rest))) => (Some(next), rest),
            Some(None) => (None, &[]),
            None => ((item.dot == 0).then_some(Symbol::Var(self.grammar.start)), &[]),
        }
    }

    pub(crate) fn has_lookaheads(&self) -> bool {
        matches!(self.method, Method::Lalr1 | Method::Lr1)
    }

    /// The kernel, and then the items that it implies.
    pub(crate) fn closure(&self, kernel: &[(LrItem, AheadSet)], budget: &Budget) -> Outcome<Items> {
        self.close(kernel, self.has_lookaheads(), budget)
    }

    /// The items of one state exist in several copies at once, each with a lookahead set of its own.
    fn allow_items(&self, count: usize, with_lookaheads: bool, budget: &Budget) -> Outcome<()> {
        budget.allow(Limit::Chart, if with_lookaheads { 2 * count * self.sets.words } else { count })
    }

    fn close(&self, kernel: &[(LrItem, AheadSet)], with_lookaheads: bool, budget: &Budget) -> Outcome<Items> {
        let (mut called, mut pending) = (IndexMap::<VarId, AheadSet, FxBuildHasher>::default(), VecDeque::new());
        let mut is_pending = FxHashSet::default();
        let mut callers = kernel.to_vec();
        loop {
            for (item, aheads) in callers.drain(..) {
                budget.spend(if with_lookaheads { 2 * self.sets.cost } else { 10 })?;
                let (Some(Symbol::Var(var)), rest) = self.after_dot(item) else { continue };
                let aheads = if with_lookaheads {
                    budget.spend(self.sets.cost / 3 * self.sets.vanishing_prefix(rest))?;
                    self.sets.first_before(rest, &aheads)
                } else {
                    aheads
                };
                let is_new = match called.get_mut(&var) {
                    Some(known) => known.absorb(&aheads),
                    // An LR(1) item needs a lookahead to exist at all.
                    None => (self.method != Method::Lr1 || !aheads.is_empty()) && called.insert(var, aheads).is_none(),
                };
                if is_new && is_pending.insert(var) {
                    pending.push_back(var);
                }
            }
            let Some(var) = pending.pop_front() else { break };
            is_pending.remove(&var);
            budget.spend(self.by_head[var.index()].len())?;
            self.allow_items(self.by_head[var.index()].len(), with_lookaheads, budget)?;
            let starts_with_var = |rule: &&RuleId| self.grammar.rule(**rule).first_var().is_some();
            callers.extend(
                self.by_head[var.index()]
                    .iter()
                    .filter(starts_with_var)
                    .map(|&rule| (LrItem { rule: Some(rule), dot: 0 }, called[&var].clone())),
            );
        }
        self.allow_items(called.keys().map(|var| self.by_head[var.index()].len()).sum(), with_lookaheads, budget)?;
        let implied = called.iter().flat_map(|(var, aheads)| {
            self.by_head[var.index()].iter().map(|&rule| (LrItem { rule: Some(rule), dot: 0 }, aheads.clone()))
        });
        Ok(kernel.iter().cloned().chain(implied).collect())
    }
}

impl Automaton {
    pub(super) fn new(parser: &Parser, budget: &Budget) -> Outcome<Self> {
        let is_canonical = parser.method == Method::Lr1;
        let only_end = parser.sets.none.clone().with(Ahead::End);
        let anything = parser.columns().into_iter().fold(parser.sets.none.clone(), AheadSet::with);
        let start = (LrItem { rule: None, dot: 0 }, if is_canonical { only_end.clone() } else { AheadSet::default() });
        let mut states = vec![State { kernel: vec![start], ..State::default() }];
        let mut known = FxHashMap::<Items, LrState>::default();
        // An entry of the limit stands for about 32 bytes. LR(1) keeps each kernel twice, and LR(0) has no lookaheads there.
        let set_size = parser.sets.words / 4;
        let item_size = 5 + match parser.method {
            Method::Lr1 => 2 * set_size,
            Method::Lalr1 => set_size,
            _ => 0,
        };
        let mut size = parser.predictions.len() * set_size;
        let mut index = 0;
        while index < states.len() {
            let mut kernels = IndexMap::<Symbol, Items, FxBuildHasher>::default();
            let mut reductions = Vec::new();
            for (item, aheads) in parser.close(&states[index].kernel, is_canonical, budget)? {
                budget.spend(if is_canonical { 4 * parser.sets.cost } else { 60 })?;
                if let Some(next) = parser.after_dot(item).0 {
                    kernels.entry(next).or_default().push((LrItem { dot: item.dot + 1, ..item }, aheads));
                    continue;
                }
                let aheads = match (item.rule, parser.method) {
                    (None, _) => only_end.clone(),
                    (Some(rule), Method::Slr1) => parser.sets.follow(parser.grammar.rule(rule).head).clone(),
                    (_, Method::Lalr1) => parser.sets.none.clone(),
                    (_, Method::Lr1) => aheads,
                    _ => anything.clone(),
                };
                reductions.push((item.rule, aheads));
                budget.allow(Limit::Chart, size + reductions.len() * set_size)?;
            }
            let mut transitions = Vec::with_capacity(kernels.len());
            for (symbol, mut kernel) in kernels {
                kernel.sort_by_key(|(item, _)| *item);
                let target = known.entry(kernel).or_insert_with_key(|kernel| {
                    size += kernel.len() * item_size;
                    let from = Some((LrState::new(index), symbol));
                    states.push(State { kernel: kernel.clone(), from, ..State::default() });
                    LrState::new(states.len() - 1)
                });
                transitions.push((symbol, *target));
            }
            transitions.sort_unstable();
            reductions.sort_by_key(|(rule, _)| *rule);
            size += transitions.len() / 2 + reductions.len() * (3 + set_size);
            states[index].transitions = transitions;
            states[index].reductions = reductions;
            budget.allow(Limit::States, states.len())?;
            budget.allow(Limit::Chart, size)?;
            index += 1;
        }
        Ok(Self { states })
    }

    pub(crate) fn state(&self, state: LrState) -> &State {
        &self.states[state.index()]
    }

    pub(crate) fn goto(&self, state: LrState, symbol: Symbol) -> Option<LrState> {
        let transitions = &self.state(state).transitions;
        transitions.binary_search_by_key(&symbol, |&(symbol, _)| symbol).ok().map(|index| transitions[index].1)
    }
}
