//! A drawing as shapes in the plane, for SVG and TikZ: round states, smooth arrows, and text by its middle.
//!
//! The unit is a pixel of an SVG, and y grows downwards.

use std::sync::Arc;

use super::{drawing::Drawing, marked::MarkedDrawing};
use crate::{
    engine::layout::{
        GraphLayout, LabelPlace, PlacedArrow, START_ARROW_WIDTH,
        geometry::{Area, Heading, Interval, Point},
    },
    report::line::{Line, Role, width},
};

/// The size of one character of the layout.
pub(crate) const CELL_WIDTH: f64 = 9.0;
pub(crate) const CELL_HEIGHT: f64 = 24.0;

/// The distance between two lines of a label, and from an arrow to the middle of the nearest one.
const LINE_SPACING: f64 = 18.0;
const LABEL_DISTANCE: f64 = 12.0;

/// A box of at most so many columns becomes a circle.
const WIDEST_CIRCLE: i32 = 8;
const CIRCLE_RADIUS: f64 = 24.0;

/// The radius at the corners of a box with items.
const BOX_ROUNDING: f64 = 8.0;
const LARGEST_BEND: f64 = 30.0;

/// An arrow meets a round border no further out than this share of its radius, so that it does not graze it.
const STEEPEST_SHARE: f64 = 0.75;

/// How far the two handles of a loop's curve reach up, and to the side.
const LOOP_HEIGHT: f64 = 34.0;
const LOOP_SPREAD: f64 = 16.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Position {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

/// A rectangle with round corners, which may well be a circle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StateShape {
    pub(crate) centre: Position,
    pub(crate) half_width: f64,
    pub(crate) half_height: f64,
    pub(crate) radius: f64,
    pub(crate) is_final: bool,
}

/// A part of an arrow, from where the part before has ended.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stroke {
    Straight(Position),
    /// A cubic Bézier curve: its two handles, and its end.
    Curve([Position; 3]),
}

pub(crate) struct ArrowShape {
    pub(crate) start: Position,
    pub(crate) strokes: Vec<Stroke>,
}

/// Which point of a text its position is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextAnchor {
    Start,
    Middle,
    End,
}

pub(crate) struct TextShape {
    pub(crate) line: Line,
    pub(crate) at: Position,
    pub(crate) anchor: TextAnchor,
    /// Whether the text lies on its arrow, and has to cover it.
    pub(crate) covers_arrow: bool,
}

pub(crate) struct Shapes {
    /// The lower right corner.
    pub(crate) size: Position,
    pub(crate) states: Vec<StateShape>,
    pub(crate) arrows: Vec<ArrowShape>,
    pub(crate) texts: Vec<TextShape>,
}

impl Position {
    /// The middle of a cell.
    pub(crate) fn of_cell(Point { x, y }: Point) -> Self {
        Self { x: CELL_WIDTH * (f64::from(x) + 0.5), y: CELL_HEIGHT * (f64::from(y) + 0.5) }
    }

    fn of_area(Area { columns, rows }: Area) -> Self {
        let corner = Self::of_cell(Point { x: columns.first, y: rows.first });
        corner.towards(Self::of_cell(Point { x: columns.last, y: rows.last }), 0.5)
    }

    fn towards(self, other: Self, share: f64) -> Self {
        Self { x: self.x + share * (other.x - self.x), y: self.y + share * (other.y - self.y) }
    }

    fn distance(self, other: Self) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }

    pub(crate) fn moved(self, right: f64, down: f64) -> Self {
        Self { x: self.x + right, y: self.y + down }
    }
}

/// 1 for right or down, and -1 for left or up.
fn sense(heading: Heading) -> f64 {
    if matches!(heading, Heading::Right | Heading::Down) { 1.0 } else { -1.0 }
}

impl StateShape {
    fn new(area: Area, is_final: bool) -> Self {
        let half_height = CELL_HEIGHT * f64::from(area.rows.length() - 1) / 2.0;
        let has_items = half_height > CIRCLE_RADIUS;
        let is_circle = !has_items && area.columns.length() <= WIDEST_CIRCLE;
        let half_width =
            if is_circle { CIRCLE_RADIUS } else { CELL_WIDTH * f64::from(area.columns.length() - 1) / 2.0 };
        let radius = if has_items { BOX_ROUNDING } else { CIRCLE_RADIUS };
        Self { centre: Position::of_area(area), half_width, half_height, radius, is_final }
    }

