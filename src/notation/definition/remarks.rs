//! The clauses that say something about a state or the mode in passing: `q0 is the start state`, `by empty stack`.

use std::ops::Range;

use super::{
    part::{DefinedModel, Part, PartWording},
    scanner::{ClauseScanner, Value},
    vocabulary::{PartRole, Phrase, Sense},
};
use crate::{
    engine::pda::Acceptance,
    notation::{
        lexer::{Atom, AtomKind, Field},
        prose,
    },
};

/// The most atoms in the subject of a remark, and in what it says.
const LONGEST_SUBJECT: usize = 7;
const LONGEST_REMARK: usize = 40;

impl ClauseScanner<'_> {
    /// Takes in a remark such as `q1 and q2 are accepting` or `q0: the start state`, and returns its end.
    pub(super) fn description(&mut self, start: usize) -> Option<usize> {
        if self.subject == DefinedModel::Grammar || self.line_has_arrow {
            return None;
        }
        let is_verb = |at: usize| matches!(&self.word(at)[..], "is" | "are" | "being" | "ist" | "sind");
        let is_link = |at: usize| self.is(at, ":-–—(=∈") || is_verb(at);
        let link = (start + 1..self.line.end).take(LONGEST_SUBJECT).find(|&at| is_link(at))?;
        let is_name = |at: usize| self.atoms[at].is_name() || self.is(at, "#$⊥");
        let has_name_like_word = link == start + 1 && self.atoms[start].kind == AtomKind::Word;
        // In `A, B and C with A being final`, the subject starts after "with".
        let has_later_subject =
            (start..link).any(|at| matches!(&self.word(at)[..], "with" | "mit" | "where" | "wobei"));
        let is_subject = is_name(start) && (self.is_plain_list(start..link) || has_name_like_word);
        let is_other_bracket = self.is(link, "(") && (!self.atoms[link].spaced || link > start + 1);
        if !is_subject || has_later_subject || is_other_bracket {
            return None;
        }

        // In `q0 is the start state and q1 is final`, the second subject ends the first remark.
        let has_next_subject = |at: usize| {
            self.joins_members(at)
                && self.get(at + 1).is_some_and(|next| !prose::is_word(&self.source.word(next)))
                && (is_verb(at + 2) || self.is(at + 2, ":"))
        };
        let closer = if self.is(link, "(") { ")" } else { ";" };
        let ends_sentence = |at: usize| has_next_subject(at) || self.is(at, ".") || self.is(at, closer);
        let end = (link..self.line.end).take(LONGEST_REMARK).find(|&at| ends_sentence(at)).unwrap_or(self.line.end);
        // A bound keeps a line of many remarks linear.
        if (link + 1..end).take(5 * LONGEST_REMARK).any(|at| self.is(at, "={")) {
            return None;
        }
        let subjects: Vec<Field> = (start..link).step_by(2).map(|at| Field::new(&self.atoms[at..=at])).collect();
        if self.is(link, "∈") && self.get(link + 1).is_some_and(|set| self.source.word(set) == "F") {
            let span = self.span(start..link + 2);
            self.add(Part {
                role: Some(PartRole::Final),
                name: None,
                members: subjects,
                is_set: false,
                wording: PartWording::Loose,
                span,
            });
            return Some(link + 2);
        }
        self.describe(&subjects, link + 1..end).then_some(end)
    }

    /// Adds a part for each role that a remark gives its subjects, and returns whether there is any.
    pub(super) fn describe(&mut self, subjects: &[Field], remark: Range<usize>) -> bool {
        let mut at = remark.start;
        let mut has_role = false;
        let end = remark.end.min(remark.start + LONGEST_REMARK);
        while at < end {
            let mut phrase = Phrase::default();
            let first = at;
            while at < end
                && (phrase.add(&self.word(at))
                    || at > first && self.is(at, "-")
                    || phrase.has(Sense::Negation) && matches!(&self.word(at)[..], "a" | "an"))
            {
                at += 1;
            }
            // "The final check" says nothing about a state, but "final" alone and "final state" do.
            let is_whole = phrase.has(Sense::State)
                || phrase.has(Sense::Stack)
                || at == end
                || !self.atoms[at].is_name()
                || matches!(&self.word(at)[..], "and" | "und");
            let is_bottom = phrase.has(Sense::Start) || phrase.has(Sense::Bottom);
            let role = match phrase.role() {
                Some(PartRole::Accept) => Some(PartRole::Final),
                Some(PartRole::Stack | PartRole::StartSymbol) if is_bottom => Some(PartRole::Stack),
                role @ Some(PartRole::Start | PartRole::Final) => role,
                _ => None,
            };
            if role.is_some() && is_whole {
                let span = subjects[0].span.start..self.span(first..at).end;
                self.add(Part {
                    role,
                    name: None,
                    members: subjects.to_vec(),
                    is_set: false,
                    wording: PartWording::Described,
                    span,
                });
                has_role = true;
            }
            at = at.max(first + 1);
        }
        has_role
    }

    /// Takes in "by empty stack" and its kin, and returns their end.
    pub(super) fn acceptance(&mut self, start: usize) -> Option<usize> {
        if self.subject == DefinedModel::Grammar
            || self.is_after_move
            || self.line_has_arrow
            || !self.atoms[start].is_name()
        {
            return None;
        }
        let has_verb = matches!(
            &self.word(start)[..],
            "accept" | "accepts" | "acceptance" | "accepting" | "akzeptiert" | "akzeptanz"
        );
        let mut at = start + usize::from(has_verb);
        let joint = self.word(at);
        let is_joint =
            matches!(&joint[..], "by" | "durch" | "per") || has_verb && matches!(&joint[..], "on" | "with" | "mit");
        if !is_joint {
            return None;
        }
        let mut by_stack = false;
        let mut by_state = false;
        at += 1;
        loop {
            match &self.word(at)[..] {
                "empty" | "null" | "leeren" | "leerem" => by_stack = true,
                "final" | "accepting" | "endzustand" | "endzustände" => by_state = true,
                "stack" | "keller" | "stapel" | "state" | "states" | "a" | "an" | "and" | "und" => {}
                _ => break,
            }
            at += 1;
        }
        self.definition.acceptance = Some(match (by_state, by_stack) {
            (true, true) => Acceptance::Both,
            (true, false) => Acceptance::FinalState,
            (false, true) => Acceptance::EmptyStack,
            (false, false) => return None,
        });
        Some(if by_state { self.states_of_acceptance(start, at) } else { at })
    }

    /// Takes in the `qf` of "by final state qf" if it stands at `at`, and returns the end of the clause.
    fn states_of_acceptance(&mut self, start: usize, at: usize) -> usize {
        let is_state = |atom: &Atom| {
            let word = self.source.word(*atom);
            word.starts_with(['q', 'z', 'Q']) && word != "zu" && !prose::is_word(&word)
        };
        let Some(atom) = self.get(at) else { return at };
        let Value { members, is_set, end } = match self.set(at) {
            Some(set) => set,
            None if is_state(&atom) => Value { members: vec![Field::new(&[atom])], is_set: false, end: at + 1 },
            None => return at,
        };
        let span = self.span(start..end);
        self.add(Part { role: Some(PartRole::Final), name: None, members, is_set, wording: PartWording::Loose, span });
        end
    }

    /// Takes in the `(start)` of an edge such as `q0 (start) --a--> q1`, and leaves its atoms to the edge.
    pub(super) fn annotation(&mut self, state: usize) {
        if self.subject != DefinedModel::Automaton || !self.line_has_arrow || !self.atoms[state].is_name() {
            return;
        }
        let length = prose::annotation_length(&self.atoms[state + 1..self.line.end]);
        if length > 0 {
            self.describe(&[Field::new(&self.atoms[state..=state])], state + 2..state + length);
        }
    }
}
