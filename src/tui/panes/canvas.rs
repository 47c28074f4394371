//! Puts report lines on the screen, always through the look and the theme.

use ratatui::{
    buffer::Buffer,
    layout::{Margin, Position, Rect},
    style::{Color, Modifier, Style},
    symbols::border,
    widgets::{Block, Clear, Widget},
};

use super::theme::Theme;
use crate::{
    report::{
        line::{Line, Mark, Role, width},
        look::Look,
    },
    tui::{
        pane::ScrollBy,
        state::{
            settings::Settings,
            targets::{ClickTarget, ClickTargets},
        },
    },
};

/// What a frame takes from each side of its area: the border, and a space on the left and on the right.
pub(super) const FRAME_MARGIN: Margin = Margin::new(2, 1);

pub(super) struct Canvas<'a> {
    buffer: &'a mut Buffer,
    pub(super) look: Look,
    pub(super) theme: Theme,
    pub(super) cursor: Option<Position>,
    pub(super) targets: ClickTargets,
}

/// Which sides of a pane have more to scroll to.
#[derive(Clone, Copy, Default)]
pub(super) struct More {
    pub(super) left: bool,
    pub(super) up: bool,
    pub(super) down: bool,
    pub(super) right: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Border {
    Focused,
    Unfocused,
}

impl Border {
    pub(super) fn focused_if(is_focused: bool) -> Self {
        if is_focused { Self::Focused } else { Self::Unfocused }
    }

    fn symbols(self, look: Look) -> border::Set {
        match self {
            Self::Focused if look.ascii => ascii_border("#", "=", "#"),
            Self::Focused => border::THICK,
            Self::Unfocused if look.ascii => ascii_border("+", "-", "|"),
            Self::Unfocused => border::ROUNDED,
        }
    }

    fn role(self) -> Role {
        match self {
            Self::Focused => Role::Prose,
            Self::Unfocused => Role::Faint,
        }
    }
}

const fn ascii_border(corner: &'static str, horizontal: &'static str, vertical: &'static str) -> border::Set {
    border::Set {
        top_left: corner,
        top_right: corner,
        bottom_left: corner,
        bottom_right: corner,
        vertical_left: vertical,
        vertical_right: vertical,
        horizontal_top: horizontal,
        horizontal_bottom: horizontal,
    }
}

/// The rows of an area from `first` on, `count` of them at most.
pub(super) fn rows(area: Rect, first: usize, count: usize) -> Rect {
    let first = first.min(area.height.into()) as u16;
    Rect { y: area.y + first, height: count.min((area.height - first).into()) as u16, ..area }
}

/// The columns of an area from `first` on, `count` of them at most.
pub(super) fn columns(area: Rect, first: usize, count: usize) -> Rect {
    let first = first.min(area.width.into()) as u16;
    Rect { x: area.x + first, width: count.min((area.width - first).into()) as u16, ..area }
}

/// The last `count` columns of an area, or all of them if it has fewer.
pub(super) fn last_columns(area: Rect, count: usize) -> Rect {
    columns(area, usize::from(area.width).saturating_sub(count), usize::MAX)
}

impl<'a> Canvas<'a> {
    pub(super) fn new(buffer: &'a mut Buffer, settings: &Settings) -> Self {
        Self {
            buffer,
            look: settings.look(),
            theme: Theme { has_colour: settings.colour },
            cursor: None,
            targets: ClickTargets::default(),
        }
    }

    pub(super) fn style(&self, role: Role, mark: Mark) -> Style {
        self.theme.style(role, mark)
    }

    /// Says what a click in an area does.
    pub(super) fn offer(&mut self, area: Rect, target: ClickTarget) {
        self.targets.add(area, target);
    }

    /// Puts text at a column of the area's first row. The look is not applied, so the text has to be safe to show.
    pub(super) fn put(&mut self, area: Rect, column: usize, text: &str, style: Style) {
        let area = columns(area, column, usize::MAX).intersection(self.buffer.area);
        if !area.is_empty() {
            self.buffer.set_stringn(area.x, area.y, text, area.width.into(), style);
        }
    }

    /// Draws a line in the area's first row, cut short if it does not fit. Returns the width that is drawn.
    pub(super) fn line(&mut self, area: Rect, line: Line) -> usize {
        let line = self.look.apply(line).clipped(area.width.into(), self.look.ellipsis());
        let mut column = 0;
        for fragment in line.fragments {
            if fragment.mark == Mark::Cursor && !area.is_empty() {
                self.cursor = Some(Position::new(area.x + column as u16, area.y));
            }
            if fragment.mark != Mark::Hidden {
                self.put(area, column, &fragment.text, self.style(fragment.role, fragment.mark));
            }
            column += width(&fragment.text);
        }
        column
    }

    /// Draws a line at the right end of the area's first row. Returns the width that is drawn.
    pub(super) fn line_at_right(&mut self, area: Rect, line: Line) -> usize {
        let line = self.look.apply(line);
        self.line(last_columns(area, line.width()), line)
    }

