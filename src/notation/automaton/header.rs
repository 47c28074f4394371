//! Works out what each part of a definition is, by its words, its name, or the way in which the moves use it.

use rustc_hash::FxHashSet;

use super::raw::RawAutomaton;
use crate::{
    engine::pda::Acceptance,
    notation::{
        definition::{Definition, Part, PartRole, PartWording, name_key},
        diagnostic::Fix,
        lexer::{Field, Source},
        notes::Notes,
        problem::AutomatonProblem,
    },
};

/// All that an automaton has beside its moves.
#[derive(Default)]
pub(super) struct AutomatonHeader {
    pub(super) start: Option<Field>,
    pub(super) stack: Option<Field>,
    /// This is `None` if the text does not mention final states, which is not the same as saying that there are none.
    pub(super) finals: Option<Vec<Field>>,
    pub(super) acceptance: Option<Acceptance>,
    /// The word of `accept: stack S`.
    pub(super) final_stack: Option<Field>,
    pub(super) end_marker: Option<Field>,
    pub(super) states: Vec<Field>,
    pub(super) alphabet: Vec<Field>,
    pub(super) stack_alphabet: Vec<Field>,
    /// Whether the text has keller's own `start:` line, and so was written for keller rather than pasted.
    pub(super) is_kellers_own: bool,
    /// Whether `alphabet` is all of Σ. keller's own `alphabet:` need list only the letters that no move reads.
    pub(super) is_alphabet_complete: bool,
}

/// The names that the moves use, as [`name_key`] spells them.
struct Usage {
    states: FxHashSet<String>,
    letters: FxHashSet<String>,
    stack_symbols: FxHashSet<String>,
}

impl Usage {
    fn in_moves(source: &Source, raw: &RawAutomaton) -> Self {
        let keys = |fields: &mut dyn Iterator<Item = &Field>| {
            let short = fields.filter(|field| !field.is_empty() && field.span.len() < 200);
            short.map(|field| name_key(&source.name(field))).collect::<FxHashSet<String>>()
        };
        Self {
            states: keys(&mut raw.sources.iter().chain(raw.moves.iter().map(|step| &step.to))),
            letters: keys(&mut raw.letters.iter().chain(raw.moves.iter().map(|step| &step.read))),
            stack_symbols: keys(&mut raw.moves.iter().flat_map(|step| [&step.pop, &step.push])),
        }
    }
}

struct Sorter<'a, 'b> {
    source: &'a Source<'a>,
    notes: &'a mut Notes<'b>,
    usage: Usage,
    has_stack: bool,
    header: AutomatonHeader,
}

/// Whether the definition has a part that only a PDA has.
pub(in crate::notation) fn declares_stack(source: &Source, definition: &Definition) -> bool {
    definition.parts.iter().any(|part| match (part.role, part.wording) {
        (Some(PartRole::Stack), PartWording::Setting | PartWording::Formal) => true,
        (Some(PartRole::Accept), _) => mode(source, part).is_some() || final_stack(source, part).is_some(),
        _ => false,
    })
}

/// The mode that a part such as `accept: empty stack` names.
fn mode(source: &Source, part: &Part) -> Option<Acceptance> {
    named_mode(&source.slice(part.members.first()?.span.clone()))
}

/// The word that a part such as `accept: stack S` asks the stack to hold.
fn final_stack(source: &Source, part: &Part) -> Option<Field> {
    let (keyword, word) = part.members.first()?.atoms.split_first()?;
    let is_asked = part.wording == PartWording::Setting && source.text(*keyword) == "stack";
    (is_asked && word.first().is_some_and(|first| first.spaced)).then(|| Field::new(word))
}

pub(in crate::notation) fn named_mode(text: &str) -> Option<Acceptance> {
    let letters: String = text.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    match letters.trim_start_matches("by") {
        "finalstate" | "finalstates" | "endzustand" => Some(Acceptance::FinalState),
        "emptystack" | "leererkeller" => Some(Acceptance::EmptyStack),
        "both" | "finalstateandemptystack" => Some(Acceptance::Both),
        _ => None,
    }
}

