//! `keller exercise`.

use super::{
    arguments::{one_of, one_of_with_help},
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{
    engine::{
        budget::Budget,
        exercise::{ExerciseKind, ExerciseRecipe, Level},
    },
    report::refusal,
    views::exercise::sheet::ExerciseSheet,
};

/// Make a fresh exercise from a seed, or its solution
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller exercise cyk --seed 7 --level 2 --format latex")]
pub(super) struct ExerciseCommand {
    /// What to practise
    #[arg(value_parser = one_of_with_help(ExerciseKind::ALL, ExerciseKind::id, task))]
    kind: ExerciseKind,
    /// The same number always gives the same exercise
    #[arg(long, value_name = "N", default_value = "1")]
    seed: u64,
    /// Variants of like size, whose answer is as often no as yes; 1 is the smallest
    #[arg(long, value_parser = one_of(Level::ALL, Level::id))]
    level: Option<Level>,
    /// Print the solution instead
    #[arg(long)]
    solution: bool,
}

fn task(kind: ExerciseKind) -> &'static str {
    match kind {
        ExerciseKind::Cyk => "Fill in a CYK table",
        ExerciseKind::Cnf => "Find a Chomsky normal form",
        ExerciseKind::Dfa => "Make a DFA of an NFA by the subset construction",
        ExerciseKind::Minimize => "Minimize a DFA",
        ExerciseKind::FirstFollow => "Find FIRST and FOLLOW, and whether a grammar is LL(1)",
    }
}

impl ExerciseCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let refuse = |stop| refusal::explain(stop, None);
        let budget = &Budget::default();
        let recipe = ExerciseRecipe { kind: self.kind, seed: self.seed, level: self.level };
        let sheet = ExerciseSheet::new(recipe, &context.course, context.look, budget).map_err(refuse)?;
        if self.solution { context.print(&sheet.solved(budget).map_err(refuse)?) } else { context.print(&sheet) }
    }
}
