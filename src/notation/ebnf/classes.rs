//! The W3C's character classes, such as `[a-z_]`, which look like the options of ISO and Wirth.

use super::tree::Token;

/// Text in square brackets that may be a class.
pub(super) struct Candidate<'a> {
    /// The text between the brackets.
    pub(super) inside: &'a str,
    /// Whether the text has what no option has: a range, a code such as `#x20`, or a `^` at its start.
    pub(super) is_certain: bool,
}

impl<'a> Candidate<'a> {
    pub(super) fn at_start_of(text: &'a str) -> Option<Self> {
        let rest = text.strip_prefix('[')?;
        let (inside, _) = rest[..rest.floor_char_boundary(400)].split_once(']')?;
        let is_negated = inside.starts_with('^');
        let quotes = |mark: char| inside.matches(mark).count();
        let has_literal = quotes('"') > 1 || quotes('\'') > 1;
        let has_words = inside.contains(' ') && !inside.contains("#x");
        let is_option = !is_negated && (has_literal || has_words);
        if inside.is_empty() || inside.contains('\n') || is_option {
            return None;
        }
        // In `[opt-list]` the hyphen joins two words, whose other letters belong to no range.
        let letters = characters(inside);
        let ranges = letters.windows(3).filter(|three| is_range(three)).count();
        let in_words = letters.iter().filter(|letter| letter.is_some_and(char::is_alphabetic)).count();
        let is_certain = is_negated || inside.contains("#x") || ranges > 0 && in_words <= 2 * ranges + 1;
        Some(Self { inside, is_certain })
    }

    /// Whether the inside reads as a word. `[item]` is an option even in a text that has classes.
    pub(super) fn is_name(&self) -> bool {
        let word = self.inside.trim_start_matches('<').trim_end_matches('>');
        let has = |letters: &str| word.contains(|c: char| letters.contains(c));
        word.len() > 3 && word.chars().all(|c| c.is_alphabetic() || "_-".contains(c)) && has("aeiou") && has("lmnprst")
    }

    pub(super) fn token(&self) -> Token {
        if self.inside.starts_with('^') {
            return Token::NegatedClass;
        }
        let mut ranges = Vec::new();
        let mut letters = &characters(self.inside)[..];
        while let Some(first) = letters.first() {
            let length = if letters.get(..3).is_some_and(is_range) { 3 } else { 1 };
            ranges.push(first.unwrap_or('-')..=letters[length - 1].unwrap_or('-'));
            letters = &letters[length..];
        }
        Token::Class(ranges)
    }
}

fn is_range(three: &[Option<char>]) -> bool {
    matches!(three, [Some(first), None, Some(last)] if first <= last)
}

/// The characters of a class, with codes such as `#x20` resolved. `None` is a hyphen that is written as such, and so
/// may make a range.
fn characters(mut inside: &str) -> Vec<Option<char>> {
    let mut characters = Vec::new();
    while let Some(c) = inside.chars().next() {
        let (character, length) = match code_point(inside) {
            Some(CodePoint { character, length }) => (Some(character), length),
            None => ((c != '-').then_some(c), c.len_utf8()),
        };
        characters.push(character);
        inside = &inside[length..];
    }
    characters
}

/// A character that is written as `#x20`.
pub(super) struct CodePoint {
    pub(super) character: char,
    pub(super) length: usize,
}

pub(super) fn code_point(text: &str) -> Option<CodePoint> {
    let rest = text.strip_prefix("#x")?;
    let digits = rest.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
    let character = char::from_u32(u32::from_str_radix(&rest[..digits], 16).ok()?)?;
    Some(CodePoint { character, length: 2 + digits })
}
