//! Draws a grid. Row 0 and column 0 are its headers and stay in place, while the other cells scroll.
//!
//! A column is as wide as its cells in sight, so a frame makes only the cells of the rows in sight, column by column,
//! until the pane is full.

use std::iter;

use ratatui::layout::Rect;

use super::canvas::{Canvas, More, columns, rows};
use crate::{
    report::{
        grid::{Grid, Shape, Spot},
        line::{Line, Role},
        look::Look,
        ruling::{GridLines, Ruler},
    },
    tui::state::{
        targets::OnScreen,
        viewport::{Viewport, keep_in_sight},
    },
};

struct RowsInSight<'a> {
    grid: &'a Grid<'a>,
    /// The rows of the grid, from the top of the pane down.
    indices: Vec<usize>,
    look: Look,
}

/// The cells of one column in the rows in sight.
struct MeasuredColumn {
    /// Includes the gap after the column.
    width: usize,
    cells: Vec<Line>,
}

/// The columns that are drawn beside the header column.
struct ColumnsInSight {
    /// The index in the grid of the first of `columns`.
    first: usize,
    columns: Vec<MeasuredColumn>,
    /// Whether the last of them is cut short, or others follow it.
    has_more: bool,
}

pub(super) struct DrawnTable {
    pub(super) more: More,
    /// Where on the screen each cell in sight is.
    pub(super) cells: Vec<OnScreen<Spot>>,
}

/// The viewport counts rows and columns without the headers, so its numbers are one less than those of the grid.
pub(super) fn draw(
    canvas: &mut Canvas<'_>,
    area: Rect,
    grid: &Grid<'_>,
    focus: Option<Spot>,
    visible: &mut Viewport,
) -> DrawnTable {
    let rows_per_record = if grid.lines == GridLines::All { 2 } else { 1 };
    // The header takes a row, and so does the line that closes a ruled grid.
    let page_rows = (usize::from(area.height).saturating_sub(rows_per_record) / rows_per_record).max(1);
    let focused_row = focus.map(|focus| focus.row.saturating_sub(1));
    visible.note_rows(page_rows, grid.rows - 1);
    visible.top = keep_in_sight(visible.top, focused_row, page_rows, grid.rows - 1);
    let mut indices: Vec<usize> = (visible.top + 1..grid.rows).take(page_rows).collect();
    let has_more_rows = indices.last().is_some_and(|last| last + 1 < grid.rows);
    if area.height > 1 {
        let header_position = if grid.shape == Shape::Rising { indices.len() } else { 0 };
        indices.insert(header_position, 0);
    }
    let shown_rows = RowsInSight { grid, indices, look: canvas.look };

    let width = usize::from(area.width);
    let mut header_column = shown_rows.column(0);
    header_column.width = header_column.width.min(width / 2);
    let room = width - header_column.width;
    let first = shown_rows.first_column(visible.left + 1, focus, room);
    let shown = shown_rows.fill(first, room);
    visible.left = shown.first - 1;
    visible.page_rows = page_rows;
    visible.side_step = 1;

    let measured: Vec<MeasuredColumn> = [header_column].into_iter().chain(shown.columns).collect();
    let cells = cell_areas(area, &shown_rows, shown.first, &measured);
    if grid.lines == GridLines::None {
        draw_plain(canvas, area, measured);
    } else {
        draw_ruled(canvas, area, &shown_rows, &measured);
    }
    DrawnTable {
        more: More { left: visible.left > 0, up: visible.top > 0, down: has_more_rows, right: shown.has_more },
        cells,
    }
}

/// `first` is the index of the column after the header. A cell takes the line above it along.
fn cell_areas(area: Rect, shown: &RowsInSight<'_>, first: usize, measured: &[MeasuredColumn]) -> Vec<OnScreen<Spot>> {
    let mut cells = Vec::new();
    let mut y = 0;
    for &row in &shown.indices {
        let height = if row > 0 && shown.grid.lines == GridLines::All { 2 } else { 1 };
        let mut x = 0;
        for (column, measured) in iter::once(0).chain(first..).zip(measured) {
            cells.push(OnScreen {
                area: columns(rows(area, y, height), x, measured.width),
                what: Spot::new(row, column),
            });
            x += measured.width;
        }
        y += height;
    }
    cells
}

