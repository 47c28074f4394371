//! `keller game`.

use super::{
    arguments::{one_of, text},
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{
    engine::decide::game::GameLanguage,
    views::practice::game::{self, GameState},
};

/// Play the pumping game: give a word, see the split, and then give i too
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller game abc a^5b^5c^5 2")]
pub(super) struct GameCommand {
    /// The language that is not context-free
    #[arg(value_parser = one_of(GameLanguage::ALL, GameLanguage::id))]
    language: GameLanguage,
    /// Your word, over a, b and c or over 0, 1 and 2; a^3 is aaa, and a^p has p letters
    #[arg(value_parser = text)]
    word: String,
    /// How often to pump
    #[arg(value_parser = clap::value_parser!(u16).range(..=game::MOST_TIMES_PLAYED as i64))]
    i: Option<u16>,
}

impl GameCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let state =
            GameState { word: Some(self.word), times: self.i.map(usize::from), ..GameState::new(self.language) };
        context.print(&*game::build(&state, context.look.notation.pumping))
    }
}
