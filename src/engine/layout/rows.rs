//! Finds every y, once every x is known.
//!
//! A *shelf* is what moves as one: a row of seats with its loops, a level part of an arrow with its label, or the label
//! of an upright arrow. Two shelves keep their order on the lattice wherever they share a column, and are otherwise
//! free to pass each other. Upright parts just join what they end at, so no crossing comes or goes.

use super::{
    ArrowId, LabelPlace, Outline, OutlineArrow, PlacedArrow, START_ARROW_WIDTH,
    columns::{ColumnPlan, LABEL_CLEARANCE, LabelColumns, loop_columns},
    geometry::{Area, Heading, Interval, Point},
    lattice::{Knot, Zone},
    seating::Seating,
    wiring::{Wire, Wiring},
};
use crate::engine::symbols::{Id, StateId, numbered};

/// The least distance between the middles of two rows of seats.
const BETWEEN_SEATS: i32 = 4;

pub(super) struct RowPlan {
    pub(super) height: i32,
    pub(super) boxes: Vec<Area>,
    pub(super) arrows: Vec<PlacedArrow>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ware {
    StateBox,
    Line,
    Label,
    /// The label of an upright arrow, which may touch the boxes that the arrow joins.
    PlumbLabel,
}

/// Something on a shelf. Its rows count from the y of the shelf.
#[derive(Clone, Copy)]
struct ShelvedWare {
    ware: Ware,
    area: Area,
}

/// Where a shelf goes if it has room to move.
#[derive(Clone, Copy)]
enum Leaning {
    Up,
    /// An arch stays close above its states.
    Down,
    /// The label of an upright arrow stays between these states.
    Between(StateId, StateId),
}

struct Shelf {
    /// The position of its level line on the lattice.
    level: usize,
    leaning: Leaning,
    wares: Vec<ShelvedWare>,
    y: i32,
}

struct RowPlanner<'a> {
    outline: &'a Outline,
    seating: &'a Seating,
    wiring: &'a Wiring,
    across: &'a ColumnPlan,
    /// The rows of seats come first, from the top.
    shelves: Vec<Shelf>,
}

impl ShelvedWare {
    /// How far the shelf of `lower` has to be below that of this ware. `None` if the two can pass each other.
    fn distance_to(&self, lower: &Self) -> Option<i32> {
        let is_label = |ware: Ware| matches!(ware, Ware::Label | Ware::PlumbLabel);
        let has = |ware: Ware| self.ware == ware || lower.ware == ware;
        let has_label = is_label(self.ware) || is_label(lower.ware);
        let margin = if is_label(self.ware) && is_label(lower.ware) {
            2 * LABEL_CLEARANCE
        } else if has_label {
            LABEL_CLEARANCE + 1
        } else {
            1
        };
        if !self.area.columns.widened(margin).meets(lower.area.columns) {
            return None;
        }
        // A blank row keeps a label from seeming to belong to what is above or below it.
        let may_touch = has(Ware::Line) && !has_label || has(Ware::PlumbLabel) && has(Ware::StateBox);
        Some(self.area.rows.last + if may_touch { 1 } else { 2 } - lower.area.rows.first)
    }
}

impl Shelf {
    fn distance_to(&self, lower: &Self) -> Option<i32> {
        let distances = self.wares.iter().flat_map(|own| lower.wares.iter().filter_map(|other| own.distance_to(other)));
        if self.level < lower.level { distances.max() } else { None }
    }
}

/// The rows of a label, as seen from a level line at `y`.
fn label_rows(y: i32, place: LabelPlace, height: i32) -> Interval {
    match place {
        LabelPlace::Beside(Heading::Up) => Interval::starting_at(y - height, height),
        LabelPlace::Beside(Heading::Down) => Interval::starting_at(y + 1, height),
        LabelPlace::Inline | LabelPlace::Beside(Heading::Left | Heading::Right) => Interval::around(y, height),
    }
}

/// The row of a box's upper or lower border.
fn border_row(of_box: Area, side: Heading) -> i32 {
    if side == Heading::Up { of_box.rows.first } else { of_box.rows.last }
}

/// The cell in the border of a box through which an arrow passes that is aimed at `inside`.
fn port(of_box: Area, inside: Point, side: Heading) -> Point {
    match side {
        Heading::Left => Point { x: of_box.columns.first, ..inside },
        Heading::Right => Point { x: of_box.columns.last, ..inside },
        Heading::Up | Heading::Down => Point { y: border_row(of_box, side), ..inside },
    }
}

