//! The one sentence that says why a step of a construction is taken.

mod automaton;
mod cases;
mod grammar;
mod names;

use super::{
    line::Line,
    spell::{self, Speller},
};
use crate::engine::{
    model::Model,
    transform::{History, Stage, ledger::Change, op::Op, reason::Reason},
};

pub(super) fn sentence(stage: &Stage, index: usize) -> Line {
    match (&stage.steps[index].reason, &stage.result) {
        (Reason::Grammar(reason), Model::Grammar(result)) => {
            grammar::sentence(reason, stage, index, Speller::new(result))
        }
        (Reason::Automaton(reason), _) => automaton::sentence(reason, stage, &stage.steps[index]),
        _ => nothing_to_do(stage).into(),
    }
}

fn nothing_to_do(stage: &Stage) -> &'static str {
    match stage.op {
        Op::ExpandEbnf => "There is no option, repetition or group of EBNF to expand.",
        Op::RemoveEpsilon => "There is no ε-rule to remove.",
        Op::RemoveUnits => "There is no unit rule to remove.",
        Op::RemoveEpsilonAndUnits => "There is no ε-rule or unit rule to remove.",
        Op::Shorten => "No right side has more than two symbols.",
        Op::IsolateTerminals => "No terminal needs a nonterminal of its own.",
        Op::RemoveLeftRecursion => "No nonterminal is left-recursive.",
        Op::LeftFactor => "No two alternatives start alike.",
        Op::ShortPushes => "No move pushes more than two symbols.",
        Op::EmptyStack | Op::FinalState => "The PDA accepts in this way already.",
        Op::Reverse => "The mirror image of each rule is a rule already, so nothing changes.",
        Op::Substitute => "No rule starts with a nonterminal, so there is nothing to substitute.",
        Op::RegularSets => "The start symbol derives no letter, so there are no regular sets.",
        Op::PdaTopDown | Op::PdaGnf => "The grammar has no rules, so the PDA has no moves.",
        Op::Grammar if !matches!(stage.source, Model::Grammar(_)) => {
            "The automaton has no transition and no final state, so the grammar has no rules."
        }
        Op::Grammar => "The model is a grammar already.",
        Op::Nfa if matches!(stage.source, Model::Grammar(_)) => {
            "The grammar has no rules, so the automaton has no transitions."
        }
        Op::Nfa => "The model is a finite automaton already.",
        _ => "The model has this form already, so nothing changes.",
    }
}

/// An entry of a stage's history, and how it appears after `steps` steps.
pub(super) fn entry(stage: &Stage, index: usize, steps: usize) -> Option<(Change, Line)> {
    Some(match (&stage.history, &stage.result) {
        (History::Rules(all), Model::Grammar(grammar)) => {
            (all[index].after(steps)?, Speller::new(grammar).rule(&all[index].item))
        }
        (History::Moves(all), Model::Pda(pda)) => (all[index].after(steps)?, spell::pda_move(pda, &all[index].item)),
        (History::Transitions(all), Model::Fa(fa)) => {
            (all[index].after(steps)?, spell::transition(fa, &all[index].item))
        }
        _ => return None,
    })
}
