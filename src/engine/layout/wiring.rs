//! Decides the shape of every arrow: first of the loops, then of the upright arrows between neighbours, and then of all
//! others from the shortest to the longest.

use std::iter;

use rustc_hash::FxHashSet;

use super::{
    ArrowId, Outline, OutlineArrow,
    geometry::Heading,
    lattice::{Arms, Knot, LastingKnot, Lattice, Zone},
    routing::{Obstacles, Router},
    seating::{Seat, Seating},
};
use crate::engine::{
    budget::{Budget, Outcome},
    symbols::{Id, StateId, numbered},
};

#[derive(Clone, Debug)]
pub(super) enum Wire {
    /// A loop on this side of its state, which is up or down.
    Loop(Heading),
    /// An upright arrow on the line `x` to the state right above or below. Its label stands on its left or right.
    Plumb { x: usize, label_side: Heading },
    /// The ends and the bends of any other arrow.
    Routed(Vec<Knot>),
}

pub(super) struct Wiring {
    pub(super) lattice: Lattice,
    /// For each arrow.
    pub(super) wires: Vec<Wire>,
    pub(super) crossings: i32,
}

struct Electrician<'a> {
    outline: &'a Outline,
    seating: &'a Seating,
    lattice: Lattice,
    obstacles: Obstacles,
    router: Router,
    /// For each arrow, its ends and bends. A loop has none.
    ways: Vec<Vec<LastingKnot>>,
}

impl Wiring {
    pub(super) fn new(outline: &Outline, seating: &Seating, budget: &Budget) -> Outcome<Self> {
        let mut electrician = Electrician::new(outline, seating);
        let mut routed = Vec::new();
        for (id, arrow) in numbered::<ArrowId, _>(&outline.arrows) {
            if electrician.is_plumb(arrow) {
                electrician.lay_plumb(id);
            } else if !arrow.is_loop() {
                routed.push(id);
            }
        }
        routed.sort_by_key(|&id| {
            let [from, to] = electrician.seats(id);
            let length = (from.column - to.column).abs() + (from.row - to.row).abs();
            // Of two opposite arrows, the one to the right gets the straight way.
            (length, to.column < from.column)
        });
        for &id in &routed {
            electrician.route(id, budget)?;
        }
        // An early arrow knew nothing of the later ones, so it may now find a way that crosses fewer of them.
        for &id in &routed {
            if !electrician.router.is_thorough() {
                break;
            }
            let corners = electrician.corners(id);
            if crossings_on(&electrician.lattice, &corners) > 0 {
                electrician.lattice.lift(&corners);
                electrician.route(id, budget)?;
            }
        }
        Ok(electrician.finish())
    }
}

/// The side of a state on which a loop is least in the way of its other arrows.
fn loop_side(outline: &Outline, seating: &Seating, state: StateId) -> Heading {
    let own = seating.seat(state);
    let mut pull_upwards = 0;
    for arrow in outline.links().filter(|arrow| arrow.from == state || arrow.to == state) {
        let other = seating.seat(if arrow.from == state { arrow.to } else { arrow.from });
        let weight = if other.column == own.column { 3 } else { 1 };
        pull_upwards += weight * (own.row - other.row).signum();
    }
    if pull_upwards > 0 { Heading::Down } else { Heading::Up }
}

/// How many other arrows a way crosses.
fn crossings_on(lattice: &Lattice, corners: &[Knot]) -> i32 {
    let mut count = 0;
    for pair in corners.windows(2) {
        let heading = pair[0].heading_to(pair[1]);
        let ahead = iter::successors(lattice.next(pair[0], heading), |&knot| lattice.next(knot, heading));
        let passed = ahead.take_while(|&knot| knot != pair[1]);
        count += passed.filter(|&knot| lattice.arms(knot) == Arms::CROSSING).count() as i32;
    }
    count
}

