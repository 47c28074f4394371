//! The words that a model's text is tested with: the lines `# accept: ε, ab` and `# reject: ba`.
//!
//! Every front end takes such a line for a comment, so the tests are found apart from the model.

use std::iter;

use indexmap::IndexMap;
use unicode_segmentation::UnicodeSegmentation;

use super::{automaton::header, diagnostic::Span, lexer::is_epsilon_word, word::WordReader};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::{Name, Word},
};

/// A line of tests that has grown past this many characters gets no further word.
const LONGEST_LINE: usize = 72;
/// What a test counts against [`Limit::Output`] besides its symbols.
const SIZE_OF_TEST: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expectation {
    Accept,
    Reject,
}

impl Expectation {
    /// The expectation that this verdict meets.
    pub(crate) fn met_by(accepted: bool) -> Self {
        if accepted { Self::Accept } else { Self::Reject }
    }

    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Accept => Self::Reject,
            Self::Reject => Self::Accept,
        }
    }

    /// The word before the colon.
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Accept => "accept",
            Self::Reject => "reject",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TestWord {
    pub(crate) word: Word,
    pub(crate) expected: Expectation,
    /// The line of the text, from 0.
    pub(crate) row: usize,
    /// Where the word stands in the text.
    pub(crate) span: Span,
}

/// A test that is not in the text yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PlannedTest {
    pub(crate) word: Word,
    pub(crate) expected: Expectation,
}

/// A line with tests.
struct TestLine {
    expected: Expectation,
    row: usize,
    /// The whole line, without its line break.
    span: Span,
    /// The part after the colon, without a comment at its end.
    list: Span,
}

/// The entries of a list of words, with their quotes if they have any. Spans count from the start of `list`.
fn entries<'a>(list: &'a str, reader: &WordReader) -> impl Iterator<Item = Span> + use<'a> {
    let may_part_at_spaces = reader.is_glued() && !reader.knows(" ");
    between_commas(list, reader).flat_map(move |span| {
        let piece = &list[span.clone()];
        let parts_at_spaces = may_part_at_spaces && has_several_words(piece);
        let mut next = span.start;
        piece.split_inclusive(move |c: char| parts_at_spaces && c.is_whitespace()).filter_map(move |part| {
            let start = next;
            next += part.len();
            (!part.trim_end().is_empty()).then(|| start..start + part.trim_end().len())
        })
    })
}

/// Over terminals of one letter, `ab aabb` is two words. `a a b b` is one, and so is `a + a*a`.
fn has_several_words(piece: &str) -> bool {
    let is_word = |run: &str| run.graphemes(true).nth(1).is_some() || is_epsilon_word(run);
    piece.chars().all(|c| c.is_alphanumeric() || c.is_whitespace()) && piece.split_whitespace().any(is_word)
}

/// Where the comma is a terminal, it parts two words only if it has a space after it and none before it.
fn between_commas<'a>(list: &'a str, reader: &WordReader) -> impl Iterator<Item = Span> + use<'a> {
    let is_terminal = reader.knows(",");
    let is_separator = move |at: usize| {
        !is_terminal || !list[..at].ends_with(char::is_whitespace) && list[at + 1..].starts_with(char::is_whitespace)
    };
    let mut next = 0;
    iter::from_fn(move || {
        let rest = list[next..].trim_start_matches(|c: char| c.is_whitespace() || c == ',' && !is_terminal);
        if rest.is_empty() {
            return None;
        }
        let start = list.len() - rest.len();
        let searched_from = start + quoted_length(rest).unwrap_or(0);
        let mut commas = list[searched_from..].match_indices(',').map(|(at, _)| searched_from + at);
        let end = commas.find(|&at| at > start && is_separator(at)).unwrap_or(list.len());
        next = list.len().min(end + 1);
        Some(start..start + list[start..end].trim_end().len())
    })
}

/// The length of the quoted entry that a text starts with, if it does.
fn quoted_length(text: &str) -> Option<usize> {
    let quote = text.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let end = 1 + text[1..].find(quote)? + 1;
    let after = text[end..].trim_start();
    (after.is_empty() || after.starts_with(',')).then_some(end)
}

/// Quotes belong to the word only if they are terminals.
fn word_of(entry: &str, reader: &WordReader) -> Word {
    let is_quoted = quoted_length(entry) == Some(entry.len()) && !reader.knows(&entry[..1]);
    reader.read(if is_quoted { &entry[1..entry.len() - 1] } else { entry })
}

