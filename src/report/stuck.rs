//! Why an automaton stops, in its own terms.

use super::{
    line::{Line, counted},
    spell,
};
use crate::engine::{
    budget::{Budget, Outcome},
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

/// How many ε-moves are followed to find where a rejected run stops.
const MOST_FURTHER_MOVES: usize = 200;

/// How many symbols of the input and of the stack the configuration of a rejection shows.
const MOST_SHOWN: usize = 12;

/// Why no move applies to a configuration, and why it does not accept either. `tape` has the end marker.
pub(crate) fn why(computation: &Computation, at: Configuration, tape: &[Name], has_stack: bool) -> Line {
    let pda = &computation.machine.pda;
    let state = spell::state(pda, at.state);
    let top = if !has_stack {
        Line::default()
    } else if let Some(top) = computation.stack(at).next() {
        say!(" with {} on top", spell::stack(pda, [top], 1))
    } else {
        " with an empty stack".into()
    };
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
    let lack = (at.position == tape.len()).then(|| say!("; {}", why_not_accepting(pda, at)));
    say!("{}{}", why, lack)
}

/// What a configuration lacks that has read all input.
fn why_not_accepting(pda: &Pda, at: Configuration) -> Line {
    let would_accept_if_final = pda.accept.holds(true, at.height == 0);
    if would_accept_if_final {
        say!("{} is not final", spell::state(pda, at.state))
    } else {
        "the stack is not empty".into()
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

/// How far the best run of a PDA comes on a word that it rejects, and why it stops there.
pub(super) fn best_run(mut run: Run, word: &[Name], budget: &Budget) -> Outcome<Line> {
    let furthest = run.last();
    // No run reads further, so all moves from here are ε-moves.
    let stops = run.run_on(MOST_FURTHER_MOVES, budget)?;
    let computation = &run.computation;
    let pda = &computation.machine.pda;
    let tape = pda.spelled_tape(word);
    let read = match furthest.position {
        0 if !word.is_empty() => "reads nothing".into(),
        position if position < word.len() => say!("reads {} of {}", position, counted(word.len(), "symbol")),
        _ => "reads the whole word".into(),
    };
    let configuration = |at: Configuration| {
        let unread = spell::word(&tape[at.position..], MOST_SHOWN);
        say!("({}, {}, {})", spell::state(pda, at.state), unread, spell::stack(pda, computation.stack(at), MOST_SHOWN))
    };
    if stops {
        let at = run.last();
        return Ok(say!(
            "Its best run {} and stops in {}: {}.",
            read,
            configuration(at),
            why(computation, at, &tape, true)
        ));
    }
    let lack = match tape.get(furthest.position) {
        Some(letter) => say!("none leads to a move that reads {}", spell::letter(letter)),
        None => say!("{}, and none leads to acceptance", why_not_accepting(pda, furthest)),
    };
    Ok(say!("Its best run {} and comes to {}: ε-moves go on from there, but {}.", read, configuration(furthest), lack))
}
