//! Which panes are in sight, and where.

use ratatui::layout::{Constraint, Layout as Split, Position, Rect, Size};

use crate::{
    tui::pane::{Pane, ScrollBy},
    views::base::declaration::Slot,
};

pub(crate) const SMALLEST: Size = Size::new(40, 12);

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
    /// `beside` is the view that is shown when only one fits. No pane is in sight if the screen is too small.
    pub(crate) fn new(screen: Rect, focus: Pane, beside: Slot, is_zoomed: bool, caption: u16) -> Self {
        use Constraint::{Fill, Length, Percentage};
        if screen.width < SMALLEST.width || screen.height < SMALLEST.height {
            return Self::default();
        }
        let all_fit = screen.width >= 100 && screen.height >= 30 && !is_zoomed;
        let rows = [Length(1), Length(u16::from(!all_fit)), Fill(1), Length(caption), Length(1)];
        let [header, tabs, main, caption, hints] = Split::vertical(rows).areas(screen);
        let two = |split: Split| [Pane::Editor, Pane::View(beside)].into_iter().zip(split.areas::<2>(main)).collect();
        let panes = match () {
            () if all_fit => {
                let [top, bottom] = Split::vertical([Fill(8), Fill(9)]).areas(main);
                let [top, bottom] = [top, bottom].map(|row| Split::horizontal([Fill(1), Fill(1)]).areas::<2>(row));
                Pane::ALL.into_iter().zip(top.into_iter().chain(bottom)).collect()
            }
            () if is_zoomed => vec![(focus, main)],
            () if screen.width >= 72 => {
                two(Split::horizontal([Percentage(if focus == Pane::Editor { 50 } else { 36 }), Fill(1)]))
            }
            () if screen.height >= 26 => two(Split::vertical([Percentage(36), Fill(1)])),
            () => vec![(focus, main)],
        };
        Self { header, tabs, panes, caption, hints }
    }

    pub(crate) fn area(&self, pane: Pane) -> Option<Rect> {
        self.panes.iter().find(|(shown, _)| *shown == pane).map(|&(_, area)| area)
    }

    /// Where a pane's tab is.
    pub(crate) fn tab(&self, pane: Pane) -> Rect {
        let width = (self.tabs.width / 4).min(20);
        Rect { x: self.tabs.x + width * (pane.number() as u16 - 1), width, ..self.tabs }
    }

    pub(crate) fn pane_at(&self, position: Position) -> Option<Pane> {
        Pane::ALL.into_iter().find(|&pane| {
            self.tab(pane).contains(position) || self.area(pane).is_some_and(|area| area.contains(position))
        })
    }
}

/// The part of a pane's content that is in sight. Drawing keeps it within the content.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Viewport {
    pub(crate) top: usize,
    pub(crate) left: usize,
    /// Set by scrolling, and cleared by a step: it then follows the step again.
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

/// The first of `room` indices out of `count`: `first`, or as near to it as keeps `focus` in sight with a margin.
pub(crate) fn keep_in_sight(first: usize, focus: Option<usize>, room: usize, count: usize) -> usize {
    let margin = room.saturating_sub(1) / 4;
    let first = focus.map_or(first, |focus| match () {
        () if focus < first => focus.saturating_sub(margin),
        () if focus >= first + room => focus + 1 + margin - room,
        () => first,
    });
    first.min(count.saturating_sub(room))
}