fn draw_plain(canvas: &mut Canvas<'_>, area: Rect, measured: Vec<MeasuredColumn>) {
    let mut x = 0;
    for column in measured {
        for (offset, cell) in column.cells.into_iter().enumerate() {
            canvas.line(columns(rows(area, offset, 1), x, column.width), cell);
        }
        x += column.width;
    }
}

fn draw_ruled(canvas: &mut Canvas<'_>, area: Rect, shown: &RowsInSight<'_>, measured: &[MeasuredColumn]) {
    let widths: Vec<usize> = measured.iter().map(|column| column.width.saturating_sub(shown.grid.gap())).collect();
    let ruler = Ruler { widths: &widths };
    let has_all_lines = shown.grid.lines == GridLines::All;
    let mut lines = Vec::new();
    let mut above = Vec::new();
    for (position, &row) in shown.indices.iter().enumerate() {
        let cells: Vec<Line> = measured.iter().map(|column| column.cells[position].clone()).collect();
        if row == 0 {
            lines.push(ruler.header(&cells));
            continue;
        }
        if has_all_lines {
            lines.push(ruler.between(&above, &cells));
        }
        lines.push(ruler.cells(&cells));
        if has_all_lines && shown.indices.get(position + 1).is_none_or(|&next| next == 0) {
            lines.push(ruler.between(&cells, &[]));
        }
        above = cells;
    }
    for (offset, line) in lines.into_iter().enumerate() {
        canvas.line(rows(area, offset, 1), line.window(0..area.width.into()));
    }
}

impl RowsInSight<'_> {
    fn column(&self, column: usize) -> MeasuredColumn {
        let cells: Vec<Line> = self.indices.iter().map(|&row| self.cell(row, column)).collect();
        let widest = cells.iter().map(Line::width).max().unwrap_or(0);
        MeasuredColumn { width: widest + self.grid.gap(), cells }
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        let cell = self.grid.cell(row, column);
        let is_header = row == 0 || column == 0;
        self.look.apply(if is_header { cell.toned(Role::Faint) } else { cell })
    }

    /// The gap after the last column needs no room, unless a line is drawn in it.
    fn fits(&self, width: usize, room: usize) -> bool {
        width <= if self.grid.lines == GridLines::None { room + self.grid.gap() } else { room }
    }

    /// The column to start from: `old_first`, or the nearest one that brings the focus into sight.
    fn first_column(&self, old_first: usize, focus: Option<Spot>, room: usize) -> usize {
        let last = self.grid.columns.saturating_sub(1).max(1);
        let first = old_first.min(last);
        // The header column is always in sight.
        let Some(focus) = focus.filter(|focus| focus.column > 0) else { return first };
        let focused = focus.column.min(last);
        let earliest = first.min(focused);
        let mut used = 0;
        for index in (earliest..=focused).rev() {
            used += self.column(index).width;
            if !self.fits(used, room) {
                return (index + 1).min(focused);
            }
        }
        earliest
    }

    /// Takes columns from `first` on until `room` is full.
    fn fill(&self, mut first: usize, room: usize) -> ColumnsInSight {
        let mut shown = Vec::new();
        let mut used = 0;
        let mut end = first;
        while end < self.grid.columns && used < room {
            let column = self.column(end);
            used += column.width;
            shown.push(column);
            end += 1;
        }
        // Columns that have scrolled out come back as soon as there is room for them.
        while end == self.grid.columns && first > 1 {
            let earlier = self.column(first - 1);
            if !self.fits(used + earlier.width, room) {
                break;
            }
            used += earlier.width;
            shown.insert(0, earlier);
            first -= 1;
        }
        let has_more = end < self.grid.columns || !self.fits(used, room);
        ColumnsInSight { first, columns: shown, has_more }
    }
}
