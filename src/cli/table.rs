//! `keller table`.

use super::{
    arguments::ModelFile,
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::views::transitions;

/// Print the transition table of an automaton, of an expression's DFA, or of a grammar's PDA
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller table grammars/third-last.fa --format markdown")]
pub(super) struct TableCommand {
    #[command(flatten)]
    model: ModelFile,
}

impl TableCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        context.present(&context.load(&self.model.file)?, &[], transitions::build)
    }
}