impl<'a> Electrician<'a> {
    fn new(outline: &'a Outline, seating: &'a Seating) -> Self {
        let mut taken_sides = vec![Vec::new(); outline.states.len()];
        if outline.is_root_start {
            taken_sides[outline.root.index()].push(Heading::Left);
        }
        for arrow in outline.arrows.iter().filter(|arrow| arrow.is_loop()) {
            taken_sides[arrow.from.index()].push(loop_side(outline, seating, arrow.from));
        }
        let start_row = outline.is_root_start.then(|| seating.seat(outline.root).row);
        let states = seating.seats().iter().copied().zip(taken_sides).collect();
        Self {
            outline,
            seating,
            lattice: Lattice::new(seating),
            obstacles: Obstacles { states, labels_below: FxHashSet::default(), start_row },
            router: Router::new(outline.links().count()),
            ways: vec![Vec::new(); outline.arrows.len()],
        }
    }

    fn seats(&self, id: ArrowId) -> [Seat; 2] {
        let arrow = &self.outline.arrows[id.index()];
        [self.seating.seat(arrow.from), self.seating.seat(arrow.to)]
    }

    fn corners(&self, id: ArrowId) -> Vec<Knot> {
        self.ways[id.index()].iter().map(|&knot| self.lattice.locate(knot)).collect()
    }

    fn is_plumb(&self, arrow: &OutlineArrow) -> bool {
        let from = self.seating.seat(arrow.from);
        let to = self.seating.seat(arrow.to);
        let heading = if from.row < to.row { Heading::Down } else { Heading::Up };
        let is_open = |seat: Seat, side: Heading| !self.obstacles.states[&seat].contains(&side);
        let are_neighbours = from.column == to.column && (from.row - to.row).abs() == 1;
        are_neighbours && is_open(from, heading) && is_open(to, heading.opposite())
    }

    fn lay_plumb(&mut self, id: ArrowId) {
        let [from, to] = self.seats(id);
        let [from_y, to_y] = [from, to].map(|seat| self.lattice.levels.within(Zone::Seats(seat.row)).start);
        let is_free = |x: &usize| !self.lattice.arms(Knot { x: *x, y: from_y.min(to_y) }).has(Heading::Down);
        let ports = self.lattice.uprights.within(Zone::Seats(from.column)).filter(is_free);
        let x = ports.max_by_key(|&x| self.lattice.uprights.in_order[x].is_used).expect("a column has a spare line");
        self.ways[id.index()] = self.lattice.lay(&[Knot { x, y: from_y }, Knot { x, y: to_y }]);
        self.obstacles.labels_below.insert(Seat { row: from.row.min(to.row), ..from });
    }

    fn route(&mut self, id: ArrowId, budget: &Budget) -> Outcome<()> {
        let [from, to] = self.seats(id);
        let corners = self.router.find(&self.lattice, &self.obstacles, from, to, budget)?;
        self.ways[id.index()] = self.lattice.lay(&corners);
        Ok(())
    }

    fn wire(&self, id: ArrowId, arrow: &OutlineArrow) -> Wire {
        if arrow.is_loop() {
            return Wire::Loop(loop_side(self.outline, self.seating, arrow.from));
        }
        let corners = self.corners(id);
        if !self.is_plumb(arrow) {
            return Wire::Routed(corners);
        }
        // Of two opposite arrows, each has its label on the outside.
        let x = corners[0].x;
        let opposite = self.outline.arrows.iter().position(|other| other.from == arrow.to && other.to == arrow.from);
        let is_left_one = opposite.is_some_and(|other| self.corners(ArrowId::new(other))[0].x > x);
        Wire::Plumb { x, label_side: if is_left_one { Heading::Left } else { Heading::Right } }
    }

    fn finish(self) -> Wiring {
        let wires = numbered(&self.outline.arrows).map(|(id, arrow)| self.wire(id, arrow)).collect();
        let ids = (0..self.ways.len()).map(ArrowId::new);
        let counted_twice: i32 = ids.map(|id| crossings_on(&self.lattice, &self.corners(id))).sum();
        Wiring { lattice: self.lattice, wires, crossings: counted_twice / 2 }
    }
}
