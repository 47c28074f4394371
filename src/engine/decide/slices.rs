//! A language cut into its words of length 0, 1, 2, …, without ever listing them.

use std::sync::Arc;

use super::{
    facts::{self, Size},
    word_sets::{Multiplicity, WordSet, WordSets},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    course::Course,
    grammar::{
        Grammar, Rule, Symbol,
        sets::{self, Usefulness},
    },
    graph::{self, Components},
    symbols::{Id, Word},
    transform::Builder,
};

pub(crate) struct Slices {
    /// Shortened to two symbols a rule, which keeps the number of trees of each word.
    grammar: Arc<Grammar>,
    /// Of the graph with an edge `A → B` wherever `A` derives `B` alone, so that words of equal length depend on it.
    components: Components,
    /// For each component, the useful rules of its members.
    rules: Vec<Vec<Rule>>,
    /// For each nonterminal, the lengths so far at which it has words, with those words.
    found: Vec<Vec<(usize, WordSet)>>,
    /// The next length to compute.
    length: usize,
    longest: Option<usize>,
}

impl Slices {
    pub(crate) fn new(grammar: &Arc<Grammar>, budget: &Budget) -> Outcome<Self> {
        let grammar = Builder::quiet(&Course::polynomial(), budget).shorten(grammar)?;
        let (useful, nullable) = (Usefulness::new(&grammar), sets::nullable(&grammar));
        let useful_rules = || grammar.rules.iter().filter(|rule| useful.rule(rule));
        let mut edges = Vec::new();
        for rule in useful_rules() {
            for (index, symbol) in rule.body.iter().enumerate() {
                let alone = rule.body.get(1 - index).is_none_or(|&sibling| nullable.has(sibling));
                edges.extend(symbol.var().filter(|_| alone).map(|var| (rule.head.index(), var.index())));
            }
        }
        let components = graph::components(grammar.vars.len(), &edges);
        let mut rules = vec![Vec::new(); components.members.len()];
        useful_rules().for_each(|rule| rules[components.of[rule.head.index()]].push(rule.clone()));
        let longest = match facts::size(&grammar) {
            Size::Empty => Some(0),
            Size::Finite(longest) => Some(longest),
            Size::Infinite(_) => None,
        };
        Ok(Self { found: vec![Vec::new(); grammar.vars.len()], grammar, components, rules, length: 0, longest })
    }

    /// Whether all words of the language are shorter than the next length.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.longest.is_some_and(|longest| longest < self.length)
    }

    /// The words of the next length.
    pub(crate) fn next(&mut self, sets: &mut WordSets, budget: &Budget) -> Outcome<WordSet> {
        budget.allow(Limit::WordLength, self.length)?;
        for (component, rules) in self.rules.iter().enumerate() {
            // Members have no words of this length yet, so their cycles add nothing here.
            let mut words = WordSet::EMPTY;
            for rule in rules {
                let more = self.words_of(&rule.body, sets, budget)?;
                words = sets.union(words, more, budget)?;
            }
            if self.components.cyclic[component] {
                words = sets.union(words, words, budget)?;
            }
            if words != WordSet::EMPTY {
                self.components.members[component].iter().for_each(|&var| self.found[var].push((self.length, words)));
            }
        }
        self.length += 1;
        Ok(self.get(Symbol::Var(self.grammar.start), self.length - 1, sets))
    }

    fn get(&self, symbol: Symbol, length: usize, sets: &mut WordSets) -> WordSet {
        match symbol {
            Symbol::Term(letter) if length == 1 => sets.letter(self.grammar.terminals.name(letter)),
            Symbol::Term(_) => WordSet::EMPTY,
            Symbol::Var(var) => {
                let found = &self.found[var.index()];
                found
                    .binary_search_by_key(&length, |&(length, _)| length)
                    .map_or(WordSet::EMPTY, |index| found[index].1)
            }
        }
    }

    fn words_of(&self, body: &[Symbol], sets: &mut WordSets, budget: &Budget) -> Outcome<WordSet> {
        budget.spend(4)?;
        let [left, right] = match *body {
            [left, right] => [left, right],
            [symbol] => return Ok(self.get(symbol, self.length, sets)),
            _ => return Ok(if self.length == 0 { WordSet::ONCE } else { WordSet::EMPTY }),
        };
        let lengths = |symbol: Symbol| match symbol {
            Symbol::Term(_) => &[(1, WordSet::EMPTY)][..],
            Symbol::Var(var) => &self.found[var.index()],
        };
        let by_left = lengths(left).len() <= lengths(right).len();
        let mut words = WordSet::EMPTY;
        for &(part, _) in lengths(if by_left { left } else { right }).iter().filter(|(part, _)| *part <= self.length) {
            budget.spend(4)?;
            let cut = if by_left { part } else { self.length - part };
            let (first, second) = (self.get(left, cut, sets), self.get(right, self.length - cut, sets));
            let joined = sets.concat(first, second, budget)?;
            words = sets.union(words, joined, budget)?;
        }
        Ok(words)
    }
}

/// Hands the words of at most `longest` letters to `take`, shortest first and then alphabetically, for as long as it
/// returns `true`. Returns whether those were all the words of the language.
pub(crate) fn list_words(
    grammar: &Arc<Grammar>,
    longest: usize,
    budget: &Budget,
    mut take: impl FnMut(Word) -> bool,
) -> Outcome<bool> {
    let mut sets = WordSets::new(grammar.terminals.iter().cloned().collect(), Multiplicity::Ignored);
    let mut slices = Slices::new(grammar, budget)?;
    while slices.length <= longest && !slices.is_exhausted() {
        let slice = slices.next(&mut sets, budget)?;
        if !sets.words(slice).all(&mut take) {
            return Ok(false);
        }
    }
    Ok(slices.is_exhausted())
}
