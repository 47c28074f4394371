//! How far a pane is scrolled.

use crate::{store::scene::PaneScroll, tui::pane::ScrollBy};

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
    /// What `top` is at the end of the content, as last drawn.
    pub(crate) last_top: usize,
    /// A scene's scrolling. It becomes `top` when the pane is drawn, as only then its rows are known.
    pub(crate) of_scene: Option<PaneScroll>,
}

impl Viewport {
    pub(crate) fn following(self) -> Self {
        Self { is_free: false, of_scene: None, ..self }
    }

    /// Notes how much was drawn, so that a key scrolls by a page down or by a quarter of the width to the side.
    pub(crate) fn note_size(&mut self, width: usize, height: usize) {
        self.page_rows = height;
        self.side_step = (width / 4).max(1);
    }

    pub(crate) fn scrolled(self, by: ScrollBy) -> Self {
        let top = self.top.saturating_add_signed(by.down);
        let left = self.left.saturating_add_signed(by.right * self.side_step as isize);
        Self { top, left, is_free: true, of_scene: None, ..self }
    }

    /// Notes that `room` of `count` rows are in sight.
    pub(crate) fn note_rows(&mut self, room: usize, count: usize) {
        self.last_top = count.saturating_sub(room);
        if let Some(PaneScroll { top, last_top, .. }) = self.of_scene {
            self.top = match last_top {
                0 => top,
                _ => (top.min(last_top) as f64 / last_top as f64 * self.last_top as f64).round() as usize,
            };
        }
    }

    pub(crate) fn as_in_scene(self, scroll: PaneScroll) -> Self {
        // The bound keeps a scene's number from overflowing a sum.
        Self { left: scroll.left.min(u32::MAX as usize), is_free: true, of_scene: Some(scroll), ..self }
    }

    /// `None` while the pane follows its steps.
    pub(crate) fn for_scene(self, pane: usize) -> Option<PaneScroll> {
        let Self { top, last_top, left, .. } = self;
        self.of_scene.or(self.is_free.then_some(PaneScroll { pane, top: top.min(last_top), last_top, left }))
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
