//! `keller grade`.

use std::{
    io::{self, IsTerminal, Write},
    path::PathBuf,
    time::Duration,
};

use super::{
    arguments::{one_of, path, text},
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{
    engine::{budget::Budget, grammar::Form},
    report::grade::{GradingRules, Requirement},
    store::grading,
    views::grades,
};

/// Compare many answers with a reference, a row a file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller grade grammars/anbn.cfg grammars --format csv")]
pub(super) struct GradeCommand {
    /// The model that is right
    #[arg(value_parser = text, value_hint = clap::ValueHint::FilePath)]
    reference: String,
    /// Files, or folders to search
    #[arg(value_name = "PATH", required = true, value_parser = path())]
    paths: Vec<PathBuf>,
    /// A form that an answer must have to pass
    #[arg(long, value_name = "FORM", value_parser = one_of(all_requirements(), requirement_name))]
    require: Option<Requirement>,
    /// Compare all words up to this length [default: as far as a fixed effort reaches, at most 60]
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// The most time for one file; an answer that needs more does not pass
    #[arg(long, value_name = "MS", default_value = "2000")]
    time_limit: u32,
}

fn all_requirements() -> impl Iterator<Item = Requirement> {
    Form::ALL.into_iter().map(Requirement::Form).chain([Requirement::Deterministic])
}

fn requirement_name(requirement: Requirement) -> &'static str {
    match requirement {
        Requirement::Form(form) => form.id(),
        Requirement::Deterministic => "deterministic",
    }
}

impl GradeCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let reference = context.load(&self.reference)?;
        let files = context.attempt(&reference, grading::find_answers(&self.paths, &Budget::default()))?;
        if files.is_empty() {
            return Err(Failure::new("There are no files to grade in these folders."));
        }
        let rules = GradingRules {
            requirement: self.require,
            max_length: self.max_length,
            time: Duration::from_millis(self.time_limit.into()),
            accept: context.options.accept,
        };
        let is_watched = io::stderr().is_terminal();
        // The padding wipes out the previous text.
        let show = |text: &str| {
            if is_watched {
                let _ = write!(io::stderr().lock(), "\r{text:24}\r");
            }
        };
        let progress = |done: usize| show(&format!("graded {done}/{}", files.len()));
        let outcome = grading::grade_files(&files, &reference.recognizer, rules, &Budget::default(), &progress);
        show("");
        let marks = context.attempt(&reference, outcome)?;
        context.print(&grades::build(&marks))
    }
}
