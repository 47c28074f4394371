//! The clauses that name a part in words and then give it: `Final states: q1`, `Startzustand z0`.

use std::ops::Range;

use super::{
    part::{DefinedModel, Part, PartWording},
    scanner::{ClauseScanner, OpenHeader, Value, members},
    vocabulary::{PartRole, Phrase},
};
use crate::notation::{lexer::Field, prose};

/// keller's own settings. Their values are taken as they stand, whatever the moves say.
const SETTINGS: [&str; 10] =
    ["start", "initial", "stack", "final", "finals", "accepting", "accept", "end", "states", "alphabet"];

/// The most words that a header has.
const LONGEST_HEADER: usize = 7;

/// The most atoms in a list that may turn out to be prose. Looking further each time would be quadratic.
const LONGEST_LOOSE_LIST: usize = 100;

/// The words and signs before a value.
struct ClauseHeader {
    role: PartRole,
    name: Option<String>,
    wording: PartWording,
    end: usize,
}

impl ClauseScanner<'_> {
    fn header_at(&self, start: usize) -> Option<ClauseHeader> {
        let mut phrase = Phrase::default();
        let mut at = start;
        while at < start + LONGEST_HEADER && phrase.add(&self.word(at)) {
            at += 1;
            let is_hyphen = self.is(at, "-/") && self.get(at + 1).is_some_and(|next| !next.spaced && next.is_name());
            at += usize::from(is_hyphen);
        }
        let role = phrase.role()?;
        let is_setting = at == start + 1 && self.is(at, ":") && SETTINGS.contains(&&self.word(start)[..]);
        // `state(s)`, and a name in brackets, as in `Final states (F):`.
        if self.is(at, "(") && self.is(at + 2, ")") && self.is(at + 3, ":=") {
            at += 3;
        }
        let has_sign = self.is(at, ":=") || self.is(at, "-–—") && self.get(at + 1).is_some_and(|next| next.spaced);
        at += usize::from(has_sign);
        let has_name = self.is(at + 1, "=") || !has_sign && self.is(at + 1, ":");
        let name = self.part_name(at).filter(|_| has_name);
        if name.is_some() {
            at += 2;
        }
        let wording = if is_setting && name.is_none() {
            PartWording::Setting
        } else if has_sign || name.is_some() {
            PartWording::Formal
        } else {
            PartWording::Loose
        };
        Some(ClauseHeader { role, name, wording, end: at })
    }

    /// Takes in the header that starts at `start`, if one does, and returns the end of its value.
    pub(super) fn header(&mut self, start: usize) -> Option<usize> {
        let ClauseHeader { role, name, wording, end: at } = self.header_at(start)?;
        let fits_subject = match role {
            PartRole::Start | PartRole::StartSymbol | PartRole::Alphabet | PartRole::Body => true,
            PartRole::Nonterminals => self.subject == DefinedModel::Grammar,
            _ => self.subject == DefinedModel::Automaton,
        };
        // In `Accept: δ(q, ε, Z) = …` the word only labels a move.
        let labels_move = self.word(at) == "δ" && self.is(at + 1, "(");
        let is_label = role == PartRole::Body || labels_move || at == self.line.end && wording != PartWording::Setting;
        // A state or a nonterminal may be called `start` too.
        let is_in_model = self.line_has_arrow
            && (wording == PartWording::Loose
                || self.get(at).is_some_and(|next| next.is_arrow()) && role != PartRole::States);
        let is_prose = wording == PartWording::Loose && (self.has_seen_rule || is_label && at < self.line.end);
        if !fits_subject || is_in_model || is_prose {
            return None;
        }
        let end = if is_label {
            match self.braces_at(at) {
                Some(braces) if braces.holds_body => {
                    self.keep_as_body(at, braces);
                    braces.close + 1
                }
                Some(_)
                    if role != PartRole::Body
                        && let Some(Value { members, is_set, end }) = self.set(at) =>
                {
                    self.add(Part { role: Some(role), name, members, is_set, wording, span: self.span(start..end) });
                    end
                }
                _ => at,
            }
        } else {
            let Value { members, is_set, end } = self.header_value(role, wording, at)?;
            self.add(Part { role: Some(role), name, members, is_set, wording, span: self.span(start..end) });
            end
        };
        self.labels.push(self.span(start..at));
        if at == self.line.end
            && self.subject == DefinedModel::Automaton
            && role != PartRole::Body
            && wording != PartWording::Loose
        {
            self.open_header = Some(OpenHeader { role, wording, start, has_value: false });
        }
        Some(end)
    }

    /// Takes in the current line if it holds a value for the header above it, and returns whether it did.
    pub(super) fn continue_header(&mut self) -> bool {
        let Some(header) = self.open_header.take() else { return false };
        let line = self.line.clone();
        // Under keller's own `final:`, a line such as `p, a, q` is a move.
        let is_list = line.len() == 1 || header.wording != PartWording::Setting && self.is_plain_list(line.clone());
        let is_set = self.end_of_set(line.start) == Some(line.end);
        let is_complete = header.has_value && !header.role.is_list();
        if !(is_list || is_set) || is_complete || self.header_at(line.start).is_some() {
            return false;
        }
        let Some(value) = self.header_value(header.role, header.wording, line.start) else { return false };
        let span = self.span(header.start..line.end);
        match self.definition.parts.last_mut().filter(|part| part.span.start == span.start) {
            Some(part) => {
                part.members.extend(value.members);
                part.span = span;
            }
            None => {
                let OpenHeader { role, wording, .. } = header;
                self.add(Part { role: Some(role), name: None, members: value.members, is_set, wording, span });
            }
        }
        self.take(line);
        self.open_header = Some(OpenHeader { has_value: true, ..header });
        true
    }

    fn header_value(&mut self, role: PartRole, wording: PartWording, at: usize) -> Option<Value> {
        if at == self.line.end {
            return Some(Value { members: Vec::new(), is_set: false, end: at });
        }
        let is_symbol = matches!(role, PartRole::Stack | PartRole::EndMarker) && wording == PartWording::Setting;
        // In keller's own settings, `φ` is a name like any other, and so is `∅` at the start of a list.
        let is_member =
            wording == PartWording::Setting && (self.atoms[at].is_name() || self.is(at + 1, ",") && self.is(at, "∅"));
        if !is_symbol
            && !is_member
            && let Some(set) = self.set(at)
        {
            return Some(set);
        }
        let end = self.end_of_list(at, wording)?;
        let atoms = &self.atoms[at..end];
        let is_rule = self.subject == DefinedModel::Grammar
            && atoms.iter().any(|atom| atom.is_arrow() || atom.is_bar() && role != PartRole::Alphabet);
        let is_one_word = atoms.len() == 1 && role != PartRole::Alphabet;
        if is_rule || wording == PartWording::Loose && !self.is_plain_list(at..end) && !is_one_word {
            return None;
        }
        let members = match role {
            PartRole::States | PartRole::Final | PartRole::Start => self.annotated_states(at..end, role),
            _ if role.is_list() => members(atoms),
            _ => vec![Field::new(atoms)],
        };
        Some(Value { members, is_set: false, end })
    }

    /// The end of a value that is not in braces: the next clause, a remark, or the end of the sentence or the line.
    pub(super) fn end_of_list(&self, start: usize, wording: PartWording) -> Option<usize> {
        let mut depth = 0_usize;
        for at in start + 1..self.line.end {
            if wording == PartWording::Loose && at > start + LONGEST_LOOSE_LIST {
                return None;
            }
            let atom = self.atoms[at];
            let is_last = at + 1 == self.line.end;
            let touches_name = !atom.spaced && (self.atoms[at - 1].is_name() || self.is(at - 1, ")*"));
            let ends_sentence =
                atom.is_closer() && touches_name && (is_last || !atom.is(',') && self.atoms[at + 1].spaced);
            // `S ∈ V` names S.
            if at == start + 1 && atom.is('∈') {
                return Some(at);
            }
            let is_joint = atom.is_closer() || prose::is_conjunction(self.source, atom);
            let is_before_prose = wording == PartWording::Loose
                && atom.is(',')
                && (self.word(at + 1) == "no" || prose::is_word(&self.word(at + 1)))
                && self.get(at + 2).is_some_and(|next| next.is_name());
            let is_before_clause =
                is_before_prose || is_joint && self.starts_clause(at + 1) || atom.is_far && self.starts_clause(at);
            let is_remark =
                !atom.is('(') && !self.is(at - 1, ",") && prose::is_remark(self.source, &self.atoms[at..self.line.end]);
            let is_last_remark = atom.is('(')
                && !self.is(at - 1, ",")
                && (wording == PartWording::Loose && !self.line_has_arrow || !self.atoms[at - 1].is_name())
                && prose::is_remark(self.source, &self.atoms[at..self.line.end]);
            if depth == 0 && (ends_sentence || is_before_clause || is_remark || is_last_remark) {
                return Some(at);
            }
            if atom.is('(') && self.atoms[at - 1].is_name() {
                depth += 1;
            } else if atom.is(')') {
                depth = depth.saturating_sub(1);
            }
        }
        (start < self.line.end).then_some(self.line.end)
    }

    fn starts_clause(&self, at: usize) -> bool {
        let at = at + usize::from(self.get(at).is_some_and(|atom| prose::is_conjunction(self.source, atom)));
        let is_formula =
            self.part_name(at).is_some() && (self.is(at + 1, "=") || self.word(at) == "δ" && self.is(at + 1, "(:"));
        // In a list of states, `start` and `end` are members.
        let has_value = |header: ClauseHeader| {
            header.wording != PartWording::Loose || self.get(header.end).is_some_and(|next| next.is_name())
        };
        is_formula || self.header_at(at).is_some_and(has_value)
    }

    /// The states of a list such as `→q0, q1 (accepting), q2*`. Each marker or remark on a state is added as a part.
    fn annotated_states(&mut self, range: Range<usize>, role: PartRole) -> Vec<Field> {
        let mut states: Vec<Field> = Vec::new();
        let mut at = range.start;
        while at < range.end {
            let atom = self.atoms[at];
            if atom.is('(')
                && atom.spaced
                && let Some(state) = states.last().cloned()
            {
                let close = (at..range.end).find(|&close| self.is(close, ")")).unwrap_or(range.end);
                self.describe(&[state], at + 1..close);
                at = close + 1;
                continue;
            }
            let length =
                1 + (at + 1..range.end).take_while(|&next| !self.atoms[next].spaced && !self.is(next, ",")).count();
            let joins_states = prose::is_conjunction(self.source, atom)
                && !states.is_empty()
                && at + 1 < range.end
                && !self.is(at - 1, ",");
            if atom.is(',') || joins_states {
                at += 1;
                continue;
            }
            let written = &self.atoms[at..at + length];
            let (state, marked) = match written {
                [mark, name] | [name, mark] if mark.is('*') && role == PartRole::States => {
                    (Field::new(&[*name]), Some(PartRole::Final))
                }
                [mark, name] if mark.is_arrow() => (Field::new(&[*name]), Some(PartRole::Start)),
                _ => (Field::new(written), None),
            };
            if marked.is_some() {
                let span = self.span(at..at + length);
                self.add(Part {
                    role: marked,
                    name: None,
                    members: vec![state.clone()],
                    is_set: false,
                    wording: PartWording::Formal,
                    span,
                });
            }
            states.push(state);
            at += length;
        }
        states
    }
}
