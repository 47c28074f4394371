//! How far a pane is scrolled.

use crate::tui::pane::ScrollBy;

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
