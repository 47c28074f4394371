//! States such as `{p, q}` and `(p, q)`, which the subset and the product construction make.

use crate::notation::lexer::{Atom, AtomLine, Source, compounds};

/// The lists in brackets that stand where only a state can: at the start of a row or a move, or first inside `δ(`.
pub(in crate::notation) fn compound_states(source: &Source, lines: &[AtomLine]) -> Vec<Atom> {
    let mut states = Vec::new();
    for line in lines {
        let start =
            line.iter().take(6).take_while(|atom| atom.is_bar() || atom.is_arrow() || atom.is_one_of("*>")).count();
        if let Some(compounds::CompoundName { atom: state, length }) = compounds::candidate(&line[start..]) {
            let rest = &line[start + length..];
            // `(p, a) -> q` and `(q, A) ∈ δ(…)` are moves, and `(p, a, q)` is a whole one.
            let is_part_of_move = line[start].is('(')
                && (length != 5 || rest.first().is_none_or(|next| next.is_arrow() || next.is_one_of("=∈∋")));
            if !rest.is_empty() && !is_part_of_move {
                states.push(state);
            }
        }
        for at in 1..line.len() {
            let opens_delta = line[at].is('(') && source.word(line[at - 1]).starts_with('δ');
            if opens_delta
                && let Some(compounds::CompoundName { atom: state, .. }) = compounds::candidate(&line[at + 1..])
            {
                states.push(state);
            }
        }
    }
    states
}
