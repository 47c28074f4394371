//! Finds the way of one arrow through the lattice, by an A* search over knots and headings.
//!
//! A way may cross a straight stretch of another arrow, but never shares a stretch or a bend with it. It pays for its
//! length, its bends and its crossings. The search enters each knot at most once level and once upright. To shun a
//! crossing it may have to look at the whole lattice, so it gets less careful the more work it has done.

use std::{cmp::Reverse, collections::BinaryHeap};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    geometry::Heading,
    lattice::{Arms, Knot, Lattice, Tracks, Zone},
    seating::Seat,
};
use crate::engine::budget::{Budget, Outcome};

const BEND_COST: u32 = 10;

/// The cost of a step into another zone. Any other step costs 1.
const ZONE_COST: u32 = 3;

/// Arrows to the right had rather arch above their states, and arrows to the left below.
const UNUSUAL_SIDE_COST: u32 = 2;

/// The work of one visit, in the budget's steps.
pub(super) const VISIT_WORK: usize = 64;

/// What no arrow may pass, apart from other arrows.
pub(super) struct Obstacles {
    /// The seats that have a state, with the sides that are taken by a loop or by the start arrow.
    pub(super) states: FxHashMap<Seat, Vec<Heading>>,
    /// The seats below which the label of an upright arrow takes the whole column.
    pub(super) labels_below: FxHashSet<Seat>,
    /// The row of the start state. To pass on its left would fence the start arrow in, which is as bad as a crossing.
    pub(super) start_row: Option<i32>,
}

/// A knot, and the heading with which it is entered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Approach {
    knot: Knot,
    heading: Heading,
}

/// The best way into a knot that is known so far.
#[derive(Clone, Copy, Default)]
struct BestWay {
    /// The number of the search that has found it.
    search: u32,
    cost: u32,
    /// The heading with which the knot before was entered, or `None` if the way starts there.
    before: Option<Heading>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct QueuedApproach {
    estimate: u32,
    /// Among equal estimates, the way that has come furthest goes on first.
    cost: Reverse<u32>,
    approach: Approach,
}

/// How good a way the search looks for.
#[derive(Clone, Copy)]
struct Care {
    /// A graph with more arrows gets less care from the start, and any graph does after so many visits.
    most_arrows: usize,
    most_visits: usize,
    crossing_cost: u32,
    /// A line that is in use already makes neither the picture nor the lattice larger.
    new_track_cost: u32,
    /// By how much the distance that is left is overrated. Above 1, the way is found sooner but need not be the best.
    haste: u32,
}

const CARES: [Care; 4] = [
    Care { most_arrows: 40, most_visits: 12_000, crossing_cost: 60, new_track_cost: 2, haste: 1 },
    Care { most_arrows: 80, most_visits: 30_000, crossing_cost: 50, new_track_cost: 6, haste: 2 },
    Care { most_arrows: 250, most_visits: 150_000, crossing_cost: 10, new_track_cost: 20, haste: 2 },
    Care { most_arrows: usize::MAX, most_visits: usize::MAX, crossing_cost: 3, new_track_cost: 60, haste: 3 },
];

/// Keeps its table from one arrow to the next, since a search visits only a small part of a large lattice.
pub(super) struct Router {
    arrows: usize,
    visits: usize,
    searches: u32,
    /// For each knot, the way that enters it upright and the way that enters it level.
    ways: Vec<BestWay>,
}

struct WaySearch<'a> {
    router: &'a mut Router,
    care: Care,
    lattice: &'a Lattice,
    obstacles: &'a Obstacles,
    from: Seat,
    to: Seat,
    /// For each upright and each level line, the least cost of getting from there to the target's.
    left_across: Vec<u32>,
    left_down: Vec<u32>,
    queue: BinaryHeap<Reverse<QueuedApproach>>,
}

impl Router {
    pub(super) fn new(arrows: usize) -> Self {
        Self { arrows, visits: 0, searches: 0, ways: Vec::new() }
    }

    /// Whether the search still looks for the very best ways.
    pub(super) fn is_thorough(&self) -> bool {
        self.care().haste == 1
    }

    fn care(&self) -> Care {
        let [.., least] = CARES;
        CARES
            .into_iter()
            .find(|care| self.arrows <= care.most_arrows && self.visits <= care.most_visits)
            .unwrap_or(least)
    }

    /// The ends and the bends of a cheap way between two states.
    pub(super) fn find(
        &mut self,
        lattice: &Lattice,
        obstacles: &Obstacles,
        from: Seat,
        to: Seat,
        budget: &Budget,
    ) -> Outcome<Vec<Knot>> {
        self.searches += 1;
        self.ways.resize(2 * lattice.uprights.len() * lattice.levels.len(), BestWay::default());
        let left_across = distances(&lattice.uprights, Zone::Seats(to.column));
        let left_down = distances(&lattice.levels, Zone::Seats(to.row));
        let queue = BinaryHeap::new();
        WaySearch { care: self.care(), router: self, lattice, obstacles, from, to, left_across, left_down, queue }
            .run(budget)
    }
}

fn step_cost(tracks: &Tracks, one: usize, next: usize) -> u32 {
    if tracks.zone(one) == tracks.zone(next) { 1 } else { ZONE_COST }
}

fn distances(tracks: &Tracks, goal: Zone) -> Vec<u32> {
    let goal = tracks.within(goal);
    let mut distances = vec![0; tracks.len()];
    for position in (0..goal.start).rev() {
        distances[position] = distances[position + 1] + step_cost(tracks, position, position + 1);
    }
    for position in goal.end..tracks.len() {
        distances[position] = distances[position - 1] + step_cost(tracks, position, position - 1);
    }
    distances
}

