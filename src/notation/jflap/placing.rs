//! Where the states of a written file stand.

use crate::{
    engine::{
        pda::Pda,
        positions::{Coordinates, Positions},
        symbols::Name,
    },
    notation::write::AutomatonKind,
};

/// The distance between two states of a plain grid, and from the file's own states down to those that are new.
const SPACING: f64 = 150.0;

/// Lays out an automaton as the diagram does. `None` if it is too large for that.
pub(crate) type Arrange<'a> = &'a dyn Fn(&Pda, AutomatonKind) -> Option<Positions>;

/// The automaton's own positions as far as it has any. The other states are laid out, and go below those.
pub(super) fn positions(pda: &Pda, kind: AutomatonKind, arrange: Arrange<'_>) -> Positions {
    let mut positions = Positions::clone(&pda.positions);
    positions.states.retain(|name, _| pda.states.get(name).is_some());
    if positions.states.len() == pda.states.len() {
        return positions;
    }
    let arranged = arrange(pda, kind).unwrap_or_else(|| grid(pda));
    let Some(bottom) = positions.states.values().map(|own| own.y).reduce(f64::max) else { return arranged };
    let new: Vec<(Name, Coordinates)> =
        arranged.states.into_iter().filter(|(name, _)| !positions.states.contains_key(name)).collect();
    let top = new.iter().map(|(_, own)| own.y).fold(f64::INFINITY, f64::min);
    for (name, Coordinates { x, y }) in new {
        positions.states.insert(name, Coordinates { x, y: bottom + SPACING + (y - top) });
    }
    positions
}

/// Every other state stands a little lower, so that an arrow along a row misses the states between its ends.
fn grid(pda: &Pda) -> Positions {
    let columns = pda.states.len().isqrt() + 1;
    let position = |index: usize| {
        let row = (index / columns) as f64 + 0.2 * (index % 2) as f64;
        Coordinates { x: SPACING * ((index % columns) as f64 + 0.5), y: SPACING * (row + 0.8) }
    };
    let states = pda.states.iter().enumerate().map(|(index, name)| (name.clone(), position(index)));
    Positions { states: states.collect(), ..Positions::default() }
}
