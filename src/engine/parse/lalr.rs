//! LALR(1) lookaheads for the LR(0) automaton.
//!
//! This is the method of DeRemer and Pennello, which computes the lookaheads from relations between the automaton's
//! transitions and never builds the LR(1) automaton.
//!
//! # Idea
//!
//! A *goto* (p, A) is a transition on a nonterminal, and its *follow set* holds what can come after A in state p.
//!
//! - (p, A) *directly reads* the terminals that can be shifted right after it, and it *reads* the gotos on nullable
//!   nonterminals right after it. Its *read set* is what it directly reads, itself or through a chain of reads. That is
//!   the union of FIRST(β) over the items B → α•Aβ of p. The code takes it from FIRST, and builds neither relation.
//! - (p, A) *includes* (q, B) if there is a rule B → αAβ in which β is nullable and α leads from q to p. A follow set
//!   is the goto's read set, and the follow sets of all gotos that it includes.
//! - An item B → α•β of p has a *lookback* to (q, B) if α leads from q to p. Its lookaheads are the follow sets of the
//!   gotos that it looks back to. Reductions need them for the table, and kernel items get them to be shown.
//!
//! So each rule with a nonterminal is walked from each goto on its head, for the read sets and includes. For lookback,
//! a goto passes its follow set only one step along each rule, and the kernel items then pass their sets on. No state is
//! closed a second time.
//!
//! # Invariant
//!
//! A follow set starts as the read set and only grows. Unless a goto is on the worklist, its follow set is a subset of
//! that of each goto that includes it. So when the worklist is empty, the sets are the least solution.
//!
//! # Cost
//!
//! Each walk takes a few binary searches and at most one union for each of its symbols. For includes, a worklist
//! stands in for the method's usual search for strongly connected components. It handles a goto once, and again only
//! after its set has grown, with one union for each goto that includes it. [`Limit::Work`] bounds this time. The memory
//! is a set for each goto and for each symbol of each rule, and the pairs of includes. [`Limit::Chart`] bounds it.

use std::collections::VecDeque;

