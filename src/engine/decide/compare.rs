//! Whether two models have the same language: decided for regular ones, and otherwise up to a stated length.

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use super::reach::{Coverage, Reach};
use super::{
    reach::Search,
    slices::Slices,
    word_sets::{Multiplicity, SetDifference, WordSets},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome, optional},
    course::Course,
    grammar::{Grammar, Symbol},
    recognizer::Recognizer,
    regular::Fa,
    symbols::{Id, Name, OrderedSet, StateId, Word},
    transform::{Builder, minimize::next_states},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    /// With a shortest word that only one of them has.
    Different {
        word: Word,
        in_first: bool,
    },
    Equal(EqualityProof),
    /// They agree on these words. Nothing is known beyond them.
    EqualUpTo(Coverage),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EqualityProof {
    Regular,
    Finite,
    SameRules,
}

pub(crate) fn compare(first: &Recognizer, second: &Recognizer, reach: Reach, budget: &Budget) -> Outcome<Comparison> {
    if first.model.is_regular() && second.model.is_regular() {
        let budget = budget.part(budget.limits.work / 2);
        let dfa = |language: &Recognizer| Builder::quiet(&Course::polynomial(), &budget).minimal_dfa(&language.model);
        if let Some(decided) = optional(dfa(first).and_then(|one| compare_dfas([&one, &*dfa(second)?], &budget)))? {
            return Ok(decided);
        }
    }
    let grammars = [first.grammar(budget)?, second.grammar(budget)?];
    if spelled(grammars[0]) == spelled(grammars[1]) {
        return Ok(Comparison::Equal(EqualityProof::SameRules));
    }
    let mut sets = WordSets::new(
        grammars.iter().flat_map(|grammar| grammar.terminals.iter()).cloned().collect(),
        Multiplicity::Ignored,
    );
    let (mut one, mut other) = (Slices::new(grammars[0], budget)?, Slices::new(grammars[1], budget)?);
    let found = reach.search(budget, |budget| {
        let (left, right) = (one.next(&mut sets, budget)?, other.next(&mut sets, budget)?);
        let difference = sets
            .difference(left, right)
            .map(|SetDifference { word, in_first }| Comparison::Different { word, in_first });
        Ok(difference
            .or((one.is_exhausted() && other.is_exhausted()).then_some(Comparison::Equal(EqualityProof::Finite))))
    })?;
    Ok(match found {
        Search::Found(comparison) => comparison,
        Search::Nothing(coverage) => Comparison::EqualUpTo(coverage),
    })
}

/// A symbol by its name, and whether it is a nonterminal.
type Named<'a> = (&'a Name, bool);

/// The start symbol and the rules, by names.
fn spelled(grammar: &Grammar) -> (&Name, FxHashSet<Vec<Named<'_>>>) {
    let named = |symbol: Symbol| (grammar.name(symbol), symbol.var().is_some());
    let rules = grammar
        .rules
        .iter()
        .map(|rule| [Symbol::Var(rule.head)].iter().chain(&*rule.body).copied().map(named).collect());
    (grammar.vars.name(grammar.start), rules.collect())
}

/// Breadth-first search through pairs of states. A letter outside an alphabet leads to `None`.
fn compare_dfas(dfas: [&Fa; 2], budget: &Budget) -> Outcome<Comparison> {
    let mut alphabet: Vec<&Name> = dfas.iter().flat_map(|dfa| dfa.alphabet.iter()).collect();
    alphabet.sort_unstable();
    alphabet.dedup();
    let next = dfas.map(next_states);
    let mut pairs = OrderedSet::<[Option<StateId>; 2]>::from_iter([dfas.map(|dfa| Some(dfa.start))]);
    let (mut reached_by, mut index) = (FxHashMap::<usize, (usize, &Name)>::default(), 0);
    while let Some(&pair) = pairs.get_index(index) {
        let [in_first, in_second] =
            [0, 1].map(|side| pair[side].is_some_and(|state| dfas[side].finals.contains(&state)));
        if in_first != in_second {
            let mut word: Word = std::iter::successors(reached_by.get(&index), |(from, _)| reached_by.get(from))
                .map(|&(_, letter)| letter.clone())
                .collect();
            word.reverse();
            return Ok(Comparison::Different { word, in_first });
        }
        budget.spend(40 * alphabet.len())?;
        budget.allow(Limit::Chart, 2 * pairs.len())?;
        for &letter in &alphabet {
            let after =
                [0, 1].map(|side| Some(next[side][pair[side]?.index()][dfas[side].alphabet.get(letter)?.index()]));
            if let (new, true) = pairs.insert_full(after) {
                reached_by.insert(new, (index, letter));
            }
        }
        index += 1;
    }
    Ok(Comparison::Equal(EqualityProof::Regular))
}
