//! Scenes: all that the explorer shows at one moment. A lesson has several, and a shared state has one.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{
    engine::{course::Course, pda::Acceptance},
    views::{base::place::Place, state::ViewState, topic::Topic},
};

/// The text of a model, with the name that is shown for it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NamedText {
    pub(crate) name: String,
    pub(crate) text: Arc<str>,
}

/// What one pane shows.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SceneView {
    pub(crate) topic: Topic,
    pub(crate) place: Place<ViewState>,
}

/// A scene with its files, its course and its views looked up.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scene {
    pub(crate) caption: String,
    pub(crate) model: NamedText,
    pub(crate) second: Option<NamedText>,
    pub(crate) word: String,
    /// `None` leaves the viewer's own course.
    pub(crate) course: Option<Arc<Course>>,
    pub(crate) accept: Option<Acceptance>,
    /// The number of the focused pane, from 1.
    pub(crate) pane: usize,
    pub(crate) zoom: bool,
    /// The last one is the scene's own, which a clicker steps through.
    pub(crate) views: Vec<SceneView>,
    /// The last step that a clicker goes to.
    pub(crate) until: Option<usize>,
    /// The panes that have been scrolled away from their steps.
    pub(crate) scrolls: Vec<PaneScroll>,
}

/// How far a pane is scrolled. Screens differ in size, so `top` counts as a share of `last_top`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct PaneScroll {
    /// From 1.
    pub(crate) pane: usize,
    pub(crate) top: usize,
    /// What `top` is when the pane is scrolled to its end.
    pub(crate) last_top: usize,
    pub(crate) left: usize,
}

impl Scene {
    /// The text, if the scene shows nothing else.
    pub(crate) fn text_alone(&self) -> Option<&str> {
        match &self.views.last()?.place.state {
            ViewState::Slide(slide) => Some(&slide.text),
            _ => None,
        }
    }
}
