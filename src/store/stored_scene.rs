//! A scene as a `[[scene]]` table of format version 1, and the conversions both ways.

use std::{io, path::Path, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{
    course::{self, CourseError},
    examples::{self, ExampleError},
    file,
    route::Route,
    scene::{NamedText, PaneScroll, Scene, SceneView},
};
use crate::{
    engine::{course::Course, pda::Acceptance},
    views::{
        base::{
            declaration::{Dependency, Slot},
            place::Place,
        },
        slide::SlideState,
        topic::Topic,
    },
};

#[derive(Debug, thiserror::Error)]
pub(crate) enum SceneError {
    #[error("key `{key}`: {cause}")]
    Model { key: &'static str, cause: SceneModelError },
    #[error("key `model`: the first scene with a view needs a model or a file.")]
    NoModel,
    #[error("key `text`: a scene with a text has no view.")]
    TextAndView,
    #[error("key `second`: this view needs a second model.")]
    NoSecondModel,
    #[error("key `course`: {0}")]
    Course(#[from] CourseError),
    #[error("key `course`: {0} is not built in.")]
    CourseNotBuiltIn(String),
    #[error("key `view`: a scene has no view {0}.")]
    View(String),
    #[error("key `pane`: this view is shown in pane {0}, so the pane is 1 or {0}.")]
    Pane(usize),
    #[error("key `accept`: the modes are final-state, empty-stack and both.")]
    Accept,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SceneModelError {
    #[error("a model is given both as text and as a file.")]
    GivenTwice,
    #[error(transparent)]
    Example(#[from] ExampleError),
    #[error("cannot read {address}: {}.", file::reason(cause))]
    Unreadable { address: String, cause: io::Error },
    #[error("this scene may not name files.")]
    FilesForbidden,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(super) struct StoredScene {
    caption: Option<String>,
    /// What the scene shows in place of a view.
    text: Option<String>,
    name: Option<String>,
    model: Option<Arc<str>>,
    file: Option<String>,
    second_name: Option<String>,
    second: Option<Arc<str>>,
    second_file: Option<String>,
    word: Option<String>,
    course: Option<String>,
    /// A teacher's own course, whole.
    course_text: Option<String>,
    accept: Option<String>,
    pane: Option<usize>,
    zoom: Option<bool>,
    view: Option<String>,
    step: Option<usize>,
    until: Option<usize>,
    choice: Option<usize>,
    route: Option<Route>,
    /// The views of the other panes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    beside: Vec<StoredView>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    scroll: Vec<PaneScroll>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredView {
    view: String,
    step: Option<usize>,
    choice: Option<usize>,
    route: Option<Route>,
}

impl StoredView {
    /// What is as the view starts is left out.
    fn new(SceneView { topic, place }: &SceneView) -> Self {
        let first = topic.first_place();
        Self {
            view: topic.id().into(),
            step: (place.step != first.step).then_some(place.step),
            choice: place.choice,
            route: (place.state != first.state).then(|| Route::from_state(&place.state)),
        }
    }

    fn resolve(self) -> Result<SceneView, SceneError> {
        let topic =
            Topic::named(&self.view).filter(|&topic| can_be_stored(topic)).ok_or(SceneError::View(self.view))?;
        let first = topic.first_place();
        let state = self.route.map_or(first.state, |route| route.into_state(topic));
        Ok(SceneView { topic, place: Place { step: self.step.unwrap_or(first.step), choice: self.choice, state } })
    }
}

/// A scene may come from someone else, and must not make keller read a folder.
fn can_be_stored(topic: Topic) -> bool {
    !topic.depends_on(Dependency::Files)
}

/// A model that is given by its text or by an address. Without a `folder`, an address can only name an example.
fn resolve_model(
    name: Option<String>,
    text: Option<Arc<str>>,
    address: Option<String>,
    folder: Option<&Path>,
) -> Result<Option<NamedText>, SceneModelError> {
    let address = match (text, address) {
        (Some(_), Some(_)) => return Err(SceneModelError::GivenTwice),
        (Some(text), None) => return Ok(Some(NamedText { name: name.unwrap_or_else(|| "lesson".into()), text })),
        (None, None) => return Ok(None),
        (None, Some(address)) => address,
    };
    if let Some(example) = examples::by_address(&address).transpose()? {
        return Ok(Some(NamedText { name: example.name.into(), text: example.text.into() }));
    }
    let folder = folder.ok_or(SceneModelError::FilesForbidden)?;
    match file::read_regular(&folder.join(&address)) {
        Ok(read) => Ok(Some(NamedText { name: address, text: read.text.into() })),
        Err(cause) => Err(SceneModelError::Unreadable { address, cause }),
    }
}

fn resolve_course(
    text: Option<String>,
    name: Option<String>,
    folder: Option<&Path>,
) -> Result<Option<Course>, SceneError> {
    Ok(match (text, name, folder) {
        (Some(text), ..) => Some(course::parse(&text)?),
        (None, Some(name), Some(folder)) => Some(course::find(&name, folder)?),
        (None, Some(name), None) => Some(course::built_in(&name).ok_or(SceneError::CourseNotBuiltIn(name))?),
        (None, None, _) => None,
    })
}

fn resolve_mode(id: String) -> Result<Acceptance, SceneError> {
    Acceptance::ALL.into_iter().find(|mode| mode.id() == id).ok_or(SceneError::Accept)
}

/// The view of a scene that names none: the first one of its pane, or of the nearest pane that has views.
fn default_view(pane: Option<usize>) -> String {
    let slot = Slot::ALL.into_iter().rfind(|slot| Some(slot.pane_number()) <= pane).unwrap_or(Slot::Log);
    Topic::first_in(slot).id().into()
}

impl StoredScene {
    /// The scene needs no other file.
    pub(super) fn new(scene: &Scene) -> Self {
        let mut stored = Self {
            caption: Some(scene.caption.clone()).filter(|caption| !caption.is_empty()),
            name: Some(scene.model.name.clone()),
            model: Some(scene.model.text.clone()),
            second_name: scene.second.as_ref().map(|second| second.name.clone()),
            second: scene.second.as_ref().map(|second| second.text.clone()),
            word: Some(scene.word.clone()),
            accept: scene.accept.map(|mode| mode.id().into()),
            // Where the scene's own view is left out, the editor gets the focus.
            pane: Some(if scene.views.last().is_some_and(|own| can_be_stored(own.topic)) { scene.pane } else { 1 }),
            zoom: scene.zoom.then_some(true),
            until: scene.until,
            scroll: scene.scrolls.clone(),
            beside: scene.views.iter().filter(|view| can_be_stored(view.topic)).map(StoredView::new).collect(),
            ..Self::default()
        };
        if let Some(course) = scene.course.as_deref() {
            if course::built_in(&course.name).as_ref() == Some(course) {
                stored.course = Some(course.name.clone());
            } else {
                stored.course_text = Some(course::to_toml(course));
            }
        }
        match stored.beside.pop() {
            Some(StoredView { view, step, choice, route }) => Self { view: Some(view), step, choice, route, ..stored },
            None => stored,
        }
    }

    pub(super) fn names_a_file(&self) -> bool {
        self.file.is_some()
    }

    /// Before the first model of a lesson, a caption alone is a text too.
    fn turn_text_into_view(&mut self, has_model: bool) -> Result<(), SceneError> {
        if !has_model && self.text.is_none() && self.view.is_none() {
            self.text = self.caption.take();
        }
        let slide = Topic::slide().id();
        match self.text.take() {
            Some(_) if self.view.is_some() => return Err(SceneError::TextAndView),
            Some(text) => {
                self.view = Some(slide.into());
                self.route = Some(Route::from_state(&SlideState { text }.into()));
                self.zoom = self.zoom.or(Some(true));
            }
            None if !has_model && self.view.as_deref() != Some(slide) => return Err(SceneError::NoModel),
            None => {}
        }
        Ok(())
    }

    /// The model, the word and the course carry over from the scene before.
    pub(super) fn resolve(mut self, before: Option<&Scene>, folder: Option<&Path>) -> Result<Scene, SceneError> {
        let has_had_model = before.is_some_and(|before| before.text_alone().is_none() || !before.model.text.is_empty());
        let has_model = has_had_model || self.model.is_some() || self.file.is_some();
        self.turn_text_into_view(has_model)?;
        let given = resolve_model(self.name, self.model, self.file, folder)
            .map_err(|cause| SceneError::Model { key: "file", cause })?;
        let second = resolve_model(self.second_name, self.second, self.second_file, folder)
            .map_err(|cause| SceneError::Model { key: "second-file", cause })?;
        let suggested = given.as_ref().and_then(|given| examples::suggested_word(&given.text)).map(String::from);
        let word = self.word.or(suggested).or_else(|| Some(before?.word.clone())).unwrap_or_default();
        let model = given
            .or_else(|| Some(before?.model.clone()))
            .unwrap_or_else(|| NamedText { name: "lesson".into(), text: "".into() });
        let course =
            resolve_course(self.course_text, self.course, folder)?.map(Arc::new).or_else(|| before?.course.clone());

        let mut views = Vec::new();
        for view in self.beside.into_iter().take(Slot::ALL.len()) {
            views.push(view.resolve()?);
        }
        let view = self.view.unwrap_or_else(|| default_view(self.pane));
        let own = StoredView { view, step: self.step, choice: self.choice, route: self.route }.resolve()?;
        let own_pane = own.topic.slot().pane_number();
        views.push(own);
        let pane = self.pane.unwrap_or(own_pane);
        if pane != 1 && pane != own_pane {
            return Err(SceneError::Pane(own_pane));
        }
        if second.is_none() && views.iter().any(|view| view.topic.depends_on(Dependency::SecondModel)) {
            return Err(SceneError::NoSecondModel);
        }
        Ok(Scene {
            caption: self.caption.unwrap_or_default(),
            model,
            second,
            word,
            course,
            accept: self.accept.map(resolve_mode).transpose()?,
            pane,
            zoom: self.zoom.unwrap_or(false),
            views,
            until: self.until,
            scrolls: self.scroll,
        })
    }
}
