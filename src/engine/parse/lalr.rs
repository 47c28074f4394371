//! LALR(1) lookaheads for the LR(0) automaton, after DeRemer and Pennello (1982).
//!
//! A *goto* is a transition (p, A) on a nonterminal, and its *follow set* holds what can come after A there. Each rule
//! B → αAβ that leads from a goto (p, B) by α to a goto (q, A) gives the latter FIRST(β), and also the follow set of the
//! former if β can vanish. An item's lookaheads are then the follow sets of the gotos at which its rule has started. So
//! each rule is walked twice from each goto on its head, and no state is closed a second time.

use std::collections::VecDeque;

use super::{
    Parser,
    lookahead::{Ahead, AheadSet},
    lr::{Automaton, LrItem, LrState},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    grammar::{Rule, Symbol},
    symbols::{GotoId, Id, VarId, numbered},
};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Goto {
    from: LrState,
    var: VarId,
}

/// What stands after one symbol of a rule.
struct Tail {
    first: AheadSet,
    vanishes: bool,
}

/// Gives the kernels and the reductions of the LR(0) automaton their lookaheads.
pub(super) fn add_lookaheads(automaton: &mut Automaton, parser: &Parser, budget: &Budget) -> Outcome<()> {
    for (item, aheads) in automaton.states.iter_mut().flat_map(|state| &mut state.kernel) {
        let none = parser.sets.none.clone();
        *aheads = if item.rule.is_none() { none.with(Ahead::End) } else { none };
    }
    let gotos = gotos(automaton);
    let follow = follow_sets(automaton, &gotos, parser, budget)?;
    for (goto, aheads) in gotos.iter().zip(&follow) {
        for &rule in &parser.by_head[goto.var.index()] {
            let body = &parser.grammar.rule(rule).body;
            budget.spend(parser.sets.cost * (1 + body.len()))?;
            let mut state = goto.from;
            for (at, &symbol) in body.iter().enumerate() {
                state = advance(automaton, state, symbol);
                let kernel = &mut automaton.states[state.index()].kernel;
                if let Ok(index) = kernel.binary_search_by_key(&LrItem { rule: Some(rule), dot: at + 1 }, |own| own.0) {
                    kernel[index].1.absorb(aheads);
                }
            }
            let reductions = &mut automaton.states[state.index()].reductions;
            if let Ok(index) = reductions.binary_search_by_key(&Some(rule), |own| own.0) {
                reductions[index].1.absorb(aheads);
            }
        }
    }
    Ok(())
}

/// Sorted, so that a goto's place in the list is its id.
fn gotos(automaton: &Automaton) -> Vec<Goto> {
    let mut gotos = Vec::new();
    for (from, state) in numbered(&automaton.states) {
        gotos.extend(state.transitions.iter().filter_map(|(symbol, _)| symbol.var()).map(|var| Goto { from, var }));
    }
    gotos
}

fn advance(automaton: &Automaton, state: LrState, symbol: Symbol) -> LrState {
    automaton.goto(state, symbol).expect("a state with a goto on a nonterminal can walk each of its rules")
}

/// One for each symbol of the rule.
fn tails(rule: &Rule, parser: &Parser) -> Vec<Tail> {
    let mut tails = Vec::with_capacity(rule.body.len());
    let mut tail = Tail { first: parser.sets.none.clone(), vanishes: true };
    for &symbol in rule.body.iter().rev() {
        let longer = Tail {
            first: parser.sets.first_before(&[symbol], &tail.first),
            vanishes: tail.vanishes && parser.sets.vanishes(&[symbol]),
        };
        tails.push(std::mem::replace(&mut tail, longer));
    }
    tails.reverse();
    tails
}

fn follow_sets(automaton: &Automaton, gotos: &[Goto], parser: &Parser, budget: &Budget) -> Outcome<Vec<AheadSet>> {
    let grammar = &parser.grammar;
    let symbols: usize = grammar.rules.iter().map(|rule| rule.body.len()).sum();
    let mut size = (gotos.len() + symbols) * parser.sets.cost / 12;
    budget.allow(Limit::Chart, size)?;
    let id = |goto: Goto| GotoId::new(gotos.partition_point(|&other| other < goto));
    let tails: Vec<Vec<Tail>> = grammar.rules.iter().map(|rule| tails(rule, parser)).collect();

    let mut follow = vec![parser.sets.none.clone(); gotos.len()];
    let first = id(Goto { from: LrState::default(), var: grammar.start });
    follow[first.index()] = parser.sets.none.clone().with(Ahead::End);
    // For each goto, those whose follow sets include its own.
    let mut heirs: Vec<Vec<GotoId>> = vec![Vec::new(); gotos.len()];
    for (index, goto) in gotos.iter().enumerate() {
        for &rule in &parser.by_head[goto.var.index()] {
            let body = &grammar.rule(rule).body;
            budget.spend(parser.sets.cost * (1 + body.len()))?;
            let mut state = goto.from;
            for (&symbol, tail) in body.iter().zip(&tails[rule.index()]) {
                if let Symbol::Var(var) = symbol {
                    let inner = id(Goto { from: state, var });
                    follow[inner.index()].absorb(&tail.first);
                    if tail.vanishes {
                        heirs[index].push(inner);
                    }
                }
                state = advance(automaton, state, symbol);
            }
        }
        size += heirs[index].len() / 4;
        budget.allow(Limit::Chart, size)?;
    }

    let mut pending: VecDeque<GotoId> = (0..gotos.len()).map(GotoId::new).collect();
    let mut is_pending = vec![true; gotos.len()];
    while let Some(goto) = pending.pop_front() {
        is_pending[goto.index()] = false;
        budget.spend(parser.sets.cost * (1 + heirs[goto.index()].len()) / 2)?;
        let inherited = follow[goto.index()].clone();
        for &heir in &heirs[goto.index()] {
            if follow[heir.index()].absorb(&inherited) && !is_pending[heir.index()] {
                is_pending[heir.index()] = true;
                pending.push_back(heir);
            }
        }
    }
    Ok(follow)
}
