//! Improves a seating by hill climbing. A state changes its seat, or swaps with another, while that lowers an estimate
//! of the picture's cost. The estimate takes arrows as straight lines, so it is far cheaper than routing them.

use std::iter;

use super::{
    Outline, OutlineArrow,
    seating::{Seat, Seating},
};
use crate::engine::{
    budget::{Budget, Outcome},
    symbols::{Id, OrderedSet, StateId},
};

const MOST_ROUNDS: usize = 6;

/// How many seats away from one of its neighbours a state is tried.
const SEATS_AROUND: i32 = 1;

/// A state with more neighbours is tried only beside so many of them.
const MOST_NEIGHBOURS_TRIED: usize = 4;

/// With more arrows than this, the estimate leaves out the crossings, which take quadratic time to count.
const MOST_ARROWS_FOR_CROSSINGS: usize = 40;

// The parts of the estimate. Rows cost more than columns, as a pane is wide and low.
const COLUMN_COST: i32 = 2;
const ROW_COST: i32 = 3;
const BEND_COST: i32 = 2;
const BACKWARD_COST: i32 = 1;
const CROSSING_COST: i32 = 6;

struct HillClimber<'a> {
    root: StateId,
    links: Vec<&'a OutlineArrow>,
    /// For each state, the indices of the links that start or end there.
    touching: Vec<Vec<usize>>,
    seats: Vec<Seat>,
}

/// The estimate for a whole seating.
pub(super) fn estimate(outline: &Outline, seating: &Seating) -> i32 {
    HillClimber::new(outline, seating).estimate(&Vec::from_iter(outline.state_ids()))
}

pub(super) fn improve(outline: &Outline, seating: &Seating, budget: &Budget) -> Outcome<Seating> {
    let mut climber = HillClimber::new(outline, seating);
    for _ in 0..MOST_ROUNDS {
        let mut has_moved = false;
        for state in outline.state_ids() {
            budget.spend(outline.states.len() + outline.arrows.len())?;
            has_moved |= climber.move_to_best_seat(state);
        }
        if !has_moved {
            break;
        }
    }
    Ok(Seating::new(&climber.seats))
}

impl<'a> HillClimber<'a> {
    fn new(outline: &'a Outline, seating: &Seating) -> Self {
        let links: Vec<&OutlineArrow> = outline.links().collect();
        let mut touching = vec![Vec::new(); outline.states.len()];
        for (index, link) in links.iter().enumerate() {
            touching[link.from.index()].push(index);
            touching[link.to.index()].push(index);
        }
        Self { root: outline.root, links, touching, seats: seating.seats().to_vec() }
    }

    /// Returns whether the state has found a better seat.
    fn move_to_best_seat(&mut self, state: StateId) -> bool {
        let own = self.seats[state.index()];
        let mut best = own;
        let mut best_gain = 0;
        for seat in self.seats_to_try(state) {
            let moved: Vec<StateId> = iter::once(state).chain(self.occupant(seat)).collect();
            let before = self.estimate(&moved);
            self.swap_into(state, seat);
            let gain = before - self.estimate(&moved);
            if gain > best_gain && self.seats[self.root.index()].column == 0 {
                best = seat;
                best_gain = gain;
            }
            self.swap_into(state, own);
        }
        self.swap_into(state, best);
        best != own
    }

    fn seats_to_try(&self, state: StateId) -> OrderedSet<Seat> {
        let mut seats = OrderedSet::default();
        for &index in self.touching[state.index()].iter().take(MOST_NEIGHBOURS_TRIED) {
            let link = self.links[index];
            let neighbour = if link.from == state { link.to } else { link.from };
            let centre = self.seats[neighbour.index()];
            for column in (centre.column - SEATS_AROUND).max(0)..=centre.column + SEATS_AROUND {
                let rows = centre.row - SEATS_AROUND..=centre.row + SEATS_AROUND;
                seats.extend(rows.rev().map(|row| Seat { column, row }));
            }
        }
        seats.shift_remove(&self.seats[state.index()]);
        seats
    }

    fn occupant(&self, seat: Seat) -> Option<StateId> {
        self.seats.iter().position(|&taken| taken == seat).map(StateId::new)
    }

    /// A state that is in the way gets the seat that this one leaves.
    fn swap_into(&mut self, state: StateId, seat: Seat) {
        match self.occupant(seat) {
            Some(other) => self.seats.swap(state.index(), other.index()),
            None => self.seats[state.index()] = seat,
        }
    }

    /// The part of the estimate that depends on the seats of these states.
    fn estimate(&self, states: &[StateId]) -> i32 {
        let mut cost = 0;
        for &index in states.iter().flat_map(|state| &self.touching[state.index()]) {
            let link = self.links[index];
            cost += way_cost(self.seats[link.from.index()], self.seats[link.to.index()]);
            if self.links.len() <= MOST_ARROWS_FOR_CROSSINGS {
                cost += CROSSING_COST * self.links.iter().filter(|other| self.cross(link, other)).count() as i32;
            }
        }
        cost
    }

    /// Whether each of two straight lines has the ends of the other on different sides.
    fn cross(&self, one: &OutlineArrow, other: &OutlineArrow) -> bool {
        let parts =
            |line: &OutlineArrow, ends: &OutlineArrow| self.side(line, ends.from) * self.side(line, ends.to) < 0;
        parts(one, other) && parts(other, one)
    }

    /// 1 or -1 for the two sides of a line, and 0 for a state on it.
    fn side(&self, line: &OutlineArrow, state: StateId) -> i32 {
        let [from, to, seat] = [line.from, line.to, state].map(|state| self.seats[state.index()]);
        ((to.column - from.column) * (seat.row - from.row) - (to.row - from.row) * (seat.column - from.column)).signum()
    }
}

fn way_cost(from: Seat, to: Seat) -> i32 {
    let columns = (to.column - from.column).abs();
    let rows = (to.row - from.row).abs();
    let bends = if columns + rows == 1 {
        0
    } else if columns == 0 || rows == 0 {
        // The arrow most likely has to go round a state.
        2
    } else {
        1
    };
    let backward = if to.column < from.column { BACKWARD_COST } else { 0 };
    COLUMN_COST * columns + ROW_COST * rows + BEND_COST * bends + backward
}
