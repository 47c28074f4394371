//! Whether two models have the same language: decided for regular ones, and otherwise up to a stated length.

use std::time::Duration;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    slices::Slices,
    word_sets::{Multiplicity, SetDifference, WordSets},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome, Stop, optional},
    course::Course,
    grammar::{Grammar, Symbol},
    recognizer::Recognizer,
    regular::Fa,
    symbols::{Id, Name, OrderedSet, StateId, Word},
    transform::{Builder, minimize::next_states},
};

/// How far a search through all words goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// This length, unless a limit comes first.
    Length(usize),
    /// As far as this time allows.
    Time(Duration),
    /// It starts no new length after this much work, so the answer is the same on every machine.
    Effort { work: u64, longest: usize },
}

/// The words that a search has seen without finding anything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Coverage {
    /// It has seen all words up to this length.
    pub(crate) length: usize,
    /// The limit that has ended it, unless it has come as far as its [`Reach`] asks.
    pub(crate) cut_by: Option<Limit>,
}

pub(super) enum Search<T> {
    Found(T),
    Nothing(Coverage),
}

impl Reach {
    /// Calls `look` for length 0, 1, 2, … until that finds something.
    pub(super) fn search<T>(
        self,
        budget: &Budget,
        mut look: impl FnMut(&Budget) -> Outcome<Option<T>>,
    ) -> Outcome<Search<T>> {
        let (budget, longest, effort) = match self {
            Self::Length(longest) => (budget.part(u64::MAX), longest, u64::MAX),
            Self::Time(time) => (budget.part(u64::MAX).within(time), usize::MAX, u64::MAX),
            Self::Effort { work, longest } => (budget.part(u64::MAX), longest, work),
        };
        let mut length = 0;
        loop {
            match look(&budget) {
                Ok(Some(found)) => return Ok(Search::Found(found)),
                Ok(None) if length == longest || budget.spent() > effort => {
                    return Ok(Search::Nothing(Coverage { length, cut_by: None }));
                }
                Ok(None) => length += 1,
                Err(Stop::Limit(limit, _)) if length > 0 => {
                    return Ok(Search::Nothing(Coverage { length: length - 1, cut_by: Some(limit) }));
                }
                Err(stop) => return Err(stop),
            }
        }
    }
}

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
