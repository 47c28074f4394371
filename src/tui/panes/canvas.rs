//! Puts report lines on the screen, always through the look and the theme.

use ratatui::{
    buffer::Buffer,
    layout::{Margin, Position, Rect},
    style::{Color, Modifier, Style},
    symbols::border,
    widgets::{Block, Clear, Widget},
};

use super::theme;
use crate::{
    report::{
        line::{Line, Mark, Role, width},
        look::Look,
    },
    tui::state::settings::Settings,
};

pub(super) struct Canvas<'a> {
    buffer: &'a mut Buffer,
    pub(super) look: Look,
    has_colour: bool,
    pub(super) cursor: Option<Position>,
}

/// Which sides of a pane have more to scroll to.
#[derive(Clone, Copy, Default)]
pub(super) struct More {
    pub(super) left: bool,
    pub(super) up: bool,
    pub(super) down: bool,
    pub(super) right: bool,
}

const fn ascii_border(corner: &'static str, across: &'static str, along: &'static str) -> border::Set {
    border::Set {
        top_left: corner,
        top_right: corner,
        bottom_left: corner,
        bottom_right: corner,
        vertical_left: along,
        vertical_right: along,
        horizontal_top: across,
        horizontal_bottom: across,
    }
}

/// The rows of an area from `first` on, `count` of them at most.
pub(super) fn rows(area: Rect, first: usize, count: usize) -> Rect {
    let first = first.min(area.height.into()) as u16;
    Rect { y: area.y + first, height: count.min((area.height - first).into()) as u16, ..area }
}

/// The same for columns.
pub(super) fn columns(area: Rect, first: usize, count: usize) -> Rect {
    let first = first.min(area.width.into()) as u16;
    Rect { x: area.x + first, width: count.min((area.width - first).into()) as u16, ..area }
}

impl<'a> Canvas<'a> {
    pub(super) fn new(buffer: &'a mut Buffer, settings: &Settings) -> Self {
        Self { buffer, look: settings.look(), has_colour: settings.colour, cursor: None }
    }

    pub(super) fn style(&self, role: Role, mark: Mark) -> Style {
        theme::style(role, mark, self.has_colour)
    }

    /// Text that is safe to show, at a column of the area's first row.
    pub(super) fn put(&mut self, area: Rect, column: usize, text: &str, style: Style) {
        let area = columns(area, column, usize::MAX).intersection(self.buffer.area);
        if !area.is_empty() {
            self.buffer.set_stringn(area.x, area.y, text, area.width.into(), style);
        }
    }

    /// In the area's first row, cut short if it does not fit. Returns its width.
    pub(super) fn line(&mut self, area: Rect, line: Line) -> usize {
        let mut column = 0;
        for fragment in self.look.apply(line).clipped(area.width.into(), self.look.ellipsis()).fragments {
            if fragment.mark != Mark::Hidden {
                self.put(area, column, &fragment.text, self.style(fragment.role, fragment.mark));
            }
            column += width(&fragment.text);
        }
        column
    }

    /// At the right end of the area's first row. Returns its width.
    pub(super) fn line_at_right(&mut self, area: Rect, line: Line) -> usize {
        let line = self.look.apply(line);
        self.line(columns(area, usize::from(area.width).saturating_sub(line.width()), usize::MAX), line)
    }

    pub(super) fn wrap(&self, paragraphs: &[Line], width: u16) -> Vec<Line> {
        paragraphs.iter().flat_map(|paragraph| self.look.apply(paragraph.clone()).wrap(width.into())).collect()
    }

    /// Where they do not all fit, the last one in sight ends in an ellipsis.
    pub(super) fn lines(&mut self, area: Rect, lines: Vec<Line>) {
        let (height, count) = (usize::from(area.height), lines.len());
        for (row, line) in lines.into_iter().enumerate().take(height) {
            self.line(rows(area, row, 1), if row + 1 == height && count > height { say!("{} …", line) } else { line });
        }
    }

    pub(super) fn paragraphs(&mut self, area: Rect, paragraphs: &[Line]) {
        self.lines(area, self.wrap(paragraphs, area.width));
    }

    pub(super) fn clear(&mut self, area: Rect) {
        Clear.render(area.intersection(self.buffer.area), self.buffer);
    }

    pub(super) fn dim(&mut self, area: Rect) {
        self.buffer
            .set_style(area, Style::new().fg(Color::Reset).add_modifier(Modifier::DIM).remove_modifier(Modifier::BOLD));
    }

    /// A border with a title, of which `progress` is cut last. Returns the room inside.
    pub(super) fn frame(&mut self, area: Rect, title: Line, progress: &str, is_focused: bool) -> Rect {
        let set = match (self.look.ascii, is_focused) {
            (false, false) => border::ROUNDED,
            (false, true) => border::THICK,
            (true, false) => ascii_border("+", "-", "|"),
            (true, true) => ascii_border("#", "=", "#"),
        };
        let style = self.style(if is_focused { Role::Prose } else { Role::Faint }, Mark::None);
        Block::bordered().border_set(set).border_style(style).render(area.intersection(self.buffer.area), self.buffer);
        let edge = rows(area.inner(Margin::new(1, 0)), 0, 1);
        let progress = self.look.apply(if progress.is_empty() { " ".into() } else { say!(" · {} ", progress) });
        let title = self
            .look
            .apply(title)
            .clipped(usize::from(edge.width).saturating_sub(progress.width() + 1), self.look.ellipsis());
        let title = say!(" {}{}", title, progress);
        self.clear(columns(edge, 0, title.width()));
        self.line(edge, if is_focused { title.toned(Role::Strong) } else { title });
        area.inner(Margin::new(2, 1))
    }

    /// Writes into the lower border of a frame, on its right.
    pub(super) fn footer(&mut self, frame: Rect, line: Line) {
        let edge = rows(frame.inner(Margin::new(2, 0)), usize::from(frame.height).saturating_sub(1), 1);
        let line = self.look.apply(say!(" {} ", line));
        self.clear(columns(edge, usize::from(edge.width).saturating_sub(line.width()), usize::MAX));
        self.line_at_right(edge, line);
    }

    pub(super) fn more(&mut self, frame: Rect, more: More) {
        let arrows = [(more.left, "←"), (more.up, "↑"), (more.down, "↓"), (more.right, "→")];
        let arrows = Line::join(arrows.into_iter().filter(|(has_more, _)| *has_more).map(|(_, arrow)| arrow), " ");
        if !arrows.is_empty() {
            self.footer(frame, say!("more {}", arrows).toned(Role::Faint));
        }
    }

    /// Returns where the cursor belongs. In ASCII, what is left of the user's other symbols becomes `?`.
    pub(super) fn finish(self) -> Option<Position> {
        if self.look.ascii {
            self.buffer
                .content
                .iter_mut()
                .filter(|cell| !cell.symbol().is_ascii())
                .for_each(|cell| _ = cell.set_char('?'));
        }
        self.cursor
    }
}