fn is_over_alphabet(word: &[Name], reader: &WordReader) -> bool {
    word.iter().all(|symbol| reader.knows(symbol))
}

/// `line` starts at the offset `start` of the text.
fn test_line(line: &str, row: usize, start: usize, reader: &WordReader) -> Option<TestLine> {
    let comment = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}').strip_prefix('#')?;
    let (keyword, rest) = comment.split_once(':')?;
    let keyword = keyword.trim().to_lowercase();
    let expected =
        [Expectation::Accept, Expectation::Reject].into_iter().find(|one| keyword.starts_with(one.keyword()))?;
    let list = if reader.knows("/") { rest } else { rest.split("//").next().unwrap_or(rest) };
    let is_words = || entries(list, reader).all(|entry| is_over_alphabet(&word_of(&list[entry], reader), reader));
    let has_tests = match &keyword[expected.keyword().len()..] {
        // `# accept: empty stack` is the header of a PDA that has been commented out.
        "" => header::named_mode(list).is_none() || is_words(),
        // `# Accepts: all words that end in b` is a description.
        "s" | "ed" => is_words(),
        _ => false,
    };
    let list_start = start + line.len() - rest.len();
    let list = list_start..list_start + list.trim_end().len();
    has_tests.then_some(TestLine { expected, row, span: start..start + line.len(), list })
}

fn test_lines<'a>(text: &'a str, reader: &'a WordReader) -> impl Iterator<Item = TestLine> {
    let mut next = 0;
    text.split_inclusive('\n').enumerate().filter_map(move |(row, line)| {
        let start = next;
        next += line.len();
        test_line(line.trim_end_matches(['\r', '\n']), row, start, reader)
    })
}

impl TestLine {
    /// Where each of the line's words stands in the text.
    fn entries<'a>(&self, text: &'a str, reader: &WordReader) -> impl Iterator<Item = Span> + use<'a> {
        let start = self.list.start;
        entries(&text[self.list.clone()], reader).map(move |entry| start + entry.start..start + entry.end)
    }
}

pub(crate) fn are_in(text: &str, reader: &WordReader) -> bool {
    test_lines(text, reader).any(|line| line.entries(text, reader).next().is_some())
}

/// All tests of a text, in their order.
pub(crate) fn read(text: &str, reader: &WordReader, budget: &Budget) -> Outcome<Vec<TestWord>> {
    let mut tests = Vec::new();
    let mut size = 0;
    for line in test_lines(text, reader) {
        for span in line.entries(text, reader) {
            let word = word_of(&text[span.clone()], reader);
            size += SIZE_OF_TEST + word.len();
            budget.allow(Limit::Output, size)?;
            budget.pass(span.len())?;
            tests.push(TestWord { word, expected: line.expected, row: line.row, span });
        }
    }
    Ok(tests)
}

/// Only the lines of a text that hold tests, each with its line break.
pub(crate) fn lines_in(text: &str, reader: &WordReader) -> String {
    test_lines(text, reader).map(|line| format!("{}\n", &text[line.span])).collect()
}

/// The words of a typed text if that is a list, such as `ε, ab, ba` or `ab aabb`. It has at most `most` of them.
pub(crate) fn typed_list(typed: &str, reader: &WordReader, most: usize) -> Option<Vec<Word>> {
    if reader.knows(",") && is_over_alphabet(&reader.read(typed), reader) {
        return None;
    }
    let pieces: Vec<&str> = entries(typed, reader).take(most + 1).map(|entry| &typed[entry]).collect();
    (2..=most).contains(&pieces.len()).then(|| pieces.into_iter().map(|piece| word_of(piece, reader)).collect())
}

/// An entry that reads back as this word, wherever it stands in a list.
fn spelling(word: &[Name], reader: &WordReader, epsilon: &str) -> Option<String> {
    let plain = if word.is_empty() { epsilon.to_owned() } else { reader.write(word) };
    let quoted = if word.is_empty() { "\"\"".to_owned() } else { format!("\"{plain}\"") };
    [plain, quoted].into_iter().find(|entry| {
        let line = format!("# accept: {entry}, {entry}");
        let tests = read(&line, reader, &Budget::default()).unwrap_or_default();
        tests.len() == 2 && tests.iter().all(|test| test.word == word)
    })
}

