//! A drawing at one step, with what is current, new, gone or not there yet.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{drawing::Drawing, labels};
use crate::{
    engine::{
        layout::{
            LabelPlace, PlacedArrow,
            geometry::{Area, Heading},
        },
        symbols::{MoveId, StateId},
    },
    report::line::{Line, Mark},
};

/// What is not listed has no mark.
#[derive(Clone, Debug, Default)]
pub(crate) struct DiagramMarks {
    pub(crate) states: FxHashMap<StateId, Mark>,
    pub(crate) edges: FxHashMap<MoveId, Mark>,
    /// The states that are final in the drawing but not at this step, or the other way round.
    pub(crate) swapped: FxHashSet<StateId>,
}

pub(crate) struct MarkedDrawing {
    pub(crate) drawing: Arc<Drawing>,
    /// For each state of the drawing.
    pub(super) states: Vec<Mark>,
    pub(super) is_final: Vec<bool>,
    /// For each arrow of the drawing.
    pub(super) arrows: Vec<MarkedArrow>,
}

pub(super) struct MarkedArrow {
    pub(super) mark: Mark,
    /// The labels that are not hidden, and the room that they take.
    pub(super) lines: Vec<Line>,
    pub(super) area: Area,
}

impl MarkedDrawing {
    pub(crate) fn plain(drawing: Arc<Drawing>) -> Self {
        Self::new(drawing, &DiagramMarks::default())
    }

    pub(crate) fn new(drawing: Arc<Drawing>, marks: &DiagramMarks) -> Self {
        let diagram = &drawing.diagram;
        let states = diagram.states.iter().map(|state| marks.states.get(&state.id).copied().unwrap_or_default());
        let edge_mark = |&edge: &usize| marks.edges.get(&diagram.edges[edge].id).copied().unwrap_or_default();
        let mut arrows = Vec::new();
        for (arrow, placed) in drawing.arrows.iter().zip(&drawing.layout.arrows) {
            let edge_marks: Vec<Mark> = arrow.edges.iter().map(edge_mark).collect();
            let labels: Vec<Line> =
                arrow.labels.iter().zip(&edge_marks).map(|(label, &mark)| label.clone().marked(mark)).collect();
            let lines = arrow.plan.set(&labels, drawing.look);
            arrows.push(MarkedArrow { mark: arrow_mark(&edge_marks), area: near_arrow(placed, &lines), lines });
        }
        let is_final = diagram.states.iter().map(|state| state.is_final != marks.swapped.contains(&state.id));
        Self { states: states.collect(), is_final: is_final.collect(), arrows, drawing }
    }
}

/// An arrow stands out if one of its edges does, and goes only with the last of them.
fn arrow_mark(edges: &[Mark]) -> Mark {
    let by_priority = [Mark::Current, Mark::Added, Mark::Source, Mark::None, Mark::Dimmed, Mark::Removed];
    by_priority.into_iter().find(|mark| edges.contains(mark)).unwrap_or(Mark::Hidden)
}

/// Labels that do not fill their room keep to the side of their arrow.
fn near_arrow(placed: &PlacedArrow, lines: &[Line]) -> Area {
    let Area { mut columns, mut rows } = placed.label;
    let spare_columns = columns.length() - labels::widest(lines) as i32;
    let spare_rows = rows.length() - lines.len() as i32;
    match placed.label_place {
        LabelPlace::Beside(Heading::Right) => columns.last -= spare_columns,
        LabelPlace::Beside(Heading::Left) => columns.first += spare_columns,
        LabelPlace::Inline | LabelPlace::Beside(Heading::Up | Heading::Down) => {
            columns.first += spare_columns / 2;
            columns.last -= spare_columns - spare_columns / 2;
        }
    }
    if placed.label_place == LabelPlace::Beside(Heading::Up) {
        rows.first += spare_rows;
    } else {
        rows.last -= spare_rows;
    }
    Area { columns, rows }
}
