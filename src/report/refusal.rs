//! Why there is no result, and what to do instead.

use super::{
    line::{Line, grouped},
    spell,
};
use crate::engine::{
    budget::{Impossible, Limit, Stop},
    model::Model,
    symbols::MoveId,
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
    const BYTES_PER_MIB: usize = 1 << 20;
    let amount = if limit == Limit::TableBytes { most / BYTES_PER_MIB } else { most };
    say!("This passes the limit of {} {}. {}", grouped(amount), unit(limit), advice(limit))
}

fn unit(limit: Limit) -> &'static str {
    match limit {
        Limit::Rules => "rules",
        Limit::Symbols => "symbols in all rules or moves",
        Limit::Moves => "moves",
        Limit::States => "states of an LR automaton",
        Limit::WordLength => "symbols in a word",
        Limit::TableBytes => "MiB for a table",
        Limit::Chart => "entries in memory",
        Limit::Steps => "steps to show",
        Limit::Output => "entries to print",
        Limit::Page => "characters or rows that LaTeX can fit on a page",
        Limit::Signs => "signs in an expression",
        Limit::Nesting => "brackets within each other",
        Limit::DrawnStates => "states in a diagram",
        Limit::DrawnArrows => "arrows in a diagram",
        Limit::Unknowns => "unknown numbers in one set",
        Limit::Work => "steps of work",
        Limit::Milliseconds => "ms",
    }
}

fn advice(limit: Limit) -> &'static str {
    match limit {
        Limit::Rules | Limit::Symbols => {
            "The course compact (--course compact) keeps the normal forms polynomial; if it is in use already, try a \
             smaller model."
        }
        Limit::Moves => "Try a smaller automaton; check and run work on this one as it is.",
        Limit::States => "lalr1 needs far fewer than lr1; or try a smaller grammar.",
        Limit::WordLength => "Try a shorter word.",
        Limit::TableBytes => "Try a shorter word; check gives the verdict without a table.",
        Limit::Chart | Limit::Work => "Try a shorter word or a smaller model.",
        Limit::Steps => "Try a shorter word or a smaller model, or ask for the result alone.",
        Limit::Output => "Try a shorter word or a smaller model; the explorer shows any part of it.",
        Limit::Page => "Choose CSV or text, or a smaller table.",
        Limit::Signs | Limit::Nesting => {
            "An expression can be far larger than its automaton. Minimize that first, or choose another order."
        }
        Limit::DrawnStates | Limit::DrawnArrows => {
            "keller diagram --around STATE draws a part, and keller show --format dot leaves the layout to Graphviz."
        }
        Limit::Unknowns => "Use fewer variables, or split the set into a union of smaller ones.",
        Limit::Milliseconds => "Allow more time, or try a smaller model.",
    }
}

fn why_not(impossible: Impossible, model: Option<&Model>) -> Line {
    const TABLE: &str = "The tables of closure are in the help, and in keller theory.";
    match impossible {
        Impossible::IntersectContextFree => say!(
            "Context-free languages are not closed under intersection: aⁿbⁿcᵐ and aᵐbⁿcⁿ are context-free, but they \
             meet in aⁿbⁿcⁿ, which is not. One of the two models must be regular: a finite automaton, an expression or \
             a right-linear grammar. {}",
            TABLE
        ),
        Impossible::ComplementFinalStack => "The complement is built for a deterministic PDA that accepts by final state or by empty stack, and this one accepts by what its stack holds. Give it a final state.".into(),
        Impossible::ComplementGrammar => say!(
            "Context-free languages are not closed under complement: the words that are not of the form ww are \
             context-free, but ww is not, and neither is aⁿbⁿcⁿ. A complement needs a deterministic PDA or a regular \
             model. {}",
            TABLE
        ),
        Impossible::ComplementNondeterministic(one, other) => say!(
            "This PDA is not deterministic{}. Only a deterministic one has a complement for certain: the words that \
             are not of the form ww have a PDA, but ww has none. {}",
            competing(one, other, model),
            TABLE
        ),
        Impossible::NotRegular => say!(
            "This needs a regular model: a finite automaton, an expression or a right-linear grammar. A context-free \
             language such as aⁿbⁿ has no finite automaton, and whether a given one has is undecidable. {}",
            TABLE
        ),
        Impossible::SetWithoutGrammar => "This needs a grammar or an automaton, and a set need not be context-free: \
             { aⁿbⁿcⁿ | n ≥ 0 } has neither. Write a grammar, and compare it with the set."
            .into(),
        Impossible::NotASet => "This needs a set, such as { a^n b^m | n > m }.".into(),
        Impossible::NeedsSecondModel => "This needs a second model. Name a second file.".into(),
    }
}

/// Names the two moves, if the model is a PDA that has them.
fn competing(one: MoveId, other: MoveId, model: Option<&Model>) -> Option<Line> {
    let Some(Model::Pda(pda)) = model else { return None };
    if !pda.numbered_moves().any(|(id, _)| id == other) {
        return None;
    }
    let spelled = |id: MoveId| spell::pda_move(pda, pda.get(id));
    Some(say!(": the moves ({}) and ({}) compete", spelled(one), spelled(other)))
}
