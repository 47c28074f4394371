//! The LR automaton, whose states are sets of items.
//!
//! A state is stored as its *kernel*,
//! the items that the others follow from by [`Parser::closure`]. Moving the dot over one symbol in all items that allow
//! it gives the kernel of a successor, and equal kernels are one state.
//!
//! One construction serves all four methods. The items of LR(0) and SLR(1) carry no lookaheads, LR(1) tells states
//! apart by their lookaheads, and LALR(1) gets its lookaheads afterwards, in `lalr`.

use rustc_hash::FxHashMap;

use super::{
    Method, Parser,
    closure::ClosureKind,
    item::{ItemSuffix, Items, LookaheadItem, LrItem},
    lookahead::AheadSet,
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    grammar::{Grammar, Symbol},
    symbols::{Id, RuleId},
};

pub(crate) use crate::engine::symbols::LrState;

/// A state from which a transition on `symbol` leads to the state at hand.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Predecessor {
    pub(crate) state: LrState,
    pub(crate) symbol: Symbol,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LrTransition {
    pub(crate) symbol: Symbol,
    pub(crate) target: LrState,
}

/// A rule by which a state reduces, and the lookaheads before which it does so.
#[derive(Debug)]
pub(crate) struct Reduction {
    /// `None` is the added rule S′ → S, and to reduce by it is to accept.
    pub(crate) rule: Option<RuleId>,
    pub(crate) aheads: AheadSet,
}

#[derive(Debug, Default)]
pub(crate) struct State {
    /// Sorted by item.
    pub(crate) kernel: Items,
    /// The number of items in the closure of the kernel.
    pub(crate) item_count: usize,
    /// How the construction first reached this state; `None` for the start.
    pub(crate) from: Option<Predecessor>,
    /// Sorted by symbol, so the nonterminals come before the terminals.
    pub(crate) transitions: Vec<LrTransition>,
    /// Sorted by rule.
    pub(crate) reductions: Vec<Reduction>,
}

/// States are numbered as the textbooks do it: breadth first, and by the order of the items. The start is state 0,
/// which is `LrState::default()`.
#[derive(Debug, Default)]
pub(crate) struct Automaton {
    pub(crate) states: Vec<State>,
}

impl Parser {
    pub(crate) fn after_dot(&self, item: LrItem) -> ItemSuffix<'_> {
        let Some(rule) = item.rule else {
            let next = (item.dot == 0).then_some(Symbol::Var(self.grammar.start));
            return ItemSuffix { next, rest: &[] };
        };
        match self.grammar.rule(rule).body[item.dot..].split_first() {
            Some((&next, rest)) => ItemSuffix { next: Some(next), rest },
            None => ItemSuffix { next: None, rest: &[] },
        }
    }

    pub(crate) fn has_lookaheads(&self) -> bool {
        matches!(self.method, Method::Lalr1 | Method::Lr1)
    }
}

impl Automaton {
    pub(super) fn new(parser: &Parser, budget: &Budget) -> Outcome<Self> {
        let mut builder = LrBuilder::new(parser, budget);
        let mut next = 0;
        while next < builder.states.len() {
            builder.complete(LrState::new(next))?;
            next += 1;
        }
        Ok(Self { states: builder.states })
    }

    pub(crate) fn state(&self, state: LrState) -> &State {
        &self.states[state.index()]
    }

    pub(crate) fn goto(&self, state: LrState, symbol: Symbol) -> Option<LrState> {
        let transitions = &self.state(state).transitions;
        let index = transitions.binary_search_by_key(&symbol, |transition| transition.symbol).ok()?;
        Some(transitions[index].target)
    }
}

/// A value for each symbol of a grammar. Looking one up is faster here than in a hash table.
pub(super) struct BySymbol<T> {
    vars: Vec<T>,
    terminals: Vec<T>,
}

impl<T: Clone + Default> BySymbol<T> {
    pub(super) fn new(grammar: &Grammar) -> Self {
        Self { vars: vec![T::default(); grammar.vars.len()], terminals: vec![T::default(); grammar.terminals.len()] }
    }

    #[inline]
    pub(super) fn at(&mut self, symbol: Symbol) -> &mut T {
        match symbol {
            Symbol::Var(var) => &mut self.vars[var.index()],
            Symbol::Term(letter) => &mut self.terminals[letter.index()],
        }
    }
}

/// An automaton under construction. Sizes are in entries of [`Limit::Chart`], which stand for about 32 bytes each.
struct LrBuilder<'a> {
    parser: &'a Parser,
    budget: &'a Budget,
    /// A state has no transitions or reductions until it is completed.
    states: Vec<State>,
    by_kernel: FxHashMap<Items, LrState>,
    /// The kernels of the successors of the state that is being completed. They keep their room for the next state.
    successors: BySymbol<Items>,
    only_end: AheadSet,
    every_ahead: AheadSet,
    /// The size of one set of lookaheads.
    set_size: usize,
    /// The size of one item of a kernel.
    item_size: usize,
    /// The size of all that has been built.
    size: usize,
}

