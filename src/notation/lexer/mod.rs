//! Cuts text into lines of atoms, for the dialects of the classroom: rules, moves, tables and expressions.

mod atom;
mod brackets;
pub(super) mod compounds;
mod csv;
mod latex;
mod markup;
pub(super) mod quotes;

use std::borrow::Cow;

use unicode_width::UnicodeWidthChar;

use self::{brackets::LongNames, quotes::Primes};
use super::{
    diagnostic::Span,
    notes::{Abort, Notes},
    problem::TextProblem,
};
use crate::engine::naming;

pub(super) use self::{
    atom::{Atom, AtomKind, AtomLine, Field, has_arrow, span_of},
    brackets::is_hyphenated_name,
};

/// Stands in for markup that was taken out. Unlike a space, it separates nothing.
const FILLER: char = '\0';

/// Stands in for the brace that ends `\xrightarrow{a}`, which has no room for a real arrow.
const ARROW_HEAD: char = '\u{2}';

/// The spellings of an arrow, longer ones first. `:`, `=` and `:=` are arrows only where a rule needs one.
const ARROWS: [&str; 19] = [
    "--->", "-->", "::=", "==>", "->", "=>", "–>", "—>", "−>", "→", "⟶", "⇒", "⟹", "↦", "➔", "➝", "─>", "\u{2}",
    "\u{f0e0}",
];

pub(crate) const EPSILON_LETTERS: [char; 8] = ['ε', 'ϵ', 'ɛ', 'Ɛ', 'є', '€', 'λ', 'Λ'];

/// Characters that look like ε or λ, and are picked by mistake for them. Each has a meaning of its own too.
pub(super) const EPSILON_DOUBLES: [&str; 7] = ["∈", "∊", "Є", "ƛ", "ℇ", "Ԑ", "ԑ"];

/// What people type for the empty word if their keyboard has no ε.
pub(super) const EPSILON_STAND_INS: [&str; 13] =
    ["e", "E", "_", "^", "∧", "-", "~", "&", "∅", "null", "nil", "empty", "none"];

pub(crate) fn is_epsilon_word(word: &str) -> bool {
    let mut letters = word.chars();
    let is_letter = letters.next().is_some_and(|first| EPSILON_LETTERS.contains(&first)) && letters.next().is_none();
    is_letter || ["eps", "epsilon", "lambda"].iter().any(|name| name.eq_ignore_ascii_case(word))
}

pub(super) fn is_epsilon_letter(text: &str) -> bool {
    !text.is_ascii() && is_epsilon_word(text)
}

pub(super) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || !c.is_ascii() && c.width() == Some(0)
}

/// White space, and what stands in for markup or cannot be seen.
pub(super) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, FILLER | '\u{feff}' | '\u{200b}' | '\u{1a}')
}

/// A text of the same length, byte for byte, in which comments and markup are blank.
pub(super) fn without_markup(text: &str, notes: &mut Notes) -> Result<String, Abort> {
    markup::strip(text, &Primes::from_text(text), notes)
}

/// Whether a word is one of the letters that people type for ∅.
pub(super) fn is_empty_set_letter(word: &str) -> bool {
    matches!(word, "Ø" | "ø" | "φ" | "ϕ" | "Φ")
}

pub(super) fn is_prime(c: char) -> bool {
    matches!(c, '\'' | '′' | '’' | '″')
}

/// What an atom is, and the offset in its line at which it ends.
#[derive(Clone, Copy)]
struct ScannedAtom {
    kind: AtomKind,
    end: usize,
}

/// A text with and without its markup. An offset means the same place in both.
pub(super) struct Source<'a> {
    /// The user's text.
    raw: &'a str,
    /// As long as `raw`, byte for byte, but without comments and markup.
    clean: String,
    primes: Primes,
}

impl<'a> Source<'a> {
    pub(super) fn new(text: &'a str, notes: &mut Notes) -> Result<Self, Abort> {
        let primes = Primes::from_text(text);
        Ok(Self { raw: text, clean: markup::strip(text, &primes, notes)?, primes })
    }

