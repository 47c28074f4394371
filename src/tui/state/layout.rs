//! Which panes are in sight, and where. The dividers follow what the panes need, and never the focus or a step.

use ratatui::layout::{
    Constraint::{Fill, Length},
    Layout as Split, Rect, Size,
};

use crate::{
    tui::pane::Pane,
    views::base::{
        declaration::Slot,
        room::{FOR_PROSE, Need, Room},
    },
};

pub(crate) const SMALLEST: Size = Size::new(40, 12);
/// The smallest screen that shows all four panes.
const SIZE_FOR_FOUR: Size = Size::new(100, 30);
/// The lowest screen that shows the editor above a view.
const HEIGHT_FOR_TWO: u16 = 18;
/// The columns and the rows that a pane's frame takes.
const FRAME: Size = Size::new(4, 2);
/// No pane of four is smaller than this, whatever its neighbours need.
const SMALLEST_OF_FOUR: Size = Size::new(36, 10);
/// Above one view, the editor gets the rows of its text and its status, within these bounds.
const LEAST_EDITOR_ROWS: usize = 7;
const MOST_EDITOR_PERCENT: usize = 44;
/// The rows that the editor keeps for its status, if they are scarce and if they are not.
const STATUS_ROWS: Need = Need { least: 2, ideal: 4 };
const WIDEST_TAB: u16 = 20;

/// A popup that must not cover the pane that it asks about.
#[derive(Clone, Copy)]
pub(crate) struct PopupWish {
    pub(crate) subject: Pane,
    pub(crate) least_rows: u16,
}

/// All that the layout depends on beside the size of the screen.
#[derive(Clone, Copy)]
pub(crate) struct LayoutWishes {
    pub(crate) focus: Pane,
    /// The view that is shown when only one fits.
    pub(crate) active: Slot,
    pub(crate) is_zoomed: bool,
    pub(crate) caption_rows: u16,
    pub(crate) editor: Room,
    pub(crate) views: [Room; 3],
    pub(crate) popup: Option<PopupWish>,
}

/// Where a popup may lie.
#[derive(Clone, Copy)]
pub(crate) enum PopupPlace {
    /// In the middle of these rows.
    Within(Rect),
    /// In these rows, next to the pane below them.
    Above(Rect),
    /// In these rows, next to the pane above them.
    Below(Rect),
}

pub(crate) struct Layout {
    pub(crate) header: Rect,
    /// Empty while all four panes are in sight.
    pub(crate) tabs: Rect,
    pub(crate) panes: Vec<(Pane, Rect)>,
    pub(crate) caption: Rect,
    pub(crate) hints: Rect,
    pub(crate) popup: PopupPlace,
}

impl PopupPlace {
    pub(crate) fn area(self) -> Rect {
        match self {
            Self::Within(area) | Self::Above(area) | Self::Below(area) => area,
        }
    }
}

impl Layout {
    /// No pane is in sight if the screen is too small.
    pub(crate) fn new(screen: Rect, wishes: LayoutWishes) -> Self {
        let LayoutWishes { focus, is_zoomed, caption_rows, .. } = wishes;
        let shows_all = screen.width >= SIZE_FOR_FOUR.width && screen.height >= SIZE_FOR_FOUR.height && !is_zoomed;
        let tab_rows = if shows_all { 0 } else { 1 };
        let rows = [Length(1), Length(tab_rows), Fill(1), Length(caption_rows), Length(1)];
        let [header, tabs, main, caption, hints] = Split::vertical(rows).areas(screen);
        let panes = if screen.width < SMALLEST.width || screen.height < SMALLEST.height {
            Vec::new()
        } else if shows_all {
            four_panes(main, wishes)
        } else if !is_zoomed && screen.height >= HEIGHT_FOR_TWO {
            editor_above_view(main, wishes)
        } else {
            vec![(focus, main)]
        };
        let mut layout = Self { header, tabs, panes, caption, hints, popup: PopupPlace::Within(screen) };
        if let Some(popup) = wishes.popup.filter(|_| !layout.panes.is_empty()) {
            layout.make_way(main, popup);
        }
        layout
    }

    /// Puts a popup above or below its subject. If neither has enough rows, the other panes give way.
    fn make_way(&mut self, main: Rect, PopupWish { subject, least_rows }: PopupWish) {
        if let Some(area) = self.area(subject) {
            let above = Rect { height: area.y - main.y, ..main };
            let below = Rect { y: area.bottom(), height: main.bottom() - area.bottom(), ..main };
            if above.height.max(below.height) >= least_rows {
                self.popup =
                    if above.height > below.height { PopupPlace::Above(above) } else { PopupPlace::Below(below) };
                return;
            }
        }
        let [upper, lower] = Split::vertical([Fill(1), Length(least_rows.min(main.height * 2 / 3))]).areas(main);
        self.panes = vec![(subject, upper)];
        self.popup = PopupPlace::Below(lower);
    }

