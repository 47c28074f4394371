//! `keller cyk`.

use super::{
    arguments::ModelAndWord,
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::views::{cyk, trees};

/// Print the CYK table of a word, in the course's layout
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller cyk grammars/cyk.cfg baaba --format latex")]
pub(super) struct CykCommand {
    #[command(flatten)]
    given: ModelAndWord,
    /// Print the tree that is traced back through the table instead
    #[arg(long)]
    tree: bool,
}

impl CykCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        if self.tree {
            context.present_word(&self.given, trees::traced_back)
        } else {
            context.present_word(&self.given, cyk::to_print)
        }
    }
}
