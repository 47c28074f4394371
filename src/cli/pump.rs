//! `keller pump`.

use super::{
    arguments::ModelAndWord,
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::views::pump;

/// Split a word as the pumping lemma does
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller pump grammars/anbn.cfg aabb")]
pub(super) struct PumpCommand {
    #[command(flatten)]
    given: ModelAndWord,
}

impl PumpCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        context.present_word(&self.given, pump::build)
    }
}
