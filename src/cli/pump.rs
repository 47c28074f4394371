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
    /// Print the tree that is pumped so many times, rather than the word's own
    #[arg(long, value_name = "I", value_parser = clap::value_parser!(u8).range(..=pump::MOST_TIMES as i64))]
    times: Option<u8>,
}

impl PumpCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        context.present_word(&self.given, |input| pump::build(input, self.times.map(usize::from)))
    }
}