impl AutomatonHeader {
    /// Takes in the parts that are given most plainly first, because each role keeps the first value that it gets.
    pub(super) fn new(source: &Source, definition: &Definition, raw: &RawAutomaton, notes: &mut Notes) -> Self {
        let mut sorter = Sorter {
            source,
            notes,
            usage: Usage::in_moves(source, raw),
            has_stack: raw.has_stack,
            header: Self::default(),
        };
        let with_wording =
            |wanted: &'static [PartWording]| definition.parts.iter().filter(move |part| wanted.contains(&part.wording));
        for part in with_wording(&[PartWording::Setting, PartWording::Formal]) {
            sorter.take_worded(part);
        }
        sorter.take_marks(raw);
        sorter.take_tuple(definition);
        for part in definition.parts.iter().filter(|part| part.role.is_none()) {
            sorter.take_named(part);
        }
        for part in with_wording(&[PartWording::Loose]) {
            sorter.take_loose(part);
        }
        let knows_finals = sorter.header.finals.is_some();
        for part in with_wording(&[PartWording::Described]) {
            if knows_finals && part.role == Some(PartRole::Final) {
                sorter.check_described_final(part);
            } else {
                sorter.take_described(part);
            }
        }
        if sorter.header.finals.is_none() {
            sorter.take_only_set_of_states(definition);
        }
        Self {
            acceptance: sorter.header.acceptance.or(definition.acceptance.filter(|_| raw.has_stack)),
            ..sorter.header
        }
    }
}

impl Sorter<'_, '_> {
    fn key(&self, field: &Field) -> String {
        name_key(&self.source.name(field))
    }

    /// How many members of a part are among `names`.
    fn count(&self, part: &Part, names: &FxHashSet<String>) -> usize {
        part.members.iter().filter(|member| names.contains(&self.key(member))).count()
    }

    fn is_of_states(&self, part: &Part) -> bool {
        2 * self.count(part, &self.usage.states) >= part.members.len()
    }

    fn is_stack_symbol(&self, part: &Part) -> bool {
        part.members.len() == 1 && self.count(part, &self.usage.stack_symbols) == 1
    }

    /// Gives the members of `part` this role. A role with a single value keeps the one that it has, and a list grows.
    fn set(&mut self, role: PartRole, part: &Part) {
        let header = &mut self.header;
        let first = part.members.first().cloned();
        match role {
            PartRole::Start if header.start.is_some() => {}
            PartRole::Start if part.members.len() > 1 => {
                self.notes.error(part.span.clone(), AutomatonProblem::SeveralStarts)
            }
            PartRole::Start => header.start = first,
            PartRole::Stack if header.stack.is_none() => header.stack = first.or(Some(Field::empty_at(part.span.end))),
            PartRole::EndMarker if header.end_marker.is_none() => header.end_marker = first,
            PartRole::Final => header.finals.get_or_insert_default().extend_from_slice(&part.members),
            PartRole::States => header.states.extend_from_slice(&part.members),
            PartRole::Alphabet => {
                header.alphabet.extend_from_slice(&part.members);
                header.is_alphabet_complete |= part.wording != PartWording::Setting || part.is_set;
            }
            PartRole::StackAlphabet => header.stack_alphabet.extend_from_slice(&part.members),
            PartRole::Stack
            | PartRole::EndMarker
            | PartRole::StartSymbol
            | PartRole::Accept
            | PartRole::Nonterminals
            | PartRole::Body => {}
        }
    }