fn loop_points(of_box: Area, side: Heading) -> Vec<Point> {
    let Interval { first, last } = loop_columns(of_box.columns);
    let [start, end] = [first, last].map(|x| Point { x, y: border_row(of_box, side) });
    vec![start, start.next(side), end.next(side), end]
}

impl RowPlan {
    pub(super) fn new(outline: &Outline, seating: &Seating, wiring: &Wiring, across: &ColumnPlan) -> Self {
        let mut planner = RowPlanner { outline, seating, wiring, across, shelves: Vec::new() };
        planner.shelve_states();
        let shelves: Vec<Vec<usize>> = numbered(&outline.arrows).map(|(id, _)| planner.shelve_arrow(id)).collect();
        planner.stack();
        let bottoms =
            planner.shelves.iter().flat_map(|shelf| shelf.wares.iter().map(|own| shelf.y + own.area.rows.last));
        Self {
            height: bottoms.max().unwrap_or(0) + 1,
            boxes: outline.state_ids().map(|state| planner.state_box(state)).collect(),
            arrows: numbered(&shelves).map(|(id, own)| planner.placed_arrow(id, own)).collect(),
        }
    }
}

impl RowPlanner<'_> {
    fn new_shelf(&mut self, level: usize, leaning: Leaning) -> usize {
        self.shelves.push(Shelf { level, leaning, wares: Vec::new(), y: 0 });
        self.shelves.len() - 1
    }

    fn put(&mut self, shelf: usize, ware: Ware, columns: Interval, rows: Interval) {
        self.shelves[shelf].wares.push(ShelvedWare { ware, area: Area { columns, rows } });
    }

    fn shelf_of(&self, state: StateId) -> usize {
        self.seating.seat(state).row as usize
    }

    /// Until the shelves are stacked, its rows count from the middle of the box.
    fn state_box(&self, state: StateId) -> Area {
        let rows =
            Interval::around(self.shelves[self.shelf_of(state)].y, self.outline.states[state.index()].height + 2);
        Area { columns: self.across.boxes[state.index()], rows }
    }

    fn shelve_states(&mut self) {
        for row in 0..self.seating.rows() {
            self.new_shelf(self.wiring.lattice.levels.within(Zone::Seats(row)).start, Leaning::Up);
        }
        for state in self.outline.state_ids() {
            let Area { mut columns, rows } = self.state_box(state);
            if self.outline.is_root_start && state == self.outline.root {
                columns.first -= START_ARROW_WIDTH;
            }
            self.put(self.shelf_of(state), Ware::StateBox, columns, rows);
        }
    }

    /// The x of a corner. An end that leaves its box to the side is aimed at the middle of the box.
    fn corner_x(&self, arrow: &OutlineArrow, corners: &[Knot], index: usize) -> i32 {
        let last = corners.len() - 1;
        if index == 0 && corners[0].y == corners[1].y {
            self.across.boxes[arrow.from.index()].middle()
        } else if index == last && corners[last].y == corners[last - 1].y {
            self.across.boxes[arrow.to.index()].middle()
        } else {
            self.across.lines[corners[index].x]
        }
    }

    /// Returns the shelf of each corner of a routed arrow, and that of the label of any other.
    fn shelve_arrow(&mut self, id: ArrowId) -> Vec<usize> {
        let arrow = &self.outline.arrows[id.index()];
        let label = self.across.labels[id.index()];
        match &self.wiring.wires[id.index()] {
            Wire::Loop(side) => {
                let shelf = self.shelf_of(arrow.from);
                let of_box = self.state_box(arrow.from);
                let y = loop_points(of_box, *side)[1].y;
                self.put(
                    shelf,
                    Ware::Label,
                    label.columns.hull(loop_columns(of_box.columns)),
                    label_rows(y, label.place, arrow.label.height),
                );
                vec![shelf]
            }
            Wire::Plumb { .. } => {
                let upper_row = self.seating.seat(arrow.from).row.min(self.seating.seat(arrow.to).row);
                let level = self.wiring.lattice.levels.within(Zone::Labels(upper_row)).start;
                let shelf = self.new_shelf(level, Leaning::Between(arrow.from, arrow.to));
                self.put(shelf, Ware::PlumbLabel, label.columns, label_rows(0, label.place, arrow.label.height));
                vec![shelf]
            }
            Wire::Routed(corners) => {
                let shelves = self.shelve_corners(arrow, corners);
                if label.place != LabelPlace::Inline {
                    let rows = label_rows(0, label.place, arrow.label.height);
                    self.put(shelves[label.after_corner], Ware::Label, label.columns, rows);
                }
                shelves
            }
        }
    }

    fn shelve_corners(&mut self, arrow: &OutlineArrow, corners: &[Knot]) -> Vec<usize> {
        // A corner without a level part is an end.
        let mut shelves = vec![self.shelf_of(arrow.to); corners.len()];
        shelves[0] = self.shelf_of(arrow.from);
        for (index, pair) in corners.windows(2).enumerate().filter(|(_, pair)| pair[0].y == pair[1].y) {
            let level = pair[0].y;
            let shelf = if let Zone::Seats(row) = self.wiring.lattice.levels.zone(level) {
                row as usize
            } else {
                let is_arch = corners[index - 1].y > level && corners[index + 2].y > level;
                self.new_shelf(level, if is_arch { Leaning::Down } else { Leaning::Up })
            };
            let columns =
                Interval::between(self.corner_x(arrow, corners, index), self.corner_x(arrow, corners, index + 1));
            self.put(shelf, Ware::Line, columns, Interval::default());
            shelves[index..=index + 1].fill(shelf);
        }
        shelves
    }

    /// Puts each shelf as high as it can go, and then lowers those that lean another way.
    fn stack(&mut self) {
        let mut order: Vec<usize> = (0..self.shelves.len()).collect();
        order.sort_by_key(|&shelf| self.shelves[shelf].level);
        for &index in &order {
            let shelf = &self.shelves[index];
            let below_top = shelf.wares.iter().map(|own| -own.area.rows.first);
            let below_others = self.shelves.iter().filter_map(|upper| Some(upper.y + upper.distance_to(shelf)?));
            let is_later_row = (1..self.seating.rows() as usize).contains(&index);
            let below_seats = is_later_row.then(|| self.shelves[index - 1].y + BETWEEN_SEATS);
            self.shelves[index].y = below_top.chain(below_others).chain(below_seats).max().unwrap_or(0);
        }
        for &index in order.iter().rev() {
            let shelf = &self.shelves[index];
            let wish = match shelf.leaning {
                Leaning::Up => continue,
                Leaning::Down => i32::MAX,
                Leaning::Between(one, other) => (self.state_box(one).centre().y + self.state_box(other).centre().y) / 2,
            };
            let lowest = self.shelves.iter().filter_map(|lower| Some(lower.y - shelf.distance_to(lower)?)).min();
            self.shelves[index].y = shelf.y.max(lowest.map_or(shelf.y, |lowest| lowest.min(wish)));
        }
    }

    fn placed_arrow(&self, id: ArrowId, shelves: &[usize]) -> PlacedArrow {
        let arrow = &self.outline.arrows[id.index()];
        let LabelColumns { columns, place, after_corner } = self.across.labels[id.index()];
        let [from, to] = [arrow.from, arrow.to].map(|state| self.state_box(state));
        let mut label_y = self.shelves[shelves[after_corner]].y;
        let points = match &self.wiring.wires[id.index()] {
            Wire::Loop(side) => {
                let points = loop_points(from, *side);
                label_y = points[1].y;
                points
            }
            Wire::Plumb { x, .. } => {
                let aimed = [from, to].map(|of_box| Point { x: self.across.lines[*x], y: of_box.centre().y });
                cut_at_borders(aimed.to_vec(), from, to)
            }
            Wire::Routed(corners) => {
                let point =
                    |index: usize| Point { x: self.corner_x(arrow, corners, index), y: self.shelves[shelves[index]].y };
                cut_at_borders((0..corners.len()).map(point).collect(), from, to)
            }
        };
        PlacedArrow {
            points,
            label: Area { columns, rows: label_rows(label_y, place, arrow.label.height) },
            label_place: place,
        }
    }
}

/// Moves the ends of an arrow from inside its boxes to their borders.
fn cut_at_borders(mut points: Vec<Point>, from: Area, to: Area) -> Vec<Point> {
    let last = points.len() - 1;
    let leaving = points[0].heading_to(points[1]);
    let entering = points[last].heading_to(points[last - 1]);
    points[0] = port(from, points[0], leaving);
    points[last] = port(to, points[last], entering);
    points
}
