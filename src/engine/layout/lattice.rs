//! The lines on which arrows run, before any of them has a place.
//!
//! Each upright and each level line lies in a [`Zone`]: among the seats, or in a channel between them. An arrow that
//! takes a spare line gets two new spare ones beside it.
//!
//! Invariant: every channel and every column of seats has a spare line between any two that are in use, and at both
//! ends. So the spare lines always form a free way from any state to any other, and routing cannot fail.

use std::ops::Range;

use super::{
    geometry::{Heading, Point},
    seating::{Seat, Seating},
};
use crate::engine::symbols::{Id, ids};

ids! {
    /// A line keeps this id when others are put in before it, which changes its position.
    TrackId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Zone {
    /// A column or a row of seats. A row has just one line, and each line of a column can be a port of its states.
    Seats(i32),
    Channel,
    /// The middle of the channel below this row of seats. No arrow runs along it, so labels can stand there.
    Labels(i32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Track {
    pub(super) id: TrackId,
    pub(super) zone: Zone,
    pub(super) is_used: bool,
}

/// The upright lines from left to right, or the level ones from top to bottom.
#[derive(Default)]
pub(super) struct Tracks {
    pub(super) in_order: Vec<Track>,
}

/// Where two lines meet, by their positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Knot {
    pub(super) x: usize,
    pub(super) y: usize,
}

/// A knot by the ids of its lines, so that it stays valid while the lattice grows.
#[derive(Clone, Copy, Debug)]
pub(super) struct LastingKnot {
    upright: TrackId,
    level: TrackId,
}

/// The directions in which an arrow leaves a knot or a cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Arms(u8);

pub(super) struct Lattice {
    pub(super) uprights: Tracks,
    pub(super) levels: Tracks,
    /// By the position of the level line, and then by that of the upright one.
    arms: Vec<Vec<Arms>>,
}

impl Arms {
    pub(super) const NONE: Self = Self(0);
    pub(super) const CROSSING: Self = Self(0b1111);

    fn towards(heading: Heading) -> Self {
        Self(1 << heading as u8)
    }

    /// Those of an arrow that passes straight through.
    pub(super) fn along(heading: Heading) -> Self {
        Self(Self::towards(heading).0 | Self::towards(heading.opposite()).0)
    }

    pub(super) fn has(self, heading: Heading) -> bool {
        self.0 & Self::towards(heading).0 != 0
    }

    /// What a knot gets that is put in after this one.
    fn continued(self, heading: Heading) -> Self {
        if self.has(heading) { Self::along(heading) } else { Self::NONE }
    }
}

impl Knot {
    pub(super) fn heading_to(self, other: Self) -> Heading {
        let point = |knot: Self| Point { x: knot.x as i32, y: knot.y as i32 };
        point(self).heading_to(point(other))
    }
}

impl Tracks {
    fn insert(&mut self, position: usize, zone: Zone) {
        let id = TrackId::new(self.in_order.len());
        self.in_order.insert(position, Track { id, zone, is_used: false });
    }

    fn push(&mut self, zone: Zone) {
        self.insert(self.in_order.len(), zone);
    }

    fn position(&self, id: TrackId) -> usize {
        self.in_order.iter().position(|track| track.id == id).expect("no line is ever taken out")
    }

    pub(super) fn len(&self) -> usize {
        self.in_order.len()
    }

    pub(super) fn zone(&self, position: usize) -> Zone {
        self.in_order[position].zone
    }

    /// The positions of the lines in a zone that is no channel.
    pub(super) fn within(&self, zone: Zone) -> Range<usize> {
        let first = self.in_order.iter().take_while(|track| track.zone != zone).count();
        first..first + self.in_order[first..].iter().take_while(|track| track.zone == zone).count()
    }
}

impl Lattice {
    pub(super) fn new(seating: &Seating) -> Self {
        let mut uprights = Tracks::default();
        for column in 0..seating.columns() {
            uprights.push(Zone::Channel);
            uprights.push(Zone::Seats(column));
        }
        uprights.push(Zone::Channel);
        let mut levels = Tracks::default();
        for row in 0..seating.rows() {
            for zone in [Zone::Channel, Zone::Seats(row), Zone::Channel, Zone::Labels(row)] {
                levels.push(zone);
            }
        }
        let arms = vec![vec![Arms::NONE; uprights.len()]; levels.len()];
        Self { uprights, levels, arms }
    }

    pub(super) fn arms(&self, knot: Knot) -> Arms {
        self.arms[knot.y][knot.x]
    }

    /// `None` at the rim of the lattice.
    pub(super) fn next(&self, Knot { x, y }: Knot, heading: Heading) -> Option<Knot> {
        let next = match heading {
            Heading::Right => Knot { x: x + 1, y },
            Heading::Down => Knot { x, y: y + 1 },
            Heading::Left => Knot { x: x.checked_sub(1)?, y },
            Heading::Up => Knot { x, y: y.checked_sub(1)? },
        };
        (next.x < self.uprights.len() && next.y < self.levels.len()).then_some(next)
    }

    /// The seat that a knot lies in, whether a state has it or not.
    pub(super) fn seat(&self, knot: Knot) -> Option<Seat> {
        match (self.uprights.zone(knot.x), self.levels.zone(knot.y)) {
            (Zone::Seats(column), Zone::Seats(row)) => Some(Seat { column, row }),
            _ => None,
        }
    }

    /// The line on which one goes on from a knot.
    pub(super) fn track(&self, knot: Knot, heading: Heading) -> Track {
        if heading.is_level() { self.levels.in_order[knot.y] } else { self.uprights.in_order[knot.x] }
    }

    pub(super) fn locate(&self, knot: LastingKnot) -> Knot {
        Knot { x: self.uprights.position(knot.upright), y: self.levels.position(knot.level) }
    }

    /// Lays an arrow from corner to corner, and renews the spare lines.
    pub(super) fn lay(&mut self, corners: &[Knot]) -> Vec<LastingKnot> {
        self.toggle(corners);
        let lasting = |knot: &Knot| LastingKnot {
            upright: self.uprights.in_order[knot.x].id,
            level: self.levels.in_order[knot.y].id,
        };
        let way: Vec<LastingKnot> = corners.iter().map(lasting).collect();
        for (index, pair) in corners.windows(2).enumerate() {
            let start = self.locate(way[index]);
            if pair[0].y == pair[1].y {
                self.use_level(start.y);
            } else {
                self.use_upright(start.x);
            }
        }
        way
    }

    /// Takes an arrow up again. Its lines stay.
    pub(super) fn lift(&mut self, corners: &[Knot]) {
        self.toggle(corners);
    }

    /// No two arrows share an arm, so the same change puts an arrow in and takes it out.
    fn toggle(&mut self, corners: &[Knot]) {
        for pair in corners.windows(2) {
            let heading = pair[0].heading_to(pair[1]);
            let mut knot = pair[0];
            while knot != pair[1]
                && let Some(next) = self.next(knot, heading)
            {
                self.arms[knot.y][knot.x].0 ^= Arms::towards(heading).0;
                self.arms[next.y][next.x].0 ^= Arms::towards(heading.opposite()).0;
                knot = next;
            }
        }
    }

    fn use_upright(&mut self, x: usize) {
        let Track { zone, is_used, .. } = self.uprights.in_order[x];
        if is_used {
            return;
        }
        self.uprights.in_order[x].is_used = true;
        self.uprights.insert(x + 1, zone);
        self.uprights.insert(x, zone);
        for row in &mut self.arms {
            let own = row[x];
            row.splice(x..=x, [own.continued(Heading::Left), own, own.continued(Heading::Right)]);
        }
    }

    fn use_level(&mut self, y: usize) {
        let Track { zone, is_used, .. } = self.levels.in_order[y];
        if is_used || zone != Zone::Channel {
            return;
        }
        self.levels.in_order[y].is_used = true;
        self.levels.insert(y + 1, zone);
        self.levels.insert(y, zone);
        let continued = |heading: Heading| self.arms[y].iter().map(|arms| arms.continued(heading)).collect();
        let above: Vec<Arms> = continued(Heading::Up);
        let below: Vec<Arms> = continued(Heading::Down);
        self.arms.insert(y + 1, below);
        self.arms.insert(y, above);
    }
}
