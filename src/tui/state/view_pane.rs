//! What one of the three panes for views shows.

use std::cell::Cell;

use super::viewport::Viewport;
use crate::{
    engine::model::ModelKind,
    views::{
        base::{
            declaration::{Dependency, Slot},
            place::{LAST_STEP, Place},
        },
        state::ViewState,
        topic::Topic,
    },
};

pub(super) struct ViewPane {
    pub(super) topic: Topic,
    pub(super) place: Place<ViewState>,
    /// Drawing keeps it within the content, and has only a shared reference.
    pub(super) viewport: Cell<Viewport>,
    /// Whether the user or a scene has asked for the view, rather than the kind of model.
    pub(super) is_chosen: bool,
    /// What the pane has shown before, if its view is only for a glance.
    pub(super) covered: Option<Box<ViewPane>>,
}

impl ViewPane {
    pub(super) fn new(topic: Topic) -> Self {
        Self { topic, place: topic.first_place(), viewport: Cell::default(), is_chosen: true, covered: None }
    }

    pub(super) fn fitting(kind: ModelKind, slot: Slot) -> Self {
        let mut pane = Self { is_chosen: false, ..Self::new(Topic::fitting(kind, slot)) };
        // The NFA of an expression is there to be looked at while the user types, so it opens finished.
        if kind == ModelKind::Regex && slot == Slot::Log {
            pane.place.step = LAST_STEP;
        }
        pane
    }

    /// Whether the text is an answer here, which may be of any kind.
    pub(super) fn outlasts_kind(&self) -> bool {
        self.topic.profile().outlasts_model || self.topic.depends_on(Dependency::ReferenceAlphabet)
    }

    /// Ends a glance. The model or the word may have changed meanwhile, so the view before it starts afresh.
    pub(super) fn uncover(&mut self) {
        let Some(covered) = self.covered.take() else { return };
        *self = if covered.topic.profile().outlasts_model {
            *covered
        } else {
            Self { is_chosen: covered.is_chosen, ..Self::new(covered.topic) }
        };
    }
}
