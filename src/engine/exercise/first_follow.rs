//! Exercises on FIRST and FOLLOW.

use std::{ops::RangeInclusive, sync::Arc};

use super::{
    level::Level,
    random::{GrammarSize, Random},
};
use crate::engine::{
    budget::{Budget, Outcome},
    grammar::{Grammar, Rule, Symbol},
    parse::{Method, Parser},
    transform::left_recursive_cycle,
};

struct SetsSize {
    grammar: GrammarSize,
    empty_rules: usize,
    /// The members of all FIRST and FOLLOW sets together.
    members: RangeInclusive<usize>,
}

fn size(level: Level) -> SetsSize {
    let grammar = |nonterminals, letters| GrammarSize { nonterminals, letters, rules: 2 * nonterminals };
    match level {
        Level::One => SetsSize { grammar: grammar(3, 3), empty_rules: 1, members: 12..=13 },
        Level::Two => SetsSize { grammar: grammar(4, 4), empty_rules: 2, members: 18..=20 },
        Level::Three => SetsSize { grammar: grammar(5, 5), empty_rules: 2, members: 26..=28 },
    }
}

/// Whether the grammar is LL(1) must take the sets to see. So it has no left recursion, and no two alternatives start
/// with the same symbol.
pub(super) fn draw(random: &mut Random, level: Level, is_ll1: bool, budget: &Budget) -> Outcome<Option<Arc<Grammar>>> {
    let size = size(level);
    let bodies = bodies(random, &size);
    let Some(grammar) = random.grammar_of(size.grammar, bodies) else { return Ok(None) };
    let start_alike = |pair: &[Rule]| pair[0].head == pair[1].head && pair[0].body.first() == pair[1].body.first();
    if grammar.rules.windows(2).any(start_alike) || left_recursive_cycle(&grammar).is_some() {
        return Ok(None);
    }
    let parser = Parser::new(Method::Ll1, &grammar, budget)?;
    let members =
        grammar.vars.ids().map(|var| parser.sets.first(var).iter().count() + parser.sets.follow(var).iter().count());
    let is_good = size.members.contains(&members.sum()) && parser.has_conflicts(budget)? != is_ll1;
    Ok(is_good.then_some(grammar))
}

/// Most right sides start with a terminal, or hardly any grammar would be LL(1).
fn bodies(random: &mut Random, size: &SetsSize) -> Vec<Vec<Symbol>> {
    let GrammarSize { nonterminals, letters, rules } = size.grammar;
    let mut bodies = vec![Vec::new(); size.empty_rules];
    for index in 0..rules - size.empty_rules {
        let mut body = vec![if index < nonterminals / 2 { random.var(nonterminals) } else { random.letter(letters) }];
        for _ in 0..[0, 1, 1, 2][random.below(4)] {
            body.push(if random.below(3) > 0 { random.var(nonterminals) } else { random.letter(letters) });
        }
        bodies.push(body);
    }
    bodies
}