    fn take_worded(&mut self, part: &Part) {
        let Some(role) = part.role else { return };
        self.header.is_kellers_own |= role == PartRole::Start && part.wording == PartWording::Setting;
        if part.members.is_empty() && matches!(role, PartRole::Start | PartRole::Accept) && !part.is_set {
            return self.notes.error(part.span.clone(), AutomatonProblem::NoValue);
        }
        let is_read = self.count(part, &self.usage.letters) > 0;
        let role = match role {
            PartRole::Accept => return self.take_accept(part),
            PartRole::StartSymbol if self.has_stack && !self.is_of_states(part) => PartRole::Stack,
            PartRole::StartSymbol => PartRole::Start,
            PartRole::Stack if part.is_set && part.members.len() > 1 => PartRole::StackAlphabet,
            PartRole::EndMarker
                if !part.members.is_empty()
                    && !is_read
                    && self.is_of_states(part)
                    && self.header.acceptance.is_none() =>
            {
                PartRole::Final
            }
            role => role,
        };
        let earlier = match role {
            PartRole::Start => &self.header.start,
            PartRole::Stack => &self.header.stack,
            PartRole::EndMarker => &self.header.end_marker,
            _ => &None,
        };
        if let Some(old) = earlier
            && let Some(new) = part.members.first()
            && self.key(old) != self.key(new)
        {
            self.notes.error(part.span.clone(), AutomatonProblem::SetTwice);
        }
        self.set(role, part);
    }

    fn take_accept(&mut self, part: &Part) {
        if let Some(mode) = mode(self.source, part) {
            let has_other_mode = self.header.acceptance.replace(mode).is_some_and(|earlier| earlier != mode);
            if has_other_mode || self.header.final_stack.is_some() {
                self.notes.error(part.span.clone(), AutomatonProblem::SetTwice);
            }
            return;
        }
        let listed = part.members.iter().flat_map(|member| member.atoms.split(|atom| atom.is(',')));
        let members = listed.flat_map(|item| item.chunk_by(|_, next| !next.spaced)).map(Field::new).collect();
        let states = Part { members, ..part.clone() };
        let final_stack = final_stack(self.source, part).filter(|_| !self.usage.states.contains("stack"));
        if final_stack.is_none() && self.is_of_states(&states) {
            self.set(PartRole::Final, &states);
        } else if let Some(word) = final_stack {
            self.header.final_stack = Some(word);
            if self.header.acceptance.replace(Acceptance::EmptyStack).is_some() {
                self.notes.error(part.span.clone(), AutomatonProblem::SetTwice);
            }
        } else if part.wording != PartWording::Loose {
            self.notes.error(part.span.clone(), AutomatonProblem::UnknownMode);
        }
    }

    fn take_marks(&mut self, raw: &RawAutomaton) {
        if self.header.start.is_none()
            && let Some(first) = raw.starts.first()
        {
            if let Some(other) = raw.starts.iter().find(|other| self.key(other) != self.key(first)) {
                self.notes.error(other.span.clone(), AutomatonProblem::SeveralStarts);
            }
            self.header.start = Some(first.clone());
        }
        if !raw.finals.is_empty() {
            self.header.finals.get_or_insert_default().extend_from_slice(&raw.finals);
        }
    }

