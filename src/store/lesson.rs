//! Scenes: what the explorer shows, as a versioned TOML file. A lesson has several, and a shared state has one.

use std::{path::Path, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{course, examples, file, route::Route};
use crate::{
    engine::{course::Course, pda::Acceptance},
    views::{
        base::{
            declaration::{Dependency, Slot},
            place::Place,
        },
        state::ViewState,
        topic::Topic,
    },
};

pub(crate) const BUILT_IN: [(&str, &str); 8] = [
    ("tour", include_str!("../../grammars/lessons/tour.toml")),
    ("trees", include_str!("../../grammars/lessons/trees.toml")),
    ("normal-forms", include_str!("../../grammars/lessons/normal-forms.toml")),
    ("cyk", include_str!("../../grammars/lessons/cyk.toml")),
    ("closure", include_str!("../../grammars/lessons/closure.toml")),
    ("automata", include_str!("../../grammars/lessons/automata.toml")),
    ("regular", include_str!("../../grammars/lessons/regular.toml")),
    ("parsers", include_str!("../../grammars/lessons/parsers.toml")),
];

const LARGEST_LESSON: usize = 128 << 20;

/// A scene with everything looked up.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scene {
    pub(crate) caption: String,
    pub(crate) name: String,
    pub(crate) model: Arc<str>,
    /// With its name.
    pub(crate) second: Option<(String, Arc<str>)>,
    pub(crate) word: String,
    /// `None` leaves the viewer's own course.
    pub(crate) course: Option<Arc<Course>>,
    pub(crate) accept: Option<Acceptance>,
    /// From 1.
    pub(crate) pane: usize,
    pub(crate) zoom: bool,
    /// The last one is the scene's own, which a clicker steps through.
    pub(crate) views: Vec<(Topic, Place<ViewState>)>,
    /// The last step that a clicker goes to.
    pub(crate) until: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Lesson {
    pub(crate) title: String,
    /// Never empty.
    pub(crate) scenes: Vec<Scene>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonFile {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(default)]
    title: String,
    #[serde(default)]
    scene: Vec<StoredScene>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct StoredScene {
    caption: Option<String>,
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
    fn new((topic, place): &(Topic, Place<ViewState>)) -> Self {
        let route = (place.state != topic.first_place().state).then(|| Route::from_state(&place.state));
        Self {
            view: topic.id().into(),
            step: (place.step != topic.first_place().step).then_some(place.step),
            choice: place.choice,
            route,
        }
    }

    fn resolve(self) -> Result<(Topic, Place<ViewState>), String> {
        let topic = Topic::named(&self.view)
            .filter(|topic| !topic.depends_on(Dependency::Files))
            .ok_or_else(|| format!("key `view`: a scene has no view {}.", self.view))?;
        let first = topic.first_place();
        Ok((
            topic,
            Place {
                step: self.step.unwrap_or(first.step),
                choice: self.choice,
                state: self.route.map_or(first.state, |route| route.into_state(topic)),
            },
        ))
    }
}

/// A model's name and text. Without a `folder`, only examples can be named.
fn fetch(address: &str, folder: Option<&Path>) -> Result<(String, Arc<str>), String> {
    match (examples::by_address(address), folder) {
        (Some(example), _) => example.map(|example| (example.name.into(), example.text.into())),
        (None, Some(folder)) => match file::read_regular(&folder.join(address)) {
            Ok((text, _)) => Ok((address.into(), text.into())),
            Err(error) => Err(format!("cannot read {address}: {}.", file::reason(&error))),
        },
        (None, None) => Err("this scene may not name files.".into()),
    }
}

impl StoredScene {
    /// The model, the word and the course carry over from the scene before.
    fn resolve(self, before: Option<&Scene>, folder: Option<&Path>) -> Result<Scene, String> {
        let own =
            |text: Option<Arc<str>>, name: Option<String>, address: Option<String>, key: &str| match (text, address) {
                (Some(_), Some(_)) => Err(format!("key `{key}`: a model is given both as text and as a file.")),
                (Some(text), None) => Ok(Some((name.unwrap_or_else(|| "lesson".into()), text))),
                (None, address) => address
                    .map(|address| fetch(&address, folder).map_err(|why| format!("key `{key}`: {why}")))
                    .transpose(),
            };
        let (given, second) = (
            own(self.model, self.name, self.file, "file")?,
            own(self.second, self.second_name, self.second_file, "second-file")?,
        );
        let suggested = given.as_ref().and_then(|(_, text)| examples::suggested_word(text)).map(String::from);
        let (name, model) = given
            .or_else(|| before.map(|scene| (scene.name.clone(), scene.model.clone())))
            .ok_or("key `model`: the first scene needs a model or a file.")?;
        let course = match (self.course_text, self.course, folder) {
            (Some(text), ..) => Some(course::parse(&text)),
            (None, Some(name), Some(folder)) => Some(course::find(&name, folder)),
            (None, Some(name), None) => Some(course::built_in(&name).ok_or_else(|| format!("{name} is not built in."))),
            (None, None, _) => None,
        };
        let course = course
            .transpose()
            .map_err(|why| format!("key `course`: {why}"))?
            .map(Arc::new)
            .or_else(|| before?.course.clone());
        let mode = |name: String| {
            Acceptance::ALL
                .into_iter()
                .find(|mode| mode.id() == name)
                .ok_or("key `accept`: the modes are final-state, empty-stack and both.")
        };
        let view =
            self.view.unwrap_or_else(|| Topic::first_in(Slot::ALL[self.pane.unwrap_or(2).clamp(2, 4) - 2]).id().into());
        let own = StoredView { view, step: self.step, choice: self.choice, route: self.route };
        let views =
            self.beside.into_iter().take(3).chain([own]).map(StoredView::resolve).collect::<Result<Vec<_>, _>>()?;
        let own_pane = views.last().map_or(2, |(topic, _)| topic.slot().pane_number());
        if self.pane.is_some_and(|pane| pane != 1 && pane != own_pane) {
            return Err(format!("key `pane`: this view is shown in pane {own_pane}, so the pane is 1 or {own_pane}."));
        }
        if second.is_none() && views.iter().any(|(topic, _)| topic.depends_on(Dependency::SecondModel)) {
            return Err("key `second`: this view needs a second model.".into());
        }
        Ok(Scene {
            caption: self.caption.unwrap_or_default(),
            word: self.word.or(suggested).or_else(|| Some(before?.word.clone())).unwrap_or_default(),
            accept: self.accept.map(mode).transpose()?,
            pane: self.pane.unwrap_or(own_pane),
            zoom: self.zoom.unwrap_or(false),
            until: self.until,
            name,
            model,
            second,
            course,
            views,
        })
    }
}

impl Scene {
    /// A `[[scene]]` table that needs no other file.
    pub(crate) fn to_toml(&self) -> String {
        #[derive(Serialize)]
        struct Table {
            scene: [StoredScene; 1],
        }
        let mut beside: Vec<StoredView> =
            self.views.iter().filter(|(topic, _)| !topic.depends_on(Dependency::Files)).map(StoredView::new).collect();
        let pane = self.views.last().filter(|(topic, _)| !topic.depends_on(Dependency::Files)).map_or(1, |_| self.pane);
        let (view, step, choice, route) =
            beside.pop().map_or((None, None, None, None), |own| (Some(own.view), own.step, own.choice, own.route));
        let is_built_in = |course: &&Arc<Course>| course::built_in(&course.name).as_ref() == Some(&***course);
        let scene = StoredScene {
            caption: Some(self.caption.clone()).filter(|caption| !caption.is_empty()),
            name: Some(self.name.clone()),
            model: Some(self.model.clone()),
            second_name: self.second.as_ref().map(|(name, _)| name.clone()),
            second: self.second.as_ref().map(|(_, text)| text.clone()),
            word: Some(self.word.clone()),
            course: self.course.as_ref().filter(is_built_in).map(|course| course.name.clone()),
            course_text: self
                .course
                .as_ref()
                .filter(|course| !is_built_in(course))
                .map(|course| course::to_toml(course)),
            accept: self.accept.map(|mode| mode.id().into()),
            pane: Some(pane),
            zoom: self.zoom.then_some(true),
            until: self.until,
            view,
            step,
            choice,
            route,
            beside,
            ..StoredScene::default()
        };
        toml::to_string(&Table { scene: [scene] }).expect("steps and choices fit into TOML's integers")
    }
}

impl Lesson {
    /// What a file of scenes starts with.
    pub(crate) const HEAD: &str = "version = 1\n";

    /// Files are looked for from `folder`. Without one, the text is not trusted, and cannot make keller read any file.
    pub(crate) fn parse(text: &str, folder: Option<&Path>) -> Result<Self, String> {
        let LessonFile { title, scene: stored, .. } = course::from_toml(text)?;
        let mut scenes = Vec::<Scene>::new();
        let mut bytes = 0;
        for scene in stored {
            let has_file = scene.file.is_some();
            let number = scenes.len() + 1;
            let scene = scene.resolve(scenes.last(), folder).map_err(|why| format!("scene {number}: {why}"))?;
            // A short scene can hold much: it copies the word of the one before, and may name a large file again.
            let second = scene.second.as_ref().map_or(0, |(_, text)| text.len());
            bytes += size_of::<Scene>()
                + scene.word.len()
                + scene.name.len()
                + second
                + if has_file { scene.model.len() } else { 0 };
            if bytes > LARGEST_LESSON {
                return Err(format!(
                    "scene {number}: this passes the limit of 128 MiB for a lesson. Split it into several."
                ));
            }
            scenes.push(scene);
        }
        if scenes.is_empty() { Err("there is no [[scene]].".into()) } else { Ok(Self { title, scenes }) }
    }

    pub(crate) fn built_in(name: &str) -> Option<Self> {
        BUILT_IN.iter().find(|(known, _)| *known == name).and_then(|(_, text)| Self::parse(text, None).ok())
    }

    /// A built-in lesson, or else a file if `may_read` allows that.
    pub(crate) fn find(name: &str, may_read: bool) -> Result<Self, String> {
        if let Some(lesson) = Self::built_in(name) {
            return Ok(lesson);
        }
        let (path, known) = (file::expanded(name), BUILT_IN.map(|(known, _)| known).join(", "));
        if !may_read {
            return Err(format!("A guest can open only the built-in lessons: {known}."));
        }
        let (text, _) = file::read_regular(&path).map_err(|error| {
            format!(
                "The lesson {name} is not built in ({known}), and cannot be read as a file: {}.",
                file::reason(&error)
            )
        })?;
        Self::parse(&text, path.parent()).map_err(|why| format!("{name}: {why}"))
    }
}
