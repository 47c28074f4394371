//! `keller show`.

use super::{
    arguments::ModelFile,
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{
    engine::{budget::Budget, model::Model, transform::Builder},
    report::{refusal, write::Format},
};

/// Print a model and how it was read, or write it in another format
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller show grammars/anbn.pda --format dot")]
pub(super) struct ShowCommand {
    #[command(flatten)]
    model: ModelFile,
}

impl ShowCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let mut shown = context.read(&self.model.file, &context.loader())?;
        // A picture cannot show an expression, so it gets the NFA.
        if matches!(context.format, Format::Dot | Format::Svg) && matches!(shown.model, Model::Regex(_)) {
            let nfa = Builder::quiet(&context.course, &Budget::default()).nfa(&shown.model);
            shown.model = nfa.map_err(|stop| refusal::explain(stop, None))?.into();
        }
        context.print(&shown)
    }
}
