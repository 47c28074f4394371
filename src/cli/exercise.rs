//! `keller exercise`.

use super::{
    arguments::one_of_with_help,
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{engine::exercise::ExerciseKind, report::refusal, views::exercise};

/// Make a fresh exercise from a seed, or its solution
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller exercise cyk --seed 7 --format latex")]
pub(super) struct ExerciseCommand {
    /// What to practise
    #[arg(value_parser = one_of_with_help(ExerciseKind::ALL, ExerciseKind::id, task))]
    kind: ExerciseKind,
    /// The same number always gives the same exercise
    #[arg(long, value_name = "N", default_value = "1")]
    seed: u64,
    /// Print the solution instead
    #[arg(long)]
    solution: bool,
}

fn task(kind: ExerciseKind) -> &'static str {
    match kind {
        ExerciseKind::Cyk => "Fill in a CYK table",
        ExerciseKind::Cnf => "Find a Chomsky normal form",
    }
}

impl ExerciseCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let refuse = |stop| refusal::explain(stop, None);
        if self.solution {
            let solution = exercise::solution(self.kind, self.seed, &context.course, context.look).map_err(refuse)?;
            context.print(&solution)
        } else {
            let page = exercise::page(self.kind, self.seed, &context.course).map_err(refuse)?;
            context.print(&page)
        }
    }
}
