//! The frame of a popup, and the texts that are typed in it.

use std::cell::Cell;

use ratatui::{layout::Rect, style::Style};

use crate::{
    report::line::{Line, Role},
    tui::{
        panes::{
            canvas::{Border, Canvas, FRAME_MARGIN, columns},
            key_row::{self, KeyLabel},
            text::Text,
        },
        state::{
            buffer::Buffer,
            layout::PopupPlace,
            targets::{ClickTarget, TextField},
            viewport::Viewport,
        },
    },
};

/// The most columns and rows inside a window.
const MOST_COLUMNS: u16 = 92;
const MOST_ROWS: usize = 200;
/// On a narrower screen, a window takes the whole width.
const WIDTH_FOR_MARGINS: u16 = 60;
/// The columns that stay free on each side of a window.
const SIDE_MARGIN: u16 = 2;
/// A window leaves a row free above and below it, unless that would make it lower than this.
const LEAST_HEIGHT: u16 = 6;

/// Clears and frames an area with room for `wanted_rows`, as far as its place allows. Returns the room inside.
pub(super) fn open(
    canvas: &mut Canvas<'_>,
    place: PopupPlace,
    wanted_rows: usize,
    title: &str,
    keys: &[KeyLabel],
) -> Rect {
    let room = place.area();
    let width = (inner_width(place) + 2 * FRAME_MARGIN.horizontal).min(room.width);
    let wanted_height = wanted_rows.min(MOST_ROWS) as u16 + 2 * FRAME_MARGIN.vertical;
    let most_height = match place {
        PopupPlace::Within(_) => room.height.saturating_sub(2).max(room.height.min(LEAST_HEIGHT)),
        PopupPlace::Above(_) | PopupPlace::Below(_) => room.height,
    };
    let height = wanted_height.min(most_height);
    let y = match place {
        PopupPlace::Within(_) => room.y + (room.height - height) / 2,
        PopupPlace::Above(_) => room.bottom() - height,
        PopupPlace::Below(_) => room.y,
    };
    let area = Rect::new(room.x + (room.width - width) / 2, y, width, height);
    canvas.clear(area);
    canvas.cursor = None;
    let inside = canvas.frame(area, title.into(), "", Border::Focused);
    canvas.offer(area, ClickTarget::Popup);
    key_row::draw_in_border(canvas, area, keys);
    inside
}

/// The columns inside a window.
pub(super) fn inner_width(place: PopupPlace) -> u16 {
    let width = place.area().width;
    // Next to a pane, a margin would only show the stumps of other frames.
    let margin = if width < WIDTH_FOR_MARGINS || !matches!(place, PopupPlace::Within(_)) { 0 } else { SIDE_MARGIN };
    width.saturating_sub(2 * (margin + FRAME_MARGIN.horizontal)).min(MOST_COLUMNS)
}

/// Draws a line to type in.
pub(super) fn draw_field(canvas: &mut Canvas<'_>, area: Rect, buffer: &Buffer) {
    let start = canvas.line(area, Line::styled("› ", Role::Strong));
    draw_typed_text(canvas, columns(area, start, usize::MAX), buffer, &Cell::default());
}

pub(super) fn draw_typed_text(canvas: &mut Canvas<'_>, area: Rect, buffer: &Buffer, viewport: &Cell<Viewport>) {
    let text = Text { buffer, has_cursor: true, focus: None, field: TextField::Popup };
    text.draw(canvas, area, viewport, |_, _| Style::new());
}
