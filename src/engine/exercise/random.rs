//! The random numbers of exercises, and grammars that are drawn with them.

use std::sync::Arc;

use crate::engine::{
    grammar::{Grammar, Rule, Symbol, sets::Usefulness},
    symbols::{Id, OrderedSet, TermId, VarId},
};

const NONTERMINALS: [&str; 5] = ["S", "A", "B", "C", "D"];
const LETTERS: [&str; 5] = ["a", "b", "c", "d", "e"];

#[derive(Clone, Copy)]
pub(super) struct GrammarSize {
    pub(super) nonterminals: usize,
    pub(super) letters: usize,
    /// At least two for each nonterminal.
    pub(super) rules: usize,
}

/// The generator SplitMix64. The order of the draws is part of what a seed means.
pub(super) struct Random {
    state: u64,
}

impl Random {
    pub(super) fn new(seed: u64) -> Self {
        Self { state: seed }
    }

    pub(super) fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub(super) fn var(&mut self, count: usize) -> Symbol {
        Symbol::Var(VarId::new(self.below(count)))
    }

    pub(super) fn letter(&mut self, count: usize) -> Symbol {
        Symbol::Term(TermId::new(self.below(count)))
    }

    /// Draws two or three rules over a and b for each nonterminal.
    pub(super) fn loose_grammar(
        &mut self,
        nonterminals: usize,
        body: impl Fn(&mut Self) -> Vec<Symbol>,
    ) -> Option<Arc<Grammar>> {
        let mut rules = OrderedSet::default();
        for head in (0..nonterminals).map(VarId::new) {
            let count = if self.below(3) == 0 { 3 } else { 2 };
            for _ in 0..count {
                rules.insert(Rule::new(head, body(self)));
            }
        }
        sound_grammar(rules, GrammarSize { nonterminals, letters: 2, rules: 2 * nonterminals })
    }

    pub(super) fn grammar(
        &mut self,
        size: GrammarSize,
        mut body: impl FnMut(&mut Self) -> Vec<Symbol>,
    ) -> Option<Arc<Grammar>> {
        let mut counts = vec![2; size.nonterminals];
        for _ in 2 * size.nonterminals..size.rules {
            counts[self.below(size.nonterminals)] += 1;
        }
        let mut rules = OrderedSet::default();
        for (head, count) in counts.into_iter().enumerate() {
            for _ in 0..count {
                rules.insert(Rule::new(VarId::new(head), body(self)));
            }
        }
        sound_grammar(rules, size)
    }

    /// Deals right sides out to the nonterminals. There has to be one for each rule.
    pub(super) fn grammar_of(&mut self, size: GrammarSize, mut bodies: Vec<Vec<Symbol>>) -> Option<Arc<Grammar>> {
        self.grammar(size, |random| bodies.swap_remove(random.below(bodies.len())))
    }
}

/// `None` unless there are enough different rules, all of them are useful, and each letter occurs.
fn sound_grammar(rules: OrderedSet<Rule>, size: GrammarSize) -> Option<Arc<Grammar>> {
    if rules.len() < size.rules {
        return None;
    }
    let mut grammar = Grammar { rules: rules.into_iter().collect(), ..Grammar::default() };
    for letter in &LETTERS[..size.letters] {
        grammar.terminals.intern(letter);
    }
    for name in &NONTERMINALS[..size.nonterminals] {
        grammar.vars.intern(name);
    }
    let useful = Usefulness::new(&grammar);
    let is_sound = grammar.alphabet().len() == size.letters && grammar.rules.iter().all(|rule| useful.rule(rule));
    is_sound.then(|| Arc::new(grammar))
}
