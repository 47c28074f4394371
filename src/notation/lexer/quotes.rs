//! Quoted symbols, and telling an opening quote from a prime.

use rustc_hash::FxHashSet;

use super::{FILLER, is_name_char, is_prime};

pub(in crate::notation) fn is_opening(c: char) -> bool {
    matches!(c, '\'' | '"' | '‘' | '’' | '‚' | '“' | '”' | '„')
}

pub(in crate::notation) fn closes(opening: char, c: char) -> bool {
    match opening {
        '\'' | '"' => c == opening,
        '‘' | '’' | '‚' => matches!(c, '‘' | '’'),
        _ => matches!(c, '“' | '”'),
    }
}

/// The offset after the quote that closes the one at `at`.
pub(in crate::notation) fn end(line: &str, at: usize) -> Option<usize> {
    let mut chars = line[at..].char_indices();
    let (_, opening) = chars.next()?;
    // `'\'` on its own is a backslash. People who do not know of escapes write it that way.
    let after_backslash =
        line[at + opening.len_utf8()..].strip_prefix('\\').and_then(|rest| rest.strip_prefix(opening));
    if after_backslash.is_some_and(|rest| rest.chars().next().is_none_or(char::is_whitespace)) {
        return Some(at + 2 * opening.len_utf8() + 1);
    }
    while let Some((index, c)) = chars.next() {
        if c == '\\' {
            chars.next();
        } else if closes(opening, c) {
            return Some(at + index + c.len_utf8());
        }
    }
    None
}

/// The text between the quotes, with its escapes resolved.
///
/// The escapes are `\\`, `\'`, `\"` and `\u{…}`. Any other backslash stands for itself.
pub(in crate::notation) fn unquote(quoted: &str) -> String {
    let mut chars = quoted.chars();
    chars.next();
    chars.next_back();
    let mut rest = chars.as_str();
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        text.push_str(before);
        let Escape { character, length } = escape(after).unwrap_or(Escape { character: '\\', length: 0 });
        text.push(character);
        rest = &after[length..];
    }
    text + rest
}

struct Escape {
    character: char,
    /// The number of bytes after the backslash.
    length: usize,
}

/// The escape at the start of `text`, which is what follows a backslash.
fn escape(text: &str) -> Option<Escape> {
    if let Some(code) = text.strip_prefix("u{") {
        let digits = code.bytes().take(7).position(|byte| byte == b'}')?;
        let number = u32::from_str_radix(&code[..digits], 16).ok()?;
        return Some(Escape { character: char::from_u32(number)?, length: "u{}".len() + digits });
    }
    let character = text.chars().next()?;
    matches!(character, '\\' | '\'' | '"').then_some(Escape { character, length: 1 })
}

/// Characters that a terminal would obey, or that would hide or reorder the text around them.
pub(crate) fn is_invisible(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// The inverse of [`unquote`].
pub(crate) fn quote(text: &str) -> String {
    let mark = if text.contains('\'') { '"' } else { '\'' };
    let mut quoted = String::from(mark);
    // Reading joins a letter and its accent into one character. Where they are apart, escapes keep them so.
    let is_composed = unicode_normalization::is_nfc(text);
    for c in text.chars() {
        if is_invisible(c) || c == mark || !is_composed && !c.is_ascii() {
            quoted.extend(c.escape_unicode());
        } else if c == '\\' {
            quoted.push_str("\\\\");
        } else {
            quoted.push(c);
        }
    }
    quoted.push(mark);
    quoted
}

/// The characters that carry a prime in some left side: `E` for `E' -> …`.
pub(in crate::notation) struct Primes {
    carriers: FxHashSet<char>,
}

impl Primes {
    pub(in crate::notation) fn from_text(text: &str) -> Self {
        let mut carriers = FxHashSet::default();
        for line in text.lines().filter(|line| !line.is_ascii() || line.contains('\'')) {
            for (at, _) in line.match_indices(is_prime) {
                let Some(carrier) = line[..at].chars().next_back().filter(|&c| is_name_char(c) || c == '}') else {
                    continue;
                };
                let is_quoted = line[..at].trim_end_matches(is_name_char).ends_with(is_opening);
                let after =
                    line[at..].trim_start_matches(is_prime).trim_start_matches([' ', '\t', '\u{a0}', '&', '$', '`']);
                let before_arrow =
                    after.starts_with(['→', '⟶', '=', ':', '\\']) || after.starts_with("->") || after.starts_with("--");
                if !is_quoted && (before_arrow || line.starts_with('%')) {
                    carriers.insert(carrier);
                }
            }
        }
        Self { carriers }
    }

    /// Whether some left side has a prime after the last letter of `name`.
    pub(in crate::notation) fn may_follow(&self, name: &str) -> bool {
        name.trim_end_matches(is_prime).chars().next_back().is_some_and(|last| self.carriers.contains(&last))
    }

    /// Whether the quote character at `at` opens a quote. Right after a name, `'` does so only in the likes of
    /// `'a'S'b'`, where the name has no prime elsewhere and a short quote follows.
    pub(super) fn opens_quote(&self, line: &str, at: usize) -> bool {
        let Some(c) = line[at..].chars().next().filter(|&c| is_opening(c)) else { return false };
        let before = line[..at].chars().rev().take(64).find(|&c| !is_prime(c) && c != FILLER);
        let Some(carrier) = before.filter(|&before| is_prime(c) && (is_name_char(before) || before == '}')) else {
            return true;
        };
        if c != '\'' || self.carriers.contains(&carrier) || line[..at].ends_with(is_prime) {
            return false;
        }
        let rest = &line[at + 1..];
        let stops_at_comma = rest.len() > 2 && !rest.starts_with(",'");
        let is_stop = |c: char| c == '\'' || c.is_whitespace() || c == '|' || c == ',' && stops_at_comma;
        let Some(stop) = rest.find(is_stop) else { return false };
        let ends_in_name =
            rest[..stop].trim_end_matches(|c: char| c.is_numeric() || c == '_').ends_with(char::is_uppercase);
        stop > 0 && rest[stop..].starts_with('\'') && !ends_in_name
    }
}
