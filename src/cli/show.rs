//! `keller show`.

use super::{arguments::ModelFile, context::Context, output::Failure};
use crate::{
    engine::{budget::Budget, model::Model, transform::Builder},
    notation::Reading,
    report::{models::Shown, refusal, write::Format},
};

/// Print a model and how it was read, or write it in another format
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller show grammars/anbn.pda --format dot")]
pub(super) struct Show {
    #[command(flatten)]
    model: ModelFile,
}

impl Show {
    pub(super) fn run(self, context: &Context) -> Result<bool, Failure> {
        let Reading { mut model, spacing, .. } = context.read(&self.model.file)?;
        if context.format == Format::Dot && matches!(model, Model::Regex(_)) {
            let nfa = Builder::quiet(&context.course, &Budget::default()).nfa(&model);
            model = nfa.map_err(|stop| refusal::explain(stop, None))?.into();
        }
        context.print(&Shown { model, spacing })
    }
}
