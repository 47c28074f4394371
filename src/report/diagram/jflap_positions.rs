//! The layout of a diagram in JFLAP's pixels.

use super::{
    StateDiagram,
    drawing::{DiagramBound, Drawing},
};
use crate::{
    engine::{
        budget::Budget,
        layout::geometry::Point,
        pda::Pda,
        positions::{Coordinates, Positions},
        symbols::{Id, StateId},
    },
    notation::write::AutomatonKind,
    report::look::Look,
};

/// The size of one character of the layout, and the room around the whole.
const CELL: Coordinates = Coordinates { x: 10.0, y: 24.0 };
const MARGIN: f64 = 40.0;

/// `None` if the automaton is too large to lay out.
pub(crate) fn arrange(pda: &Pda, kind: AutomatonKind, look: Look, budget: &Budget) -> Option<Positions> {
    if pda.states.len() > DiagramBound::PRINT.states {
        return None;
    }
    let drawing =
        Drawing::for_print(StateDiagram::from_automaton(pda, kind == AutomatonKind::Pda), look, budget).ok()?;
    let name = |state: usize| pda.states.name(StateId::new(state)).clone();
    let centre = |state: usize| pixels(drawing.layout.boxes[state].centre());
    let mut positions = Positions::default();
    positions.states.extend((0..pda.states.len()).map(|state| (name(state), centre(state))));
    // JFLAP draws an arrow straight through whatever lies between its ends. So one that goes round something here is
    // bent through the middle of its way.
    for (&(from, to), placed) in drawing.diagram.arrows().keys().zip(&drawing.layout.arrows) {
        let points = &placed.points;
        if from != to && points.len() > 3 {
            let on_way = halfway(pixels(points[(points.len() - 1) / 2]), pixels(points[points.len() / 2]));
            let on_chord = halfway(centre(from), centre(to));
            let control = Coordinates { x: 2.0 * on_way.x - on_chord.x, y: 2.0 * on_way.y - on_chord.y };
            positions.bends.insert([name(from), name(to)], control);
        }
    }
    Some(positions)
}

fn pixels(Point { x, y }: Point) -> Coordinates {
    Coordinates { x: MARGIN + CELL.x * f64::from(x), y: MARGIN + CELL.y * f64::from(y) }
}

fn halfway(one: Coordinates, other: Coordinates) -> Coordinates {
    Coordinates { x: one.x.midpoint(other.x), y: one.y.midpoint(other.y) }
}
