//! `keller tree`.

use std::num::NonZeroUsize;

use super::{
    arguments::{ModelAndWord, one_of},
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{engine::grammar::tree::Order, views::trees};

/// Count the trees of a word in your own grammar, and draw the first
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller tree grammars/expressions-ambiguous.cfg a+a*a --derivation leftmost")]
pub(super) struct TreeCommand {
    #[command(flatten)]
    given: ModelAndWord,
    /// How many trees to print at most
    #[arg(long, value_name = "N", default_value = "3")]
    trees: NonZeroUsize,
    /// The number of the first tree to print
    #[arg(long, value_name = "N", default_value = "1")]
    from: NonZeroUsize,
    /// Print each tree's derivation too
    #[arg(long, value_name = "ORDER", value_parser = one_of([Order::Leftmost, Order::Rightmost], order_name))]
    derivation: Option<Order>,
}

fn order_name(order: Order) -> &'static str {
    match order {
        Order::Leftmost => "leftmost",
        Order::Rightmost => "rightmost",
    }
}

impl TreeCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let first = self.from.get() - 1;
        context.present_word(&self.given, |input| {
            trees::build(input, first..first.saturating_add(self.trees.get()), self.derivation)
        })
    }
}
