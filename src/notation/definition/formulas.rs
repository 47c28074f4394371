//! The clauses that are written as mathematics: `M = (Q, Σ, δ, q₀, F)`, `F = {q₁}` and `P = {S → a}`.

use std::ops::Range;

use super::{
    part::{DefinedModel, Part, PartWording},
    scanner::{ClauseScanner, Value, members, name_key},
};
use crate::notation::{
    lexer::{AtomKind, Field},
    prose,
};

/// What the parts of a grammar are usually called.
const GRAMMAR_NAMES: [&str; 10] = ["V", "N", "T", "Σ", "VN", "VT", "Vn", "Vt", "Φ", "NT"];

/// What the rules or the moves are usually called.
const BODY_NAMES: [&str; 5] = ["P", "R", "δ", "Δ", "Π"];

/// The most parts that a tuple has: those of a Turing machine, and one for an end marker.
const LONGEST_TUPLE: usize = 9;

/// The most atoms in a set that is written in round brackets.
const LONGEST_ROUND_SET: usize = 60;

/// What stands before a tuple.
#[derive(Clone, Copy, PartialEq, Eq)]
enum TupleIntro {
    /// A name and a sign, as in `M = (…)`.
    Named,
    /// No name. The tuple then needs a set or δ among its parts, or else it could be a move.
    Bare,
}

