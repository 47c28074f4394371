//! The words of a `--words` file. They are read one at a time, since a file may hold millions.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::word::{MOST_SYMBOLS, WordReader};
use crate::engine::symbols::Word;

/// How the tables of `keller words` start in CSV, Markdown and aligned text, without their spaces.
const TABLE_HEADERS: [&str; 3] = ["length,word", "|length|word|", "lengthword"];

#[derive(Debug, thiserror::Error)]
pub(crate) enum ListError {
    #[error("This looks like JSON, but is not a list of words, each a list of terminals: {0}.")]
    Json(#[from] serde_json::Error),
    #[error("Entry {0} of the JSON list is not a list of terminals, such as [\"a\", \"b\"].")]
    Entry(usize),
    #[error("This is a table, not a word a line. keller words writes a list as text or as JSON.")]
    Table,
}

/// What `keller words --format json` writes.
#[derive(Deserialize)]
struct WordsJson<'a> {
    #[serde(borrow)]
    words: Vec<&'a RawValue>,
}

enum Entries<'a> {
    Lines(&'a str),
    Json(Vec<&'a RawValue>),
}

pub(crate) struct WordList<'a> {
    entries: Entries<'a>,
    reader: &'a WordReader,
    /// Whether the text is read as one word a line although it is also a valid JSON list of words.
    pub(crate) could_be_json: bool,
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.trim().is_empty())
}

/// `None` unless the entry is a list of strings.
fn symbols(entry: &RawValue) -> Option<Vec<String>> {
    let symbols: Vec<&RawValue> = serde_json::from_str(entry.get()).ok()?;
    symbols.iter().take(MOST_SYMBOLS).map(|symbol| serde_json::from_str(symbol.get()).ok()).collect()
}

fn json_entries(text: &str) -> Result<Vec<&RawValue>, ListError> {
    let entries = if text.trim_start().starts_with('{') {
        serde_json::from_str::<WordsJson<'_>>(text)?.words
    } else {
        serde_json::from_str(text)?
    };
    match entries.iter().position(|entry| symbols(entry).is_none()) {
        Some(index) => Err(ListError::Entry(index + 1)),
        None => Ok(entries),
    }
}

impl<'a> WordList<'a> {
    /// JSON is tried only where the lines are not words over the model's own terminals, or where the file's name says so.
    pub(crate) fn new(text: &'a str, is_named_json: bool, reader: &'a WordReader) -> Result<Self, ListError> {
        let is_own = |line: &str| reader.read(line).iter().all(|symbol| reader.knows(symbol));
        let squeezed = |text: &str| text.chars().filter(|c| !c.is_whitespace()).take(20).collect::<String>();
        if let Some(first) = lines(text).next()
            && TABLE_HEADERS.contains(&squeezed(first).as_str())
            && !is_own(first)
        {
            return Err(ListError::Table);
        }
        let as_lines = Self { entries: Entries::Lines(text), reader, could_be_json: false };
        match json_entries(text) {
            Ok(entries) => {
                let is_only_brackets = reader.knows("[") && !text.contains(['"', ',']);
                if !is_named_json && (is_only_brackets || lines(text).all(is_own)) {
                    return Ok(Self { could_be_json: true, ..as_lines });
                }
                Ok(Self { entries: Entries::Json(entries), reader, could_be_json: false })
            }
            Err(error) => {
                let looks_like_json =
                    ["[[\"", "[\"", "[[],", "{\""].iter().any(|start| squeezed(text).starts_with(start));
                if looks_like_json && text.contains('"') && !reader.knows("\"") { Err(error) } else { Ok(as_lines) }
            }
        }
    }

    pub(crate) fn words(&self) -> Box<dyn Iterator<Item = Word> + '_> {
        match &self.entries {
            Entries::Lines(text) => Box::new(lines(text).map(|line| self.reader.read(line))),
            Entries::Json(entries) => Box::new(entries.iter().map(|entry| {
                let symbols = symbols(entry).expect("each entry has been read once already");
                symbols.iter().map(|symbol| self.reader.symbol(symbol)).collect()
            })),
        }
    }
}
