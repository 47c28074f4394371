//! Fresh exercises from a seed.
//!
//! A seed must give the same exercise in every release, since teachers hand out seeds. So the random numbers are our
//! own, and the tests for a good exercise use nothing but definitions.
//!
//! A level fixes the size of what is given, and keeps the work of solving it within narrow bounds, so that the students
//! of one class can each get a seed of their own.

mod automata;
mod cnf;
mod cyk;
mod first_follow;
mod level;
mod random;

pub(crate) use self::level::Level;
use self::random::Random;
use super::{
    budget::{Budget, Outcome},
    model::Model,
    symbols::Word,
};

/// What one draw counts against the budget.
const WORK_PER_DRAW: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExerciseKind {
    Cyk,
    Cnf,
    Dfa,
    Minimize,
    FirstFollow,
}

impl ExerciseKind {
    pub(crate) const ALL: [Self; 5] = [Self::Cyk, Self::Cnf, Self::Dfa, Self::Minimize, Self::FirstFollow];

    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::Cyk => "cyk",
            Self::Cnf => "cnf",
            Self::Dfa => "dfa",
            Self::Minimize => "minimize",
            Self::FirstFollow => "first-follow",
        }
    }
}

/// All that decides which exercise is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ExerciseRecipe {
    pub(crate) kind: ExerciseKind,
    pub(crate) seed: u64,
    /// Without one, CYK and CNF are those of the first release, and the other kinds have level 2.
    pub(crate) level: Option<Level>,
}

#[derive(Debug)]
pub(crate) struct Exercise {
    pub(crate) given: Model,
    /// Only an exercise on CYK has a word.
    pub(crate) word: Option<Word>,
}

impl Exercise {
    fn on(given: impl Into<Model>) -> Self {
        Self { given: given.into(), word: None }
    }
}

/// Draws until the exercise is worth doing.
pub(crate) fn generate(ExerciseRecipe { kind, seed, level }: ExerciseRecipe, budget: &Budget) -> Outcome<Exercise> {
    let mut random = Random::new(seed);
    let is_as_released = level.is_none() && matches!(kind, ExerciseKind::Cyk | ExerciseKind::Cnf);
    // The answer is tossed first. Otherwise the one that is easier to come by would be the more frequent.
    let is_yes = is_as_released || random.below(2) == 0;
    let level = level.unwrap_or(Level::Two);
    loop {
        budget.spend(WORK_PER_DRAW)?;
        let drawn = match kind {
            ExerciseKind::Cyk if is_as_released => cyk::without_level(&mut random, budget)?.map(Exercise::from),
            ExerciseKind::Cyk => cyk::draw(&mut random, level, is_yes, budget)?.map(Exercise::from),
            ExerciseKind::Cnf if is_as_released => cnf::without_level(&mut random).map(Exercise::on),
            ExerciseKind::Cnf => cnf::draw(&mut random, level).map(Exercise::on),
            ExerciseKind::Dfa => automata::nfa(&mut random, level).map(Exercise::on),
            ExerciseKind::Minimize => automata::redundant_dfa(&mut random, level).map(Exercise::on),
            ExerciseKind::FirstFollow => first_follow::draw(&mut random, level, is_yes, budget)?.map(Exercise::on),
        };
        if let Some(exercise) = drawn {
            return Ok(exercise);
        }
    }
}

impl From<cyk::GrammarAndWord> for Exercise {
    fn from(cyk::GrammarAndWord { grammar, word }: cyk::GrammarAndWord) -> Self {
        Self { given: grammar.into(), word: Some(word) }
    }
}
