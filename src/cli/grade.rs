//! `keller grade`.

use std::{
    io::{self, IsTerminal, Write},
    path::{Path, PathBuf},
    time::Duration,
};

use super::{
    arguments::{one_of, path, text},
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{
    engine::{budget::Budget, recognizer::Recognizer},
    report::{grade::GradingRules, requirement::Requirement, write::Format},
    store::grading::{self, GradingError, GradingJob, GradingScope, Progress},
    views::grades::{files, sheet::PrintedMarks},
};

/// Grade answers: by a sheet, with a row for each student, or against one model, with a row for each file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller grade grammars/anbn.cfg grammars --format csv\n\n\
    A sheet is a file such as this, with a [[task]] for each task:\n  version = 1\n  [[task]]\n  name = \"1a\"\n  \
    file = \"q1*\"\n  reference = \"{ a^n b^m | n > m }\"\n  require = [\"grammar\", \"unambiguous\"]\n  points = 3")]
pub(super) struct GradeCommand {
    /// A sheet, or the model that is right
    #[arg(value_name = "SHEET|REFERENCE", value_parser = text, value_hint = clap::ValueHint::FilePath)]
    reference: String,
    /// Files, folders or zip archives, such as a download from Moodle or Canvas
    #[arg(value_name = "PATH", required = true, value_parser = path())]
    paths: Vec<PathBuf>,
    /// What an answer must also be to pass; give several with commas
    #[arg(long, value_name = "FORM", value_delimiter = ',', value_parser = one_of(Requirement::all(), Requirement::id))]
    require: Vec<Requirement>,
    /// Compare all words up to this length [default: as far as a fixed effort reaches, at most 60]
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
    /// The most time for one file; an answer that needs more does not pass
    #[arg(long, value_name = "MS", default_value = "2000")]
    time_limit: u32,
}

impl GradeCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let text = context.text(&self.reference)?;
        let rules = GradingRules {
            requirements: self.require,
            max_length: self.max_length,
            time: Duration::from_millis(self.time_limit.into()),
            accept: context.options.accept,
        };
        let show = |Progress { done, total }: Progress| show_on_terminal(&format!("graded {done}/{total}"));
        let scope = if context.format == Format::Gradescope { GradingScope::Submission } else { GradingScope::Class };
        let job = GradingJob { paths: &self.paths, scope, rules: &rules, budget: &Budget::default(), show: &show };
        if grading::is_sheet(&self.reference, &text) {
            let marks = finished(job.by_sheet(Path::new(&self.reference), &text, &context.course))?;
            context.print(&PrintedMarks { marks: &marks, look: context.look })
        } else {
            let reference = Recognizer::new(context.read_text(&self.reference, &text, &context.loader())?.model);
            context.print(&files::build(&finished(job.against(&reference))?))
        }
    }
}

/// The padding wipes out the previous text.
fn show_on_terminal(text: &str) {
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr().lock(), "\r{text:24}\r");
    }
}

/// Wipes out the progress, whether there are marks or an error.
fn finished<T>(result: Result<T, GradingError>) -> Result<T, Failure> {
    show_on_terminal("");
    result.map_err(|error| error.message().into())
}