impl<'a> LrBuilder<'a> {
    /// Begins with the start state alone.
    fn new(parser: &'a Parser, budget: &'a Budget) -> Self {
        let only_end = parser.sets.only_end();
        let every_ahead = parser.columns().into_iter().fold(parser.sets.none.clone(), AheadSet::with);
        let aheads = if parser.method == Method::Lr1 { only_end.clone() } else { AheadSet::default() };
        let start = LookaheadItem { item: LrItem { rule: None, dot: 0 }, aheads };
        let set_size = parser.sets.words / 4;
        // Each kernel is kept twice, in its state and as a key. LALR(1) adds its lookaheads to the state's copy only.
        let sets_per_item = match parser.method {
            Method::Lr1 => 2,
            Method::Lalr1 => 1,
            Method::TopDown | Method::BottomUp | Method::Ll1 | Method::Lr0 | Method::Slr1 => 0,
        };
        Self {
            parser,
            budget,
            states: vec![State { kernel: vec![start], ..State::default() }],
            by_kernel: FxHashMap::default(),
            successors: BySymbol::new(&parser.grammar),
            only_end,
            every_ahead,
            set_size,
            item_size: 5 + sets_per_item * set_size,
            size: parser.predictions.len() * set_size,
        }
    }

    /// Gives a state its reductions and transitions, and adds the successors that are new.
    fn complete(&mut self, state: LrState) -> Outcome<()> {
        let parser = self.parser;
        let is_canonical = parser.method == Method::Lr1;
        let kind = if is_canonical { ClosureKind::Lr1 } else { ClosureKind::Lr0 };
        let work_per_item = if is_canonical { 4 * parser.sets.cost } else { 30 };
        let items = parser.close(&self.states[state.index()].kernel, kind, self.budget)?;

        self.states[state.index()].item_count = items.len();

        // The symbols after a dot, in the order in which they first occur.
        let mut symbols = Vec::new();
        let mut reductions: Vec<Reduction> = Vec::new();
        for LookaheadItem { item, aheads } in items {
            self.budget.spend(work_per_item)?;
            if let Some(next) = parser.after_dot(item).next {
                let advanced = LrItem { dot: item.dot + 1, ..item };
                let kernel = self.successors.at(next);
                symbols.extend(kernel.is_empty().then_some(next));
                kernel.push(LookaheadItem { item: advanced, aheads });
            } else {
                reductions.push(self.reduction(item.rule, aheads));
                self.budget.allow(Limit::Chart, self.size + reductions.len() * self.set_size)?;
            }
        }
        reductions.sort_by_key(|reduction| reduction.rule);

        let mut transitions = Vec::with_capacity(symbols.len());
        for symbol in symbols {
            let target = self.find_or_add(Predecessor { state, symbol });
            transitions.push(LrTransition { symbol, target });
        }
        transitions.sort_by_key(|transition| transition.symbol);

        self.size += transitions.len() / 2 + reductions.len() * (3 + self.set_size);
        self.states[state.index()].transitions = transitions;
        self.states[state.index()].reductions = reductions;
        self.budget.allow(Limit::States, self.states.len())?;
        self.budget.allow(Limit::Chart, self.size)
    }

    /// The reduction for an item whose dot is at the end. The methods differ in the lookaheads that they allow it.
    fn reduction(&self, rule: Option<RuleId>, item_aheads: AheadSet) -> Reduction {
        let Some(id) = rule else { return Reduction { rule, aheads: self.only_end.clone() } };
        let parser = self.parser;
        let aheads = match parser.method {
            Method::Slr1 => parser.sets.follow(parser.grammar.rule(id).head).clone(),
            // `lalr` fills this set in.
            Method::Lalr1 => parser.sets.none.clone(),
            Method::Lr1 => item_aheads,
            Method::TopDown | Method::BottomUp | Method::Ll1 | Method::Lr0 => self.every_ahead.clone(),
        };
        Reduction { rule, aheads }
    }

    /// The state whose kernel has been collected for the symbol of `from`. That kernel is empty afterwards.
    fn find_or_add(&mut self, from: Predecessor) -> LrState {
        let kernel = self.successors.at(from.symbol);
        kernel.sort_by_key(|entry| entry.item);
        if let Some(&known) = self.by_kernel.get(kernel) {
            kernel.clear();
            return known;
        }
        let state = LrState::new(self.states.len());
        self.size += kernel.len() * self.item_size;
        self.states.push(State { kernel: kernel.clone(), from: Some(from), ..State::default() });
        self.by_kernel.insert(std::mem::take(kernel), state);
        state
    }
}
