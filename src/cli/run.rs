//! `keller run`.

use super::{
    arguments::{ModelAndWord, one_of},
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{
    engine::{model::Model, transform::kinds::PdaKind},
    report::write::Format,
    views::{branches, run, run_triples, sets_run},
};

/// Print a shortest accepting run, or else one that reads furthest; an NFA runs in sets of states
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller run grammars/anbn.pda aabb")]
pub(super) struct RunCommand {
    #[command(flatten)]
    given: ModelAndWord,
    /// The PDA to make of a grammar
    #[arg(long, value_name = "KIND", default_value = "top-down", value_parser = one_of(PdaKind::ALL, PdaKind::id))]
    pda: PdaKind,
    /// Print the tree of configurations down to this depth instead
    #[arg(long, value_name = "DEPTH")]
    branches: Option<usize>,
    /// Run in sets of states, in any format [default for an NFA as text, Markdown or LaTeX]
    #[arg(long, conflicts_with_all = ["pda", "branches"])]
    sets: bool,
    /// Follow a single path of an NFA
    #[arg(long, conflicts_with_all = ["sets", "branches"])]
    path: bool,
    /// Print the run beside the leftmost derivation in the triples of the PDA
    #[arg(long, conflicts_with_all = ["pda", "sets", "branches", "path"])]
    triples: bool,
}

impl RunCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let cached = context.load(&self.given.model.file)?;
        let word = context.word(&cached, &self.given.word);
        if let Some(depth) = self.branches {
            context.present(&cached, &word, |input| branches::build(input, self.pda, depth, &[]))
        } else if self.triples {
            context.present(&cached, &word, run_triples::build)
        } else if self.wants_sets(cached.model(), context.format) {
            context.present(&cached, &word, sets_run::build)
        } else {
            context.present(&cached, &word, |input| run::build(input, self.pda, &[]))
        }
    }

    /// The formats for other programs have a single path unless sets are asked for, since scripts rely on that.
    fn wants_sets(&self, model: &Model, format: Format) -> bool {
        let is_nfa = match model {
            Model::Fa(fa) => !fa.is_dfa(),
            Model::Regex(_) => true,
            Model::Grammar(_) | Model::Pda(_) | Model::Set(_) => false,
        };
        let is_for_people = matches!(format, Format::Text | Format::Markdown | Format::Latex | Format::LatexFragment);
        self.sets || is_nfa && is_for_people && !self.path && self.pda == PdaKind::TopDown
    }
}
