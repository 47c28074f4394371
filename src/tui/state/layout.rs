//! Which panes are in sight, and where.

use ratatui::layout::{
    Constraint::{Fill, Length, Percentage},
    Layout as Split, Position, Rect, Size,
};

use crate::{
    tui::pane::{Pane, ScrollBy},
    views::base::declaration::Slot,
};

pub(crate) const SMALLEST: Size = Size::new(40, 12);
/// The smallest screen that shows all four panes.
const SIZE_FOR_FOUR: Size = Size::new(100, 30);
/// The narrowest screen that shows the editor and a view side by side.
const WIDTH_FOR_TWO: u16 = 72;
/// The lowest screen that shows the editor above a view.
const HEIGHT_FOR_TWO: u16 = 26;
/// The editor's share of a screen with two panes. Beside a view or above a diagram, it gets more while it has the focus.
const EDITOR_PERCENT: u16 = 36;
const FOCUSED_EDITOR_PERCENT: u16 = 50;
/// Its share above a construction that draws, whose steps seldom point into the text.
const IDLE_EDITOR_PERCENT: u16 = 24;
/// The lowest screen that shows a diagram above or below another pane.
const HEIGHT_FOR_DIAGRAM: u16 = 22;
/// The share of the height that a diagram has above the stepper.
const DIAGRAM_PERCENT: u16 = 44;
const WIDEST_TAB: u16 = 20;

/// All that the layout depends on beside the size of the screen.
#[derive(Clone, Copy)]
pub(crate) struct LayoutWishes {
    pub(crate) focus: Pane,
    /// The view that is shown when only one fits.
    pub(crate) active: Slot,
    pub(crate) is_zoomed: bool,
    /// Whether pane 2 draws an automaton, and whether it marks the stepper's run on that.
    pub(crate) is_wide: bool,
    pub(crate) shows_run: bool,
    pub(crate) caption_rows: u16,
}

#[derive(Default)]
pub(crate) struct Layout {
    pub(crate) header: Rect,
    /// Empty while all four panes are in sight.
    pub(crate) tabs: Rect,
    pub(crate) panes: Vec<(Pane, Rect)>,
    pub(crate) caption: Rect,
    pub(crate) hints: Rect,
}

impl Layout {
    /// No pane is in sight if the screen is too small.
    pub(crate) fn new(screen: Rect, wishes: LayoutWishes) -> Self {
        let LayoutWishes { focus, active, is_zoomed, caption_rows, .. } = wishes;
        if screen.width < SMALLEST.width || screen.height < SMALLEST.height {
            return Self::default();
        }
        let shows_all = screen.width >= SIZE_FOR_FOUR.width && screen.height >= SIZE_FOR_FOUR.height && !is_zoomed;
        let tab_rows = if shows_all { 0 } else { 1 };
        let rows = [Length(1), Length(tab_rows), Fill(1), Length(caption_rows), Length(1)];
        let [header, tabs, main, caption, hints] = Split::vertical(rows).areas(screen);
        let panes = if shows_all {
            four_panes(main, wishes.is_wide)
        } else if !is_zoomed
            && screen.height >= HEIGHT_FOR_DIAGRAM
            && let Some(panes) = with_diagram(main, wishes)
        {
            panes
        } else if !is_zoomed && screen.width >= WIDTH_FOR_TWO {
            let percent = if focus == Pane::Editor { FOCUSED_EDITOR_PERCENT } else { EDITOR_PERCENT };
            let [left, right] = Split::horizontal([Percentage(percent), Fill(1)]).areas(main);
            vec![(Pane::Editor, left), (Pane::View(active), right)]
        } else if !is_zoomed && screen.height >= HEIGHT_FOR_TWO {
            let [top, bottom] = Split::vertical([Percentage(EDITOR_PERCENT), Fill(1)]).areas(main);
            vec![(Pane::Editor, top), (Pane::View(active), bottom)]
        } else {
            vec![(focus, main)]
        };
        Self { header, tabs, panes, caption, hints }
    }

    pub(crate) fn area(&self, pane: Pane) -> Option<Rect> {
        self.panes.iter().find(|(shown, _)| *shown == pane).map(|&(_, area)| area)
    }