    /// Books order the parts differently, but all put the sets of states and symbols before the start state and δ, and
    /// the final states after one of those.
    fn take_tuple(&mut self, definition: &Definition) {
        let mut alphabets: Vec<&Part> = Vec::new();
        let mut late_sets: Vec<&Part> = Vec::new();
        let mut has_start = false;
        // The parts after the start state or δ are the late ones.
        let mut is_late = false;
        for written in &definition.tuple {
            let part = written.name.as_deref().and_then(|name| definition.named(name)).unwrap_or(written);
            let is_state = self.count(part, &self.usage.states) > 0;
            if part.role.is_some() {
                has_start |= part.role == Some(PartRole::Start);
            } else if part.is_set || part.members.len() > 1 {
                if is_late && self.is_of_states(part) { late_sets.push(part) } else { alphabets.push(part) }
            } else if matches!(written.name.as_deref(), Some("δ" | "Δ" | "δ'" | "d" | "T" | "f")) && !is_state {
                is_late = true;
            } else if written.name.as_deref().is_some_and(|name| ["Q", "Σ", "Γ", "F", "Z", "K"].contains(&name))
                && !is_state
                && !(self.is_stack_symbol(part) && is_late)
            {
                // A part that the text names but does not spell out.
            } else if written.name.as_deref() == Some("⊣") {
                self.set(PartRole::EndMarker, part);
            } else if is_state && !has_start {
                self.set(PartRole::Start, part);
                has_start = true;
                is_late = true;
            } else if self.has_stack && self.is_stack_symbol(part) && self.header.stack.is_none() {
                self.set(PartRole::Stack, part);
            } else if is_state && self.header.finals.is_none() && !self.is_stack_symbol(part) {
                self.set(PartRole::Final, part);
            }
        }
        // The sets that are given outright outweigh one that the tuple repeats.
        if let Some(finals) = late_sets.pop()
            && self.header.finals.is_none()
        {
            self.set(PartRole::Final, finals);
        }
        if let Some(starts) = late_sets.pop() {
            self.set(PartRole::Start, starts);
        }
        self.take_alphabets(alphabets);
    }

    /// Decides which of a tuple's remaining sets are the states, the stack alphabet and the input alphabet.
    fn take_alphabets(&mut self, mut alphabets: Vec<&Part>) {
        for role in [PartRole::States, PartRole::StackAlphabet, PartRole::Alphabet] {
            if role == PartRole::StackAlphabet && !self.has_stack {
                continue;
            }
            let best = alphabets.iter().enumerate().rev().max_by_key(|(_, part)| self.fitness(part, role));
            if let Some((index, part)) = best
                && self.fitness(part, role) > 0
            {
                self.set(role, alphabets.remove(index));
            }
        }
        // An alphabet whose letters no move reads fits no role above. It is then the one set that is left.
        if let [only] = alphabets[..]
            && self.header.alphabet.is_empty()
            && !self.header.states.is_empty()
            && (!self.has_stack || !self.header.stack_alphabet.is_empty())
        {
            self.set(PartRole::Alphabet, only);
        }
    }

    /// How well a set fits a role, in thousandths: the names that are both in the set and used in that role, as a share
    /// of those that are either. A name such as Σ decides alone.
    fn fitness(&self, part: &Part, role: PartRole) -> usize {
        let (used, own_names): (_, &[&str]) = match role {
            PartRole::States => (&self.usage.states, &["Q", "K"]),
            PartRole::StackAlphabet => (&self.usage.stack_symbols, &["Γ"]),
            _ => (&self.usage.letters, &["Σ"]),
        };
        if let Some(name) = part.name.as_deref().filter(|name| ["Q", "K", "Γ", "Σ"].contains(name)) {
            return if own_names.contains(&name) { 2000 } else { 0 };
        }
        let common = self.count(part, used);
        let is_only_letters = self.count(part, &self.usage.letters) == part.members.len();
        let share = 1000 * common / (used.len() + part.members.len()).saturating_sub(common).max(1);
        // A PDA may push its letters, but Γ then has a bottom symbol too.
        if role == PartRole::StackAlphabet && is_only_letters && self.usage.stack_symbols.len() > common + 1 {
            share / 8
        } else {
            share
        }
    }

