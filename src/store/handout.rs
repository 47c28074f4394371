//! A lesson on paper: for each scene its caption, and all that its view prints.

use std::sync::{Arc, OnceLock};

use serde::Serialize;

use super::{
    lesson::Lesson,
    scene::{NamedText, Scene},
};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome, Stop},
        course::Course,
        model::Model,
    },
    notation::{loader::Loader, write},
    report::{
        cached_model::CachedModel,
        json::Json,
        line::{Line, wrong},
        look::Look,
        printable::{self, Block, Printable},
        refusal,
    },
    views::{
        base::{declaration::Dependency, input::ViewInput},
        slide,
        state::AnyView,
    },
};

/// What a scene counts against [`Limit::Output`], which bounds how many views are held at once.
const ENTRIES_PER_SCENE: usize = 5000;

pub(crate) struct LessonHandout {
    lesson: Arc<Lesson>,
    /// That of the scenes which name none.
    course: Arc<Course>,
    look: Look,
    /// The views are built when they are first printed, which in the explorer is on a worker.
    scenes: OnceLock<Outcome<Vec<BuiltScene>>>,
}

struct BuiltScene {
    /// The models that the view is about.
    given: Vec<Model>,
    /// The same as text, by which they are told from other models.
    given_texts: Vec<String>,
    /// An error is why there is no view.
    view: Result<Box<AnyView>, Line>,
    look: Look,
}

impl LessonHandout {
    pub(crate) fn new(lesson: Arc<Lesson>, course: Arc<Course>, look: Look) -> Self {
        Self { lesson, course, look, scenes: OnceLock::new() }
    }

    fn built(&self, budget: &Budget) -> Outcome<&[BuiltScene]> {
        budget.allow(Limit::Output, self.lesson.scenes.len() * ENTRIES_PER_SCENE)?;
        let build_all = || self.lesson.scenes.iter().map(|scene| self.build(scene, &budget.part(u64::MAX))).collect();
        self.scenes.get_or_init(build_all).as_deref().map_err(|&stop| stop)
    }

    fn build(&self, scene: &Scene, budget: &Budget) -> Outcome<BuiltScene> {
        let course = scene.course.as_ref().unwrap_or(&self.course);
        let look = Look { notation: course.notation, ..self.look };
        let without_view = |why: Line| BuiltScene { given: Vec::new(), given_texts: Vec::new(), view: Err(why), look };
        let Some(own) = scene.views.last().filter(|_| scene.text_alone().is_none()) else {
            return Ok(without_view(Line::default()));
        };
        let second = scene.second.as_ref().filter(|_| own.topic.depends_on(Dependency::SecondModel));
        let mut models = Vec::new();
        for NamedText { name, text } in [&scene.model].into_iter().chain(second) {
            match (Loader { accept: scene.accept, ..Loader::default() }).load(text, budget)?.result {
                Ok(loaded) => models
                    .push(Arc::new(CachedModel::new(name, loaded.reading.model, course).with_checks_of(text, budget)?)),
                Err(errors) => return Ok(without_view(Line::verbatim(&errors.first().located(name, text)))),
            }
        }
        let word = models[0].reader.read(&scene.word);
        let input = ViewInput { second: models.get(1), ..ViewInput::new(&models[0], &word, look, budget) };
        let view = match own.topic.build(input, &own.place.state) {
            Ok(view) => Ok(view),
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            Err(stop) => Err(refusal::explain(stop, Some(models[0].model()))),
        };
        // A task brings its own model.
        let given: Vec<Model> =
            models.iter().filter(|_| !own.topic.profile().is_task).map(|cached| cached.model().clone()).collect();
        let given_texts = given.iter().map(|model| write::model(model, look.style())).collect();
        Ok(BuiltScene { given, given_texts, view, look })
    }
}

impl BuiltScene {
    /// What the view prints, without the given models that many views start with.
    fn result(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks = match &self.view {
            Ok(view) => view.handout(budget)?,
            Err(why) => return Ok(vec![Block::Text(wrong(why.clone()))]),
        };
        for text in &self.given_texts {
            if let [Block::Heading(_), Block::Model(model), _, ..] = &blocks[..]
                && write::model(model, self.look.style()) == *text
            {
                blocks.drain(..2);
            }
        }
        Ok(blocks)
    }
}

/// Whether two scenes show steps of one and the same result.
fn prints_alike(one: &Scene, other: &Scene) -> bool {
    let (Some(own), Some(others)) = (one.views.last(), other.views.last()) else { return false };
    own.topic == others.topic
        && own.place.state == others.place.state
        && one.model == other.model
        && one.second == other.second
        && one.word == other.word
        && one.course == other.course
        && one.accept == other.accept
}

#[derive(Serialize)]
struct HandoutJson<'a> {
    title: &'a str,
    scenes: Vec<SceneJson<'a>>,
}

#[derive(Serialize)]
struct SceneJson<'a> {
    caption: &'a str,
    text: Option<&'a str>,
    view: Option<&'static str>,
    word: &'a str,
    result: Option<Json>,
}

impl Printable for LessonHandout {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let title = &self.lesson.title;
        let mut blocks = Vec::from_iter((!title.is_empty()).then(|| Block::Title(Line::from(&**title))));
        let mut last_given: &[String] = &[];
        let mut previous: Option<&Scene> = None;
        for (number, (scene, built)) in (1_usize..).zip(self.lesson.scenes.iter().zip(self.built(budget)?)) {
            blocks.push(Block::Title(say!("Scene {}", number)));
            blocks.extend(slide::blocks(scene.text_alone().unwrap_or_default()));
            blocks.extend(slide::blocks(&scene.caption));
            let is_repeated = previous.replace(scene).is_some_and(|previous| prints_alike(previous, scene));
            if is_repeated || scene.text_alone().is_some() {
                continue;
            }
            if !built.given.is_empty() && built.given_texts != last_given {
                last_given = &built.given_texts;
                for model in &built.given {
                    blocks.extend(printable::given(model));
                }
            }
            blocks.extend(built.result(&budget.part(u64::MAX))?);
        }
        Ok(blocks)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let mut scenes = Vec::new();
        for (scene, built) in self.lesson.scenes.iter().zip(self.built(budget)?) {
            let result = built.view.as_ref().ok().map(|view| view.json(&budget.part(u64::MAX))).transpose()?;
            let view = scene.views.last().map(|own| own.topic.id());
            scenes.push(SceneJson {
                caption: &scene.caption,
                text: scene.text_alone(),
                view,
                word: &scene.word,
                result,
            });
        }
        Ok(Json::new(&HandoutJson { title: &self.lesson.title, scenes }))
    }
}
