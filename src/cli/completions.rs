//! `keller completions`: the scripts of clap_complete, with what they lack for zsh and fish.

use std::{collections::BTreeSet, fmt::Write};

use clap::{
    Arg, Command,
    builder::{PossibleValuesParser, Resettable},
};
use clap_complete::Shell;

use super::{
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{
    store::{course, examples::EXAMPLES},
    views::topic::Topic,
};

/// Print the completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller completions bash > keller.bash")]
pub(super) struct CompletionsCommand {
    shell: Shell,
}

impl CompletionsCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let keller = with_suggestions((context.definition)());
        context.print_verbatim(&match self.shell {
            Shell::Zsh => zsh(&keller),
            Shell::Fish => fish(&keller),
            shell => generated(shell, keller),
        })
    }
}

fn generated(shell: Shell, mut keller: Command) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut keller, "keller", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

/// Gives some arguments a list of values to suggest. Their definitions have none, as these arguments take other values
/// too, or the list would fill the help.
fn with_suggestions(keller: Command) -> Command {
    let views: Vec<&str> = Topic::all().map(Topic::id).collect();
    let examples = PossibleValuesParser::new(EXAMPLES.iter().map(|example| example.name));
    keller
        .mut_arg("view", |view| view.value_parser(PossibleValuesParser::new(views)))
        .mut_arg("course", |name| name.value_parser(course::BUILT_IN.map(|known| known.name)))
        .mut_subcommand("examples", |command| command.mut_arg("name", |name| name.value_parser(examples)))
}

/// The generated script would look for the command behind the explorer's FILE and WORD. So it is made without those
/// two, and offers files beside the commands.
fn zsh(keller: &Command) -> String {
    let options = keller.get_arguments().filter(|argument| !argument.is_positional());
    let without_file = Command::new("keller")
        .version(env!("CARGO_PKG_VERSION"))
        .args(options.map(|option| option.clone().conflicts_with(Resettable::Reset)))
        .subcommands(keller.get_subcommands().cloned());
    // With two colons, a list of words or paths would end the completion of options.
    let script = generated(Shell::Zsh, without_file).replace("\n'*::", "\n'*:");
    script.replacen("\":: :_keller_commands\"", "':: :{_keller_commands; _files}'", 1)
}

/// The generated script gives up where an option before the command still lacks its value. That value is just what the
/// user wants completed, so the script is made to go on.
fn fish(keller: &Command) -> String {
    generated(Shell::Fish, keller.clone()).replacen("or return\n", "or return 0\n", 1) + &fish_first_arguments(keller)
}

/// The generated script offers files for every positional argument. These lines offer the fixed set of values
/// instead, which only a command's first argument can have.
fn fish_first_arguments(keller: &Command) -> String {
    let arguments = keller.get_arguments().chain(keller.get_subcommands().flat_map(Command::get_arguments));
    let specs: BTreeSet<String> = arguments.filter_map(fish_option_spec).collect();
    let mut script = format!(
        r#"
function __fish_keller_needs_first_argument
    set -l words (commandline -opc)
    argparse --ignore-unknown {} -- $words[2..-1] 2>/dev/null
    and test (count (string match -v -- '-*' $argv)) -eq 1
end

"#,
        specs.into_iter().collect::<Vec<_>>().join(" ")
    );
    for command in keller.get_subcommands() {
        let condition =
            format!("__fish_keller_using_subcommand {}; and __fish_keller_needs_first_argument", command.get_name());
        for value in command.get_positionals().take(1).flat_map(Arg::get_possible_values) {
            let help = value.get_help().map(ToString::to_string).unwrap_or_default().replace('\'', "\\'");
            let _ = writeln!(script, "complete -c keller -n \"{condition}\" -f -a {} -d '{help}'", value.get_name());
        }
    }
    script
}

/// Tells fish's `argparse` of an option that takes a value, so that the value is not counted as an argument.
fn fish_option_spec(argument: &Arg) -> Option<String> {
    let long = argument.get_long().filter(|_| argument.get_action().takes_values())?;
    match argument.get_short() {
        Some(short) => Some(format!("{short}/{long}=")),
        None => Some(format!("{long}=")),
    }
}
