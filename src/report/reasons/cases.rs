//! Sentences on automata that depend on the shape of the rule or move, so that each says just what happens to it.
//!
//! Each function gives `None` if the step has no subject of the kind that its reason implies.

use super::names::{JUST_THE_TOP, StepNames};
use crate::{
    engine::{
        grammar::Symbol,
        model::Model,
        pda::{Acceptance, TopSide},
        symbols::{StackId, StateId},
    },
    report::{
        line::{Line, counted},
        spell::{self, BRIEF},
    },
};

pub(super) fn expand(names: StepNames<'_>) -> Option<Line> {
    let (speller, rule) = names.rule()?;
    let subject = names.subject();
    let head = speller.var(rule.head);
    Some(match *rule.body {
        [] => say!("For {}, a move pops {} and pushes nothing.", subject, head),
        _ => say!("For {}, a move replaces {} on the stack by {}.", subject, head, speller.body(rule)),
    })
}

pub(super) fn reduce(names: StepNames<'_>) -> Option<Line> {
    let (speller, rule) = names.rule()?;
    let pops = match rule.body.len() {
        0 => "nothing".into(),
        1 => speller.body(rule),
        _ if matches!(&names.stage.result, Model::Pda(pda) if pda.top_side == TopSide::Right) => speller.body(rule),
        _ => say!("{}, last symbol first,", speller.body(rule)),
    };
    Some(say!("For {}, a move pops {} and pushes {}.", names.subject(), pops, speller.var(rule.head)))
}

pub(super) fn greibach_move(names: StepNames<'_>) -> Option<Line> {
    let (speller, rule) = names.rule()?;
    let subject = names.subject();
    let head = speller.var(rule.head);
    Some(match &*rule.body {
        [] => say!("For {}, a move pops {} without reading.", subject, head),
        [letter] => say!("For {}, a move reads {} and pops {}.", subject, speller.symbol(*letter), head),
        [letter, rest @ ..] => {
            say!(
                "For {}, a move reads {} and replaces {} by {}.",
                subject,
                speller.symbol(*letter),
                head,
                speller.symbols(rest.iter().copied())
            )
        }
    })
}

pub(super) fn new_bottom(names: StepNames<'_>, start: StateId, bottom: StackId) -> Option<Line> {
    let pda = names.source_pda()?;
    let start = names.state(start);
    let bottom = names.top(bottom);
    Some(match pda.initial_stack[..] {
        [] => say!("The new start {} leaves just {} on the stack, which no old move can pop.", start, bottom),
        _ => {
            let old = spell::stack(pda, pda.initial_stack.iter().copied(), BRIEF);
            say!("The new start {} puts the old stack {} above {}, which no old move can pop.", start, old, bottom)
        }
    })
}

pub(super) fn accept_from(names: StepNames<'_>, state: StateId, end: StateId) -> Option<Line> {
    let Model::Pda(new) = &names.stage.result else { return None };
    let state = names.state(state);
    let bottom = names.top(*new.initial_stack.first()?);
    let noun = if names.is_final(end) { "final state" } else { "state" };
    let goal = say!("the new {} {}", noun, names.state(end));
    Some(match names.source_pda()?.accept {
        Acceptance::FinalState => {
            say!("{} was final, so from there a move may pop any symbol and go to {}.", state, goal)
        }
        Acceptance::EmptyStack => {
            say!("With {} on top in {}, the old stack is empty, so a move pops it and goes to {}.", bottom, state, goal)
        }
        Acceptance::Both => say!(
            "With {} on top in the final {}, the old stack is empty too, so a move pops it and goes to {}.",
            bottom,
            state,
            goal
        ),
    })
}

pub(super) fn pop_one_by_one(names: StepNames<'_>) -> Option<Line> {
    let (_, step) = names.pda_move()?;
    let count = step.pop.len();
    Some(say!(
        "{} pops {} symbols, so they go one at a time, through {}.",
        names.subject(),
        count,
        counted(count - 1, "new state")
    ))
}

pub(super) fn shorten_push(names: StepNames<'_>) -> Option<Line> {
    let (_, step) = names.pda_move()?;
    let count = step.push.len();
    Some(say!(
        "{} pushes {} symbols, so they come from the bottom up, through {}.",
        names.subject(),
        count,
        counted(count - 2, "new state")
    ))
}