    pub(crate) fn is_circle(&self) -> bool {
        self.half_width <= self.radius
    }

    /// Where an arrow meets the border that the layout has at `port`, on this side of the state.
    fn border(&self, port: Position, side: Heading) -> Position {
        if side.is_level() {
            return Position { x: self.centre.x + sense(side) * self.half_width, y: port.y };
        }
        let flat = self.half_width - self.radius;
        let furthest = flat + STEEPEST_SHARE * self.radius;
        let right = (port.x - self.centre.x).clamp(-furthest, furthest);
        let in_rounding = (right.abs() - flat).max(0.0);
        let out = self.half_height - self.radius + (self.radius.powi(2) - in_rounding.powi(2)).sqrt();
        self.centre.moved(right, sense(side) * out)
    }
}

impl Shapes {
    pub(crate) fn new(drawing: &Arc<Drawing>) -> Self {
        let Drawing { diagram, layout, .. } = &**drawing;
        let states =
            layout.boxes.iter().zip(&diagram.states).map(|(&area, state)| StateShape::new(area, state.is_final));
        let size = Position::of_cell(Point { x: layout.size.width, y: layout.size.height });
        let mut shapes = Self { size, states: states.collect(), arrows: Vec::new(), texts: Vec::new() };
        for (index, lines) in drawing.contents.iter().enumerate() {
            shapes.add_content(layout.boxes[index], lines);
        }
        if let Some(start) = diagram.start {
            let state = shapes.states[start];
            let head = state.border(Position::of_cell(layout.boxes[start].centre()), Heading::Left);
            let start = head.moved(-CELL_WIDTH * f64::from(START_ARROW_WIDTH), 0.0);
            shapes.arrows.push(ArrowShape { start, strokes: vec![Stroke::Straight(head)] });
        }
        let marked = MarkedDrawing::plain(drawing.clone());
        for (index, placed) in layout.arrows.iter().enumerate() {
            let edge = &diagram.edges[drawing.arrows[index].edges[0]];
            let [from, to] = [edge.from, edge.to].map(|state| shapes.states[state]);
            shapes.arrows.push(if edge.from == edge.to {
                loop_shape(&from, &placed.points)
            } else {
                arrow_shape(&from, &to, &placed.points)
            });
            shapes.add_label(placed, &marked.arrows[index].lines, is_free_above(layout, placed));
        }
        shapes
    }

    fn add_content(&mut self, area: Area, lines: &[Line]) {
        for (y, line) in (area.rows.first + 1..).zip(lines) {
            let mut text = TextShape {
                line: line.clone(),
                at: Position::of_area(area),
                anchor: TextAnchor::Middle,
                covers_arrow: false,
            };
            if lines.len() > 1 {
                text.at = Position::of_cell(Point { x: area.columns.first + 2, y });
                text.anchor = TextAnchor::Start;
            }
            self.texts.push(text);
        }
    }

    /// A label in its arrow moves above it where it can, as on paper.
    fn add_label(&mut self, placed: &PlacedArrow, lines: &[Line], can_rise: bool) {
        let area = placed.label;
        let middle = Position::of_area(area);
        let height = LINE_SPACING * (lines.len() - 1) as f64;
        let y_of = |y: i32| Position::of_cell(Point { x: 0, y }).y;
        let top = match placed.label_place {
            LabelPlace::Inline if can_rise => middle.y - LABEL_DISTANCE,
            LabelPlace::Beside(Heading::Up) => y_of(area.rows.last + 1) - LABEL_DISTANCE - height,
            LabelPlace::Beside(Heading::Down) => y_of(area.rows.first - 1) + LABEL_DISTANCE,
            LabelPlace::Inline | LabelPlace::Beside(Heading::Left | Heading::Right) => middle.y - height / 2.0,
        };
        let covers_arrow = placed.label_place == LabelPlace::Inline && !can_rise;
        for (row, line) in lines.iter().enumerate() {
            for LabelCell { columns, line } in label_cells(line) {
                let x_of = |x: i32| Position::of_cell(Point { x: area.columns.first + x, y: 0 }).x;
                let (x, anchor) = match placed.label_place {
                    LabelPlace::Beside(Heading::Right) => (x_of(columns.first - 1), TextAnchor::Start),
                    LabelPlace::Beside(Heading::Left) => (x_of(columns.last + 1), TextAnchor::End),
                    LabelPlace::Inline | LabelPlace::Beside(_) => {
                        ((x_of(columns.first) + x_of(columns.last)) / 2.0, TextAnchor::Middle)
                    }
                };
                self.texts.push(TextShape {
                    line,
                    at: Position { x, y: top + LINE_SPACING * row as f64 },
                    anchor,
                    covers_arrow,
                });
            }
        }
    }
}

