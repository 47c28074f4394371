//! What the explorer says and asks: the message in the last row, and the overlay above the panes.

use std::{
    cell::Cell,
    sync::{Arc, Weak},
};

use super::{
    buffer::Buffer,
    overlay::{Overlay, Prompt, Purpose, Question},
    workspace::Mode,
};
use crate::{
    report::line::Line,
    views::{base::page::Page, state::AnyView},
};

#[derive(Default)]
pub(crate) struct Dialog {
    overlay: Option<Overlay>,
    /// Stays until the next key.
    message: Option<Line>,
    /// A slow line can split an arrow key after its Esc byte. This is kept so that the Esc can be undone.
    before_escape: Option<BeforeEscape>,
    unfinished: Option<UnfinishedAnswer>,
}

/// An answer that the user has left with Esc. It comes back when the same view asks again.
struct UnfinishedAnswer {
    view: Weak<AnyView>,
    text: Arc<str>,
}

/// All that an Esc can end.
pub(crate) struct BeforeEscape {
    pub(crate) mode: Mode,
    pub(crate) is_zoomed: bool,
    pub(crate) overlay: Option<Overlay>,
}

impl Dialog {
    pub(crate) fn overlay(&self) -> Option<&Overlay> {
        self.overlay.as_ref()
    }

    pub(crate) fn overlay_mut(&mut self) -> Option<&mut Overlay> {
        self.overlay.as_mut()
    }

    pub(crate) fn has_overlay(&self) -> bool {
        self.overlay.is_some()
    }

    pub(crate) fn open(&mut self, overlay: Overlay) {
        self.overlay = Some(overlay);
    }

    pub(crate) fn close(&mut self) -> Option<Overlay> {
        self.overlay.take()
    }

    pub(crate) fn ask(&mut self, question: Question, text: Line) {
        self.open(Overlay::Question(question, text));
    }

    pub(crate) fn prompt(&mut self, purpose: Purpose, question: Line, text: Buffer) {
        self.open(Overlay::Prompt(Prompt { purpose, question, text, viewport: Cell::default() }));
    }

    pub(crate) fn show_page(&mut self, page: Page) {
        self.open(Overlay::Page(page, Cell::default()));
    }

    pub(crate) fn keep_unfinished(&mut self, view: &Arc<AnyView>, text: Arc<str>) {
        self.unfinished = Some(UnfinishedAnswer { view: Arc::downgrade(view), text });
    }

    pub(crate) fn take_unfinished(&mut self, view: &Arc<AnyView>) -> Option<Arc<str>> {
        self.unfinished.take().filter(|answer| answer.view.ptr_eq(&Arc::downgrade(view))).map(|answer| answer.text)
    }

    pub(crate) fn message(&self) -> Option<&Line> {
        self.message.as_ref()
    }

    pub(crate) fn set_message(&mut self, message: Option<Line>) {
        self.message = message;
    }

    pub(crate) fn note_escape(&mut self, before: BeforeEscape) {
        self.before_escape = Some(before);
    }

    /// Only the input right after an Esc can undo it, so each input takes this.
    pub(crate) fn take_before_escape(&mut self) -> Option<BeforeEscape> {
        self.before_escape.take()
    }
}