    pub(crate) fn area(&self, pane: Pane) -> Option<Rect> {
        self.panes.iter().find(|(shown, _)| *shown == pane).map(|&(_, area)| area)
    }

    /// Where a pane's tab is.
    pub(crate) fn tab(&self, pane: Pane) -> Rect {
        let width = (self.tabs.width / 4).min(WIDEST_TAB);
        Rect { x: self.tabs.x + width * (pane.number() as u16 - 1), width, ..self.tabs }
    }

    pub(crate) fn pane_at(&self, position: ratatui::layout::Position) -> Option<Pane> {
        Pane::ALL.into_iter().find(|&pane| {
            self.tab(pane).contains(position) || self.area(pane).is_some_and(|area| area.contains(position))
        })
    }
}

/// The width grows in steps, so that a divider does not move with each letter. A comment may be cut if room is short.
pub(crate) fn room_of_editor(lines: &[String]) -> Room {
    const MOST_LINES_MEASURED: usize = 100;
    const WIDTH_STEP: usize = 8;
    const GUTTER: usize = 4;
    const LEAST_WIDTH_AT_MOST: usize = 64;
    const MOST_CHARACTERS: usize = 100;
    const LEAST_ROWS_AT_MOST: usize = 8;
    let width_of = |line: &String| (GUTTER + line.chars().take(MOST_CHARACTERS).count()).next_multiple_of(WIDTH_STEP);
    let measured = lines.iter().take(MOST_LINES_MEASURED);
    let of_model = measured.clone().filter(|line| !line.starts_with('#')).map(width_of).max().unwrap_or(0);
    let of_all = measured.map(width_of).max().unwrap_or(0);
    Room {
        width: Need::new(of_model.min(LEAST_WIDTH_AT_MOST), of_all).covering(FOR_PROSE),
        height: Need::new(lines.len().min(LEAST_ROWS_AT_MOST) + STATUS_ROWS.least, lines.len() + STATUS_ROWS.ideal),
    }
}

/// The views that are out of sight are not built, so only the text decides.
fn editor_above_view(area: Rect, wishes: LayoutWishes) -> Vec<(Pane, Rect)> {
    let wanted = wishes.editor.height.ideal - STATUS_ROWS.ideal + STATUS_ROWS.least + usize::from(FRAME.height);
    let rows = wanted.max(LEAST_EDITOR_ROWS).min(usize::from(area.height) * MOST_EDITOR_PERCENT / 100);
    let [top, bottom] = Split::vertical([Length(rows as u16), Fill(1)]).areas(area);
    vec![(Pane::Editor, top), (Pane::View(wishes.active), bottom)]
}

/// Two rows of two panes. Where not all can be whole, a table or a diagram is, since the others scroll by themselves.
fn four_panes(area: Rect, wishes: LayoutWishes) -> Vec<(Pane, Rect)> {
    let editor = wishes.editor;
    let [steps, table, stepper] = wishes.views;
    let width_of_first = |first: Room, second: Room| {
        let framed = |room: Room| room.width.plus(FRAME.width.into());
        share(area.width, framed(first), framed(second), SMALLEST_OF_FOUR.width)
    };
    let framed_row = |one: Room, other: Room| one.height.covering(other.height).plus(FRAME.height.into());
    let lower_rows = share(area.height, framed_row(table, stepper), framed_row(editor, steps), SMALLEST_OF_FOUR.height);

    let [upper, lower] = Split::vertical([Fill(1), Length(lower_rows)]).areas(area);
    let [upper_left, upper_right] = Split::horizontal([Fill(1), Length(width_of_first(steps, editor))]).areas(upper);
    let [lower_left, lower_right] = Split::horizontal([Length(width_of_first(table, stepper)), Fill(1)]).areas(lower);
    Pane::ALL.into_iter().zip([upper_left, upper_right, lower_left, lower_right]).collect()
}

/// The part of `total` that goes to the first of two. The divider leaves the middle only as far as it has to.
fn share(total: u16, first: Need, second: Need, smallest: u16) -> u16 {
    let total = usize::from(total);
    let half = total.div_ceil(2);
    let smallest = usize::from(smallest).min(total / 2);
    let largest = total - smallest;
    let share = if first.ideal + second.ideal <= total {
        half.clamp(first.ideal, total - second.ideal)
    } else if first.least + second.least <= total {
        // The spare room goes to both alike, as long as both have a use for it.
        let spare = total - first.least - second.least;
        let least_extra = spare.saturating_sub(second.ideal - second.least);
        first.least + (spare / 2).max(least_extra).min(first.ideal - first.least)
    } else if first.least <= largest {
        first.least
    } else if second.least <= half {
        total - second.least
    } else {
        half
    };
    share.clamp(smallest, largest) as u16
}
