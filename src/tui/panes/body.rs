//! The scrolling part of a picture: rows, or a grid whose headers stay in place.

use std::cell::Cell;

use ratatui::layout::Rect;

use super::canvas::{Canvas, More, columns, rows};
use crate::{
    report::{
        grid::{Grid, Shape, Spot},
        line::{Line, Role},
    },
    tui::state::layout::{Viewport, keep_in_sight},
    views::base::picture::{Body, Picture},
};

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, picture: &Picture<'_>, viewport: &Cell<Viewport>) -> More {
    let mut visible = viewport.get();
    let focus = picture.focus.filter(|_| !visible.is_free);
    let (width, height) = (usize::from(area.width), usize::from(area.height));
    let more = match &picture.body {
        _ if area.is_empty() => More::default(),
        Body::Grid(grid) => table(canvas, area, grid, focus, &mut visible),
        Body::Rows { count, width: whole, row } => {
            // The end of a focus that is too tall gives way to its start.
            let top = keep_in_sight(visible.top, focus.map(|focus| focus.row + picture.extent), height, *count);
            visible.top = focus.map_or(top, |focus| top.min(focus.row));
            let shown = visible.top..(*count).min(visible.top + height);
            // Rows that nobody has measured are as wide as those in sight.
            let whole = whole
                .unwrap_or_else(|| shown.clone().map(|index| row(index, 0..usize::MAX).width()).max().unwrap_or(0));
            // A focus at the very edge would hide the branches beside it.
            let left = match focus {
                Some(Spot { column, .. })
                    if column < visible.left + width / 8 || column >= visible.left + width - width / 8 =>
                {
                    column.saturating_sub(width / 2)
                }
                _ => visible.left,
            };
            visible.left = left.min(whole.saturating_sub(width));
            visible.page_rows = height;
            visible.side_step = (width / 4).max(1);
            for (offset, index) in shown.clone().enumerate() {
                canvas.line(rows(area, offset, 1), row(index, visible.left..visible.left + width));
            }
            More {
                left: visible.left > 0,
                up: visible.top > 0,
                down: shown.end < *count,
                right: visible.left + width < whole,
            }
        }
    };
    viewport.set(visible);
    more
}

/// The viewport counts rows and columns without the headers.
fn table(canvas: &mut Canvas<'_>, area: Rect, grid: &Grid<'_>, focus: Option<Spot>, visible: &mut Viewport) -> More {
    let (width, room) = (usize::from(area.width), usize::from(area.height).saturating_sub(1).max(1));
    visible.top = keep_in_sight(visible.top, focus.map(|focus| focus.row.saturating_sub(1)), room, grid.rows - 1);
    let mut shown: Vec<usize> = (visible.top + 1..grid.rows).take(room).collect();
    let has_more_rows = shown.last().is_some_and(|last| last + 1 < grid.rows);
    if area.height > 1 {
        shown.insert(if grid.shape == Shape::Rising { shown.len() } else { 0 }, 0);
    }
    let look = canvas.look;
    let column = |column: usize| {
        let cell = |&row: &usize| {
            look.apply(if row == 0 || column == 0 {
                grid.cell(row, column).toned(Role::Faint)
            } else {
                grid.cell(row, column)
            })
        };
        let cells: Vec<Line> = shown.iter().map(cell).collect();
        (cells.iter().map(Line::width).max().unwrap_or(0) + grid.gap, cells)
    };
    let mut drawn = vec![column(0)];
    drawn[0].0 = drawn[0].0.min(width / 2);
    let free = width - drawn[0].0;
    // The leftmost column from which everything up to `last` fits.
    let back_from = |last: usize, stop: usize| {
        let mut used = 0;
        let overflows = |&index: &usize| {
            used += column(index).0;
            used > free + grid.gap
        };
        (stop..=last).rev().find(overflows).map_or(stop, |index| (index + 1).min(last))
    };
    let last = grid.columns.saturating_sub(1).max(1);
    let mut first = (visible.left + 1).min(last);
    if let Some(Spot { column: wanted @ 1.., .. }) = focus {
        first = back_from(wanted.min(last), first.min(wanted));
    }
    let mut used = 0;
    let mut index = first;
    while index < grid.columns && used < free {
        drawn.push(column(index));
        (used, index) = (used + drawn[drawn.len() - 1].0, index + 1);
    }
    // Columns that have scrolled out come back as soon as there is room for them.
    while index == grid.columns && first > 1 {
        let earlier = column(first - 1);
        if used + earlier.0 > free + grid.gap {
            break;
        }
        (used, first) = (used + earlier.0, first - 1);
        drawn.insert(1, earlier);
    }
    visible.left = first - 1;
    visible.page_rows = room;
    visible.side_step = 1;
    let mut x = 0;
    for (own, cells) in drawn {
        for (offset, cell) in cells.into_iter().enumerate() {
            canvas.line(columns(rows(area, offset, 1), x, own), cell);
        }
        x += own;
    }
    More {
        left: first > 1,
        up: visible.top > 0,
        down: has_more_rows,
        right: index < grid.columns || used > free + grid.gap,
    }
}
