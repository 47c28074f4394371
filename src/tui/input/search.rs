//! How well a typed query names a command.

use super::{catalogue, commands::Command};

/// From this length on a word may have one slip, and from twice that length two.
const LENGTH_FOR_SLIP: usize = 4;

/// The best kind of match comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Closeness {
    Id,
    /// One of the words that courses use for the command.
    OtherWord,
    StartOfId,
    WholeWord,
    StartOfWord,
    WithinWord,
    /// A word with a letter too many, too few, wrong or swapped.
    Misspelt,
    /// The letters come in this order in the id, as `rlr` does in `remove-left-recursion`.
    Scattered,
}

/// In lower case, with the names of ε in its place, and with `LL(1)` as `ll1`.
fn words(text: &str) -> Vec<String> {
    let plain = text.to_lowercase().replace('ε', "epsilon lambda ").replace(['(', ')'], "");
    plain.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(String::from).collect()
}

fn is_scattered_in(typed: &str, id: &str) -> bool {
    let mut rest = id.chars();
    id.chars().next() == typed.chars().next() && typed.chars().all(|wanted| rest.any(|c| c == wanted))
}

fn closeness_of_word(typed: &str, command: &Command, other: &[String], all: &[String]) -> Option<Closeness> {
    let slips = (typed.chars().count() / LENGTH_FOR_SLIP).min(2);
    let is_misspelt =
        |word: &String| word.len().abs_diff(typed.len()) <= slips && strsim::osa_distance(typed, word) <= slips;
    if other.iter().any(|word| word == typed) {
        Some(Closeness::OtherWord)
    } else if command.id.starts_with(typed) {
        Some(Closeness::StartOfId)
    } else if all.iter().any(|word| word == typed) {
        Some(Closeness::WholeWord)
    } else if all.iter().any(|word| word.starts_with(typed)) {
        Some(Closeness::StartOfWord)
    } else if all.iter().any(|word| word.contains(typed)) {
        Some(Closeness::WithinWord)
    } else if all.iter().any(is_misspelt) {
        Some(Closeness::Misspelt)
    } else {
        is_scattered_in(typed, &command.id).then_some(Closeness::Scattered)
    }
}

/// A query that has been cut into its words.
pub(crate) struct CommandQuery {
    words: Vec<String>,
}

impl CommandQuery {
    /// No command has so many words or such long ones, so the rest of a pasted text is not looked at.
    const MOST_CHARACTERS: usize = 80;

    pub(crate) fn new(typed: &str) -> Self {
        Self { words: words(&typed.chars().take(Self::MOST_CHARACTERS).collect::<String>()) }
    }

    /// Every word has to match, and the one that matches least decides.
    pub(crate) fn closeness(&self, command: &Command) -> Option<Closeness> {
        if self.words.join("-") == command.id {
            return Some(Closeness::Id);
        }
        let other = words(catalogue::other_words(&command.id));
        let all = [words(&command.id), words(&command.label), other.clone()].concat();
        let each: Option<Vec<Closeness>> =
            self.words.iter().map(|typed| closeness_of_word(typed, command, &other, &all)).collect();
        each?.into_iter().max()
    }
}
