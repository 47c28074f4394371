//! `keller dyck`.

use super::{
    arguments::{ModelFile, text},
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::views::dyck;

/// Write the language as h(Dyck ∩ R), after Chomsky and Schützenberger
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller dyck grammars/anbn.cfg aabb")]
pub(super) struct DyckCommand {
    #[command(flatten)]
    model: ModelFile,
    /// Also print the bracket word of this word
    #[arg(value_parser = text)]
    word: Option<String>,
    /// Print how R is built instead
    #[arg(long)]
    steps: bool,
}

impl DyckCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let cached = context.load(&self.model.file)?;
        let word = self.word.as_ref().map(|text| context.word(&cached, text));
        if self.steps {
            context.present(&cached, &[], dyck::steps)
        } else {
            context.present(&cached, &[], |input| dyck::build(input, word.as_deref()))
        }
    }
}