    /// Where a pane's tab is.
    pub(crate) fn tab(&self, pane: Pane) -> Rect {
        let width = (self.tabs.width / 4).min(WIDEST_TAB);
        Rect { x: self.tabs.x + width * (pane.number() as u16 - 1), width, ..self.tabs }
    }

    pub(crate) fn pane_at(&self, position: Position) -> Option<Pane> {
        Pane::ALL.into_iter().find(|&pane| {
            self.tab(pane).contains(position) || self.area(pane).is_some_and(|area| area.contains(position))
        })
    }
}

/// Two panes at full width, of which one draws an automaton. `None` if no such pane is wanted.
fn with_diagram(area: Rect, wishes: LayoutWishes) -> Option<Vec<(Pane, Rect)>> {
    let stacked = |upper: Pane, percent: u16, lower: Pane| {
        let [top, bottom] = Split::vertical([Percentage(percent), Fill(1)]).areas(area);
        vec![(upper, top), (lower, bottom)]
    };
    let diagram = Pane::View(Slot::Log);
    let is_running = wishes.active == Slot::Stepper && wishes.shows_run;
    if is_running && wishes.focus != Pane::Editor {
        Some(stacked(diagram, DIAGRAM_PERCENT, wishes.focus))
    } else if is_running || wishes.active == Slot::Log && wishes.is_wide {
        let percent = match wishes.focus {
            Pane::Editor => FOCUSED_EDITOR_PERCENT,
            Pane::View(_) if wishes.shows_run => EDITOR_PERCENT,
            Pane::View(_) => IDLE_EDITOR_PERCENT,
        };
        Some(stacked(Pane::Editor, percent, diagram))
    } else {
        None
    }
}

/// Two rows of two panes. The lower row is a little higher.
fn four_panes(area: Rect, is_wide: bool) -> Vec<(Pane, Rect)> {
    let [top, bottom] = Split::vertical([Fill(8), Fill(9)]).areas(area);
    let halves = Split::horizontal([Fill(1), Fill(1)]);
    let upper = if is_wide { Split::horizontal([Percentage(EDITOR_PERCENT), Fill(1)]) } else { halves.clone() };
    let [top_left, top_right] = upper.areas(top);
    let [bottom_left, bottom_right] = halves.areas(bottom);
    Pane::ALL.into_iter().zip([top_left, top_right, bottom_left, bottom_right]).collect()
}

/// The part of a pane's content that is in sight. Drawing keeps it within the content.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Viewport {
    pub(crate) top: usize,
    pub(crate) left: usize,
    /// Whether the user has scrolled away. The next step clears this, so that the pane follows the steps again.
    pub(crate) is_free: bool,
    /// The rows in sight, as last drawn.
    pub(crate) page_rows: usize,
    /// How far one key scrolls to the side, as last drawn.
    pub(crate) side_step: usize,
}

impl Viewport {
    pub(crate) fn following(self) -> Self {
        Self { is_free: false, ..self }
    }

    /// Notes how much was drawn, so that a key scrolls by a page down or by a quarter of the width to the side.
    pub(crate) fn note_size(&mut self, width: usize, height: usize) {
        self.page_rows = height;
        self.side_step = (width / 4).max(1);
    }

    pub(crate) fn scrolled(self, by: ScrollBy) -> Self {
        let top = self.top.saturating_add_signed(by.down);
        let left = self.left.saturating_add_signed(by.right * self.side_step as isize);
        Self { top, left, is_free: true, ..self }
    }
}

/// Scrolls a window of `room` indices out of `count`, which starts at `first`, and returns its new start. It moves only
/// if `focus` is out of sight, and then leaves a margin beyond the focus.
pub(crate) fn keep_in_sight(first: usize, focus: Option<usize>, room: usize, count: usize) -> usize {
    let margin = room.saturating_sub(1) / 4;
    let first = match focus {
        Some(focus) if focus < first => focus.saturating_sub(margin),
        Some(focus) if focus >= first + room => focus + 1 + margin - room,
        Some(_) | None => first,
    };
    first.min(count.saturating_sub(room))
}
