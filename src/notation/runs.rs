//! How touching characters make symbols, in the ways that grammars and automata share.

use rustc_hash::FxHashSet;

use super::{
    diagnostic::{Fix, Span},
    lexer::{self, Atom, AtomKind},
    notes::Notes,
    problem::TextProblem,
};
use crate::engine::naming;

/// Words that are seldom meant as a row of letters.
const KEYWORDS: [&str; 22] = [
    "id", "num", "number", "int", "if", "then", "else", "while", "do", "for", "begin", "end", "true", "false", "and",
    "or", "not", "var", "let", "print", "digit", "letter",
];

pub(super) fn is_keyword(text: &str) -> bool {
    KEYWORDS.contains(&text)
}

/// In spaced text, joins each run of operator characters such as `:=` into one atom.
pub(super) fn join_operators(atoms: &[Atom]) -> Vec<Atom> {
    let is_operator = |atom: &Atom| matches!(atom.kind, AtomKind::Mark(c) if "+-*/=<>!&^%~?:.@#$\\".contains(c));
    let runs = atoms.chunk_by(|before, atom| is_operator(before) && is_operator(atom) && !atom.spaced);
    runs.map(|run| run[0].joined(run[run.len() - 1], run[0].kind)).collect()
}

/// Whether the `1` of `A1` belongs to the name, as a subscript does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PlainDigits {
    Included,
    Excluded,
}

/// The length of the primes, subscripts and perhaps plain digits at the start of `text`.
pub(super) fn decoration(text: &str, digits: PlainDigits) -> usize {
    let is_decoration = |c: char| {
        let is_subscript = matches!(c, '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵪ');
        lexer::is_prime(c) || is_subscript || digits == PlainDigits::Included && c.is_ascii_digit()
    };
    let mut rest = text;
    loop {
        let length = match rest.chars().next() {
            Some('_') => lexer::braced_subscript(rest).or_else(|| short_subscript(rest)),
            Some(c) if is_decoration(c) => Some(c.len_utf8()),
            _ => None,
        };
        match length {
            Some(length) => rest = &rest[length..],
            None => return text.len() - rest.len(),
        }
    }
}

/// The length of a subscript without braces, such as `_1` or `_a`, at the start of `text`.
fn short_subscript(text: &str) -> Option<usize> {
    let index = text.strip_prefix('_')?.chars().next()?;
    index.is_alphanumeric().then_some(1 + index.len_utf8())
}

/// Whether a name is a capital with optional primes, digits or subscript.
pub(crate) fn is_capital_name(name: &str) -> bool {
    let Some(rest) = name.strip_prefix(char::is_uppercase) else { return false };
    let (decorated, more) = rest.split_at(decoration(rest, PlainDigits::Included));
    // A subscript without braces may be several letters long, as in `V_id`.
    let continues_subscript = || {
        decorated.contains('_')
            && more.trim_end_matches(lexer::is_prime).chars().all(|c| c.is_lowercase() || c.is_numeric())
    };
    more.is_empty() || continues_subscript()
}

/// What the spellings of one name have in common: `S'` and `S′`; `A₁`, `A_1` and `A_{1}`; `X_a` and `X_{a}`.
pub(super) fn match_key(name: &str) -> String {
    let plain: String = name.chars().filter(|c| !matches!(c, '{' | '}')).map(naming::typeable).collect();
    let mut key = String::with_capacity(plain.len());
    for (at, c) in plain.char_indices() {
        if c != '_' || !plain[at + 1..].starts_with(|c: char| c.is_ascii_digit()) {
            key.push(c);
        }
    }
    key
}

/// The single characters that stand alone as symbols in spaced text.
#[derive(Default)]
pub(super) struct Alone {
    letters: FxHashSet<char>,
}

impl Alone {
    pub(super) fn note(&mut self, symbol: &str) {
        let mut chars = symbol.chars();
        if let (Some(only), None) = (chars.next(), chars.next()) {
            self.letters.insert(only);
        }
    }

    pub(super) fn contains(&self, letter: char) -> bool {
        self.letters.contains(&letter)
    }

    /// Whether a run such as `ab` is split into its letters, because each of them stands alone elsewhere. A split gets
    /// a warning.
    pub(super) fn splits(&self, run: &str, span: Span, notes: &mut Notes) -> bool {
        let splits = run.chars().nth(1).is_some() && run.chars().all(|c| self.contains(c));
        if splits {
            notes.warn(span, TextProblem::SplitRun(run.into()));
        }
        splits
    }
}

/// In glued text, warns of a word such as `id` that is read as letters.
pub(super) fn warn_of_keywords(text: &str, span: &Span, notes: &mut Notes) {
    for run in text.split(|c: char| !c.is_lowercase()).filter(|run| is_keyword(run)) {
        let is_alone = run == text && span.len() == text.len();
        let fix = is_alone.then(|| Fix::replacing("put it in quotes", [span.clone()], &format!("'{run}'")));
        notes.warn_with_fix(span.clone(), TextProblem::SplitKeyword { word: run.into(), letters: run.len() }, fix);
    }
}
