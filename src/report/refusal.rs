//! Why there is no result, and what to do instead.

use super::{
    line::{Line, grouped},
    spell,
};
use crate::engine::{
    budget::{Impossible, Limit, Stop},
    model::Model,
};

/// `model` is the one that was worked on.
pub(crate) fn explain(stop: Stop, model: Option<&Model>) -> Line {
    match stop {
        Stop::Cancelled => "The work was cancelled.".into(),
        Stop::Limit(limit, most) => past(limit, most),
        Stop::Impossible(impossible) => why_not(impossible, model),
    }
}

fn past(limit: Limit, most: usize) -> Line {
    const SMALLER: &str = "Try a shorter word or a smaller model.";
    const COMPACT: &str = "The course compact (--course compact) keeps the normal forms polynomial; if it is in use already, try a smaller model.";
    let (most, unit, advice) = match limit {
        Limit::Rules => (most, "rules", COMPACT),
        Limit::Symbols => (most, "symbols in all rules or moves", COMPACT),
        Limit::Moves => (most, "moves", "Try a smaller automaton; check and run work on this one as it is."),
        Limit::States => {
            (most, "states of an LR automaton", "lalr1 needs far fewer than lr1; or try a smaller grammar.")
        }
        Limit::WordLength => (most, "symbols in a word", "Try a shorter word."),
        Limit::TableBytes => {
            (most >> 20, "MiB for a table", "Try a shorter word; check gives the verdict without a table.")
        }
        Limit::Chart => (most, "entries in memory", SMALLER),
        Limit::Steps => (most, "steps to show", "Try a shorter word or a smaller model, or ask for the result alone."),
        Limit::Output => {
            (most, "entries to print", "Try a shorter word or a smaller model; the explorer shows any part of it.")
        }
        Limit::Page => {
            (most, "characters or rows that LaTeX can fit on a page", "Choose CSV or text, or a smaller table.")
        }
        Limit::Work => (most, "steps of work", SMALLER),
        Limit::Milliseconds => (most, "ms", "Allow more time, or try a smaller model."),
    };
    say!("This passes the limit of {} {}. {}", grouped(most), unit, advice)
}

fn why_not(impossible: Impossible, model: Option<&Model>) -> Line {
    const TABLE: &str = "The tables of closure are in the help, and in keller theory.";
    match (impossible, model) {
        (Impossible::IntersectContextFree, _) => say!(
            "Context-free languages are not closed under intersection: aⁿbⁿcᵐ and aᵐbⁿcⁿ are context-free, but they \
             meet in aⁿbⁿcⁿ, which is not. One of the two models must be regular: a finite automaton, an expression or \
             a right-linear grammar. {}",
            TABLE
        ),
        (Impossible::ComplementGrammar, _) => say!(
            "Context-free languages are not closed under complement: the words that are not of the form ww are \
             context-free, but ww is not, and neither is aⁿbⁿcⁿ. A complement needs a deterministic PDA or a regular \
             model. {}",
            TABLE
        ),
        (Impossible::ComplementNondeterministic(one, other), model) => {
            let moves = match model {
                Some(Model::Pda(pda)) if pda.numbered_moves().any(|(id, _)| id == other) => {
                    let [one, other] = [one, other].map(|id| spell::pda_move(pda, pda.get(id)));
                    Some(say!(": the moves ({}) and ({}) compete", one, other))
                }
                _ => None,
            };
            say!(
                "This PDA is not deterministic{}. Only a deterministic one has a complement for certain: the words \
                 that are not of the form ww have a PDA, but ww has none. {}",
                moves,
                TABLE
            )
        }
        (Impossible::NotRegular, _) => say!(
            "This needs a regular model: a finite automaton, an expression or a right-linear grammar. A context-free \
             language such as aⁿbⁿ has no finite automaton, and whether a given one has is undecidable. {}",
            TABLE
        ),
        (Impossible::NeedsSecondModel, _) => "This needs a second model. Name a second file.".into(),
    }
}
