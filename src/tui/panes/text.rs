//! Draws a buffer's lines, with the selection and the cursor.

use std::cell::Cell;

use ratatui::{
    layout::{Position, Rect},
    style::{Modifier, Style},
};
use unicode_segmentation::UnicodeSegmentation;

use super::canvas::{Canvas, More, rows};
use crate::{
    report::{
        line::{Role, width},
        look::Look,
    },
    tui::state::{
        buffer::{Buffer, Cursor},
        layout::{Viewport, keep_in_sight},
    },
};

/// What one letter of the user's text looks like. The course respells nothing here.
fn glyph(letter: &str, ascii: bool) -> String {
    let look = Look { ascii, ..Look::default() };
    match look.text(letter, Role::Prose) {
        _ if letter == "\t" => "    ".into(),
        shown if width(&shown) == 0 => format!("·{shown}"),
        shown => shown,
    }
}

/// The column at which a line's character is drawn.
fn column_of(line: &str, chars: usize, ascii: bool) -> usize {
    let before = &line[..line.char_indices().nth(chars).map_or(line.len(), |(at, _)| at)];
    if before.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        before.len()
    } else {
        before.graphemes(true).map(|letter| width(&glyph(letter, ascii))).sum()
    }
}

pub(super) struct Text<'a> {
    pub(super) buffer: &'a Buffer,
    pub(super) has_cursor: bool,
    /// The line to keep in sight when there is no cursor.
    pub(super) focus: Option<usize>,
}

impl Text<'_> {
    /// `style` gets a line and a byte offset in it, which may be the line's length.
    pub(super) fn draw(
        &self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        viewport: &Cell<Viewport>,
        style: impl Fn(usize, usize) -> Style,
    ) -> More {
        let (lines, Cursor { row, column: chars }, ascii) =
            (self.buffer.lines(), self.buffer.cursor(), canvas.look.ascii);
        let (room, height, mut visible) = (usize::from(area.width), usize::from(area.height), viewport.get());
        if area.is_empty() {
            return More::default();
        }
        let (cursor, follows) = (column_of(&lines[row], chars, ascii), !visible.is_free);
        visible.top = keep_in_sight(
            visible.top,
            self.has_cursor.then_some(row).or(self.focus).filter(|_| follows),
            height,
            lines.len(),
        );
        let shown = visible.top..lines.len().min(visible.top + height);
        let longest = lines[shown.clone()]
            .iter()
            .map(|line| line.len().min(column_of(line, visible.left + 2 * room, ascii)))
            .max()
            .unwrap_or(0);
        visible.left = match (self.has_cursor, follows) {
            (true, true) if cursor >= room => keep_in_sight(visible.left, Some(cursor), room, usize::MAX),
            (_, true) => 0,
            (_, false) => visible.left.min(longest.saturating_sub(room)),
        };
        visible.page_rows = height;
        visible.side_step = (room / 4).max(1);
        viewport.set(visible);

        let selection = self.buffer.selection().filter(|_| self.has_cursor);
        for (offset, index) in shown.clone().enumerate() {
            let (mut column, mut chars) = (0, 0);
            for (at, letter) in lines[index].grapheme_indices(true).chain([(lines[index].len(), " ")]) {
                let is_plain = letter.len() == 1 && matches!(letter.as_bytes()[0], b' '..=b'~');
                let shown = if is_plain && column < visible.left { String::new() } else { glyph(letter, ascii) };
                if column >= visible.left + room {
                    break;
                } else if column >= visible.left {
                    let is_selected = selection
                        .as_ref()
                        .is_some_and(|selected| selected.contains(&Cursor { row: index, column: chars }));
                    let style =
                        if is_selected { style(index, at).add_modifier(Modifier::REVERSED) } else { style(index, at) };
                    canvas.put(rows(area, offset, 1), column - visible.left, &shown, style);
                }
                (column, chars) = (column + if is_plain { 1 } else { width(&shown) }, chars + letter.chars().count());
            }
        }
        if self.has_cursor && shown.contains(&row) && (visible.left..visible.left + room).contains(&cursor) {
            canvas.cursor =
                Some(Position::new(area.x + (cursor - visible.left) as u16, area.y + (row - visible.top) as u16));
        }
        More {
            left: visible.left > 0,
            up: visible.top > 0,
            down: shown.end < lines.len(),
            right: longest > visible.left + room,
        }
    }
}