    pub(super) fn slice(&self, span: Span) -> Cow<'_, str> {
        let text = &self.clean[span];
        // A search would take longer to set up than this takes for a short name.
        if text.bytes().any(|byte| char::from(byte) == FILLER) { text.replace(FILLER, "").into() } else { text.into() }
    }

    /// What an atom spells, without its quotes if it has any.
    pub(super) fn text(&self, atom: Atom) -> Cow<'_, str> {
        match atom.kind {
            AtomKind::Quoted => quotes::unquote(&self.slice(atom.span())).into(),
            AtomKind::Compound => compound_name(&self.slice(atom.span())).into(),
            _ => self.slice(atom.span()),
        }
    }

    /// What a field spells, as one name.
    pub(super) fn name(&self, field: &Field) -> Cow<'_, str> {
        match field.atoms[..] {
            [atom] => self.text(atom),
            _ => self.slice(field.span.clone()),
        }
    }

    /// The text of a word, or of one that LaTeX sets in another font. It is empty for any other atom.
    pub(super) fn word(&self, atom: Atom) -> Cow<'_, str> {
        if atom.kind == AtomKind::Word || self.is_typeset(atom) { self.text(atom) } else { "".into() }
    }

    /// Whether the atom is quoted only because it was written as `\text{if}`.
    pub(super) fn is_typeset(&self, atom: Atom) -> bool {
        atom.kind == AtomKind::Quoted && self.raw(atom.span()).starts_with('\\')
    }

    /// The user's own text, with its markup.
    pub(super) fn raw(&self, span: Span) -> &'a str {
        self.raw.get(span).unwrap_or_default()
    }

    /// Where the line of an offset starts. In LaTeX, `\\` starts a line too.
    pub(super) fn line_start(&self, offset: usize) -> usize {
        self.clean[..offset].rfind('\n').map_or(0, |end| end + 1)
    }

    /// Where byte `index` of an atom's text stands in the user's text.
    pub(super) fn offsets(&self, atom: Atom) -> impl Fn(usize) -> usize {
        let span = atom.span();
        let bytes = &self.clean.as_bytes()[atom.span()];
        // The places of the bytes that are no filler. Most atoms have no filler, and need no such table.
        let kept: Option<Vec<usize>> =
            bytes.contains(&0).then(|| (0..bytes.len()).filter(|&at| bytes[at] != 0).collect());
        move |index| match &kept {
            None => span.start + index,
            Some(kept) => kept.get(index).map_or(span.end, |at| span.start + at),
        }
    }

    /// The lines that are not blank.
    pub(super) fn lines(&self, notes: &mut Notes) -> Result<Vec<AtomLine>, Abort> {
        let long_names = LongNames::from_text(&self.clean);
        let mut lines = Vec::new();
        let mut offset = 0;
        let mut count = 0;
        for line in self.clean.split_inclusive('\n') {
            let mut atoms = Vec::new();
            let mut at = 0;
            // The width of the white space before the next atom. The start of a line counts as one space.
            let mut gap = 1;
            let mut may_quote = true;
            while let Some(c) = line[at..].chars().next() {
                if c == FILLER || c.is_whitespace() {
                    at += c.len_utf8();
                    gap += match c {
                        FILLER => 0,
                        '\t' => 2,
                        _ => 1,
                    };
                    continue;
                }
                let stray = ScannedAtom { kind: AtomKind::Mark(c), end: at + c.len_utf8() };
                let ScannedAtom { kind, end } = match self.atom(line, at, &long_names, may_quote) {
                    Ok(found) => found,
                    Err(problem @ TextProblem::UnclosedQuote(_)) => {
                        notes.error_unless_skipped(offset + at..offset + line.trim_end().len(), problem);
                        may_quote = false;
                        stray
                    }
                    Err(problem) => {
                        notes.error(offset + at..offset + stray.end, problem);
                        ScannedAtom { end: line.len(), ..stray }
                    }
                };
                // A character and its replacement may differ in length, so end at a boundary of both texts.
                let is_boundary = |&end: &usize| line.is_char_boundary(end) && self.raw.is_char_boundary(offset + end);
                let end = (end..line.len()).find(is_boundary).unwrap_or(line.len());
                atoms.push(Atom {
                    kind,
                    start: (offset + at) as u32,
                    end: (offset + end) as u32,
                    spaced: gap > 0,
                    is_far: gap > 1,
                });
                at = end;
                gap = 0;
                count += 1;
                notes.allow_symbols(count, offset..offset)?;
                notes.pass(1)?;
            }
            notes.allow(lines.len() / 4, "rules or moves", offset..offset)?;
            if !atoms.is_empty() {
                lines.push(atoms);
            }
            offset += line.len();
        }
        Ok(lines)
    }

    /// The kind and the end of the atom that starts at `at`.
    fn atom(&self, line: &str, at: usize, long_names: &LongNames, may_quote: bool) -> Result<ScannedAtom, TextProblem> {
        let rest = &line[at..];
        let c = rest.chars().next().unwrap_or(FILLER);
        if let Some(length) = long_names.at_start_of(rest) {
            let kind = if is_name_char(c) { AtomKind::Word } else { AtomKind::Bracketed };
            return Ok(ScannedAtom { kind, end: at + length });
        }
        if is_name_char(c) {
            return Ok(ScannedAtom { kind: AtomKind::Word, end: self.word_end(line, at) });
        }
        if may_quote && quotes::is_opening(c) {
            let unclosed = || TextProblem::UnclosedQuote(quotes::quote(&c.to_string()).into());
            let end = quotes::end(line, at).ok_or_else(unclosed)?;
            return Ok(ScannedAtom { kind: AtomKind::Quoted, end });
        }
        if c.is_control() && c != ARROW_HEAD {
            return Err(TextProblem::ControlCharacter(c));
        }
        let (kind, length) = if let Some(arrow) = ARROWS.iter().find(|arrow| rest.starts_with(**arrow)) {
            (AtomKind::Arrow, arrow.len())
        } else if matches!(c, '|' | '∣' | '│' | '┃' | '║' | '｜' | '¦') {
            (AtomKind::Bar, c.len_utf8())
        } else if let Some(length) = indexed_bracket(rest) {
            (AtomKind::Indexed, length)
        } else {
            (AtomKind::Mark(c), c.len_utf8())
        };
        Ok(ScannedAtom { kind, end: at + length })
    }

    fn word_end(&self, line: &str, start: usize) -> usize {
        let mut at = start + line[start..].bytes().take_while(u8::is_ascii_alphanumeric).count();
        let mut end = at;
        while let Some(c) = line[at..].chars().next() {
            at += match braced_subscript(&line[at..]) {
                Some(length) => length,
                None if c == FILLER || is_name_char(c) || is_prime(c) && !self.primes.opens_quote(line, at) => {
                    c.len_utf8()
                }
                None => break,
            };
            if c != FILLER {
                end = at;
            }
        }
        end
    }
}