/// The text without any test of these words. A line that loses its last word goes too.
fn without(text: &str, words: &IndexMap<&Word, Expectation>, reader: &WordReader) -> String {
    let mut rest = String::new();
    let mut copied = 0;
    for line in test_lines(text, reader) {
        let all: Vec<&str> = line.entries(text, reader).map(|entry| &text[entry]).collect();
        let kept: Vec<&str> =
            all.iter().copied().filter(|entry| !words.contains_key(&word_of(entry, reader))).collect();
        if kept.len() == all.len() {
            continue;
        }
        if kept.is_empty() && line.list.end == line.span.end {
            rest.push_str(&text[copied..line.span.start]);
            copied = text[line.span.end..].find('\n').map_or(text.len(), |at| line.span.end + at + 1);
        } else {
            rest.push_str(&format!("{} {}", &text[copied..line.list.start], kept.join(", ")));
            copied = line.list.end;
        }
    }
    rest + &text[copied..]
}

/// What the text expects of a word, if it tests that word.
pub(crate) fn expectation_of(text: &str, word: &[Name], reader: &WordReader) -> Option<Expectation> {
    let has_word = |line: &TestLine| line.entries(text, reader).any(|entry| word_of(&text[entry], reader) == word);
    test_lines(text, reader).find(has_word).map(|line| line.expected)
}

/// The text with one test of each of these words, in place of any that it had. An error is a word that no list can
/// hold.
pub(crate) fn with_tests<'a>(
    text: &str,
    tests: &'a [PlannedTest],
    reader: &WordReader,
    epsilon: &str,
) -> Result<String, &'a Word> {
    let words: IndexMap<&Word, Expectation> = tests.iter().map(|test| (&test.word, test.expected)).collect();
    let mut text = without(text, &words, reader);
    for side in [Expectation::Accept, Expectation::Reject] {
        let own = words.iter().filter(|(_, expected)| **expected == side);
        let entries: Vec<String> =
            own.map(|(&word, _)| spelling(word, reader, epsilon).ok_or(word)).collect::<Result<_, _>>()?;
        append(&mut text, &entries, side, reader);
    }
    Ok(text)
}

/// Fills up the last line for this expectation, and puts the other entries into new lines after it.
fn append(text: &mut String, mut entries: &[String], expected: Expectation, reader: &WordReader) {
    let lines: Vec<TestLine> = test_lines(text, reader).collect();
    let start = format!("# {}:", expected.keyword());
    // Only a line with the plain keyword can take a word with a foreign symbol.
    let own = lines.iter().rfind(|line| text[line.span.start..line.list.start].trim_start() == start);
    let mut continued = String::new();
    if let Some(line) = own {
        let list = &text[line.list.clone()];
        let taken = fitting(entries, text[line.span.clone()].chars().count());
        let needs_comma = taken > 0 && !list.trim().is_empty() && (!list.ends_with(',') || reader.knows(","));
        continued = format!("{} {}", if needs_comma { "," } else { "" }, entries[..taken].join(", ")).trim_end().into();
        entries = &entries[taken..];
    }
    let mut new_lines = Vec::new();
    while !entries.is_empty() {
        let (taken, rest) = entries.split_at(fitting(entries, start.len()).max(1));
        new_lines.push(format!("{start} {}", taken.join(", ")));
        entries = rest;
    }

    if let Some(line) = own.or(lines.last()) {
        text.insert_str(line.span.end, &new_lines.iter().map(|line| format!("\n{line}")).collect::<String>());
        text.insert_str(line.list.end, &continued);
    } else {
        // The rules stay at the end of the text, where editing starts.
        let comments = text.split_inclusive('\n').take_while(|line| line.starts_with('#') && line.ends_with('\n'));
        text.insert_str(
            comments.map(str::len).sum(),
            &new_lines.iter().map(|line| format!("{line}\n")).collect::<String>(),
        );
    }
}

/// How many of the first entries fit into a line that has `used` characters already.
fn fitting(entries: &[String], mut used: usize) -> usize {
    let fits = |entry: &&String| {
        used += ", ".len() + entry.chars().count();
        used <= LONGEST_LINE
    };
    entries.iter().take_while(fits).count()
}