/// The text of one column in a line of a label.
struct LabelCell {
    columns: Interval,
    line: Line,
}

/// Spaces line the columns up only in a terminal, so here each column is a text of its own.
fn label_cells(line: &Line) -> Vec<LabelCell> {
    let mut cells = Vec::new();
    let mut at = 0;
    for run in line.fragments.chunk_by(|one, next| (one.role == Role::Break) == (next.role == Role::Break)) {
        let cell = Line { fragments: run.to_vec() };
        let used = width(cell.to_string().trim_end());
        if run[0].role == Role::Break {
            cells.push(LabelCell { columns: Interval::starting_at(at, cell.width() as i32), line: "|".into() });
        } else if used > 0 {
            cells.push(LabelCell { columns: Interval::starting_at(at, used as i32), line: cell.window(0..used) });
        }
        at += cell.width() as i32;
    }
    cells
}

/// Whether the row above a label has no state, no other label and no level part of an arrow.
fn is_free_above(layout: &GraphLayout, placed: &PlacedArrow) -> bool {
    let y = placed.label.rows.first - 1;
    let is_in_the_way = |area: Area| area.rows.contains(y) && area.columns.meets(placed.label.columns.widened(1));
    let parts = layout.arrows.iter().flat_map(|arrow| arrow.points.windows(2)).map(|pair| Area {
        columns: Interval::between(pair[0].x, pair[1].x),
        rows: Interval::between(pair[0].y, pair[1].y),
    });
    let labels = layout.arrows.iter().map(|arrow| arrow.label);
    !layout.boxes.iter().copied().chain(labels).chain(parts).any(is_in_the_way)
}

fn loop_shape(state: &StateShape, points: &[Point]) -> ArrowShape {
    let side = points[0].heading_to(points[1]);
    let [start, end] = [-CELL_WIDTH, CELL_WIDTH].map(|right| state.border(state.centre.moved(right, 0.0), side));
    let out = sense(side) * LOOP_HEIGHT;
    ArrowShape {
        start,
        strokes: vec![Stroke::Curve([start.moved(-LOOP_SPREAD, out), end.moved(LOOP_SPREAD, out), end])],
    }
}

fn arrow_shape(from: &StateShape, to: &StateShape, points: &[Point]) -> ArrowShape {
    let last = points.len() - 1;
    let mut corners: Vec<Position> = points.iter().map(|&point| Position::of_cell(point)).collect();
    corners[0] = from.border(corners[0], points[0].heading_to(points[1]));
    corners[last] = to.border(corners[last], points[last].heading_to(points[last - 1]));
    // An end may have moved towards the middle of its state, and then its upright part goes along.
    for [end, next] in [[0, 1], [last, last - 1]] {
        if points[end].x == points[next].x && last > 1 {
            corners[next].x = corners[end].x;
        }
    }
    let mut strokes = Vec::new();
    for bend in corners.windows(3) {
        // Each bend may take half of the straight parts beside it.
        let tangent = |other: Position| bend[1].towards(other, (LARGEST_BEND / bend[1].distance(other)).min(0.5));
        let [enter, leave] = [tangent(bend[0]), tangent(bend[2])];
        strokes.push(Stroke::Straight(enter));
        strokes.push(Stroke::Curve([enter.towards(bend[1], 0.6), leave.towards(bend[1], 0.6), leave]));
    }
    strokes.push(Stroke::Straight(corners[last]));
    ArrowShape { start: corners[0], strokes }
}