pub(super) fn triples(names: StepNames<'_>, count: usize, only_useful: bool) -> Option<Line> {
    let (pda, step) = names.pda_move()?;
    let noun = if matches!(names.stage.result, Model::Pda(_)) { "move" } else { "rule" };
    let guess = if only_useful { "useful guess" } else { "guess" };
    let pushed = spell::stack(pda, step.push.iter().copied(), BRIEF);
    let why = match (step.push.len(), count) {
        (0, _) => say!(
            "it pushes nothing, so {} is gone in {}",
            spell::stack(pda, step.pop.iter().copied(), JUST_THE_TOP),
            spell::state(pda, step.to)
        ),
        (1, 1) => say!("there is one {} for the state in which {} is gone", guess, pushed),
        (1, _) => say!("one for each {} for the state in which {} is gone", guess, pushed),
        (_, 1) => say!("there is one {} for the states in which the symbols of {} are gone", guess, pushed),
        (_, _) => say!("one for each {} for the states in which the symbols of {} are gone", guess, pushed),
    };
    Some(say!("{} gives {}: {}.", names.subject(), counted(count, noun), why))
}

pub(super) fn move_as_rule(names: StepNames<'_>) -> Option<Line> {
    let (pda, step) = names.pda_move()?;
    let derives = match (step.read.is_empty(), step.push.is_empty()) {
        (true, true) => "ε, as it neither reads nor pushes",
        (true, false) => "what it pushes",
        (false, true) => "what it reads",
        (false, false) => "what it reads, and then what it pushes",
    };
    let popped = spell::stack(pda, step.pop.iter().copied(), JUST_THE_TOP);
    Some(say!("{} becomes a rule: {} derives {}.", names.subject(), popped, derives))
}

pub(super) fn rule_as_transition(names: StepNames<'_>) -> Option<Line> {
    let (speller, rule) = names.rule()?;
    let subject = names.subject();
    let head = speller.var(rule.head);
    let reads = |letters: &[Symbol]| {
        if letters.is_empty() { "nothing".into() } else { speller.symbols(letters.iter().copied()) }
    };
    Some(match &*rule.body {
        [] => say!("{} ends a derivation, so {} is final.", subject, head),
        [letters @ .., Symbol::Var(next)] => {
            say!(
                "For {}, a transition reads {} and goes from {} to {}.",
                subject,
                reads(letters),
                head,
                speller.var(*next)
            )
        }
        letters => {
            // The state in which all such rules end comes after those of the nonterminals.
            let Model::Fa(fa) = &names.stage.result else { return None };
            let end = names.state(fa.states.ids().next_back()?);
            say!(
                "{} ends a derivation, so a transition reads {} and goes from {} to the added final state {}.",
                subject,
                reads(letters),
                head,
                end
            )
        }
    })
}

pub(super) fn indexed(names: StepNames<'_>, count: usize, drops_dead: bool) -> Option<Line> {
    let (speller, rule) = names.rule()?;
    let states = if drops_dead { "states other than the dead one" } else { "states" };
    let why = match (rule.body.len(), count) {
        (0, _) => say!("one for each of the DFA's {}, as ε leaves it where it is", states),
        (1, 0) => {
            return Some(say!("{} gives no rule: no word of the DFA has {}.", names.subject(), speller.body(rule)));
        }
        (1, _) => say!("one for each transition of the DFA on {} after which it can still accept", speller.body(rule)),
        (_, _) => say!("one for each choice of {} before, between and after its two nonterminals", states),
    };
    Some(say!("{} gives {}: {}.", names.subject(), counted(count, "rule"), why))
}

pub(super) fn single_move(names: StepNames<'_>, from: StateId, top: StackId, depth: usize) -> Option<Line> {
    let (_, step) = names.pda_move()?;
    let mut changes = Vec::new();
    if from != step.from {
        changes.push(say!("now starts in {}", names.state(from)));
    }
    let put_back = depth - step.pop.len();
    match put_back {
        0 if depth == 1 => {}
        0 => changes.push(say!("has just {} left to pop", names.top(top))),
        1 => changes.push(say!("puts back {}, which was popped only to be looked at", names.top(top))),
        more => changes.push(say!("puts back the {} symbols that were popped only to be looked at", more)),
    }
    if step.read.len() > 1 {
        changes.push("reads its letters one at a time".into());
    }
    Some(if changes.is_empty() {
        let reads = if step.read.is_empty() { "nothing" } else { "one letter" };
        say!("{} pops one symbol and reads {}, so it stays.", names.subject(), reads)
    } else {
        say!("{} {}.", names.subject(), Line::join(changes, ", and "))
    })
}
