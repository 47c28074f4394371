//! `keller info`.

use super::{
    arguments::ModelFile,
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::views::facts;

/// Decide emptiness, finiteness, normal forms and determinism, each with a witness
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller info grammars/useless.cfg")]
pub(super) struct InfoCommand {
    #[command(flatten)]
    model: ModelFile,
}

impl InfoCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        context.present(&context.load(&self.model.file)?, &[], facts::build)
    }
}
