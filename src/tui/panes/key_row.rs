//! Keys with a word or two each, as the row of hints and the frames of popups show them. Each can be clicked.

use crossterm::event::KeyCode;
use ratatui::layout::{Margin, Rect};

use super::canvas::{Canvas, FRAME_MARGIN, columns, last_columns, rows};
use crate::{
    report::{
        line::{Line, Role},
        look::Look,
    },
    tui::{input::key::Key, state::targets::ClickTarget},
};

const GAP: usize = 2;

#[derive(Clone)]
pub(super) struct KeyLabel {
    /// One key, or two that go opposite ways.
    keys: Vec<Key>,
    label: &'static str,
}

impl KeyLabel {
    pub(super) fn new(key: Key, label: &'static str) -> Self {
        Self { keys: vec![key], label }
    }

    pub(super) fn plain(code: KeyCode, label: &'static str) -> Self {
        Self::new(Key::plain(code), label)
    }

    pub(super) fn pair(first: Key, second: Key, label: &'static str) -> Self {
        Self { keys: vec![first, second], label }
    }

    pub(super) fn up_and_down(label: &'static str) -> Self {
        Self::pair(Key::plain(KeyCode::Up), Key::plain(KeyCode::Down), label)
    }

    /// Advice that is about no one key.
    pub(super) fn advice(label: &'static str) -> Self {
        Self { keys: Vec::new(), label }
    }

    /// `←→ step`, or `n/p tree`.
    fn line(&self, look: Look) -> Line {
        let has_letters = self.keys.iter().any(|key| matches!(key.code, KeyCode::Char(_)));
        let names = self.keys.iter().map(|key| Line::styled(&key.name(), Role::Strong));
        let names = Line::join(names, Line::styled(if has_letters { "/" } else { "" }, Role::Strong));
        look.apply(say!("{}{}{}", names, (!self.keys.is_empty()).then_some(" "), Line::faint(self.label)))
    }
}

pub(super) fn width(labels: &[KeyLabel], look: Look) -> usize {
    labels.iter().map(|label| label.line(look).width() + GAP).sum::<usize>().saturating_sub(GAP)
}

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, labels: &[KeyLabel]) {
    let mut column = 0;
    for label in labels {
        let rest = columns(rows(area, 0, 1), column, usize::MAX);
        let drawn = canvas.line(rest, label.line(canvas.look));
        if let (Some(&first), Some(&last)) = (label.keys.first(), label.keys.last()) {
            let is_arrow = !matches!(first.code, KeyCode::Char(_));
            // The label of `n/p` belongs to its first key, as that is the one that goes on.
            canvas.offer(columns(rest, 0, drawn), ClickTarget::Key(if is_arrow { last } else { first }));
            let first_width = canvas.look.apply(first.name().as_str().into()).width();
            if is_arrow {
                canvas.offer(columns(rest, 0, first_width), ClickTarget::Key(first));
            } else if first != last {
                canvas.offer(columns(rest, first_width + 1, 1), ClickTarget::Key(last));
            }
        }
        column += drawn + GAP;
    }
}

/// Draws the labels into the lower border of a frame. The first ones are left out if not all fit.
pub(super) fn draw_in_border(canvas: &mut Canvas<'_>, frame: Rect, mut labels: &[KeyLabel]) {
    let edge =
        rows(frame.inner(Margin::new(FRAME_MARGIN.horizontal, 0)), usize::from(frame.height).saturating_sub(1), 1);
    while labels.len() > 1 && width(labels, canvas.look) + GAP > usize::from(edge.width) {
        labels = &labels[1..];
    }
    let area = last_columns(edge, width(labels, canvas.look) + GAP);
    canvas.clear(area);
    draw(canvas, columns(area, 1, usize::MAX), labels);
}
