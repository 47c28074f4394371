//! Shares a pane between the diagram of a growing automaton and its table or its list of moves.

use super::{
    base::{
        picture::{Body, PaneContext, Picture, around},
        run_marks::RunMarks,
    },
    growth::GrowthAt,
};
use crate::{
    engine::{
        budget::Budget,
        transform::{
            Stage,
            kinds::{Construction, StageKind},
        },
    },
    report::{line::Line, look::Look, printable::Block, write::text},
};

/// A table that leaves less than this for the diagram has the pane to itself.
const NARROWEST_DIAGRAM: usize = 30;

/// The columns between the diagram and what stands beside it. They have a rule, as the diagram may be cut off there.
const SIDE_GAP: usize = 3;

/// What the user has asked to see. It is kept as the choice of the place, where `None` leaves it to the room.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Medium {
    Diagram,
    /// The table, or else the list of moves.
    Writing,
}

const MEDIA: [Medium; 2] = [Medium::Diagram, Medium::Writing];

/// These stages are drawn even if the drawing has to scroll. The others are then only listed.
fn is_mainly_drawn(stage: &Stage) -> bool {
    matches!(stage.kind, StageKind::Construction(Construction::Nfa | Construction::Intersect) | StageKind::RegularDfa)
}

/// The next choice. The first one is what the stage does not show by itself.
pub(super) fn next_choice(choice: Option<usize>, stage: &Stage) -> Option<usize> {
    let first = if is_mainly_drawn(stage) { Medium::Writing } else { Medium::Diagram } as usize;
    match choice {
        None => Some(first),
        Some(chosen) if chosen == first => Some(1 - first),
        Some(_) => None,
    }
}

/// `listing` is the picture of the list of moves, and `text_rows` what the sentences around the body take.
pub(super) fn picture<'a>(
    at: GrowthAt<'a>,
    listing: Picture<'a>,
    text_rows: usize,
    pane: PaneContext<'_>,
    running: Option<&RunMarks>,
) -> Picture<'a> {
    let rows = pane.height.saturating_sub(text_rows);
    let has_table = at.matrix.is_some();
    let medium = pane.choice.and_then(|choice| MEDIA.get(choice)).copied();
    let mut side = Vec::new();
    if medium.is_none() {
        side = if has_table { table_lines(at, rows, pane.look) } else { listed_lines(&listing, rows) };
    }
    let side_width = side.iter().map(Line::width).max().map_or(0, |width| width + SIDE_GAP);
    let needed = if has_table { Some(NARROWEST_DIAGRAM) } else { at.growth.size().map(|size| size.width as usize) };
    let fits_both = medium.is_none() && needed.is_some_and(|needed| needed + side_width <= pane.width);
    let diagram = if fits_both {
        if !side.is_empty() {
            side.resize(rows.max(side.len()), Line::default());
        }
        let side = side.into_iter().map(|line| say!("{} {}", Line::faint("┊"), line)).collect();
        at.diagram(pane.room(side_width, text_rows), running).map(|diagram| Picture { side, ..diagram })
    } else if medium == Some(Medium::Diagram) || medium.is_none() && is_mainly_drawn(at.stage) {
        at.diagram(pane.room(0, text_rows), running)
    } else {
        None
    };
    diagram.or_else(|| at.table()).unwrap_or(listing)
}

fn table_lines(at: GrowthAt<'_>, rows: usize, look: Look) -> Vec<Line> {
    const HEADING_ROWS: usize = 2;
    /// With more columns than this, no table leaves room for a diagram.
    const MOST_COLUMNS: usize = 40;
    let Some(mut grid) = at.table_rows(rows.saturating_sub(HEADING_ROWS).max(1)) else { return Vec::new() };
    grid.columns = grid.columns.min(MOST_COLUMNS);
    let mut lines = Vec::new();
    // So few cells pass no limit.
    let _ = text::lay_out(&[Block::Table(grid)], look, usize::MAX, &Budget::default(), &mut |line| lines.push(line));
    lines
}

/// The rows of a list around its focus.
fn listed_lines(listing: &Picture<'_>, rows: usize) -> Vec<Line> {
    let Body::Rows { count, row, .. } = &listing.body else { return Vec::new() };
    let focus = listing.focus.map_or(0, |focus| focus.row + listing.extent / 2);
    around(focus, *count, rows).map(|index| row(index, 0..usize::MAX)).collect()
}
