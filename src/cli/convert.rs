//! `keller convert`.

use super::{
    arguments::{ModelFile, one_of_with_help, text},
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{
    engine::transform::kinds::Construction,
    report::titles,
    views::{
        base::input::{Detail, ViewInput},
        log,
    },
};

/// Apply a construction, with its steps if wanted
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller convert cnf grammars/cnf.cfg --steps --course hopcroft")]
pub(super) struct ConvertCommand {
    /// The construction
    #[arg(id = "op", value_name = "OP", value_parser = one_of_with_help(Construction::ALL.iter().copied(), Construction::id, long_title))]
    construction: Construction,
    #[command(flatten)]
    model: ModelFile,
    /// The second model of union, concat and intersect
    #[arg(value_name = "FILE2", value_parser = text)]
    second: Option<String>,
    /// Print each stage and each step with its reason
    #[arg(long)]
    steps: bool,
}

fn long_title(construction: Construction) -> &'static str {
    titles::construction(construction).long
}

impl ConvertCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        if self.second.is_some() != self.construction.takes_two_models() {
            let files = if self.construction.takes_two_models() { "two files" } else { "one file" };
            return Err(Failure::new(format!("{} takes {files}.", self.construction.id())));
        }
        let cached = context.load(&self.model.file)?;
        let second = self.second.map(|name| context.load(&name)).transpose()?;
        // The construction of the sets has nothing to show but its steps.
        let detail =
            if self.steps || self.construction == Construction::Sets { Detail::Steps } else { Detail::ResultOnly };
        context.present(&cached, &[], |input| {
            log::build(ViewInput { second: second.as_ref(), ..input }, self.construction, detail)
        })
    }
}