use super::{
    Parser,
    item::LrItem,
    lookahead::AheadSet,
    lr::{Automaton, BySymbol, LrState},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    grammar::{Rule, Symbol},
    symbols::{GotoId, Id, RuleId, VarId, numbered},
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Goto {
    from: LrState,
    var: VarId,
}

/// The β that stands after one symbol of a rule.
struct Tail {
    first: AheadSet,
    is_nullable: bool,
}

/// What the walk finds out about each goto. Both lists are indexed by [`GotoId`].
struct GotoRelations {
    read_sets: Vec<AheadSet>,
    /// The gotos that include this one, and so inherit its follow set.
    included_by: Vec<Vec<GotoId>>,
}

/// Gives the kernels and the reductions of the LR(0) automaton their lookaheads.
pub(super) fn add_lookaheads(automaton: &mut Automaton, parser: &Parser, budget: &Budget) -> Outcome<()> {
    for entry in automaton.states.iter_mut().flat_map(|state| &mut state.kernel) {
        // The items of S′ → S look back to no goto, and only the end can follow them.
        entry.aheads = if entry.item.rule.is_none() { parser.sets.only_end() } else { parser.sets.none.clone() };
    }
    let gotos = gotos(automaton);
    let relations = relations(automaton, &gotos, parser, budget)?;
    let follow_sets = follow_sets(relations, parser, budget)?;
    spread_from_gotos(automaton, &gotos, &follow_sets, parser, budget)?;
    spread_along_rules(automaton, parser, budget)
}

/// All gotos in sorted order. A goto's place in the list is its id.
fn gotos(automaton: &Automaton) -> Vec<Goto> {
    let mut gotos = Vec::new();
    for (from, state) in numbered(&automaton.states) {
        for var in state.transitions.iter().filter_map(|transition| transition.symbol.var()) {
            gotos.push(Goto { from, var });
        }
    }
    gotos
}

fn goto_id(gotos: &[Goto], goto: Goto) -> GotoId {
    GotoId::new(gotos.partition_point(|&other| other < goto))
}

fn advance(automaton: &Automaton, state: LrState, symbol: Symbol) -> LrState {
    automaton.goto(state, symbol).expect("a state with a goto on a nonterminal can walk each of its rules")
}

/// The tail after each symbol of the rule.
fn tails(rule: &Rule, parser: &Parser) -> Vec<Tail> {
    let mut tails = Vec::with_capacity(rule.body.len());
    let mut tail = Tail { first: parser.sets.none.clone(), is_nullable: true };
    for &symbol in rule.body.iter().rev() {
        let longer = Tail {
            first: parser.sets.first_before(&[symbol], &tail.first),
            is_nullable: tail.is_nullable && parser.sets.vanishes(&[symbol]),
        };
        tails.push(tail);
        tail = longer;
    }
    tails.reverse();
    tails
}

/// The walk that finds the read sets and the includes relation.
fn relations(automaton: &Automaton, gotos: &[Goto], parser: &Parser, budget: &Budget) -> Outcome<GotoRelations> {
    let grammar = &parser.grammar;
    let symbols: usize = grammar.rules.iter().map(|rule| rule.body.len()).sum();
    let mut size = (gotos.len() + symbols) * parser.sets.cost / 12;
    budget.allow(Limit::Chart, size)?;
    let tails: Vec<Vec<Tail>> = grammar.rules.iter().map(|rule| tails(rule, parser)).collect();

    let mut read_sets = vec![parser.sets.none.clone(); gotos.len()];
    // The goto on the start symbol directly reads the end of the input.
    let start = goto_id(gotos, Goto { from: LrState::default(), var: grammar.start });
    read_sets[start.index()] = parser.sets.only_end();
    // Lists of keywords make up much of a large grammar, and have no gotos to visit.
    let has_var = |rule: &RuleId| grammar.rule(*rule).vars().next().is_some();
    let with_vars: Vec<Vec<RuleId>> =
        parser.by_head.iter().map(|rules| rules.iter().copied().filter(has_var).collect()).collect();
    let mut included_by: Vec<Vec<GotoId>> = vec![Vec::new(); gotos.len()];
    for (outer, includers) in gotos.iter().zip(&mut included_by) {
        for &rule in &with_vars[outer.var.index()] {
            let body = &grammar.rule(rule).body;
            budget.spend(parser.sets.cost * (1 + body.len()))?;
            let mut state = outer.from;
            for (&symbol, tail) in body.iter().zip(&tails[rule.index()]) {
                if let Symbol::Var(var) = symbol {
                    let inner = goto_id(gotos, Goto { from: state, var });
                    read_sets[inner.index()].absorb(&tail.first);
                    if tail.is_nullable {
                        includers.push(inner);
                    }
                }
                state = advance(automaton, state, symbol);
            }
        }
        size += includers.len() / 4;
        budget.allow(Limit::Chart, size)?;
    }
    Ok(GotoRelations { read_sets, included_by })
}

/// Passes the read sets along the includes relation until no set grows.
fn follow_sets(relations: GotoRelations, parser: &Parser, budget: &Budget) -> Outcome<Vec<AheadSet>> {
    let mut follow = relations.read_sets;
    let mut pending: VecDeque<GotoId> = (0..follow.len()).map(GotoId::new).collect();
    let mut is_pending = vec![true; follow.len()];
    while let Some(goto) = pending.pop_front() {
        is_pending[goto.index()] = false;
        let includers = &relations.included_by[goto.index()];
        budget.spend(parser.sets.cost * (1 + includers.len()) / 2)?;
        let inherited = follow[goto.index()].clone();
        for &includer in includers {
            let has_grown = follow[includer.index()].absorb(&inherited);
            if has_grown && !is_pending[includer.index()] {
                is_pending[includer.index()] = true;
                pending.push_back(includer);
            }
        }
    }
    Ok(follow)
}

/// Gives the follow set of each goto to the items in which the dot has moved over the first symbol of its rules.
fn spread_from_gotos(
    automaton: &mut Automaton,
    gotos: &[Goto],
    follow_sets: &[AheadSet],
    parser: &Parser,
    budget: &Budget,
) -> Outcome<()> {
    // The transitions of the state `indexed`. What is left over from other states is never looked up.
    let mut targets = BySymbol::<LrState>::new(&parser.grammar);
    let mut indexed = None;
    for (goto, follow) in gotos.iter().zip(follow_sets) {
        if indexed != Some(goto.from) {
            indexed = Some(goto.from);
            for transition in &automaton.state(goto.from).transitions {
                *targets.at(transition.symbol) = transition.target;
            }
        }
        let rules = &parser.by_head[goto.var.index()];
        budget.spend(parser.sets.cost * rules.len() / 2)?;
        for &rule in rules {
            match parser.grammar.rule(rule).body.first() {
                Some(&first) => {
                    give_to_item(automaton, *targets.at(first), LrItem { rule: Some(rule), dot: 1 }, follow)
                }
                None => give_to_reduction(automaton, goto.from, rule, follow),
            }
        }
    }
    Ok(())
}

/// The place of an item in the kernel of a state.
struct KernelPlace {
    state: LrState,
    index: usize,
    item: LrItem,
}

/// Passes the lookaheads of each kernel item on to the item with the dot one symbol further, or to its reduction.
fn spread_along_rules(automaton: &mut Automaton, parser: &Parser, budget: &Budget) -> Outcome<()> {
    let mut places = Vec::new();
    for (state, own) in numbered(&automaton.states) {
        places.extend(own.kernel.iter().enumerate().map(|(index, entry)| KernelPlace {
            state,
            index,
            item: entry.item,
        }));
    }
    // An item gets its lookaheads only from items whose dot is further to the left.
    places.sort_by_key(|place| place.item.dot);
    for KernelPlace { state, index, item } in places {
        let Some(rule) = item.rule else { continue };
        budget.spend(2 * parser.sets.cost)?;
        let aheads = automaton.state(state).kernel[index].aheads.clone();
        match parser.after_dot(item).next {
            Some(next) => {
                let target = advance(automaton, state, next);
                give_to_item(automaton, target, LrItem { dot: item.dot + 1, ..item }, &aheads);
            }
            None => give_to_reduction(automaton, state, rule, &aheads),
        }
    }
    Ok(())
}

fn give_to_item(automaton: &mut Automaton, state: LrState, item: LrItem, aheads: &AheadSet) {
    let kernel = &mut automaton.states[state.index()].kernel;
    if let Ok(index) = kernel.binary_search_by_key(&item, |entry| entry.item) {
        kernel[index].aheads.absorb(aheads);
    }
}

fn give_to_reduction(automaton: &mut Automaton, state: LrState, rule: RuleId, aheads: &AheadSet) {
    let reductions = &mut automaton.states[state.index()].reductions;
    if let Ok(index) = reductions.binary_search_by_key(&Some(rule), |reduction| reduction.rule) {
        reductions[index].aheads.absorb(aheads);
    }
}
