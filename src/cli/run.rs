//! `keller run`.

use super::{
    arguments::{ModelAndWord, one_of},
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{
    engine::transform::kinds::PdaKind,
    views::{branches, run},
};

/// Print a shortest accepting run, or else one that reads furthest
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller run grammars/anbn.pda aabb")]
pub(super) struct RunCommand {
    #[command(flatten)]
    given: ModelAndWord,
    /// The PDA to make of a grammar
    #[arg(long, value_name = "KIND", default_value = "top-down", value_parser = one_of(PdaKind::ALL, PdaKind::id))]
    pda: PdaKind,
    /// Print the tree of configurations down to this depth instead
    #[arg(long, value_name = "DEPTH")]
    branches: Option<usize>,
}

impl RunCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        match self.branches {
            Some(depth) => context.present_word(&self.given, |input| branches::build(input, self.pda, depth, &[])),
            None => context.present_word(&self.given, |input| run::build(input, self.pda, &[])),
        }
    }
}
