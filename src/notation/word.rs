//! Splits a typed word into a model's terminals.

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::{lexer::is_epsilon_word, names, prefixes::Prefixes};
use crate::engine::{
    budget::Limits,
    symbols::{Name, Word},
};

/// A word is read up to one symbol past the limit. That is enough to have it refused, and takes little memory.
pub(super) const MOST_SYMBOLS: usize = Limits::STANDARD.word + 1;

/// Splits typed words into the terminals of one model.
#[derive(Debug)]
pub(crate) struct WordReader {
    terminals: Prefixes,
    /// For each ASCII character, the terminal that consists of that character alone, if there is one.
    letters: [Option<Name>; 128],
    /// Whether each terminal is one character, so that words can be written without spaces.
    glued: bool,
}

impl WordReader {
    pub(crate) fn new(alphabet: &[Name]) -> Self {
        let mut letters = [const { None }; 128];
        for name in alphabet {
            if let [byte] = *name.as_bytes() {
                letters[usize::from(byte)] = Some(name.clone());
            }
        }
        let glued = alphabet.iter().all(|name| name.graphemes(true).take(2).count() == 1);
        Self { terminals: Prefixes::new(alphabet), letters, glued }
    }

    /// The terminals that start at an offset, longest first.
    ///
    /// To look for a very long terminal everywhere in a very long text would take quadratic time. Where the product of
    /// their lengths passes a limit, it is found only at the start of the text, or as a whole run after a space.
    fn terminals_at<'a>(&'a self, text: &str, at: usize) -> impl Iterator<Item = &'a Name> + use<'a> {
        const MOST_COMPARED_BYTES: usize = 256 << 20;
        const LEAST_REACH: usize = 256;
        let everywhere = (MOST_COMPARED_BYTES / text.len().max(1)).max(LEAST_REACH);
        let rest = &text[at..];
        let reach = match text[..at].chars().next_back() {
            None => rest.len(),
            Some(before) if before.is_whitespace() => rest.find(char::is_whitespace).unwrap_or(rest.len()),
            Some(_) => 0,
        };
        self.terminals.at_start_of(&rest[..rest.floor_char_boundary(reach.max(everywhere))])
    }

    pub(super) fn is_glued(&self) -> bool {
        self.glued
    }

    pub(crate) fn knows(&self, symbol: &str) -> bool {
        if let [byte] = *symbol.as_bytes() {
            return self.letters[usize::from(byte)].is_some();
        }
        self.terminals.at_start_of(symbol).next().is_some_and(|name| name.len() == symbol.len())
    }

    /// The symbols of a typed word.
    ///
    /// An accent may be typed with its letter or after it, whichever way the terminals have it.
    pub(crate) fn read(&self, text: &str) -> Word {
        let word = self.split(text);
        let is_known = |word: &Word| word.iter().all(|symbol| self.knows(symbol));
        if text.is_ascii() || is_known(&word) {
            return word;
        }
        let respelled = [text.nfc().collect::<String>(), text.nfd().collect()];
        respelled.iter().map(|text| self.split(text)).find(is_known).unwrap_or(word)
    }

    /// A symbol that is given whole, as the terminals spell it.
    pub(super) fn symbol(&self, given: &str) -> Name {
        if self.knows(given) { given.into() } else { names::composed(given).into() }
    }

    /// Prefers longer terminals, as long as the rest can still be split. Text that is no terminal becomes a symbol
    /// too, so that the word is rejected because of it.
    fn split(&self, text: &str) -> Word {
        if self.glued
            && text.len() > 16
            && let Some(word) = self.read_plain(text)
        {
            return word;
        }
        let trimmed = text.trim();
        let spells_empty_word = is_epsilon_word(trimmed) || matches!(trimmed, "\"\"" | "''");
        if spells_empty_word && !self.splittable(trimmed)[0] {
            return Word::new();
        }
        let splittable = self.splittable(text);
        let mut word = Word::new();
        let mut at = 0;
        while word.len() < MOST_SYMBOLS
            && let Some(letter) = text[at..].graphemes(true).next()
        {
            let known = self.terminals_at(text, at).find(|name| splittable[at + name.len()]);
            let symbol: Name = match known {
                Some(name) => name.clone(),
                None if letter.trim().is_empty() && !self.knows(letter) => {
                    at += letter.len();
                    continue;
                }
                None if self.glued || letter.trim().is_empty() => letter.into(),
                None => self.best_effort(text, at, letter),
            };
            at += symbol.len();
            word.push(symbol);
        }
        word
    }

    /// The short way for a long word whose every byte is a terminal.
    fn read_plain(&self, text: &str) -> Option<Word> {
        text.bytes().take(MOST_SYMBOLS).map(|byte| self.letters.get(usize::from(byte))?.clone()).collect()
    }

    /// The next symbol of text that cannot be split: a whole unknown word rather than its known beginning.
    fn best_effort(&self, text: &str, at: usize, letter: &str) -> Name {
        let rest = &text[at..];
        let run = &rest[..rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len())];
        match self.terminals_at(text, at).next() {
            Some(name) if name.len() >= run.len() => name.clone(),
            _ if run.is_empty() => letter.into(),
            _ => run.into(),
        }
    }

    /// For each offset, whether the text from there to the next space that ends a symbol consists of terminals.
    fn splittable(&self, text: &str) -> Vec<bool> {
        let mut splittable = vec![false; text.len() + 1];
        splittable[text.len()] = true;
        // Where spaces part the symbols, an unknown `flights` is not `flight` and `s`.
        let keeps_runs = !self.glued && text.trim().contains(char::is_whitespace);
        for (at, c) in text.char_indices().rev() {
            let is_inside_run = keeps_runs && c.is_alphanumeric() && text[..at].ends_with(char::is_alphanumeric);
            splittable[at] = c.is_whitespace()
                || !is_inside_run && self.terminals_at(text, at).any(|name| splittable[at + name.len()]);
        }
        splittable
    }

    /// The word as it would be typed.
    pub(crate) fn write(&self, word: &[Name]) -> String {
        word.join(if self.glued { "" } else { " " })
    }
}
