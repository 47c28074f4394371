//! Names from other dialects, such as yacc and EBNF, in the form in which classroom rules can hold them, so that a printed grammar reads back.

use unicode_normalization::UnicodeNormalization;

use super::lexer::{is_epsilon_letter, is_hyphenated_name, is_name_char, is_prime};

/// The text in Unicode's composed form (NFC).
///
/// A symbol is the same whether its accents are typed with their letters or after them.
pub(super) fn composed(text: &str) -> String {
    if text.is_ascii() { text.to_owned() } else { text.nfc().collect() }
}

/// The name itself, or else the name in angle brackets, as `expr.list` and `signed number` need them.
pub(super) fn of_nonterminal(written: &str) -> String {
    let name = composed(&written.split_whitespace().collect::<Vec<_>>().join(" "));
    let stem = name.trim_end_matches(is_prime);
    let is_word = !stem.is_empty() && stem.chars().all(is_name_char) && !is_epsilon_letter(&name);
    if is_word || is_hyphenated_name(&name) || name.starts_with('<') { name } else { format!("<{name}>") }
}

/// The length of the letters, digits and underscores at the start of `text`, with the `joiners` among them.
pub(super) fn identifier_length(text: &str, joiners: &[char]) -> usize {
    let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_' || c.is_alphanumeric() && u32::from(c) < 0x1_0000;
    let is_accent = |c: char| ('\u{300}'..='\u{36f}').contains(&c);
    let mut length = 0;
    for (at, c) in text.char_indices() {
        if is_letter(c) || is_accent(c) && at > 0 {
            length = at + c.len_utf8();
        } else if !joiners.contains(&c) || at > length {
            break;
        }
    }
    length
}
