//! What a pasted automaton often leaves unsaid: its start state, its bottom symbol, its final states, its end marker.

use super::{header::AutomatonHeader, raw::RawAutomaton};
use crate::{
    engine::{
        pda::{Acceptance, Move, Pda},
        symbols::{Id, StackId, StateId},
    },
    notation::{
        diagnostic::{Fix, Span},
        lexer::quotes::quote,
        notes::Notes,
        problem::AutomatonProblem,
    },
};

/// What books call the symbol that is on the stack at the start, the likelier ones first.
const USUAL_BOTTOMS: [&str; 11] = ["Z0", "Z₀", "Z_0", "z0", "Z", "#", "⊥", "$", "□", "z", "S"];

/// Spells a name for a header line such as `start: p`, in quotes if it needs them.
fn spelled(name: &str) -> String {
    let is_bare = name.chars().all(|c| c.is_alphanumeric() || "_#$⊥⊣".contains(c));
    if is_bare { name.to_owned() } else { quote(name) }
}

/// Fills in what the text leaves unsaid, or offers to, with a warning. `spans` has the place of each move.
pub(super) fn make_good(
    pda: &mut Pda,
    spans: &[Span],
    header: &AutomatonHeader,
    raw: &RawAutomaton,
    notes: &mut Notes,
) {
    let top = header.start.as_ref().or(raw.sources.first()).map_or(0..0, |start| start.span.clone());
    if header.start.is_none() {
        let fix = Fix::adding_line(&format!("start: {}", spelled(pda.states.name(pda.start))));
        notes.warn_with_fix(top.clone(), AutomatonProblem::AssumedStart, fix);
    }
    if header.stack.is_none()
        && let Some(EvidentBottom { symbol: bottom, popping_move }) = evident_bottom(pda)
    {
        pda.initial_stack = vec![bottom];
        let name = pda.stack_symbols.name(bottom);
        let fix = Fix::adding_line(&format!("stack: {}", spelled(name)));
        notes.warn_with_fix(spans[popping_move].clone(), AutomatonProblem::AssumedBottom(name.into()), fix);
    }
    if header.stack.is_none() && pda.initial_stack.is_empty() {
        offer_bottom(pda, spans, notes);
    }
    if header.finals.is_none() {
        warn_of_missing_finals(pda, header, top, notes);
    }
    if raw.has_stack
        && pda.end_marker.is_none()
        && let Some(marker) = pda.input.get("⊣")
        && let Some(index) = pda.moves.iter().position(|step| step.read.contains(&marker))
    {
        notes.warn_with_fix(spans[index].clone(), AutomatonProblem::UndeclaredEndMarker, Fix::adding_line("end: ⊣"));
    }
}

struct EvidentBottom {
    symbol: StackId,
    /// The index of a move from the start state that pops the symbol.
    popping_move: usize,
}

/// The symbol that the stack must start with, if no move could apply on an empty stack.
fn evident_bottom(pda: &Pda) -> Option<EvidentBottom> {
    let first_moves = || pda.moves.iter().enumerate().filter(|(_, step)| step.from == pda.start);
    if first_moves().any(|(_, step)| step.pop.is_empty()) {
        return None;
    }
    // A bottom symbol is only ever put back where it was.
    let is_pushed_anew = are_pushed_anew(pda);
    let rank = |symbol: StackId| {
        let usual = USUAL_BOTTOMS.iter().position(|name| **name == **pda.stack_symbols.name(symbol));
        (is_pushed_anew[symbol.index()], usual.unwrap_or(USUAL_BOTTOMS.len()))
    };
    first_moves()
        .filter(|(_, step)| step.pop.len() == 1)
        .map(|(index, step)| EvidentBottom { symbol: step.pop[0], popping_move: index })
        .min_by_key(|candidate| rank(candidate.symbol))
}

/// If some moves apply to an empty stack, an empty start may be meant. So a symbol that is popped but never pushed is
/// only offered as the bottom symbol, not assumed.
fn offer_bottom(pda: &Pda, spans: &[Span], notes: &mut Notes) {
    let is_pushed = are_pushed_anew(pda);
    for (step, span) in pda.moves.iter().zip(spans) {
        if let [symbol] = step.pop[..]
            && !is_pushed[symbol.index()]
        {
            let name = pda.stack_symbols.name(symbol);
            let fix = Fix::adding_line(&format!("stack: {}", spelled(name)));
            return notes.warn_with_fix(span.clone(), AutomatonProblem::NeverOnStack(name.into()), fix);
        }
    }
}

/// For each stack symbol, whether some move pushes it other than by putting it back as the lowest of its push.
fn are_pushed_anew(pda: &Pda) -> Vec<bool> {
    let mut is_pushed = vec![false; pda.stack_symbols.len()];
    for step in &pda.moves {
        let is_put_back = !step.pop.is_empty() && step.pop.last() == step.push.last();
        for symbol in &step.push[..step.push.len() - usize::from(is_put_back)] {
            is_pushed[symbol.index()] = true;
        }
    }
    is_pushed
}

fn warn_of_missing_finals(pda: &Pda, header: &AutomatonHeader, top: Span, notes: &mut Notes) {
    let leaving = pda.leaving();
    let dead_ends: Vec<StateId> = pda.states.ids().filter(|state| leaving[state.index()].is_empty()).collect();
    let fix = match dead_ends[..] {
        [only] => Some(Fix::adding_line(&format!("final: {}", spelled(pda.states.name(only))))),
        _ => None,
    };
    let removes_bottom =
        |step: &Move| step.pop.last() == pda.initial_stack.last() && step.push.last() != step.pop.last();
    let is_never_empty = !pda.initial_stack.is_empty() && !pda.moves.iter().any(removes_bottom);
    // Books whose PDAs start on an empty stack accept by final state.
    let is_meant_to_have_one = pda.initial_stack.is_empty() && (fix.is_some() || !header.is_kellers_own);
    if pda.accept != Acceptance::EmptyStack {
        notes.warn_with_fix(top, AutomatonProblem::NoFinal, fix);
    } else if header.acceptance.is_none() && !pda.moves.is_empty() && (is_never_empty || is_meant_to_have_one) {
        let problem =
            if is_never_empty { AutomatonProblem::StackNeverEmpty } else { AutomatonProblem::AssumedEmptyStack };
        notes.warn_with_fix(top, problem, fix);
    }
}
