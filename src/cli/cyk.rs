//! `keller cyk`.

use super::{
    arguments::ModelAndWord,
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::views::{base::input::Detail, cyk, trees};

/// Print the CYK table of a word, in the course's layout
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller cyk grammars/cyk.cfg baaba --format latex")]
pub(super) struct CykCommand {
    #[command(flatten)]
    given: ModelAndWord,
    /// Print the tree that is traced back through the table instead
    #[arg(long)]
    tree: bool,
    /// Print each cell with all its splits, and what they give
    #[arg(long, conflicts_with = "tree")]
    steps: bool,
    /// Print an empty table to fill in, without the verdict
    #[arg(long, conflicts_with_all = ["tree", "steps"])]
    blank: bool,
}

impl CykCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        if self.tree {
            context.present_word(&self.given, trees::traced_back)
        } else if self.blank {
            context.present_word(&self.given, cyk::blank_to_print)
        } else {
            let detail = if self.steps { Detail::Steps } else { Detail::ResultOnly };
            context.present_word(&self.given, |input| cyk::to_print(input, detail))
        }
    }
}
