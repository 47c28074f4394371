//! Names that are more than a run of letters: `<noun phrase>`, `[p,X,q]`, `if-statement`.
//!
//! Brackets and hyphens are common terminals too, so such text is a name only if the rest of the model says so.

use rustc_hash::FxHashSet;

use super::{ARROWS, FILLER, is_name_char, is_prime, markup::is_dropped};

/// Longer names are not looked for, which keeps reading linear.
const LONGEST: usize = 1000;

#[derive(Default)]
pub(super) struct LongNames {
    /// Left sides, and the names in `%start` and `%nonterminals`.
    declared: FxHashSet<String>,
    /// Whether some declared name is in angle brackets. All words in angle brackets are then names.
    angles: bool,
    /// Whether all tuples in square brackets are names. They are once one is declared, and in every automaton.
    tuples: bool,
}

/// The length of the bracketed or hyphenated text at the start of `text`.
fn candidate(text: &str) -> Option<usize> {
    let mut chars = text.char_indices().take(LONGEST);
    let (_, first) = chars.next()?;
    let closing = match first {
        '<' => '>',
        '⟨' => '⟩',
        '[' => ']',
        _ if first.is_alphabetic() => {
            let end =
                chars.find(|&(_, c)| !is_name_char(c) && c != '-' && !is_prime(c)).map_or(text.len(), |(at, _)| at);
            let name = text.get(..end.min(LONGEST))?.trim_end_matches('-');
            return (name.contains('-') && !name.contains("--") && name.len() > 4).then_some(name.len());
        }
        _ => return None,
    };
    let is_barred = |c: char| c.is_control() && c != FILLER || is_dropped(c) || "|\"".contains(c);
    let (at, c) = chars.find(|&(_, c)| c == closing || c == first || is_barred(c))?;
    let inner = text[first.len_utf8()..at].trim_start_matches(FILLER);
    (c == closing && !inner.is_empty() && !inner.starts_with(char::is_whitespace)).then_some(at + c.len_utf8())
}

/// Whether a name such as `if-statement` is read whole once it is a left side.
pub(in crate::notation) fn is_hyphenated_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic) && candidate(name) == Some(name.len())
}

fn is_tuple(name: &str) -> bool {
    let inner = name.trim_start_matches('[').trim_end_matches(']');
    let balanced = inner.matches('(').count() == inner.matches(')').count() && !inner.contains(['=', '>', '→']);
    name.starts_with('[')
        && inner.starts_with(is_name_char)
        && inner.contains(',')
        && balanced
        && !inner.ends_with([',', ' '])
}

impl LongNames {
    pub(super) fn from_text(text: &str) -> Self {
        let mut names = Self::default();
        for line in text.lines() {
            let line = line.trim_start_matches(|c: char| c == FILLER || c.is_whitespace());
            names.tuples |= line.starts_with("start:") || line.starts_with("stack:");
            if line.starts_with("%start") || line.starts_with("%nonterminals") {
                for (at, _) in line.match_indices(' ') {
                    let rest = &line[at + 1..];
                    if let Some(length) = candidate(rest) {
                        names.declare(&rest[..length]);
                    }
                }
                continue;
            }
            let later_starts = line.match_indices([';', ',', '{']).map(|(at, _)| at + 1);
            for start in std::iter::once(0).chain(later_starts) {
                let rest = line[start..].trim_start();
                let Some(length) = candidate(rest) else { continue };
                let after = rest[length..].trim_start_matches(|c: char| c == FILLER || c.is_whitespace());
                let is_before_arrow = ARROWS.iter().any(|arrow| after.starts_with(arrow));
                let may_be_first_head = start == 0 && (after.is_empty() || after.starts_with([':', '=']));
                if is_before_arrow || may_be_first_head {
                    names.declare(&rest[..length]);
                }
            }
        }
        names
    }

    fn declare(&mut self, name: &str) {
        self.angles |= name.starts_with(['<', '⟨']);
        self.tuples |= is_tuple(name);
        if !name.is_empty() {
            self.declared.insert(name.replace(FILLER, ""));
        }
    }

    /// The length of the name at the start of `text`.
    pub(super) fn at_start_of(&self, text: &str) -> Option<usize> {
        if self.declared.is_empty() && !(self.tuples && text.starts_with('[')) {
            return None;
        }
        let length = candidate(text)?;
        let name = text[..length].replace(FILLER, "");
        let wordy = |inner: &str| {
            inner.starts_with(char::is_alphabetic) && inner.chars().all(|c| is_name_char(c) || " -".contains(c))
        };
        let angled = name.strip_prefix(['<', '⟨']).and_then(|name| name.strip_suffix(['>', '⟩'])).is_some_and(wordy);
        (self.declared.contains(&name) || self.angles && angled || self.tuples && is_tuple(&name)).then_some(length)
    }
}
