//! Lays out a state diagram on a grid of characters. It knows only the sizes of names and labels, not their text.
//!
//! The method is that of orthogonal graph drawing, which settles the shape of a picture before its measures:
//!
//! 1. `seating` gives each state a seat in a table, with the start in the first column.
//! 2. `routing` finds a way for each arrow on a `lattice` of lines between the seats.
//! 3. `columns` and `rows` move those lines as close together as the boxes and the labels allow.
//!
//! No step can fail, so every arrow is drawn. A few seatings are tried in a fixed order, and a later one wins only if
//! its picture is clearly better. After an edit, the seating from before is preferred, so that states seldom move.

mod climbing;
mod columns;
pub(crate) mod geometry;
mod lattice;
mod routing;
mod rows;
pub(crate) mod seating;
mod wiring;

use self::{
    columns::ColumnPlan,
    geometry::{Area, Dimensions, Heading, Point},
    rows::RowPlan,
    seating::{Seat, Seating},
    wiring::Wiring,
};
use super::{
    budget::{Budget, Outcome},
    symbols::{Id, StateId, ids},
};

ids! {
    /// All moves from one state to another are one arrow.
    ArrowId,
}

/// A later seating has to bring the cost of a picture down to this share.
const CLEARLY_BETTER_PERCENT: i32 = 85;

/// The same for taking the states out of the seats that the user knows them in.
const WORTH_MOVING_PERCENT: i32 = 70;

/// With more arrows than this, there is seldom time for all seatings, so the most promising come first.
const MOST_ARROWS_IN_FIXED_ORDER: usize = 18;

/// No further seating is tried once the routing has taken this much work, which is a few milliseconds.
const WORK_FOR_COMPARING: u64 = 20_000 * routing::VISIT_WORK as u64;

/// The room of a zoomed pane at 120×36. A picture that passes it has to scroll.
const ROOM: Dimensions = Dimensions { width: 116, height: 29 };

/// What is to be laid out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    /// For each state, the size of the text in its box.
    pub(crate) states: Vec<Dimensions>,
    /// The state that stands on the left.
    pub(crate) root: StateId,
    /// Whether an arrow from nowhere points at the root.
    pub(crate) is_root_start: bool,
    /// No two arrows have the same ends.
    pub(crate) arrows: Vec<OutlineArrow>,
    /// Whether labels stand above a straight arrow, as those of a PDA do, rather than in it.
    pub(crate) lifts_labels: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct OutlineArrow {
    pub(crate) from: StateId,
    pub(crate) to: StateId,
    pub(crate) label: Dimensions,
}

impl OutlineArrow {
    fn is_loop(&self) -> bool {
        self.from == self.to
    }
}

impl Outline {
    fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// The arrows that are no loops.
    fn links(&self) -> impl Iterator<Item = &OutlineArrow> {
        self.arrows.iter().filter(|arrow| !arrow.is_loop())
    }
}

/// Where everything stands. No coordinate is negative.
#[derive(Clone, Debug)]
pub(crate) struct GraphLayout {
    pub(crate) size: Dimensions,
    /// For each state, its box with the border.
    pub(crate) boxes: Vec<Area>,
    pub(crate) arrows: Vec<PlacedArrow>,
    pub(crate) seating: Seating,
    pub(crate) crossings: i32,
}

#[derive(Clone, Debug)]
pub(crate) struct PlacedArrow {
    /// A cell in the border of each of the two states, and between them the cell of each bend.
    pub(crate) points: Vec<Point>,
    pub(crate) label: Area,
    pub(crate) label_place: LabelPlace,
}

/// Where a label stands, as seen from its arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LabelPlace {
    /// The label interrupts a level stretch of the arrow.
    Inline,
    Beside(Heading),
}

/// The columns of the arrow that points at the start state.
pub(crate) const START_ARROW_WIDTH: i32 = 3;

impl GraphLayout {
    /// The outline must have a state.
    pub(crate) fn new(outline: &Outline, budget: &Budget) -> Outcome<Self> {
        let mut seatings = vec![Seating::in_sequence(outline), Seating::by_distance(outline)];
        for index in 0..seatings.len() {
            seatings.push(climbing::improve(outline, &seatings[index], budget)?);
        }
        if outline.links().count() > MOST_ARROWS_IN_FIXED_ORDER {
            seatings.sort_by_cached_key(|seating| climbing::estimate(outline, seating));
        }
        let spent_before = budget.spent();
        let mut best = Self::with_seating(outline, seatings[0].clone(), budget)?;
        for (index, seating) in seatings.iter().enumerate().skip(1) {
            if seatings[..index].contains(seating) || budget.spent() - spent_before > WORK_FOR_COMPARING {
                continue;
            }
            let other = Self::with_seating(outline, seating.clone(), budget)?;
            if 100 * other.cost() < CLEARLY_BETTER_PERCENT * best.cost() {
                best = other;
            }
        }
        Ok(best)
    }

    /// Leaves the states in their `known` seats, unless a layout from scratch is far better.
    pub(crate) fn after_edit(outline: &Outline, known: &[Option<Seat>], budget: &Budget) -> Outcome<Self> {
        let fresh = Self::new(outline, budget)?;
        let Some(seating) = Seating::extending(outline, known).filter(|seating| *seating != fresh.seating) else {
            return Ok(fresh);
        };
        let kept = Self::with_seating(outline, seating, budget)?;
        Ok(if 100 * fresh.cost() < WORTH_MOVING_PERCENT * kept.cost() { fresh } else { kept })
    }

    /// Keeps the states in given seats, so that they stay in their order from one picture to the next.
    pub(crate) fn with_seating(outline: &Outline, seating: Seating, budget: &Budget) -> Outcome<Self> {
        let wiring = Wiring::new(outline, &seating, budget)?;
        let across = ColumnPlan::new(outline, &seating, &wiring);
        let RowPlan { height, boxes, arrows } = RowPlan::new(outline, &seating, &wiring, &across);
        let size = Dimensions { width: across.width, height };
        Ok(Self { size, boxes, arrows, seating, crossings: wiring.crossings })
    }

    /// How hard the picture is to read. A crossing counts as much as six bends.
    fn cost(&self) -> i32 {
        let Dimensions { width, height } = self.size;
        let overflow = 8 * (width - ROOM.width).max(0) + 24 * (height - ROOM.height).max(0);
        let mut cost = 120 * self.crossings + width + 8 * height + overflow;
        for arrow in &self.arrows {
            let bends = arrow.points.len() as i32 - 2;
            let length: i32 = arrow.points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
            cost += 20 * bends + length;
        }
        cost
    }
}
