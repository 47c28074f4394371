//! Prepares the arguments for clap, which would take a word such as `-a+a` for flags, and wants a command before its
//! options.

use std::{ffi::OsString, path::Path};

use clap::{Arg, Command, CommandFactory};

use crate::{report::write::Format, store::file};

/// Stands before an argument that only looks like a flag. No real argument can contain this character.
pub(super) const NOT_A_FLAG: char = '\0';

/// Marks arguments such as `-a+a` as words, and moves the options that stand before a command behind it.
pub(super) fn prepare<C: CommandFactory>(mut arguments: Vec<OsString>) -> Vec<OsString> {
    for argument in arguments.iter_mut().skip(1) {
        if let Some(text) = argument.to_str().filter(|text| text.starts_with('-') && !is_option(text)) {
            *argument = format!("{NOT_A_FLAG}{text}").into();
        }
    }
    let keller = C::command();
    let at = after_leading_options(&arguments, &keller);
    if arguments.get(at).is_some_and(|name| keller.find_subcommand(name).is_some()) {
        arguments[1..=at].rotate_right(1);
    }
    arguments
}

/// Tells an option from a word or a file name that starts with `-`. A word may start with `-f` or `-o` too, so a value
/// that is attached to one of these counts only if it names a format or looks like a path.
fn is_option(argument: &str) -> bool {
    if let Some(name) = argument.strip_prefix("--") {
        let starts_with_two_letters = name.chars().take(2).filter(char::is_ascii_lowercase).count() == 2;
        return name.is_empty() || starts_with_two_letters;
    }
    if let Some(value) = argument.strip_prefix("-f") {
        return value.is_empty() || Format::for_commands().any(|format| format.id() == value.trim_start_matches('='));
    }
    if let Some(value) = argument.strip_prefix("-o") {
        let is_path = value.starts_with(['=', '/']) || Path::new(value).extension().is_some_and(|own| !own.is_empty());
        return value.is_empty() || (is_path && !file::exists(Path::new(argument)));
    }
    matches!(argument, "-" | "-h" | "-V")
}

/// The index of the first argument that is neither the program's name, nor an option, nor an option's value.
fn after_leading_options(arguments: &[OsString], keller: &Command) -> usize {
    let mut at = 1;
    while let Some(flag) = arguments.get(at).and_then(|argument| argument.to_str())
        && flag.starts_with('-')
        && !matches!(flag, "-" | "--")
    {
        let option = keller.get_arguments().find(|option| is_called(option, flag));
        let takes_value = option.is_some_and(|option| option.get_action().takes_values());
        at += if takes_value { 2 } else { 1 };
    }
    at
}

fn is_called(option: &Arg, flag: &str) -> bool {
    let is_long_name = flag.strip_prefix("--").is_some_and(|name| option.get_long() == Some(name));
    is_long_name || option.get_short().is_some_and(|short| flag == format!("-{short}"))
}
