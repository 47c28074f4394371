//! The order in which the symbols of one cell are finished, and what each passes on.
//!
//! A rule *lifts* a child to its head if that child can take the head's whole span: in a unit rule, or beside a symbol
//! that vanishes. Children are finished before the heads that they are lifted to. Symbols that are lifted to each other
//! form a *cycle*, and are finished together.

use super::{
    grammar::{WeightedBody, WeightedGrammar, WeightedRule, WeightedSymbol},
    semiring::Semiring,
};
use crate::engine::{
    budget::{Budget, Outcome},
    symbols::{Id, TermId},
};

#[derive(Clone, Copy)]
pub(super) struct Lift<V> {
    pub(super) child: WeightedSymbol,
    pub(super) head: WeightedSymbol,
    /// The value of the rule, and of the symbol that vanishes.
    pub(super) factor: V,
}

/// A rule with two symbols, in the list of the left one.
#[derive(Clone, Copy)]
pub(super) struct PairRule<V> {
    pub(super) head: WeightedSymbol,
    pub(super) right: WeightedSymbol,
    pub(super) weight: V,
}

#[derive(Clone, Copy)]
pub(super) struct LetterRule<V> {
    pub(super) head: WeightedSymbol,
    pub(super) letter: TermId,
    pub(super) value: V,
}

/// The work for one symbol in one cell.
pub(super) struct Turn<V> {
    pub(super) symbol: WeightedSymbol,
    /// The first symbol of a cycle has all the lifts within that cycle.
    pub(super) cycle: Vec<Lift<V>>,
    /// The lifts of this symbol to heads whose turn comes later.
    pub(super) lifts: Vec<Lift<V>>,
    pub(super) pairs: Vec<PairRule<V>>,
}

pub(super) struct Schedule<V> {
    pub(super) letters: Vec<LetterRule<V>>,
    pub(super) turns: Vec<Turn<V>>,
}

impl<V: Copy> Schedule<V> {
    /// For the rules of the heads that `is_wanted` lets pass. `empty` has each symbol's value for the empty word.
    pub(super) fn new<S: Semiring<Value = V>>(
        grammar: &WeightedGrammar,
        semiring: S,
        empty: &[V],
        is_wanted: impl Fn(WeightedSymbol) -> bool,
    ) -> Self {
        let components = &grammar.same_span;
        let mut letters = Vec::new();
        let idle = |symbol: WeightedSymbol| Turn { symbol, cycle: Vec::new(), lifts: Vec::new(), pairs: Vec::new() };
        let mut by_symbol: Vec<Option<Turn<V>>> = Vec::new();
        for symbol in grammar.symbols() {
            by_symbol.push((is_wanted(symbol) && grammar.longest(symbol) > 0).then(|| idle(symbol)));
        }
        let mut cycles: Vec<Vec<Lift<V>>> = vec![Vec::new(); components.members.len()];

        for head in grammar.symbols().filter(|&head| is_wanted(head)) {
            for &rule in grammar.rules_of(head) {
                let mut lifts = Vec::new();
                let lift =
                    |child: WeightedSymbol, beside: V| Lift { child, head, factor: after(rule, beside, semiring) };
                match rule.body {
                    WeightedBody::Empty => {}
                    WeightedBody::Letter(letter) => {
                        letters.push(LetterRule { head, letter, value: after(rule, S::ONE, semiring) });
                    }
                    WeightedBody::Unit(only) => lifts.push(lift(only, S::ONE)),
                    WeightedBody::Pair(left, right) => {
                        lifts.extend(grammar.is_nullable(right).then(|| lift(left, empty[right.index()])));
                        lifts.extend(grammar.is_nullable(left).then(|| lift(right, empty[left.index()])));
                        if let Some(turn) = by_symbol[left.index()].as_mut().filter(|_| grammar.longest(right) > 0) {
                            turn.pairs.push(PairRule { head, right, weight: after(rule, S::ONE, semiring) });
                        }
                    }
                }
                for lift in lifts {
                    let component = components.of[lift.child.index()];
                    if component == components.of[head.index()] {
                        cycles[component].push(lift);
                    } else if let Some(turn) = &mut by_symbol[lift.child.index()] {
                        turn.lifts.push(lift);
                    }
                }
            }
        }

        let mut turns = Vec::new();
        for (members, mut cycle) in components.members.iter().zip(cycles) {
            for turn in members.iter().filter_map(|&member| by_symbol[member].take()) {
                turns.push(Turn { cycle: std::mem::take(&mut cycle), ..turn });
            }
        }
        Self { letters, turns }
    }
}

/// The value of a rule whose body has the value `body`.
fn after<S: Semiring>(rule: WeightedRule, body: S::Value, semiring: S) -> S::Value {
    let settled = semiring.settled(body);
    if rule.label.is_some() { semiring.settled(S::charged(settled)) } else { settled }
}

/// The value of each symbol for the empty word.
pub(super) fn empty_values<S: Semiring>(
    grammar: &WeightedGrammar,
    semiring: S,
    budget: &Budget,
) -> Outcome<Vec<S::Value>> {
    let mut values = vec![S::ZERO; grammar.symbol_count()];
    let components = &grammar.same_span;
    for (members, &is_cycle) in components.members.iter().zip(&components.cyclic) {
        // The members of a cycle are all nullable if one is.
        if !grammar.is_nullable(WeightedSymbol::new(members[0])) {
            continue;
        }
        let mut has_changed = true;
        while has_changed {
            has_changed = false;
            for &member in members {
                let rules = grammar.rules_of(WeightedSymbol::new(member));
                budget.spend(rules.len())?;
                let value = S::ON_CYCLE.filter(|_| is_cycle).unwrap_or_else(|| empty_value(rules, &values, semiring));
                has_changed |= is_cycle && value != values[member];
                values[member] = value;
            }
        }
    }
    Ok(values)
}

fn empty_value<S: Semiring>(rules: &[WeightedRule], values: &[S::Value], semiring: S) -> S::Value {
    let mut sum = S::ZERO;
    for &rule in rules {
        let body = match rule.body {
            WeightedBody::Empty => S::ONE,
            WeightedBody::Letter(_) => S::ZERO,
            WeightedBody::Unit(only) => values[only.index()],
            WeightedBody::Pair(left, right) => S::add_product(S::ZERO, values[left.index()], values[right.index()]),
        };
        sum = S::add_product(sum, after(rule, body, semiring), S::ONE);
    }
    semiring.settled(sum)
}
