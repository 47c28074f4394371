//! The atoms of a whole text as one row, so that a set or a tuple can run over several lines.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{
    part::{DefinedModel, Definition, Part, PartWording},
    vocabulary::PartRole,
};
use crate::{
    engine::naming,
    notation::{
        diagnostic::Span,
        lexer::{Atom, AtomLine, Field, Source, has_arrow, is_empty_set_letter, span_of},
        prose,
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum AtomFate {
    Unread,
    /// The atom belongs to a clause of the definition.
    Taken,
    /// The atom belongs to the rules or moves inside a clause.
    Body,
}

/// A pair of braces.
#[derive(Clone, Copy)]
pub(super) struct Braces {
    pub(super) close: usize,
    /// Whether there are rules or moves inside.
    pub(super) holds_body: bool,
}

/// A value after a header or an `=`.
pub(super) struct Value {
    pub(super) members: Vec<Field>,
    pub(super) is_set: bool,
    pub(super) end: usize,
}

/// A header at the end of a line, whose value may follow below it.
#[derive(Clone, Copy)]
pub(super) struct OpenHeader {
    pub(super) role: PartRole,
    pub(super) wording: PartWording,
    pub(super) start: usize,
    pub(super) has_value: bool,
}

pub(super) struct ClauseScanner<'a> {
    pub(super) source: &'a Source<'a>,
    pub(super) subject: DefinedModel,
    pub(super) atoms: Vec<Atom>,
    pub(super) fates: Vec<AtomFate>,
    /// Each pair of braces, by the index of its opening brace.
    braces: FxHashMap<usize, Braces>,
    /// The line that is being scanned.
    pub(super) line: Range<usize>,
    pub(super) line_has_arrow: bool,
    /// Whether a move stands earlier in this line, so that words are only a remark on it.
    pub(super) is_after_move: bool,
    pub(super) has_seen_rule: bool,
    /// Whether S is the left side of a rule with an arrow.
    pub(super) has_rule_for_s: bool,
    pub(super) open_header: Option<OpenHeader>,
    pub(super) definition: Definition,
    /// The words and names that introduce the parts.
    pub(super) labels: Vec<Span>,
}

/// What all spellings of a name in a definition have in common: `q₀` and `q_0`; `Σ` and the sign for a sum.
pub(in crate::notation) fn name_key(name: &str) -> String {
    naming::folded(name).replace(['∑', 'Ʃ'], "Σ")
}

fn match_braces(atoms: &[Atom]) -> FxHashMap<usize, Braces> {
    let mut braces = FxHashMap::default();
    let mut open = Vec::new();
    let mut last_body = None;
    for (at, atom) in atoms.iter().enumerate() {
        let follows = |marks: &str| at > 0 && atoms[at - 1].is_one_of(marks);
        let starts_pair = atom.is('(') && follows("(") && atoms.get(at + 1).is_some_and(|next| next.is_name());
        if atom.is_arrow() || starts_pair || atom.is('=') && follows(")") {
            last_body = Some(at);
        } else if atom.is('{') {
            open.push(at);
        } else if atom.is('}')
            && let Some(start) = open.pop()
        {
            braces.insert(start, Braces { close: at, holds_body: last_body > Some(start) });
        }
    }
    braces
}

impl<'a> ClauseScanner<'a> {
    /// A generated file could have a clause in every line, and no definition needs them.
    const MOST_PARTS: usize = 100_000;

    pub(super) fn new(source: &'a Source<'a>, lines: &[AtomLine], subject: DefinedModel) -> Self {
        let atoms = lines.concat();
        Self {
            source,
            subject,
            fates: vec![AtomFate::Unread; atoms.len()],
            braces: match_braces(&atoms),
            has_rule_for_s: atoms.windows(2).any(|pair| pair[1].is_arrow() && source.word(pair[0]) == "S"),
            atoms,
            line: 0..0,
            line_has_arrow: false,
            is_after_move: false,
            has_seen_rule: false,
            open_header: None,
            definition: Definition::default(),
            labels: Vec::new(),
        }
    }

    pub(super) fn enter_line(&mut self, line: Range<usize>) {
        self.line_has_arrow = has_arrow(&self.atoms[line.clone()]);
        self.line = line;
        self.is_after_move = false;
    }

    /// Makes the rest of the current line count as a line without moves.
    pub(super) fn leave_moves(&mut self) {
        self.line_has_arrow = false;
        self.is_after_move = false;
    }

    /// The atom at `at`, if that is in the current line.
    pub(super) fn get(&self, at: usize) -> Option<Atom> {
        self.line.contains(&at).then(|| self.atoms[at])
    }

    pub(super) fn is(&self, at: usize, marks: &str) -> bool {
        self.get(at).is_some_and(|atom| atom.is_one_of(marks))
    }

    /// The word at `at` in lower case. It is empty for any other atom, and for a very long word.
    pub(super) fn word(&self, at: usize) -> String {
        let word = self.get(at).map(|atom| self.source.word(atom)).unwrap_or_default();
        if word.len() > 60 { String::new() } else { word.to_lowercase() }
    }

    pub(super) fn braces_at(&self, at: usize) -> Option<Braces> {
        self.braces.get(&at).copied()
    }

    pub(super) fn span(&self, range: Range<usize>) -> Span {
        span_of(&self.atoms[range])
    }

    /// Marks atoms as those of a clause, except for the body inside it.
    pub(super) fn take(&mut self, range: Range<usize>) {
        for fate in self.fates[range].iter_mut().filter(|fate| **fate == AtomFate::Unread) {
            *fate = AtomFate::Taken;
        }
    }

    pub(super) fn keep_as_body(&mut self, open: usize, braces: Braces) {
        self.fates[open + 1..braces.close].fill(AtomFate::Body);
        self.definition.has_body_in_braces = true;
    }

    pub(super) fn add(&mut self, part: Part) {
        if self.definition.parts.len() < Self::MOST_PARTS {
            self.definition.parts.push(part);
        }
    }

    /// Whether a new clause can start after this atom. The commas of a move part no clauses.
    pub(super) fn parts_clauses(&self, at: usize) -> bool {
        let is_joint = self.is(at, ",;.:") && self.get(at + 1).is_some_and(|next| next.spaced) && !self.line_has_arrow;
        !self.is_after_move && (is_joint || prose::is_conjunction(self.source, self.atoms[at]))
    }

    /// The end of the set in braces, or of the empty set, that starts at `at`. Sets may be nested deeply, so call this
    /// before [`Self::set`], which copies the members, wherever the set may turn out not to be needed.
    pub(super) fn end_of_set(&self, at: usize) -> Option<usize> {
        let atom = *self.atoms.get(at)?;
        if atom.is('∅') || is_empty_set_letter(&self.source.word(atom)) {
            return Some(at + 1);
        }
        self.braces_at(at).filter(|braces| !braces.holds_body).map(|braces| braces.close + 1)
    }

    pub(super) fn set(&self, at: usize) -> Option<Value> {
        let end = self.end_of_set(at)?;
        let inside = self.atoms.get(at + 1..end - 1).unwrap_or_default();
        Some(Value { members: members(inside), is_set: true, end })
    }
}

/// Commas and spaces part the members of a list.
pub(super) fn members(atoms: &[Atom]) -> Vec<Field> {
    let between_commas = atoms.split(|atom| atom.is(','));
    between_commas.flat_map(|item| item.chunk_by(|_, next| !next.spaced)).map(Field::new).collect()
}
