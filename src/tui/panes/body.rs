//! The scrolling part of a picture: rows, or a grid whose headers stay in place.

use std::{cell::Cell, ops::Range};

use ratatui::layout::Rect;

use super::{
    canvas::{Canvas, More, columns, rows},
    table::{self, DrawnTable},
};
use crate::{
    report::grid::Spot,
    tui::state::{
        targets::OnScreen,
        viewport::{Viewport, keep_in_sight},
    },
    views::base::{
        click::{BodyClicks, ClickSpan, Pointed},
        picture::{Body, Picture},
    },
};

#[derive(Default)]
pub(super) struct DrawnBody {
    pub(super) more: More,
    /// What can be pointed at, and where on the screen.
    pub(super) clicks: Vec<OnScreen<Pointed>>,
}

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, picture: &Picture<'_>, viewport: &Cell<Viewport>) -> DrawnBody {
    if area.is_empty() {
        return DrawnBody::default();
    }
    let mut visible = viewport.get();
    let focus = picture.focus.filter(|_| !visible.is_free);
    let mut clicks = Vec::new();
    let more = match &picture.body {
        Body::Grid(grid) => {
            let DrawnTable { more, cells } = table::draw(canvas, area, grid, focus, &mut visible);
            for OnScreen { area, what: spot } in cells {
                clicks.extend(in_cell(&picture.clicks.body, spot).map(|what| OnScreen { area, what }));
            }
            more
        }
        Body::Rows { count, width: measured_width, row } => {
            let width = usize::from(area.width);
            let height = usize::from(area.height);
            visible.note_rows(height, *count);
            visible.top = top_row(visible.top, focus, picture.extent, height, *count);
            let shown = visible.top..(*count).min(visible.top + height);

            let widest_in_sight = || shown.clone().map(|index| row(index, 0..usize::MAX).width()).max().unwrap_or(0);
            let whole_width = measured_width.unwrap_or_else(widest_in_sight);
            visible.left =
                left_column(visible.left, focus, picture.breadth, width).min(whole_width.saturating_sub(width));
            visible.note_size(width, height);

            for (offset, index) in shown.clone().enumerate() {
                canvas.line(rows(area, offset, 1), row(index, visible.left..visible.left + width));
                for ClickSpan { columns: span, pointed } in
                    in_row(&picture.clicks.body, index, visible.left..visible.left + width)
                {
                    let start = span.start.max(visible.left);
                    let area = columns(rows(area, offset, 1), start - visible.left, span.end.saturating_sub(start));
                    clicks.push(OnScreen { area, what: pointed });
                }
            }
            More {
                left: visible.left > 0,
                up: visible.top > 0,
                down: shown.end < *count,
                right: visible.left + width < whole_width,
            }
        }
    };
    viewport.set(visible);
    DrawnBody { more, clicks }
}

fn in_cell(clicks: &BodyClicks<'_>, spot: Spot) -> Option<Pointed> {
    match clicks {
        BodyClicks::Steps => Some(Pointed::Step(spot.row.checked_sub(1)?)),
        BodyClicks::Cells => Some(Pointed::Cell(spot)),
        BodyClicks::Nothing | BodyClicks::Spans(_) => None,
    }
}

fn in_row(clicks: &BodyClicks<'_>, row: usize, columns: Range<usize>) -> Vec<ClickSpan> {
    match clicks {
        BodyClicks::Steps => vec![ClickSpan { columns, pointed: Pointed::Step(row) }],
        BodyClicks::Spans(spans) => spans(row, columns),
        BodyClicks::Nothing | BodyClicks::Cells => Vec::new(),
    }
}

/// Keeps the focus and the `extent` rows after it in sight. If they are too many, the first of them are shown.
fn top_row(old_top: usize, focus: Option<Spot>, extent: usize, height: usize, count: usize) -> usize {
    let last_focused = focus.map(|focus| focus.row + extent);
    let top = keep_in_sight(old_top, last_focused, height, count);
    focus.map_or(top, |focus| top.min(focus.row))
}

/// A focus near an edge is brought to the middle, because the edge would hide the branches beside it.
fn left_column(old_left: usize, focus: Option<Spot>, breadth: usize, width: usize) -> usize {
    let Some(Spot { column, .. }) = focus else { return old_left };
    let margin = breadth.clamp(width / 8, width / 2);
    let is_near_edge = column < old_left + margin || column >= old_left + width - margin;
    if is_near_edge { column.saturating_sub(width / 2) } else { old_left }
}
