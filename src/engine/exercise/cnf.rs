//! Exercises on Chomsky normal form.

use std::{ops::RangeInclusive, sync::Arc};

use super::{
    level::Level,
    random::{GrammarSize, Random},
};
use crate::engine::{
    grammar::{
        Grammar, Rule, Symbol,
        sets::{self, VarSet},
    },
    symbols::{OrderedSet, VarId},
};

struct CnfSize {
    grammar: GrammarSize,
    unit_rules: usize,
    /// The symbols on all right sides.
    symbols: RangeInclusive<usize>,
    /// The rules once those with ε and the unit rules have gone.
    proper_rules: usize,
    /// How many of those the start symbol has. A course with a new start copies them.
    start_rules: usize,
    /// The different tails of those that are too long. Each needs a new nonterminal with a rule.
    tails: RangeInclusive<usize>,
}

fn size(level: Level) -> CnfSize {
    let grammar = |nonterminals, rules| GrammarSize { nonterminals, letters: 2, rules };
    match level {
        Level::One => CnfSize {
            grammar: grammar(2, 4),
            unit_rules: 1,
            symbols: 6..=7,
            proper_rules: 6,
            start_rules: 3,
            tails: 1..=2,
        },
        Level::Two => CnfSize {
            grammar: grammar(3, 6),
            unit_rules: 1,
            symbols: 10..=11,
            proper_rules: 10,
            start_rules: 4,
            tails: 2..=3,
        },
        Level::Three => CnfSize {
            grammar: grammar(4, 8),
            unit_rules: 2,
            symbols: 13..=14,
            proper_rules: 16,
            start_rules: 5,
            tails: 3..=5,
        },
    }
}

pub(super) fn draw(random: &mut Random, level: Level) -> Option<Arc<Grammar>> {
    let size = size(level);
    let bodies = bodies(random, &size);
    if !size.symbols.contains(&bodies.iter().map(Vec::len).sum()) {
        return None;
    }
    let grammar = random.grammar_of(size.grammar, bodies)?;
    if !suits_every_stage(&grammar, size.unit_rules) {
        return None;
    }
    let proper = proper_rules(&grammar);
    let start_rules = proper.iter().filter(|rule| rule.head == grammar.start).count();
    let tails: OrderedSet<&[Symbol]> = proper.iter().flat_map(long_tails).collect();
    let fits = proper.len() == size.proper_rules && start_rules == size.start_rules;
    (fits && size.tails.contains(&tails.len())).then_some(grammar)
}

/// The empty right side and those of unit rules are put in on purpose, as few draws would have them in the right number.
fn bodies(random: &mut Random, size: &CnfSize) -> Vec<Vec<Symbol>> {
    let GrammarSize { nonterminals, letters, rules } = size.grammar;
    let mut bodies = vec![Vec::new()];
    bodies.extend((0..size.unit_rules).map(|_| vec![random.var(nonterminals)]));
    while bodies.len() < rules {
        bodies.push(match [1, 2, 2, 3, 3, 4][random.below(6)] {
            1 => vec![random.letter(letters)],
            length => symbols(random, nonterminals, length),
        });
    }
    bodies
}

/// Keeps a grammar that suits every stage, and whose solution does not leave the page.
pub(super) fn without_level(random: &mut Random) -> Option<Arc<Grammar>> {
    let grammar = random.loose_grammar(3, |random| body(random, 3))?;
    let nullable = sets::nullable(&grammar);
    let variants: usize = grammar.rules.iter().map(|rule| variants(rule, &nullable).len()).sum();
    (suits_every_stage(&grammar, 1) && variants <= 10).then_some(grammar)
}

fn body(random: &mut Random, nonterminals: usize) -> Vec<Symbol> {
    let length = [0, 1, 1, 2, 2, 3, 3, 4][random.below(8)];
    symbols(random, nonterminals, length)
}

fn symbols(random: &mut Random, nonterminals: usize, length: usize) -> Vec<Symbol> {
    (0..length).map(|_| if random.below(2) == 0 { random.var(nonterminals) } else { random.letter(2) }).collect()
}

/// Whether each stage of the construction has something to do.
fn suits_every_stage(grammar: &Grammar, unit_rules: usize) -> bool {
    let nullable = sets::nullable(grammar);
    let rules = &grammar.rules;
    let has_nullable = |rule: &Rule| rule.vars().any(|var| nullable.contains(var));
    let has_terminal = |rule: &Rule| rule.body.iter().any(|symbol| symbol.term().is_some());
    let long_rules = rules.iter().filter(|rule| rule.body.len() > 2).count();
    rules.iter().filter(|rule| rule.body.is_empty()).count() == 1
        && rules.iter().filter(|rule| rule.unit().is_some()).count() == unit_rules
        && !rules.iter().any(Rule::is_loop)
        && (1..=2).contains(&long_rules)
        && rules.iter().any(|rule| has_nullable(rule) && has_terminal(rule))
}

/// The proper ends of the right side that have two symbols or more.
fn long_tails(rule: &Rule) -> impl Iterator<Item = &[Symbol]> {
    (1..rule.body.len().saturating_sub(1)).map(|start| &rule.body[start..])
}

/// A right side for each subset of the nullable nonterminals that may be left out.
fn variants(rule: &Rule, nullable: &VarSet) -> Vec<Vec<Symbol>> {
    let mut variants = vec![Vec::new()];
    for &symbol in rule.body.iter() {
        let may_vanish = symbol.var().is_some_and(|var| nullable.contains(var));
        let without = if may_vanish { variants.clone() } else { Vec::new() };
        for variant in &mut variants {
            variant.push(symbol);
        }
        variants.extend(without);
    }
    variants
}

/// The rules that are left when all variants are added, unit rules are closed over, and both kinds are dropped.
fn proper_rules(grammar: &Grammar) -> OrderedSet<Rule> {
    let nullable = sets::nullable(grammar);
    let mut proper = OrderedSet::default();
    for head in grammar.vars.ids() {
        let mut reached = OrderedSet::<VarId>::from_iter([head]);
        let mut next = 0;
        while let Some(&var) = reached.get_index(next) {
            for body in grammar.rules.iter().filter(|rule| rule.head == var).flat_map(|rule| variants(rule, &nullable))
            {
                match body[..] {
                    [] => false,
                    [Symbol::Var(unit)] => reached.insert(unit),
                    _ => proper.insert(Rule::new(head, body)),
                };
            }
            next += 1;
        }
    }
    proper
}
