//! Why an automaton stops, in its own terms.

use super::{
    line::{Line, counted},
    spell,
};
use crate::engine::{
    pda::{
        Pda,
        run::{Computation, Configuration, Run, Stuck},
    },
    symbols::{MoveId, Name},
};

/// How many moves are looked at to say which input a stuck configuration needs.
const MOST_STUCK_MOVES: usize = 50;
/// How many symbols are shown of the input that one of those moves needs.
const MOST_NEEDED_SYMBOLS: usize = 8;

/// How many symbols of the input and of the stack the configuration of a rejection shows.
const MOST_SHOWN: usize = 12;

/// Why no move applies to a configuration, and why it does not accept either. `tape` has the end marker.
pub(crate) fn why(computation: &Computation, at: Configuration, tape: &[Name], has_stack: bool) -> Line {
    let pda = &computation.machine.pda;
    let state = spell::state(pda, at.state);
    let top = has_stack.then(|| with_top(computation, at));
    let why = match computation.why_stuck(at) {
        Stuck::NoMoves => say!("{} has no moves", state),
        Stuck::Stack => say!("no move of {} applies{}", state, top),
        Stuck::Input(moves) => {
            let next = match tape.get(at.position) {
                Some(letter) => say!("{} comes", spell::letter(letter)),
                None => "the input has ended".into(),
            };
            say!("{}{} needs {}, but {}", state, top, needed_input(pda, &moves), next)
        }
    };
    let lack = (at.position == tape.len()).then(|| say!("; {}", why_not_accepting(computation, at)));
    say!("{}{}", why, lack)
}

fn with_top(computation: &Computation, at: Configuration) -> Line {
    match computation.stack(at).next() {
        Some(top) => say!(" with {} on top", spell::stack(&computation.machine.pda, [top], 1)),
        None => " with an empty stack".into(),
    }
}

/// What a configuration lacks that has read all input.
fn why_not_accepting(computation: &Computation, at: Configuration) -> Line {
    let pda = &computation.machine.pda;
    let would_accept_if_final = pda.accept.holds(true, computation.has_final_stack(at));
    if would_accept_if_final {
        say!("{} is not final", spell::state(pda, at.state))
    } else if pda.final_stack.is_empty() {
        "the stack is not empty".into()
    } else {
        say!("the stack is not just {}", spell::stack(pda, pda.final_stack.iter().copied(), MOST_SHOWN))
    }
}

/// What the moves read, as in `a, b or c`.
fn needed_input(pda: &Pda, moves: &[MoveId]) -> Line {
    let mut reads = Vec::new();
    for &id in moves.iter().take(MOST_STUCK_MOVES) {
        reads.push(spell::move_fields(pda, pda.get(id), MOST_NEEDED_SYMBOLS).read);
    }
    reads.sort_by_key(Line::to_string);
    reads.dedup();
    Line::list(reads, "or")
}

/// Why a run that reads furthest does not accept. It may have ε-moves left, but then none of them helps.
pub(crate) fn why_furthest_fails(computation: &Computation, at: Configuration, tape: &[Name], has_stack: bool) -> Line {
    if computation.possible_moves(at).is_empty() {
        return why(computation, at, tape, has_stack);
    }
    let pda = &computation.machine.pda;
    let Some(letter) = tape.get(at.position) else {
        return say!("{}, and no ε-moves lead from here to acceptance", why_not_accepting(computation, at));
    };
    let top = has_stack.then(|| with_top(computation, at));
    say!("{}{} cannot read {}, not even after ε-moves", spell::state(pda, at.state), top, spell::letter(letter))
}

/// How far the best run of a PDA comes on a word that it rejects, and why it stops there.
pub(super) fn best_run(run: &Run, word: &[Name]) -> Line {
    let at = run.last();
    let computation = &run.computation;
    let pda = &computation.machine.pda;
    let tape = pda.spelled_tape(word);
    let read = match at.position {
        0 if !word.is_empty() => "reads nothing".into(),
        position if position < word.len() => say!("reads {} of {}", position, counted(word.len(), "symbol")),
        _ => "reads the whole word".into(),
    };
    let unread = spell::word(&tape[at.position..], MOST_SHOWN);
    let stack = spell::stack(pda, computation.stack(at), MOST_SHOWN);
    let why = why_furthest_fails(computation, at, &tape, true);
    say!("Its best run {} and stops in ({}, {}, {}): {}.", read, spell::state(pda, at.state), unread, stack, why)
}