    /// A part such as `F = {q1}` that no tuple has given a role.
    fn take_named(&mut self, part: &Part) {
        let Some(name) = part.name.as_deref() else { return };
        let states = self.count(part, &self.usage.states);
        let are_states = states > 0 && self.is_of_states(part);
        let are_all_states = are_states && states == self.usage.states.len();
        let is_one_state = are_states && part.members.len() == 1;
        let role = match name {
            "Σ" if self.header.alphabet.is_empty() => PartRole::Alphabet,
            "Γ" if self.header.stack_alphabet.is_empty() => PartRole::StackAlphabet,
            "F" | "Qf" | "QF" | "qf" | "ZE" | "Ze" | "Zf" if self.header.finals.is_none() => PartRole::Final,
            "Q" | "K" | "Z" | "S" if self.header.states.is_empty() && (name == "Q" || are_all_states) => {
                PartRole::States
            }
            "E" | "A" | "T" if self.header.finals.is_none() && are_states => PartRole::Final,
            "q0" | "z0" | "s0" | "s" | "S" | "I" | "qs" | "Q0" | "q" if is_one_state => PartRole::Start,
            "I" | "Q0" | "S" if are_states && self.header.start.is_none() && !are_all_states => PartRole::Start,
            "Z0" | "Z" | "z0" | "z" | "γ0" | "k0" | "A0" if self.has_stack && self.is_stack_symbol(part) => {
                PartRole::Stack
            }
            "E" | "A" | "I" | "X"
                if self.header.alphabet.is_empty() && part.is_set && self.count(part, &self.usage.letters) > 0 =>
            {
                PartRole::Alphabet
            }
            _ => return,
        };
        self.set(role, part);
    }

    /// Books have many letters for the final states. If just one set without a role has some but not all of the states,
    /// it is taken for the final states.
    fn take_only_set_of_states(&mut self, definition: &Definition) {
        let is_candidate = |part: &&Part| {
            let states = self.count(part, &self.usage.states);
            let is_start = self.header.start.as_ref().is_some_and(|start| part.span.contains(&start.span.start));
            part.role.is_none()
                && part.is_set
                && states == part.members.len()
                && (1..self.usage.states.len()).contains(&states)
                && !is_start
                && self.count(part, &self.usage.letters) == 0
        };
        if let [only] = definition.parts.iter().filter(is_candidate).collect::<Vec<_>>()[..] {
            self.take_described(&Part { role: Some(PartRole::Final), ..only.clone() });
        }
    }

    fn take_loose(&mut self, part: &Part) {
        let is_used = match part.role {
            Some(PartRole::Start | PartRole::Final | PartRole::States | PartRole::Accept) => self.is_of_states(part),
            Some(PartRole::Stack | PartRole::StartSymbol | PartRole::StackAlphabet) => {
                self.count(part, &self.usage.stack_symbols) > 0
            }
            _ => self.count(part, &self.usage.letters) > 0,
        };
        if is_used || mode(self.source, part).is_some() {
            self.take_worded(part);
        } else {
            let problem = AutomatonProblem::SkippedProse(self.source.slice(part.span.clone()).into());
            self.notes.warn_with_fix(part.span.clone(), problem, Fix::commenting_from(part.span.start));
        }
    }

    /// Warns if a remark calls a state final that is not among the final states which the text gives outright.
    fn check_described_final(&mut self, part: &Part) {
        let finals = self.header.finals.iter().flatten().take(1000).map(|state| self.key(state)).collect();
        if self.is_of_states(part) && self.count(part, &finals) < part.members.len() {
            self.notes.warn(
                part.span.clone(),
                AutomatonProblem::OverruledRemark(self.source.slice(part.span.clone()).into()),
            );
        }
    }

    fn take_described(&mut self, part: &Part) {
        let (role, what) = match part.role {
            Some(PartRole::Start) if self.header.start.is_none() && self.is_of_states(part) => {
                (PartRole::Start, "the start state")
            }
            Some(PartRole::Final) if self.is_of_states(part) => (PartRole::Final, "final"),
            Some(PartRole::Stack) if self.header.stack.is_none() && self.is_stack_symbol(part) => {
                (PartRole::Stack, "on the stack at the start")
            }
            _ => return,
        };
        let names: Vec<_> = part.members.iter().map(|member| self.source.name(member)).collect();
        self.notes.warn(part.span.clone(), AutomatonProblem::TakenFromRemark { names: names.join(", ").into(), what });
        self.set(role, part);
    }
}
