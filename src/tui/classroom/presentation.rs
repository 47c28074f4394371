//! What an audience sees beside the panes: the open lesson with its caption, and the keys that were pressed.

use std::{iter, sync::Arc};

use crate::{
    report::{
        line::{Line, Role},
        look::Look,
    },
    store::{lesson::Lesson, scene::Scene},
    tui::input::key::Key,
    views::slide,
};

const KEYS_SHOWN: usize = 4;
/// A caption may be as large as its file, and is laid out for every frame.
const LONGEST_CAPTION: usize = 2000;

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
    /// The scene at which it was left last time, until that has been offered.
    left_at: Option<usize>,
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

    pub(crate) fn begin_lesson(&mut self, lesson: Lesson, left_at: Option<usize>) {
        self.lesson = Some(OpenLesson { lesson: Arc::new(lesson), index: 0, left_at });
    }

    /// The index of a later scene to offer, once.
    pub(crate) fn take_scene_left(&mut self) -> Option<usize> {
        let open = self.lesson.as_mut()?;
        open.left_at.take().filter(|index| (1..open.lesson.scenes.len()).contains(index))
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

    /// What stands between the panes and the hints, in at most `most_rows` rows.
    pub(crate) fn caption_lines(&self, width: u16, most_rows: usize, look: Look) -> Vec<Line> {
        let width = usize::from(width).saturating_sub(2).max(1);
        let mut rows: Vec<Line> =
            self.caption_paragraphs().into_iter().flat_map(|line| look.apply(line).wrap(width)).collect();
        if rows.len() > most_rows {
            rows.truncate(most_rows);
            let last = rows.pop();
            rows.extend(last.map(|last| last.padded(width + 1).clipped(width, look.ellipsis())));
        }
        rows
    }

    fn caption_paragraphs(&self) -> Vec<Line> {
        if self.suggests_tour {
            return vec![say!(
                "New to keller? Type {} and Enter for a tour of two minutes.",
                Line::styled(":tour", Role::Strong)
            )];
        }
        let mut lines = slide::lines(&self.caption, LONGEST_CAPTION).into_iter();
        let number = self.lesson.as_ref().map(|open| format!("{}/{} ", open.index + 1, open.lesson.scenes.len()));
        let first = say!("{}{}", number.map(|number| Line::styled(&number, Role::Strong)), lines.next());
        if first.is_empty() {
            Vec::new()
        } else {
            iter::once(first).chain(lines.map(|line| Line::from(&*line))).collect()
        }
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
