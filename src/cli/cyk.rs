//! `keller cyk`.

use super::{arguments::ModelAndWord, context::Context, output::Failure};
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
    pub(super) fn run(self, context: &Context) -> Result<bool, Failure> {
        context.present_word(&self.given, if self.tree { trees::traced_back } else { cyk::to_print })
    }
}