    pub(super) fn wrap(&self, paragraphs: &[Line], width: u16) -> Vec<Line> {
        paragraphs.iter().flat_map(|paragraph| self.look.apply(paragraph.clone()).wrap(width.into())).collect()
    }

    /// If the lines do not all fit, the last one in sight ends in an ellipsis.
    pub(super) fn lines(&mut self, area: Rect, lines: Vec<Line>) {
        let height = usize::from(area.height);
        let is_cut = lines.len() > height;
        for (row, line) in lines.into_iter().enumerate().take(height) {
            let line = if is_cut && row + 1 == height { say!("{} …", line) } else { line };
            self.line(rows(area, row, 1), line);
        }
    }

    pub(super) fn paragraphs(&mut self, area: Rect, paragraphs: &[Line]) {
        self.lines(area, self.wrap(paragraphs, area.width));
    }

    pub(super) fn clear(&mut self, area: Rect) {
        Clear.render(area.intersection(self.buffer.area), self.buffer);
    }

    pub(super) fn dim(&mut self, area: Rect) {
        let dimmed = Style::new().fg(Color::Reset).add_modifier(Modifier::DIM).remove_modifier(Modifier::BOLD);
        self.buffer.set_style(area, dimmed);
    }

    /// Draws a border with a title. In a narrow frame, the title is cut before `progress` is. Returns the room inside.
    pub(super) fn frame(&mut self, area: Rect, title: Line, progress: &str, border: Border) -> Rect {
        let style = self.style(border.role(), Mark::None);
        let block = Block::bordered().border_set(border.symbols(self.look)).border_style(style);
        block.render(area.intersection(self.buffer.area), self.buffer);

        let edge = rows(area.inner(Margin::new(1, 0)), 0, 1);
        let progress = self.look.apply(if progress.is_empty() { " ".into() } else { say!(" · {} ", progress) });
        let title_room = usize::from(edge.width).saturating_sub(progress.width() + 1);
        let title = self.look.apply(title).clipped(title_room, self.look.ellipsis());
        let heading = say!(" {}{}", title, progress);
        self.clear(columns(edge, 0, heading.width()));
        self.line(edge, if border == Border::Focused { heading.toned(Role::Strong) } else { heading });
        area.inner(FRAME_MARGIN)
    }

    /// Writes into the lower border of a frame, on its right. Returns what it covers.
    pub(super) fn footer(&mut self, frame: Rect, line: Line) -> Rect {
        let last_row = usize::from(frame.height).saturating_sub(1);
        let edge = rows(frame.inner(Margin::new(FRAME_MARGIN.horizontal, 0)), last_row, 1);
        let line = self.look.apply(say!(" {} ", line));
        let area = last_columns(edge, line.width());
        self.clear(area);
        self.line(area, line);
        area
    }

    /// Writes into the lower border of a frame on its left, and leaves room for [`Self::more`]. Returns what it covers.
    pub(super) fn left_footer(&mut self, frame: Rect, line: Line) -> Rect {
        const ROOM_FOR_MORE: usize = 14;
        let edge = rows(frame.inner(Margin::new(1, 0)), usize::from(frame.height).saturating_sub(1), 1);
        let room = usize::from(edge.width).saturating_sub(ROOM_FOR_MORE);
        let line = say!(" {} ", self.look.apply(line).clipped(room, self.look.ellipsis()));
        let area = columns(edge, 0, line.width());
        self.clear(area);
        self.line(area, line);
        area
    }

    /// Says in the footer of a frame where it can be scrolled to. A click on an arrow scrolls that way.
    pub(super) fn more(&mut self, frame: Rect, more: More) {
        const ROWS_PER_CLICK: isize = 3;
        let sides = [
            (more.left, "←", ScrollBy::LEFT),
            (more.up, "↑", ScrollBy::rows(-ROWS_PER_CLICK)),
            (more.down, "↓", ScrollBy::rows(ROWS_PER_CLICK)),
            (more.right, "→", ScrollBy::RIGHT),
        ];
        let mut text = Line::from("more");
        let mut starts = Vec::new();
        for (_, arrow, by) in sides.into_iter().filter(|(has_more, ..)| *has_more) {
            // The word before the first arrow counts as a part of that.
            starts.push((if starts.is_empty() { 0 } else { text.width() + 1 }, by));
            text.add(self.look.apply(say!(" {}", arrow)));
        }
        if !starts.is_empty() {
            let area = self.footer(frame, text.toned(Role::Faint));
            for (column, by) in starts {
                self.offer(columns(area, column, usize::MAX), ClickTarget::Scroll(by));
            }
        }
    }

    /// Returns where the cursor belongs. In ASCII, a symbol of the user's that the look has not respelled becomes `?`.
    pub(super) fn finish(self) -> Option<Position> {
        if self.look.ascii {
            for cell in &mut self.buffer.content {
                if !cell.symbol().is_ascii() {
                    cell.set_char('?');
                }
            }
        }
        self.cursor
    }
}
