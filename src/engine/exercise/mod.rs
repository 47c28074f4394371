//! Fresh exercises from a seed.
//!
//! A seed must give the same exercise in every release, since teachers hand out seeds. So the random numbers are our
//! own, and the tests for a good exercise use nothing but definitions.

use std::sync::Arc;

use super::{
    budget::{Budget, Outcome},
    grammar::{
        Grammar, Rule, Symbol,
        sets::{self, Usefulness},
    },
    recognize::cyk::{Cnf, CykTable},
    symbols::{Id, OrderedSet, TermId, VarId, Word},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExerciseKind {
    Cyk,
    Cnf,
}

impl ExerciseKind {
    pub(crate) const ALL: [Self; 2] = [Self::Cyk, Self::Cnf];

    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::Cyk => "cyk",
            Self::Cnf => "cnf",
        }
    }
}

#[derive(Debug)]
pub(crate) struct Exercise {
    pub(crate) grammar: Arc<Grammar>,
    /// Only an exercise on CYK has a word.
    pub(crate) word: Option<Word>,
}

/// The generator SplitMix64. The order of the draws is part of what a seed means.
struct Random {
    state: u64,
}

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    fn var(&mut self, count: usize) -> Symbol {
        Symbol::Var(VarId::new(self.below(count)))
    }

    fn letter(&mut self) -> Symbol {
        Symbol::Term(TermId::new(self.below(2)))
    }

    /// Draws two or three rules for each name. Returns `None` unless all rules are useful and both letters occur.
    fn grammar(&mut self, names: &[&str], body: impl Fn(&mut Self) -> Vec<Symbol>) -> Option<Arc<Grammar>> {
        let mut grammar = Grammar::default();
        grammar.terminals.intern("a");
        grammar.terminals.intern("b");
        let mut rules = OrderedSet::default();
        for name in names {
            let head = grammar.vars.intern(name);
            let count = if self.below(3) == 0 { 3 } else { 2 };
            for _ in 0..count {
                rules.insert(Rule::new(head, body(self)));
            }
        }
        grammar.rules = rules.into_iter().collect();
        let useful = Usefulness::new(&grammar);
        let is_sound = grammar.rules.len() >= 2 * names.len()
            && grammar.alphabet().len() == 2
            && grammar.rules.iter().all(|rule| useful.rule(rule));
        is_sound.then(|| Arc::new(grammar))
    }
}

/// Draws until the exercise is worth doing.
pub(crate) fn generate(kind: ExerciseKind, seed: u64, budget: &Budget) -> Outcome<Exercise> {
    let mut random = Random { state: seed };
    loop {
        budget.spend(2000)?;
        let drawn = match kind {
            ExerciseKind::Cyk => cyk(&mut random, budget)?,
            ExerciseKind::Cnf => cnf(&mut random),
        };
        if let Some(exercise) = drawn {
            return Ok(exercise);
        }
    }
}

/// Draws an exercise on CYK, and keeps it if the word mixes both letters, is accepted, and has a varied table.
fn cyk(random: &mut Random, budget: &Budget) -> Outcome<Option<Exercise>> {
    let body = |random: &mut Random| {
        if random.below(3) == 0 { vec![random.letter()] } else { vec![random.var(4), random.var(4)] }
    };
    let Some(grammar) = random.grammar(&["S", "A", "B", "C"], body) else { return Ok(None) };
    let length = 5 + random.below(2);
    let letters: Vec<TermId> = (0..length).filter_map(|_| random.letter().term()).collect();
    let table =
        CykTable::new(Arc::new(Cnf::new(grammar.clone())), letters.iter().copied().map(Some).collect(), None, budget)?;
    let count_of_a = letters.iter().filter(|letter| letter.index() == 0).count();
    let is_mixed = (2..=length - 2).contains(&count_of_a);
    let is_good = table.accepts() && is_mixed && is_varied(&table, length);
    Ok(is_good.then(|| Exercise { word: Some(grammar.terminals.spell(&letters)), grammar }))
}

/// Whether, among the cells for two or more letters, some are empty, some have several nonterminals, and none has all
/// four.
fn is_varied(table: &CykTable, length: usize) -> bool {
    let spans = (0..length).flat_map(|start| (start + 2..=length).map(move |end| start..end));
    let sizes: Vec<usize> = spans.map(|span| table.cell(span).count()).collect();
    let empty = sizes.iter().filter(|&&size| size == 0).count();
    let with_several = sizes.iter().filter(|&&size| size > 1).count();
    (2..=sizes.len() / 3).contains(&empty) && with_several >= 2 && sizes.iter().all(|&size| size <= 3)
}

/// Draws an exercise on Chomsky normal form, and keeps it if its grammar suits every stage.
fn cnf(random: &mut Random) -> Option<Exercise> {
    let grammar = random.grammar(&["S", "A", "B"], |random| {
        let length = [0, 1, 1, 2, 2, 3, 3, 4][random.below(8)];
        (0..length).map(|_| if random.below(2) == 0 { random.var(3) } else { random.letter() }).collect()
    })?;
    suits_every_stage(&grammar).then_some(Exercise { grammar, word: None })
}

/// Whether each stage of the construction has something to do, and none so much that the solution leaves the page.
fn suits_every_stage(grammar: &Grammar) -> bool {
    let nullable = sets::nullable(grammar);
    let rules = &grammar.rules;
    let nullable_count = |rule: &Rule| rule.vars().filter(|&var| nullable.contains(var)).count();
    let has_terminal = |rule: &Rule| rule.body.iter().any(|symbol| symbol.term().is_some());

    let empty_rules = rules.iter().filter(|rule| rule.body.is_empty()).count();
    let unit_rules = rules.iter().filter(|rule| rule.unit().is_some()).count();
    let long_rules = rules.iter().filter(|rule| rule.body.len() > 2).count();
    let has_nullable_with_terminal = rules.iter().any(|rule| nullable_count(rule) > 0 && has_terminal(rule));
    // Removing the ε-rules makes a variant of a rule for each subset of its nullable nonterminals.
    let variants: usize = rules.iter().map(|rule| 1_usize << nullable_count(rule)).sum();
    empty_rules == 1
        && unit_rules == 1
        && !rules.iter().any(Rule::is_loop)
        && (1..=2).contains(&long_rules)
        && has_nullable_with_terminal
        && variants <= 10
}
