//! Draws a buffer's lines, with the selection and the cursor.

use std::cell::Cell;

use ratatui::{
    layout::{Position, Rect},
    style::{Modifier, Style},
};
use unicode_segmentation::UnicodeSegmentation;

use super::canvas::{Canvas, More, columns, rows};
use crate::{
    report::{
        grid::Spot,
        line::{Role, width},
        look::{Look, is_printable_ascii},
    },
    tui::state::{
        buffer::{Buffer, Cursor},
        targets::{ClickTarget, TextField},
        viewport::{Viewport, keep_in_sight},
    },
};

const TAB_GLYPH: &str = "    ";

pub(super) struct Text<'a> {
    pub(super) buffer: &'a Buffer,
    pub(super) has_cursor: bool,
    /// The line to keep in sight when there is no cursor.
    pub(super) focus: Option<usize>,
    pub(super) field: TextField,
}

impl Text<'_> {
    /// `style` gets the index of a line and a byte offset in it, which may be the line's length.
    pub(super) fn draw(
        &self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        viewport: &Cell<Viewport>,
        mut style: impl FnMut(usize, usize) -> Style,
    ) -> More {
        if area.is_empty() {
            return More::default();
        }
        let lines = self.buffer.lines();
        let ascii = canvas.look.ascii;
        let room = usize::from(area.width);
        let height = usize::from(area.height);
        let cursor = self.drawn_cursor(ascii);

        let mut visible = viewport.get();
        visible.note_rows(height, lines.len());
        visible.top = self.top_row(visible, height);
        let shown = visible.top..lines.len().min(visible.top + height);
        // No key scrolls further than one more width of the pane, so a long line is measured only that far.
        let widest = widest_line(&lines[shown.clone()], visible.left + 2 * room, ascii);
        visible.left = left_column(visible, cursor, room, widest);
        visible.note_size(room, height);
        viewport.set(visible);

        let end_of = |row: usize| ClickTarget::Letter(self.field, Cursor { row, column: usize::MAX });
        canvas.offer(area, end_of(lines.len() - 1));
        for (offset, row) in shown.clone().enumerate() {
            canvas.offer(rows(area, offset, 1), end_of(row));
            self.draw_row(canvas, rows(area, offset, 1), row, visible.left, |at| style(row, at));
        }
        let right = visible.left + room;
        if let Some(Spot { row, column }) = cursor
            && shown.contains(&row)
            && (visible.left..right).contains(&column)
        {
            let x = area.x + (column - visible.left) as u16;
            let y = area.y + (row - visible.top) as u16;
            canvas.cursor = Some(Position::new(x, y));
        }
        More { left: visible.left > 0, up: visible.top > 0, down: shown.end < lines.len(), right: widest > right }
    }

    /// Where the cursor is, if it is shown. Unlike the buffer, this counts columns on the screen, not characters.
    fn drawn_cursor(&self, ascii: bool) -> Option<Spot> {
        let Cursor { row, column } = self.buffer.cursor();
        self.has_cursor.then(|| Spot::new(row, column_of(&self.buffer.lines()[row], column, ascii)))
    }

    fn top_row(&self, visible: Viewport, height: usize) -> usize {
        let followed = if visible.is_free {
            None
        } else if self.has_cursor {
            Some(self.buffer.cursor().row)
        } else {
            self.focus
        };
        keep_in_sight(visible.top, followed, height, self.buffer.lines().len())
    }

    /// Draws a line from its column `left` on. `style` gets a byte offset in the line.
    fn draw_row(
        &self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        row: usize,
        left: usize,
        mut style: impl FnMut(usize) -> Style,
    ) {
        let line = &self.buffer.lines()[row];
        let selection = self.buffer.selection().filter(|_| self.has_cursor);
        let right = left + usize::from(area.width);
        let mut column = 0;
        let mut place = Cursor { row, column: 0 };
        // A space stands for the line break, which can be selected or have an error too.
        for (at, letter) in line.grapheme_indices(true).chain([(line.len(), " ")]) {
            if column >= right {
                break;
            }
            let is_plain = letter.len() == 1 && is_printable_ascii(letter);
            // A plain letter that is out of sight needs no glyph, as its width is known.
            let shown = if is_plain && column < left { String::new() } else { glyph(letter, canvas.look.ascii) };
            if column >= left {
                let mut letter_style = style(at);
                if selection.as_ref().is_some_and(|selected| selected.contains(&place)) {
                    letter_style = letter_style.add_modifier(Modifier::REVERSED);
                }
                canvas.put(area, column - left, &shown, letter_style);
                canvas.offer(columns(area, column - left, width(&shown)), ClickTarget::Letter(self.field, place));
            }
            column += if is_plain { 1 } else { width(&shown) };
            place.column += letter.chars().count();
        }
    }
}

/// Unless the user has scrolled, the text is shown from its first column wherever that keeps the cursor in sight.
fn left_column(visible: Viewport, cursor: Option<Spot>, room: usize, widest: usize) -> usize {
    if visible.is_free {
        visible.left.min(widest.saturating_sub(room))
    } else if let Some(cursor) = cursor
        && cursor.column >= room
    {
        keep_in_sight(visible.left, Some(cursor.column), room, usize::MAX)
    } else {
        0
    }
}

/// Only the first `most_chars` characters of each line are measured.
fn widest_line(lines: &[String], most_chars: usize, ascii: bool) -> usize {
    lines.iter().map(|line| line.len().min(column_of(line, most_chars, ascii))).max().unwrap_or(0)
}

/// The column at which the character after the first `chars` of a line is drawn.
fn column_of(line: &str, chars: usize, ascii: bool) -> usize {
    let end = line.char_indices().nth(chars).map_or(line.len(), |(at, _)| at);
    let before = &line[..end];
    if is_printable_ascii(before) {
        before.len()
    } else {
        before.graphemes(true).map(|letter| width(&glyph(letter, ascii))).sum()
    }
}

/// What one letter of the user's text looks like. The course respells nothing here.
fn glyph(letter: &str, ascii: bool) -> String {
    if letter == "\t" {
        return TAB_GLYPH.into();
    }
    let look = Look { ascii, ..Look::default() };
    let shown = look.text(letter, Role::Prose);
    // A letter without any width would be invisible, so it gets a dot to sit on.
    if width(&shown) == 0 { format!("·{shown}") } else { shown }
}
