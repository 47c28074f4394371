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
    /// For CYK.
    pub(crate) word: Option<Word>,
}

/// SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % bound as u64) as usize
    }

    fn var(&mut self, count: usize) -> Symbol {
        Symbol::Var(VarId::new(self.below(count)))
    }

    fn letter(&mut self) -> Symbol {
        Symbol::Term(TermId::new(self.below(2)))
    }

    /// Two or three rules for each name. `None` unless all are useful and both letters occur.
    fn grammar(&mut self, names: &[&str], body: impl Fn(&mut Self) -> Vec<Symbol>) -> Option<Arc<Grammar>> {
        let (mut grammar, mut rules) = (Grammar::default(), OrderedSet::default());
        ["a", "b"].into_iter().for_each(|letter| _ = grammar.terminals.intern(letter));
        for head in names.iter().map(|name| grammar.vars.intern(name)) {
            rules.extend((0..2 + usize::from(self.below(3) == 0)).map(|_| Rule::new(head, body(self))));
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
    let mut random = Random(seed);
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

/// The word is accepted, and its table has empty cells, full ones, and some with several nonterminals.
fn cyk(random: &mut Random, budget: &Budget) -> Outcome<Option<Exercise>> {
    let body = |random: &mut Random| {
        if random.below(3) == 0 { vec![random.letter()] } else { vec![random.var(4), random.var(4)] }
    };
    let Some(grammar) = random.grammar(&["S", "A", "B", "C"], body) else { return Ok(None) };
    let length = 5 + random.below(2);
    let letters: Vec<TermId> = (0..length).filter_map(|_| random.letter().term()).collect();
    let table =
        CykTable::new(Arc::new(Cnf::new(grammar.clone())), letters.iter().copied().map(Some).collect(), None, budget)?;
    let sizes: Vec<usize> = (0..length)
        .flat_map(|start| (start + 2..=length).map(move |end| start..end))
        .map(|span| table.cell(span).count())
        .collect();
    let with = |wanted: &dyn Fn(usize) -> bool| sizes.iter().filter(|&&size| wanted(size)).count();
    let is_mixed = (2..=length - 2).contains(&letters.iter().filter(|letter| letter.index() == 0).count());
    let is_good = table.accepts()
        && is_mixed
        && (2..=sizes.len() / 3).contains(&with(&|size| size == 0))
        && with(&|size| size > 1) >= 2
        && with(&|size| size > 3) == 0;
    Ok(is_good.then(|| Exercise { word: Some(grammar.terminals.spell(&letters)), grammar }))
}

/// Each stage has something to do, and none has so much that the solution leaves the page.
fn cnf(random: &mut Random) -> Option<Exercise> {
    let grammar = random.grammar(&["S", "A", "B"], |random| {
        let length = [0, 1, 1, 2, 2, 3, 3, 4][random.below(8)];
        (0..length).map(|_| if random.below(2) == 0 { random.var(3) } else { random.letter() }).collect()
    })?;
    let (nullable, rules) = (sets::nullable(&grammar), &grammar.rules);
    let count = |wanted: &dyn Fn(&Rule) -> bool| rules.iter().filter(|rule| wanted(rule)).count();
    let variants: usize = rules.iter().map(|rule| 1 << rule.vars().filter(|&var| nullable.contains(var)).count()).sum();
    let is_good = count(&|rule| rule.body.is_empty()) == 1
        && count(&|rule| rule.unit().is_some()) == 1
        && count(&Rule::is_loop) == 0
        && (1..=2).contains(&count(&|rule| rule.body.len() > 2))
        && count(&|rule| {
            rule.body.len() > 1
                && rule.vars().any(|var| nullable.contains(var))
                && rule.vars().count() < rule.body.len()
        }) > 0
        && variants <= 10;
    is_good.then_some(Exercise { grammar, word: None })
}