/// The length of a bracket with an index, such as `[₁` or `)_2`, at the start of `text`.
fn indexed_bracket(text: &str) -> Option<usize> {
    let rest = text.strip_prefix(['(', ')', '[', ']', '⟨', '⟩'])?;
    let after = match rest.as_bytes() {
        [b'_', digit, ..] if digit.is_ascii_digit() => &rest[2..],
        [b'_', b'{', digit, b'}', ..] if digit.is_ascii_digit() => &rest[4..],
        _ => rest.trim_start_matches(|c| ('₀'..='₉').contains(&c)),
    };
    (after.len() < rest.len()).then(|| text.len() - after.len())
}

/// `[p,X,q]` for `(p, X, q)`, which is how keller writes such a name. The members of a set are put in order.
/// `{p}` is `p`, as in the cell of a table, but `[p]` is a name like `[p,q]` and keeps its brackets.
fn compound_name(written: &str) -> String {
    let inner = written.get(1..written.len() - 1).unwrap_or_default();
    let mut members: Vec<&str> = inner.split(',').map(str::trim).collect();
    if written.starts_with('{') {
        members.sort_unstable();
    }
    match members[..] {
        [only] if !only.is_empty() && !written.starts_with('[') => only.to_owned(),
        _ => naming::tuple(members),
    }
}

/// The length of a `_{…}` at the start of `text`.
pub(super) fn braced_subscript(text: &str) -> Option<usize> {
    let inner = text.strip_prefix("_{")?;
    let is_prime_at = |at: usize| inner[..at].trim_end_matches('\'').ends_with(char::is_alphanumeric);
    let is_plain =
        |&(at, c): &(usize, char)| !c.is_whitespace() && !"{|\"".contains(c) && (c != '\'' || is_prime_at(at));
    let mut plain = inner.char_indices().take(1000).take_while(is_plain);
    plain.find(|&(_, c)| c == '}').map(|(end, _)| end + 3).filter(|&length| length > 3)
}