impl WaySearch<'_> {
    fn run(mut self, budget: &Budget) -> Outcome<Vec<Knot>> {
        self.leave_source();
        loop {
            budget.spend(VISIT_WORK)?;
            self.router.visits += 1;
            let Reverse(QueuedApproach { cost: Reverse(cost), approach, .. }) =
                self.queue.pop().expect("the spare lines always form a way");
            if cost > self.way(approach).cost {
                continue;
            }
            if self.lattice.seat(approach.knot) == Some(self.to) {
                return Ok(self.corners(approach));
            }
            self.go_on(approach, cost);
        }
    }

    fn index(&self, Approach { knot, heading }: Approach) -> usize {
        2 * (knot.y * self.lattice.uprights.len() + knot.x) + usize::from(heading.is_level())
    }

    fn way(&self, approach: Approach) -> BestWay {
        self.router.ways[self.index(approach)]
    }

    /// Tries each port of the source. A step to another knot of the same state is refused like any step into a state.
    fn leave_source(&mut self) {
        let y = self.lattice.levels.within(Zone::Seats(self.from.row)).start;
        let unusual = if self.to.column < self.from.column { Heading::Up } else { Heading::Down };
        for x in self.lattice.uprights.within(Zone::Seats(self.from.column)) {
            for heading in Heading::ALL {
                if !self.obstacles.states[&self.from].contains(&heading) {
                    let knot = Knot { x, y };
                    let side_cost = if heading == unusual { UNUSUAL_SIDE_COST } else { 0 };
                    self.step(knot, heading, None, side_cost + self.track_cost(knot, heading));
                }
            }
        }
    }

    fn go_on(&mut self, Approach { knot, heading }: Approach, cost: u32) {
        self.step(knot, heading, Some(heading), cost);
        let is_on_labels = matches!(self.lattice.levels.zone(knot.y), Zone::Labels(_));
        if self.lattice.arms(knot) != Arms::NONE || is_on_labels {
            return;
        }
        for turn in Heading::ALL.into_iter().filter(|turn| turn.is_level() != heading.is_level()) {
            self.step(knot, turn, Some(heading), cost + BEND_COST + self.track_cost(knot, turn));
        }
    }

    fn track_cost(&self, knot: Knot, heading: Heading) -> u32 {
        if self.lattice.track(knot, heading).is_used { 0 } else { self.care.new_track_cost }
    }

    /// Queues the next knot, if it may be entered and this is the best way there so far.
    fn step(&mut self, from: Knot, heading: Heading, before: Option<Heading>, cost: u32) {
        let Some(knot) = self.lattice.next(from, heading) else { return };
        let approach = Approach { knot, heading };
        let Some(toll) = self.toll(approach) else { return };
        let length = if heading.is_level() {
            step_cost(&self.lattice.uprights, from.x, knot.x)
        } else {
            step_cost(&self.lattice.levels, from.y, knot.y)
        };
        let cost = cost + length + toll;
        let haste = self.care.haste;
        let index = self.index(approach);
        let known = &mut self.router.ways[index];
        // A hasty search would visit the same knots again and again for small gains, so there the first way stands.
        if known.search == self.router.searches && (known.cost <= cost || haste > 1) {
            return;
        }
        *known = BestWay { search: self.router.searches, cost, before };
        let estimate = cost + haste * self.least_left(approach);
        self.queue.push(Reverse(QueuedApproach { estimate, cost: Reverse(cost), approach }));
    }

    /// What it costs to enter a knot, apart from the length of the step. `None` if the knot is barred.
    fn toll(&self, Approach { knot, heading }: Approach) -> Option<u32> {
        let arms = self.lattice.arms(knot);
        if arms.has(heading.opposite()) {
            return None;
        }
        if let Some(seat) = self.lattice.seat(knot)
            && let Some(taken_sides) = self.obstacles.states.get(&seat)
        {
            return (seat == self.to && !taken_sides.contains(&heading.opposite())).then_some(0);
        }
        if let Zone::Labels(row) = self.lattice.levels.zone(knot.y)
            && let Zone::Seats(column) = self.lattice.uprights.zone(knot.x)
            && self.is_barred_below(Seat { column, row })
        {
            return None;
        }
        let across = if heading.is_level() { Heading::Up } else { Heading::Right };
        if arms != Arms::NONE {
            return (arms == Arms::along(across)).then_some(self.care.crossing_cost);
        }
        let is_in_start_row = self.obstacles.start_row.map(Zone::Seats) == Some(self.lattice.levels.zone(knot.y));
        let fences_start_in = is_in_start_row && knot.x < self.lattice.uprights.within(Zone::Seats(0)).start;
        Some(if fences_start_in { self.care.crossing_cost } else { 0 })
    }

    /// A way between two states of one column has to leave it, since only a channel can be widened for its label.
    fn is_barred_below(&self, seat: Seat) -> bool {
        let is_own_column = seat.column == self.from.column && seat.column == self.to.column;
        is_own_column && seat.row == self.from.row.min(self.to.row) || self.obstacles.labels_below.contains(&seat)
    }

    fn least_left(&self, Approach { knot, heading }: Approach) -> u32 {
        let across = self.left_across[knot.x];
        let down = self.left_down[knot.y];
        let is_off_course = if heading.is_level() { down > 0 } else { across > 0 };
        across + down + if is_off_course { BEND_COST } else { 0 }
    }

    /// Follows the best way back from the target.
    fn corners(&self, mut approach: Approach) -> Vec<Knot> {
        let mut corners = vec![approach.knot];
        while let Some(knot) = self.lattice.next(approach.knot, approach.heading.opposite()) {
            let before = self.way(approach).before;
            if before != Some(approach.heading) {
                corners.push(knot);
            }
            let Some(heading) = before else { break };
            approach = Approach { knot, heading };
        }
        corners.reverse();
        corners
    }
}
