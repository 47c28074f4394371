//! The one sentence that says why a step of a construction is taken.
//!
//! [`grammar`] and [`automaton`] have one arm for each of the engine's reasons. The longer sentences of the second are
//! in [`cases`] and [`finite`], and [`names`] spells what they cite.

mod automaton;
mod cases;
pub(crate) mod elimination;
mod finite;
mod grammar;
mod names;

pub(crate) use self::names::shown_state;
use super::{
    line::Line,
    spell::{self, Speller},
};
use crate::engine::{
    model::Model,
    transform::{
        History, Stage,
        kinds::{Construction, PdaKind, StageKind},
        ledger::Change,
        reason::Reason,
    },
};

/// The sentence for the step at `index` of a stage.
pub(crate) fn sentence(stage: &Stage, index: usize) -> Line {
    match (&stage.steps[index].reason, &stage.result) {
        (Reason::Grammar(reason), Model::Grammar(result)) => {
            grammar::sentence(reason, stage, index, Speller::new(result))
        }
        (Reason::Automaton(reason), _) => automaton::sentence(reason, stage, &stage.steps[index]),
        (Reason::NothingToDo | Reason::Grammar(_), _) => nothing_to_do(stage).into(),
    }
}

const HAS_THE_FORM: &str = "The model has this form already, so nothing changes.";

fn nothing_to_do(stage: &Stage) -> &'static str {
    match stage.kind {
        StageKind::Construction(construction) => nothing_to_construct(construction, &stage.source),
        StageKind::RemoveEpsilonAndUnits => "There is no ε-rule or unit rule to remove.",
        StageKind::Substitute => "No rule starts with a nonterminal, so there is nothing to substitute.",
        StageKind::RegularSets => "The start symbol derives no letter, so there are no regular sets.",
        StageKind::Order
        | StageKind::RemoveEndMarker
        | StageKind::SingleMoves
        | StageKind::OneFinalState
        | StageKind::PushOrPop
        | StageKind::Complete
        | StageKind::MarkPairs
        | StageKind::RegularDfa
        | StageKind::Dyck
        | StageKind::Nullable
        | StageKind::Generating
        | StageKind::Reachable => HAS_THE_FORM,
    }
}

fn nothing_to_construct(construction: Construction, source: &Model) -> &'static str {
    match construction {
        Construction::ExpandEbnf => "There is no option, repetition or group of EBNF to expand.",
        Construction::RemoveEpsilon => "There is no ε-rule to remove.",
        Construction::RemoveUnits => "There is no unit rule to remove.",
        Construction::Shorten => "No right side has more than two symbols.",
        Construction::IsolateTerminals => "No terminal needs a nonterminal of its own.",
        Construction::RemoveLeftRecursion => "No nonterminal is left-recursive.",
        Construction::LeftFactor => "No two alternatives start alike.",
        Construction::ShortPushes => "No move pushes more than two symbols.",
        Construction::EmptyStack | Construction::FinalState => "The PDA accepts in this way already.",
        Construction::Reverse => "The mirror image of each rule is a rule already, so nothing changes.",
        Construction::Pda(PdaKind::TopDown | PdaKind::Greibach) => "The grammar has no rules, so the PDA has no moves.",
        Construction::Grammar => match source {
            Model::Grammar(_) => "The model is a grammar already.",
            Model::Pda(_) | Model::Fa(_) | Model::Regex(_) | Model::Set(_) => {
                "The automaton has no transition and no final state, so the grammar has no rules."
            }
        },
        Construction::Nfa => match source {
            Model::Grammar(_) => "The grammar has no rules, so the automaton has no transitions.",
            Model::Pda(_) | Model::Fa(_) | Model::Regex(_) | Model::Set(_) => {
                "The model is a finite automaton already."
            }
        },
        Construction::Cnf
        | Construction::Sets
        | Construction::NewStart
        | Construction::RemoveUseless
        | Construction::Gnf
        | Construction::Gnf2
        | Construction::Union
        | Construction::Concat
        | Construction::Star
        | Construction::Intersect
        | Construction::Pda(PdaKind::BottomUp | PdaKind::ThreeStates)
        | Construction::GrammarPairs
        | Construction::OneState
        | Construction::Complement
        | Construction::Dfa
        | Construction::Minimize => HAS_THE_FORM,
    }
}

/// An entry of a stage's history, and how it appears after `steps` steps.
pub(crate) fn entry(stage: &Stage, index: usize, steps: usize) -> Option<(Change, Line)> {
    match &stage.history {
        History::Rules(entries) => {
            let Model::Grammar(grammar) = &stage.result else { return None };
            let entry = &entries[index];
            Some((entry.after(steps)?, Speller::new(grammar).rule(&entry.item)))
        }
        History::Moves(entries) => {
            let Model::Pda(pda) = &stage.result else { return None };
            let entry = &entries[index];
            Some((entry.after(steps)?, spell::pda_move(pda, &entry.item)))
        }
        History::Transitions(entries) => {
            let Model::Fa(fa) = &stage.result else { return None };
            let entry = &entries[index];
            Some((entry.after(steps)?, spell::transition(fa, &entry.item)))
        }
        History::Pairs(_) => None,
    }
}
