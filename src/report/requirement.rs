//! What a task may ask of an answer beside its language.

use std::sync::Arc;

use super::{
    determinism,
    line::{Line, counted},
    models,
    spell::{self, Speller},
};
use crate::engine::{
    budget::{Budget, Outcome},
    decide::{
        ambiguity::{Ambiguity, ambiguity},
        reach::{Coverage, Reach},
    },
    grammar::{Form, Grammar},
    model::{Model, ModelKind},
    parse::{Method, Parser, lookahead::Ahead},
    regular::Fa,
    symbols::Word,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Requirement {
    Form(Form),
    Deterministic,
    Grammar,
    Pda,
    Fa,
    Regex,
    Unambiguous,
    Ll1,
    Minimal,
}

pub(crate) enum Compliance {
    Met,
    /// No search has found a violation, and there is no proof. The line says how far the search went.
    Unproved(Line),
    Violated(Flaw),
}

#[derive(PartialEq, Eq)]
pub(crate) struct Flaw {
    /// This goes on from "It is".
    pub(crate) why: Line,
    pub(crate) ambiguous_word: Option<Word>,
}

impl Compliance {
    fn violated(why: Line) -> Self {
        Self::Violated(Flaw { why, ambiguous_word: None })
    }
}

impl Requirement {
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        let others = [
            Self::Deterministic,
            Self::Grammar,
            Self::Pda,
            Self::Fa,
            Self::Regex,
            Self::Unambiguous,
            Self::Ll1,
            Self::Minimal,
        ];
        Form::ALL.into_iter().map(Self::Form).chain(others)
    }

    pub(crate) fn id(self) -> &'static str {
        match self {
            Self::Form(form) => form.id(),
            Self::Deterministic => "deterministic",
            Self::Grammar => "grammar",
            Self::Pda => "pda",
            Self::Fa => "fa",
            Self::Regex => "regex",
            Self::Unambiguous => "unambiguous",
            Self::Ll1 => "ll1",
            Self::Minimal => "minimal",
        }
    }

    /// `reach` bounds the search for a word with two trees.
    pub(super) fn check(self, model: &Model, reach: Reach, budget: &Budget) -> Outcome<Compliance> {
        let other_kind = |wanted: &str| say!("not {}, but {}", wanted, models::size(model));
        let unless_kind = |kind: ModelKind, wanted: &str| (model.kind() != kind).then(|| other_kind(wanted));
        let flaw = match (self, model) {
            (Self::Unambiguous, Model::Grammar(grammar)) => return check_unambiguous(grammar, reach, budget),
            (Self::Ll1, Model::Grammar(grammar)) => ll1_conflict(grammar, budget)?,
            (Self::Form(form), Model::Grammar(grammar)) => {
                grammar.violation(form).map(|rule| say!("not {}: {}", form.id(), Speller::new(grammar).rule_at(rule)))
            }
            (Self::Grammar | Self::Unambiguous | Self::Ll1 | Self::Form(_), _) => {
                unless_kind(ModelKind::Grammar, "a grammar")
            }
            (Self::Pda, _) => unless_kind(ModelKind::Pda, "a PDA"),
            (Self::Minimal, Model::Fa(fa)) => spare_states(fa, budget)?,
            (Self::Fa | Self::Minimal, _) => unless_kind(ModelKind::Fa, "a finite automaton"),
            (Self::Regex, _) => unless_kind(ModelKind::Regex, "a regular expression"),
            (Self::Deterministic, _) => match determinism::decide(model, budget)? {
                Some(decided) => decided.witness().map(|witness| say!("not deterministic: {}", witness)),
                None => Some(other_kind("an automaton")),
            },
        };
        Ok(flaw.map_or(Compliance::Met, Compliance::violated))
    }
}

fn check_unambiguous(grammar: &Arc<Grammar>, reach: Reach, budget: &Budget) -> Outcome<Compliance> {
    let word = match ambiguity(grammar, reach, budget)? {
        Ambiguity::Unambiguous(_) => return Ok(Compliance::Met),
        Ambiguity::NoneUpTo(Coverage { length, cut_by: None }) => {
            let covered = counted(length, "symbol");
            return Ok(Compliance::Unproved(say!(
                "no word of up to {} has two trees, but no proof was found that no longer one has",
                covered
            )));
        }
        Ambiguity::NoneUpTo(Coverage { length, cut_by: Some(_) }) => {
            return Ok(Compliance::violated(say!(
                "not known to be unambiguous: a limit has ended the search after {}",
                counted(length, "symbol")
            )));
        }
        Ambiguity::Ambiguous(word) => word,
        Ambiguity::AmbiguousAtConflict { found, .. } => found.word,
    };
    let why = say!("ambiguous: {} has two trees", spell::counterexample(&word));
    Ok(Compliance::Violated(Flaw { why, ambiguous_word: Some(word) }))
}

fn spare_states(fa: &Fa, budget: &Budget) -> Outcome<Option<Line>> {
    if !fa.is_dfa() {
        return Ok(Some("not a DFA".into()));
    }
    let enough = fa.fewest_states(budget)?;
    let states = fa.states.len();
    Ok((states > enough)
        .then(|| say!("not minimal: it has {}, and the minimal DFA has {}", counted(states, "state"), enough)))
}

fn ll1_conflict(grammar: &Arc<Grammar>, budget: &Budget) -> Outcome<Option<Line>> {
    let parser = Parser::new(Method::Ll1, grammar, budget)?;
    let (conflicts, _) = parser.conflicts(budget)?;
    let Some(conflict) = conflicts.first() else { return Ok(None) };
    let speller = Speller::new(&parser.grammar);
    let ahead = match conflict.ahead {
        Some(Ahead::Letter(letter)) => speller.term(letter),
        Some(Ahead::End) | None => "the end".into(),
    };
    let rules = Line::list(conflict.rules.iter().map(|&rule| speller.rule_at(rule)), "and");
    Ok(Some(say!("not LL(1): {} compete before {}", rules, ahead)))
}
