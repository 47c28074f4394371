//! Arguments that several commands take, and words that look like flags.

use std::{
    convert::Infallible,
    ffi::OsString,
    path::{Path, PathBuf},
    time::Duration,
};

use clap::{
    CommandFactory,
    builder::{PathBufValueParser, PossibleValue, PossibleValuesParser, TypedValueParser},
};

use crate::{engine::decide::reach::Reach, report::write::Format, store::file};

/// No argument can contain it, so it can mark one.
pub(super) const NOT_A_FLAG: char = '\0';

/// A word may start with `-f` or `-o` too, so a value that is attached to one of them has to look the part.
fn is_option(argument: &str) -> bool {
    if let Some(name) = argument.strip_prefix("--") {
        return name.is_empty() || name.chars().take(2).filter(char::is_ascii_lowercase).count() == 2;
    }
    if let Some(value) = argument.strip_prefix("-f") {
        return value.is_empty() || Format::ALL.iter().any(|format| format.id() == value.trim_start_matches('='));
    }
    if let Some(value) = argument.strip_prefix("-o") {
        let is_path = value.starts_with(['=', '/']) || Path::new(value).extension().is_some_and(|own| !own.is_empty());
        return value.is_empty() || is_path && !file::exists(Path::new(argument));
    }
    matches!(argument, "-" | "-h" | "-V")
}

/// Marks arguments such as `-a+a` as words, and moves the options that stand before a command behind it.
pub(super) fn prepare<C: CommandFactory>(mut arguments: Vec<OsString>) -> Vec<OsString> {
    for argument in arguments.iter_mut().skip(1) {
        if let Some(text) = argument.to_str().filter(|text| text.starts_with('-') && !is_option(text)) {
            *argument = format!("{NOT_A_FLAG}{text}").into();
        }
    }
    let (command, mut at) = (C::command(), 1);
    while let Some(flag) = arguments
        .get(at)
        .and_then(|argument| argument.to_str())
        .filter(|text| text.len() > 1 && text.starts_with('-') && *text != "--")
    {
        let is_it = |known: &&clap::Arg| {
            known.get_long() == flag.strip_prefix("--") && flag.starts_with("--")
                || known.get_short().is_some_and(|short| flag == format!("-{short}"))
        };
        at +=
            1 + usize::from(command.get_arguments().find(is_it).is_some_and(|known| known.get_action().takes_values()));
    }
    if arguments.get(at).is_some_and(|name| command.find_subcommand(name).is_some()) {
        arguments[1..=at].rotate_right(1);
    }
    arguments
}

/// The parser for words and file names.
pub(super) fn text(argument: &str) -> Result<String, Infallible> {
    Ok(argument.trim_start_matches(NOT_A_FLAG).to_owned())
}

/// The parser for paths, which need not be UTF-8.
pub(super) fn path() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new()
        .map(|path| path.to_str().and_then(|text| text.strip_prefix(NOT_A_FLAG)).map(PathBuf::from).unwrap_or(path))
}

/// The parser for one of several values, each with its name and perhaps a line of help.
pub(super) fn one_of<T: Copy + Send + Sync + 'static>(
    values: impl IntoIterator<Item = (T, &'static str, &'static str)>,
) -> impl TypedValueParser<Value = T> {
    let values: Vec<_> = values.into_iter().collect();
    let names =
        values.iter().map(
            |&(_, name, help)| {
                if help.is_empty() { PossibleValue::new(name) } else { PossibleValue::new(name).help(help) }
            },
        );
    PossibleValuesParser::new(names)
        .try_map(move |name| values.iter().find(|value| value.1 == name).map(|value| value.0).ok_or("no such value"))
}

#[derive(clap::Args)]
pub(super) struct ModelFile {
    /// A grammar, PDA, finite automaton, expression, yacc or JFLAP file; - for standard input
    #[arg(value_name = "FILE", value_parser = text, value_hint = clap::ValueHint::FilePath)]
    pub(super) file: String,
}

#[derive(clap::Args)]
pub(super) struct ModelAndWord {
    #[command(flatten)]
    pub(super) model: ModelFile,
    /// Such as aabb or 'id + id'; '' or ε for the empty word
    #[arg(value_parser = text)]
    pub(super) word: String,
}

#[derive(clap::Args)]
pub(super) struct Bound {
    /// Search all words up to this length [default: as far as about a second allows]
    #[arg(long, value_name = "N")]
    max_length: Option<usize>,
}

impl Bound {
    pub(super) fn reach(&self) -> Reach {
        self.max_length.map_or(Reach::Time(Duration::from_millis(900)), Reach::Length)
    }
}
