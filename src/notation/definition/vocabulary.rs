//! The English and German words with which people name the parts of a definition.

/// What a part of a definition is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::notation) enum PartRole {
    Start,
    /// The start symbol of a grammar, which for a PDA is the first symbol on its stack.
    StartSymbol,
    Stack,
    Final,
    /// How a PDA accepts, or else its final states.
    Accept,
    EndMarker,
    States,
    Alphabet,
    StackAlphabet,
    Nonterminals,
    /// The rules or the moves themselves.
    Body,
}

impl PartRole {
    /// Whether a part with this role has a list as its value, so that commas and spaces separate its members.
    pub(in crate::notation) fn is_list(self) -> bool {
        matches!(self, Self::Final | Self::States | Self::Alphabet | Self::StackAlphabet | Self::Nonterminals)
    }
}

/// What a word, or a part of a German compound, is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::notation) enum Sense {
    State,
    Start,
    Final,
    End,
    Accept,
    Stack,
    Bottom,
    Alphabet,
    Symbol,
    Input,
    Terminal,
    Negation,
    Variable,
    Body,
    /// An article, a verb or the like.
    Filler,
}

const STEMS: [(Sense, &[&str]); 15] = [
    (Sense::State, &["state", "zustand", "zustände", "zustaende"]),
    (Sense::Start, &["start", "starting", "initial", "anfang"]),
    (Sense::Final, &["final", "accepting", "akzeptierend"]),
    (Sense::End, &["end", "ending"]),
    (Sense::Accept, &["accept", "accepted", "acceptance", "akzeptanz"]),
    (Sense::Stack, &["stack", "keller", "stapel", "pushdown"]),
    (Sense::Bottom, &["bottom", "boden", "unterste", "grund"]),
    (Sense::Alphabet, &["alphabet", "symbols", "symbole", "letters"]),
    (Sense::Symbol, &["symbol", "zeichen", "marker"]),
    (Sense::Input, &["input", "eingabe"]),
    (Sense::Terminal, &["terminal"]),
    (Sense::Negation, &["non", "not", "nicht", "kein"]),
    (Sense::Variable, &["variable"]),
    (
        Sense::Body,
        &[
            "transition",
            "function",
            "relation",
            "rule",
            "production",
            "move",
            "table",
            "delta",
            "übergang",
            "übergänge",
            "uebergaenge",
            "überführung",
            "funktion",
            "regel",
            "produktion",
            "tabelle",
        ],
    ),
    (Sense::Filler, &["the", "set", "of", "finite", "is", "are", "only", "der", "die", "das", "menge", "ist", "sind"]),
];

/// The senses of some words in a row.
#[derive(Default)]
pub(in crate::notation) struct Phrase {
    senses: Vec<Sense>,
}

impl Phrase {
    /// Adds a word if all of it is in the vocabulary, and returns whether it is.
    pub(in crate::notation) fn add(&mut self, word: &str) -> bool {
        if word.len() < 2 || word.len() > 40 {
            return false;
        }
        // No stem has these, and the names of a large grammar often do.
        if word.bytes().any(|byte| byte == b'_' || byte.is_ascii_digit()) {
            return false;
        }
        let word = word.to_lowercase();
        let mut rest = &word[..];
        let mut senses = Vec::new();
        while !rest.is_empty() {
            let stems = STEMS.iter().flat_map(|(sense, stems)| stems.iter().map(move |stem| (*sense, *stem)));
            match stems.filter(|(_, stem)| rest.starts_with(stem)).max_by_key(|(_, stem)| stem.len()) {
                Some((sense, stem)) => {
                    senses.push(sense);
                    rest = &rest[stem.len()..];
                }
                // An ending, or the s that joins the parts of a compound.
                None if !senses.is_empty() && rest.starts_with(['s', 'n', 'e', 'r']) => rest = &rest[1..],
                None => return false,
            }
        }
        self.senses.extend(senses);
        true
    }

    pub(in crate::notation) fn has(&self, sense: Sense) -> bool {
        self.senses.contains(&sense)
    }

    pub(in crate::notation) fn role(&self) -> Option<PartRole> {
        let has = |sense: Sense| self.has(sense);
        Some(if has(Sense::Body) {
            PartRole::Body
        } else if has(Sense::Variable) || has(Sense::Negation) && has(Sense::Terminal) {
            if has(Sense::Start) { PartRole::StartSymbol } else { PartRole::Nonterminals }
        } else if has(Sense::Negation) {
            return None;
        } else if has(Sense::Stack) && has(Sense::Alphabet) && !has(Sense::Start) {
            PartRole::StackAlphabet
        } else if has(Sense::Stack) || has(Sense::Bottom) {
            PartRole::Stack
        } else if has(Sense::Start) {
            if has(Sense::Symbol) { PartRole::StartSymbol } else { PartRole::Start }
        } else if has(Sense::Final)
            || has(Sense::State) && (has(Sense::Accept) || has(Sense::End) || has(Sense::Terminal))
        {
            PartRole::Final
        } else if has(Sense::End) {
            PartRole::EndMarker
        } else if has(Sense::Accept) {
            PartRole::Accept
        } else if has(Sense::State) {
            PartRole::States
        } else if has(Sense::Alphabet) || has(Sense::Input) || has(Sense::Terminal) {
            PartRole::Alphabet
        } else {
            return None;
        })
    }
}
