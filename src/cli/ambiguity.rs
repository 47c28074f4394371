//! `keller ambiguity`.

use super::{
    arguments::{Bound, ModelFile},
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::views::ambiguity;

/// Find a shortest word with two trees, or prove that there is none
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller ambiguity grammars/dangling-else.cfg")]
pub(super) struct AmbiguityCommand {
    #[command(flatten)]
    model: ModelFile,
    #[command(flatten)]
    bound: Bound,
}

impl AmbiguityCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        context.present(&context.load(&self.model.file)?, &[], |input| ambiguity::build(input, self.bound.reach()))
    }
}
