//! What an audience sees beside the panes: the open lesson with its caption, and the keys that were pressed.

use std::sync::Arc;

use crate::{
    report::{
        line::{Line, Role},
        look::Look,
    },
    store::{lesson::Lesson, scene::Scene},
    tui::input::key::Key,
};

const KEYS_SHOWN: usize = 4;

pub(crate) struct Presentation {
    lesson: Option<OpenLesson>,
    /// That of a lesson's scene, or of the teacher's.
    caption: String,
    /// How many scenes have been entered, which tells whether an input has led to one.
    scenes_entered: u64,
    /// The last one that a scene was added to.
    lesson_file: String,
    /// The tour is suggested until the first key of the first start.
    suggests_tour: bool,
    last_keys: Vec<Key>,
}

#[derive(Clone)]
pub(crate) struct OpenLesson {
    pub(crate) lesson: Arc<Lesson>,
    /// Of the present scene.
    pub(crate) index: usize,
}

impl Presentation {
    pub(crate) fn new() -> Self {
        Self {
            lesson: None,
            caption: String::new(),
            scenes_entered: 0,
            lesson_file: "lesson.toml".into(),
            suggests_tour: false,
            last_keys: Vec::new(),
        }
    }

    pub(crate) fn suggest_tour(&mut self) {
        self.suggests_tour = true;
    }

    pub(crate) fn lesson(&self) -> Option<&OpenLesson> {
        self.lesson.as_ref()
    }

    pub(crate) fn begin_lesson(&mut self, lesson: Lesson) {
        self.lesson = Some(OpenLesson { lesson: Arc::new(lesson), index: 0 });
    }

    /// The scene to enter, if a lesson is open.
    pub(crate) fn turn_to(&mut self, index: usize) -> Option<Scene> {
        let open = self.lesson.as_mut()?;
        open.index = index;
        Some(open.lesson.scenes[index].clone())
    }

    pub(crate) fn end_lesson(&mut self) {
        self.lesson = None;
        self.caption.clear();
    }

    pub(crate) fn note_scene(&mut self, scene: &Scene) {
        self.caption.clone_from(&scene.caption);
        self.scenes_entered += 1;
    }

    pub(crate) fn scenes_entered(&self) -> u64 {
        self.scenes_entered
    }

    pub(crate) fn caption(&self) -> &str {
        &self.caption
    }

    /// What stands between the panes and the hints.
    pub(crate) fn caption_lines(&self, width: u16, look: Look) -> Vec<Line> {
        let text = if self.suggests_tour {
            say!("New to keller? Type {} and Enter for a tour of two minutes.", Line::styled(":tour", Role::Strong))
        } else if self.caption.is_empty() {
            return Vec::new();
        } else {
            let number = self.lesson.as_ref().map(|open| format!("{}/{} ", open.index + 1, open.lesson.scenes.len()));
            // A caption may be as large as its file, and this runs for every frame.
            let words: Vec<&str> = self.caption.split_whitespace().take(200).collect();
            let caption: String = words.join(" ").chars().take(2000).collect();
            say!("{}{}", number.map(|number| Line::styled(&number, Role::Strong)), caption)
        };
        look.apply(text).wrap(usize::from(width).saturating_sub(2).max(1))
    }

    pub(crate) fn lesson_file(&self) -> &str {
        &self.lesson_file
    }

    pub(crate) fn set_lesson_file(&mut self, name: &str) {
        self.lesson_file = name.into();
    }

    pub(crate) fn note_key(&mut self, key: Key) {
        self.suggests_tour = false;
        if self.last_keys.len() == KEYS_SHOWN {
            self.last_keys.remove(0);
        }
        self.last_keys.push(key);
    }

    pub(crate) fn last_keys(&self) -> &[Key] {
        &self.last_keys
    }
}
