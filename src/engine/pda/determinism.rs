//! Whether two moves of a PDA can ever apply to the same configuration.

use rustc_hash::FxHashMap;

use super::Pda;
use crate::engine::{
    budget::{Budget, Outcome},
    symbols::{Id, MoveId},
};

/// Whether one word is a prefix of the other, so that some input or some stack starts with both.
fn overlap<T: PartialEq>(one: &[T], other: &[T]) -> bool {
    one.iter().zip(other).all(|(a, b)| a == b)
}

/// Two moves that compete, or `None` if the PDA is deterministic.
pub(crate) fn competing_moves(pda: &Pda, budget: &Budget) -> Outcome<Option<(MoveId, MoveId)>> {
    // Moves are filed by state, first letter and top symbol. A move with an empty read or pop can compete with moves
    // that are filed elsewhere, so it is compared with all moves of its state.
    let mut filed = FxHashMap::<_, Vec<MoveId>>::default();
    let leaving = pda.leaving();
    for (id, step) in pda.numbered_moves() {
        filed.entry((step.from, step.read.first(), step.pop.first())).or_default().push(id);
    }
    for (id, step) in pda.numbered_moves() {
        let rivals = match (step.read.first(), step.pop.first()) {
            (read @ Some(_), pop @ Some(_)) => &filed[&(step.from, read, pop)],
            // Without stack symbols every pop is empty, so the letter alone tells the moves apart.
            (read @ Some(_), None) if pda.stack_symbols.len() == 0 => &filed[&(step.from, read, None)],
            _ => &leaving[step.from.index()],
        };
        budget.spend(rivals.len())?;
        let competes = |&&other: &&MoveId| {
            other != id && overlap(&step.read, &pda.get(other).read) && overlap(&step.pop, &pda.get(other).pop)
        };
        if let Some(&other) = rivals.iter().find(competes) {
            return Ok(Some((id.min(other), id.max(other))));
        }
    }
    Ok(None)
}
