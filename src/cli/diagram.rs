//! `keller diagram`.

use super::{
    arguments::{ModelFile, one_of, one_of_with_help, text},
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{
    engine::{budget::Budget, parse::Method, transform::kinds::PdaKind},
    views::{
        base::input::ViewInput,
        diagram::DiagramView,
        parser::{self, automaton},
    },
};

/// Draw the state diagram of an automaton, of an expression's NFA, or of a grammar's PDA or LR automaton
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller diagram grammars/even-palindromes.pda")]
pub(super) struct DiagramCommand {
    #[command(flatten)]
    model: ModelFile,
    /// The PDA to make of a grammar
    #[arg(long, value_name = "KIND", default_value = "top-down", value_parser = one_of(PdaKind::ALL, PdaKind::id))]
    pda: PdaKind,
    /// Draw the automaton of this LR parser instead
    #[arg(long, value_name = "METHOD", conflicts_with = "pda", value_parser = one_of_with_help(lr_methods(), Method::id, parser::name))]
    parser: Option<Method>,
    /// Draw only this state and its neighbours
    #[arg(long, value_name = "STATE", value_parser = text)]
    around: Option<String>,
}

fn lr_methods() -> impl Iterator<Item = Method> {
    Method::ALL.into_iter().filter(|method| method.is_lr())
}

impl DiagramCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let cached = context.load(&self.model.file)?;
        let budget = Budget::default();
        let input = ViewInput::new(&cached, &[], context.look, &budget);
        let built = match self.parser {
            Some(method) => automaton::diagram(input, method),
            None => DiagramView::of_runner(input, self.pda),
        };
        let mut view = context.attempt(&cached, built)?;
        if let Some(name) = &self.around {
            view = view.around(name).ok_or_else(|| Failure::new(format!("The automaton has no state {name}.")))?;
        }
        context.print(&view)
    }
}
