//! The command line: one module a command.

mod ambiguity;
mod arguments;
mod check;
mod completions;
mod context;
mod convert;
mod cyk;
mod diagram;
mod dyck;
mod equiv;
mod exercise;
mod explore;
mod game;
mod grade;
mod info;
mod library;
mod lint;
mod manual;
mod output;
mod parse;
mod preparing;
mod pump;
mod run;
mod show;
mod status;
mod table;
mod tree;
mod words;

use std::{ffi::OsString, process::ExitCode};

use clap::{CommandFactory, Parser, Subcommand};

use self::{
    context::{CommonOptions, Context},
    output::NoticeKind,
    status::{CommandAnswer, Failure},
};

#[derive(Parser)]
#[command(name = "keller", version, args_conflicts_with_subcommands = true, max_term_width = 100)]
#[command(about = "Explore context-free grammars, CYK tables and pushdown automata")]
#[command(
    after_help = "Without a command, keller opens the explorer. The commands print and exit.\n\nExamples:\n  keller                      open the explorer on an example\n  keller my.cfg aabb          open it on a grammar and a word\n  keller check my.cfg aabb    print a verdict\n\nFILE may be - for standard input, or example:NAME for a built-in example.\nExit status: 0 done or yes, 1 no, 2 error or refusal."
)]
struct Cli {
    #[command(subcommand)]
    command: Option<AnyCommand>,
    #[command(flatten)]
    explore: explore::ExploreCommand,
    #[command(flatten)]
    options: CommonOptions,
}

/// Declares `AnyCommand` with a variant for each command, and a `run` that calls the `run` of that command.
macro_rules! commands {
    ($($name:ident $arguments:ty),* $(,)?) => {
        #[derive(Subcommand)]
        enum AnyCommand { $($name($arguments)),* }

        impl AnyCommand {
            fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
                match self { $(Self::$name(command) => command.run(context)),* }
            }
        }
    };
}

commands! {
    Show show::ShowCommand,
    Lint lint::LintCommand,
    Check check::CheckCommand,
    Convert convert::ConvertCommand,
    Diagram diagram::DiagramCommand,
    Table table::TableCommand,
    Cyk cyk::CykCommand,
    Run run::RunCommand,
    Tree tree::TreeCommand,
    Info info::InfoCommand,
    Words words::WordsCommand,
    Pump pump::PumpCommand,
    Dyck dyck::DyckCommand,
    Parse parse::ParseCommand,
    Equiv equiv::EquivCommand,
    Ambiguity ambiguity::AmbiguityCommand,
    Grade grade::GradeCommand,
    Exercise exercise::ExerciseCommand,
    Game game::GameCommand,
    Present explore::PresentCommand,
    Examples library::ExamplesCommand,
    Courses library::CoursesCommand,
    Theory library::TheoryCommand,
    Completions completions::CompletionsCommand,
    Man manual::ManualCommand,
}

const STATUS_NO: u8 = 1;
const STATUS_ERROR: u8 = 2;

impl AnyCommand {
    /// These commands print only what is built in, so a faulty configuration need not stop them.
    fn works_without_config(&self) -> bool {
        matches!(self, Self::Completions(_) | Self::Man(_) | Self::Courses(_) | Self::Examples(_) | Self::Theory(_))
    }
}

impl Cli {
    fn run(self) -> Result<CommandAnswer, Failure> {
        let needs_config = !self.command.as_ref().is_some_and(AnyCommand::works_without_config);
        let context = Context::new(self.options, needs_config, Self::command)?;
        match self.command {
            Some(command) => command.run(&context),
            None => self.explore.run(&context),
        }
    }
}

/// Runs keller with these arguments, of which the first is the program's name.
///
/// The status is 0 for done or yes, 1 for no, and 2 for an error or a refusal, which is explained on standard error.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let arguments = preparing::prepare::<Cli>(arguments.into_iter().collect());
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(error) => {
            output::usage(&error);
            // clap hands back the help and the version as errors too, but meant for standard output.
            return if error.use_stderr() { ExitCode::from(STATUS_ERROR) } else { ExitCode::SUCCESS };
        }
    };
    let ascii = cli.options.ascii;
    match cli.run() {
        Ok(CommandAnswer::Done | CommandAnswer::Yes) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(CommandAnswer::No) => ExitCode::from(STATUS_NO),
        Err(Failure::Message(message)) => {
            output::tell(NoticeKind::Error, message, ascii);
            ExitCode::from(STATUS_ERROR)
        }
    }
}
