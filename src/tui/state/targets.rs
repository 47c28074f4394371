//! What a click does, wherever on the last frame it lands. Drawing notes this down, so the two cannot disagree.

use ratatui::layout::{Position, Rect};

use super::buffer::Cursor;
use crate::{
    report::write::Format,
    tui::{
        input::{commands::Action, key::Key},
        pane::{Pane, ScrollBy},
    },
    views::base::{click::Pointed, declaration::Slot},
};

/// A text that can be typed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TextField {
    Model,
    Word,
    /// That of the overlay.
    Popup,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClickTarget {
    /// A pane or its tab, where there is nothing more particular.
    Pane(Pane),
    Letter(TextField, Cursor),
    InView(Slot, Pointed),
    /// An arrow in the frame of a pane, which points to more of it.
    Scroll(ScrollBy),
    /// A hint, which presses its key.
    Key(Key),
    /// Something that leads to an action, such as the name of the course. It ends any editing.
    Action(Action),
    /// The item of the open list that has this index.
    MenuItem(usize),
    Printout(&'static str),
    Format(Format),
    /// A popup, where there is nothing more particular.
    Popup,
    BesidePopup,
}

/// Something with the part of the screen that it takes.
#[derive(Clone, Copy)]
pub(crate) struct OnScreen<T> {
    pub(crate) area: Rect,
    pub(crate) what: T,
}

/// What was drawn later lies on top.
#[derive(Default)]
pub(crate) struct ClickTargets(Vec<OnScreen<ClickTarget>>);

impl ClickTargets {
    pub(crate) fn add(&mut self, area: Rect, target: ClickTarget) {
        self.0.push(OnScreen { area, what: target });
    }

    pub(crate) fn at(&self, position: Position) -> Option<ClickTarget> {
        self.0.iter().rfind(|target| target.area.contains(position)).map(|target| target.what)
    }
}