impl ClauseScanner<'_> {
    /// Takes in the formula that starts at `at`, if one does, and returns its end.
    pub(super) fn formula(&mut self, at: usize, starts_clause: bool) -> Option<usize> {
        if self.is(at, "(<⟨") {
            return self.tuple(at, TupleIntro::Bare);
        }
        let name = self.part_name(at)?;
        let is_body_name = BODY_NAMES.contains(&&name[..]);
        let has_sign = self.is(at + 1, "=≔") || self.is(at + 1, ":") && (starts_clause || self.is(at + 2, "="));
        let has_colon_equals = self.is(at + 1, ":") && self.is(at + 2, "=");
        let sign_length = if has_colon_equals { 2 } else { usize::from(has_sign) };
        let value_at = at + 1 + sign_length;
        let body = self.braces_at(value_at).filter(|braces| braces.holds_body && !self.has_seen_rule);
        let end = if let Some(braces) = body
            && (has_sign || is_body_name)
        {
            self.keep_as_body(value_at, braces);
            braces.close + 1
        } else if !has_sign {
            return None;
        } else if value_at == self.line.end && is_body_name && !self.has_seen_rule {
            value_at
        } else if let Some(end) = self.tuple(value_at, TupleIntro::Named) {
            end
        } else {
            let Value { members, is_set, end } = self.assigned_value(&name, value_at)?;
            let span = self.span(at..end);
            self.add(Part { role: None, name: Some(name), members, is_set, wording: PartWording::Formal, span });
            end
        };
        self.labels.push(self.span(at..value_at));
        Some(end)
    }

    /// The name at `at`, if it is short enough to be that of a part.
    pub(super) fn part_name(&self, at: usize) -> Option<String> {
        let atom = self.get(at).filter(|atom| atom.kind == AtomKind::Word && atom.span().len() < 24 || atom.is('∑'))?;
        let name = match &*self.source.text(atom) {
            "Sigma" => "Σ".to_owned(),
            "Gamma" => "Γ".to_owned(),
            written => name_key(written),
        };
        let is_short = name.chars().count() <= 4 && !name.starts_with(|c: char| c.is_ascii_digit());
        (is_short && !prose::is_word(&name)).then_some(name)
    }

    fn assigned_value(&self, name: &str, at: usize) -> Option<Value> {
        self.get(at)?;
        if let Some(end) = self.end_of_set(at) {
            // Among the rules, `T = {a}` may be one of them.
            let may_be_rule = self.has_seen_rule && !GRAMMAR_NAMES.contains(&name);
            let goes_on = self.subject == DefinedModel::Grammar
                && self.get(end).is_some_and(|next| next.is_bar() || !next.spaced && !next.is_closer());
            return if may_be_rule || goes_on { None } else { self.set(at) };
        }
        let end = self.end_of_list(at, PartWording::Loose).filter(|_| !self.is_after_move)?;
        let is_start_symbol = || {
            if name != "S" || end != at + 1 {
                false
            } else if self.has_rule_for_s {
                self.source.word(self.atoms[at]) == "S"
            } else {
                !self.definition.is_empty()
            }
        };
        let is_meant = match self.subject {
            DefinedModel::Grammar => is_start_symbol(),
            DefinedModel::Automaton => self.is_plain_list(at..end),
        };
        is_meant.then(|| Value { members: members(&self.atoms[at..end]), is_set: false, end })
    }

    /// Whether the atom is a comma or a word such as "and".
    pub(super) fn joins_members(&self, at: usize) -> bool {
        self.is(at, ",") || prose::is_conjunction(self.source, self.atoms[at])
    }

    /// Whether the atoms are names or marks with commas between them.
    pub(super) fn is_plain_list(&self, range: Range<usize>) -> bool {
        let is_member = |at: usize| !self.atoms[at].is_arrow() && !prose::is_word(&self.source.word(self.atoms[at]));
        range.len() % 2 == 1
            && range.enumerate().all(|(index, at)| if index % 2 == 0 { is_member(at) } else { self.joins_members(at) })
    }

    /// Takes in the tuple that starts at `open`, if one does, and returns its end.
    fn tuple(&mut self, open: usize, intro: TupleIntro) -> Option<usize> {
        let is_named = intro == TupleIntro::Named;
        let is_in_braces = is_named && self.is(open, "{");
        if !self.is(open, "(<⟨") && !is_in_braces {
            return None;
        }
        let mut ranges: Vec<Range<usize>> = Vec::new();
        let mut at = open + 1;
        loop {
            let is_in_named_tuple = is_in_braces || is_named && !ranges.is_empty();
            let length =
                self.length_of_tuple_part(at).or_else(|| self.length_of_round_set(at).filter(|_| is_in_named_tuple))?;
            ranges.push(at..at + length);
            at += length + 1;
            let separator = self.atoms.get(at - 1)?;
            if separator.is_one_of(")>⟩}") {
                break;
            }
            if !separator.is_one_of(",;") || ranges.len() == LONGEST_TUPLE {
                return None;
            }
        }
        let is_telling = |range: &Range<usize>| {
            self.atoms[range.start].is_one_of("{∑")
                || matches!(&*self.source.word(self.atoms[range.start]), "δ" | "Δ" | "Σ")
        };
        // Braces hold a tuple rather than a set only if δ is among its parts.
        let is_delta = |range: &Range<usize>| self.source.word(self.atoms[range.start]) == "δ";
        if is_in_braces && (self.subject == DefinedModel::Grammar || !ranges.iter().any(is_delta)) {
            return None;
        }
        let is_in_move = open > 0 && self.atoms[open - 1].is_name() && !self.atoms[open].spaced && !is_named;
        if ranges.len() < 4 || !is_named && !ranges.iter().any(is_telling) || is_in_move && self.get(at).is_some() {
            return None;
        }
        let parts: Vec<Part> = ranges.into_iter().map(|range| self.tuple_part(range)).collect();
        // A formal tuple of names often comes before the one that has the values, and a grammar's before that of its PDA.
        let sets = |parts: &[Part]| parts.iter().filter(|part| part.is_set).count();
        let is_of_grammar = |parts: &[Part]| parts.len() == 4;
        let rank = |parts: &[Part]| (is_of_grammar(parts) == (self.subject == DefinedModel::Grammar), sets(parts));
        if self.definition.tuple.is_empty() || rank(&parts) > rank(&self.definition.tuple) {
            self.definition.tuple = parts;
        }
        Some(at)
    }

    fn length_of_tuple_part(&self, at: usize) -> Option<usize> {
        let first = self.atoms.get(at).filter(|first| !first.is_arrow() && !first.is_one_of(",()"))?;
        // A part may be given with its name, as in `(Q = {p, q}, …)`.
        if first.is_name()
            && self.atoms.get(at + 1)?.is('=')
            && let Some(braces) = self.braces_at(at + 2)
        {
            return Some(braces.close + 1 - at);
        }
        Some(self.braces_at(at).map_or(1, |braces| braces.close + 1 - at))
    }

    /// Some write the sets of a tuple in round brackets.
    fn length_of_round_set(&self, at: usize) -> Option<usize> {
        let close = (at + 1..self.line.end).take(LONGEST_ROUND_SET).find(|&close| self.is(close, ")"))?;
        (self.is(at, "(") && self.is_plain_list(at + 1..close)).then_some(close + 1 - at)
    }

    fn tuple_part(&mut self, range: Range<usize>) -> Part {
        let at = if range.len() > 1 && self.atoms[range.start].is_name() { range.start + 2 } else { range.start };
        let mut part = Part {
            role: None,
            name: None,
            members: Vec::new(),
            is_set: false,
            wording: PartWording::Formal,
            span: self.span(range.clone()),
        };
        if let Some(braces) = self.braces_at(at).filter(|braces| braces.holds_body) {
            self.keep_as_body(at, braces);
            part.name = Some("δ".into());
        } else if let Some(set) = self.set(at) {
            part.members = set.members;
            part.is_set = true;
        } else if self.atoms[at].is('(') {
            part.members = members(&self.atoms[at + 1..range.end - 1]);
            part.is_set = true;
        } else {
            part.name = Some(name_key(&self.source.text(self.atoms[at])));
            part.members = vec![Field::new(&self.atoms[range])];
        }
        part
    }
}
