//! Scenes: all that the explorer shows at one moment. A lesson has several, and a shared state has one.

use std::sync::Arc;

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
}
