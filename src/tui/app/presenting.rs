//! Scenes on the screen: taking one, showing one, following a teacher, and going through a lesson with a clicker.

use std::path::Path;

use super::{App, ShownView, path_line};
use crate::{
    report::line::counted,
    store::{
        bookmarks::Bookmark,
        file,
        lesson::{self, Lesson},
        opened::{OpenError, OpenedText},
        scene::{NamedText, Scene},
    },
    tui::{
        classroom::presentation::OpenLesson,
        pane::Pane,
        state::{
            buffer::Buffer,
            overlay::{Pending, Purpose, Question},
        },
    },
    views::base::{
        declaration::Dependency,
        place::{Direction, LAST_STEP, Nav},
    },
};

#[derive(Debug, thiserror::Error)]
pub(crate) enum EnterError {
    #[error("The model of this scene passes the limit on the size of a text.")]
    TooLarge,
    #[error(transparent)]
    Open(#[from] OpenError),
}

impl App {
    /// What is on the screen.
    pub(crate) fn scene(&self) -> Scene {
        let needs_second = self.workspace.any_view_depends_on(Dependency::SecondModel);
        Scene {
            caption: self.presentation.caption().into(),
            model: NamedText { name: self.document.name().into(), text: self.document.text().clone() },
            second: self.document.second().filter(|_| needs_second).cloned(),
            word: self.document.word_text().to_string(),
            course: Some(self.settings.course.clone()),
            accept: self.settings.accept,
            pane: self.workspace.focus().number(),
            zoom: self.workspace.is_zoomed(),
            views: self.workspace.scene_views(),
            until: None,
            scrolls: self.workspace.scrolls(),
        }
    }

    /// Only what differs is computed anew. The text that it replaces can be brought back by undo.
    pub(crate) fn enter(&mut self, scene: &Scene) -> Result<(), EnterError> {
        if scene.model.text.len() > self.settings.capacity() {
            return Err(EnterError::TooLarge);
        }
        let style = self.settings.look().style();
        let opened = OpenedText::from_text(&scene.model.name, &scene.model.text, style)?;
        if let Some(second) = &scene.second
            && self.document.second().is_none_or(|known| known.text != second.text)
        {
            self.document.set_second(OpenedText::from_text(&second.name, &second.text, style)?, None);
        }
        if self.document.is_unsaved() && *self.document.text() != opened.saved {
            self.say("Your edits have made way for the scene. Press u to bring them back.".into());
        }
        self.document.replace(opened);
        self.document.word_field_mut().replace(&scene.word.replace('\n', " "));
        // Results are kept for as long as the course is the same object, so an equal one does not replace it.
        if let Some(course) = &scene.course
            && *course != self.settings.course
        {
            self.settings.course = course.clone();
        }
        self.settings.accept = scene.accept;
        self.workspace.show_scene(scene);
        self.presentation.note_scene(scene);
        self.needs_drawing = true;
        Ok(())
    }

    pub(crate) fn share(&mut self) {
        if !self.classroom.is_sharing() {
            return;
        }
        if let Some(why) = self.classroom.share(self.scene()).map(ToString::to_string) {
            self.complain(why);
        }
    }

    /// Shows the teacher's state if it has changed. While it cannot be read, the last one stays.
    pub(crate) fn follow(&mut self) {
        let trouble = match self.classroom.news(self.settings.capacity()) {
            None => return,
            Some(Err(why)) => Some(why.to_string()),
            Some(Ok(scene)) => {
                let scene = scene.clone();
                self.enter(&scene).err().map(|why| why.to_string())
            }
        };
        self.classroom.set_trouble(trouble);
        self.needs_drawing = true;
    }

    pub(crate) fn look_for_teacher(&mut self) {
        self.needs_drawing |= self.classroom.look_for_teacher();
    }

    /// Without a scene that is asked for, the bookmark stays as it is until the user has been asked about it.
    pub(super) fn present(&mut self, lesson: Lesson, scene: Option<usize>) {
        let address = lesson.address.as_ref().filter(|_| scene.is_none());
        let bookmarked = self.bookmarker.as_ref().zip(address).and_then(|(own, address)| own.scene_of(address));
        let left_at = bookmarked.and_then(|number| number.checked_sub(1));
        self.presentation.begin_lesson(lesson, left_at);
        match scene {
            Some(index) => self.go_to_scene(index),
            None => self.show_scene(0),
        }
    }

    pub(super) fn offer_scene_left(&mut self) {
        let Some(index) = self.presentation.take_scene_left() else { return };
        let Some(OpenLesson { lesson, .. }) = self.presentation.lesson() else { return };
        let text = say!("You left this lesson at scene {} of {}. Go on from there?", index + 1, lesson.scenes.len());
        self.dialog.ask(Question::Resume(index), text);
    }

    /// Edits of a scene make way for the next one, but those of a file of the user's are asked about.
    pub(super) fn go_to_scene(&mut self, index: usize) {
        if self.document.opened().path.is_some() && self.document.is_unsaved() {
            return self.protect_text(Pending::Scene(index));
        }
        self.show_scene(index);
        let address = self.presentation.lesson().and_then(|open| open.lesson.address.clone());
        if let (Some(bookmarker), Some(lesson)) = (&mut self.bookmarker, address) {
            bookmarker.keep(Bookmark { lesson, scene: index + 1 });
        }
    }

    fn show_scene(&mut self, index: usize) {
        if let Some(scene) = self.presentation.turn_to(index)
            && let Err(why) = self.enter(&scene)
        {
            self.complain(why);
        }
    }

    /// A step while the scene has one, and then the next or the previous scene.
    pub(super) fn click(&mut self, direction: Direction) {
        let Some(OpenLesson { lesson, index, .. }) = self.presentation.lesson().cloned() else { return };
        if self.step_in_scene(&lesson.scenes[index], direction) {
            return;
        }
        match direction {
            Direction::Forward if index + 1 == lesson.scenes.len() => self.say(
                "This is the end of the lesson. :lesson lists others, and :end-lesson puts the caption away.".into(),
            ),
            Direction::Forward => self.go_to_scene(index + 1),
            Direction::Back if index == 0 => self.go_to_scene(0),
            Direction::Back => {
                self.go_to_scene(index - 1);
                // Going back, a scene is entered at its end, unless a question about unsaved text has come between.
                if !self.dialog.has_overlay() {
                    let place = self.workspace.active_place_mut();
                    place.step = place.step.max(lesson.scenes[index - 1].until.unwrap_or(LAST_STEP));
                }
            }
        }
    }

    /// Returns whether the scene had a step left in this direction.
    fn step_in_scene(&mut self, scene: &Scene, direction: Direction) -> bool {
        let Some(own) = scene.views.last() else { return false };
        let Some(ShownView { view, step }) = self.active_view() else { return false };
        // After a detour into another view, a click goes on with the lesson rather than through that view.
        if own.topic != self.workspace.active_topic() || self.workspace.focus() == Pane::Editor {
            return false;
        }
        match direction {
            Direction::Forward => {
                step < view.last_step().min(scene.until.unwrap_or(LAST_STEP)) && self.navigate(Nav::Forward)
            }
            Direction::Back => step > own.place.step && self.navigate(Nav::Back),
        }
    }

    pub(super) fn skip_scene(&mut self, direction: Direction) {
        let Some(OpenLesson { lesson, index, .. }) = self.presentation.lesson() else {
            return self.say("No lesson is open. :lesson lists them.".into());
        };
        self.go_to_scene(match direction {
            Direction::Forward => (index + 1).min(lesson.scenes.len() - 1),
            Direction::Back => index.saturating_sub(1),
        });
    }

    pub(super) fn ask_for_lesson_file(&mut self) {
        let name = Buffer::suggesting(self.presentation.lesson_file());
        self.dialog.prompt(Purpose::LessonFile, "Add this view to the lesson".into(), name);
    }

    pub(super) fn ask_for_caption(&mut self, lesson_file: &str) {
        self.presentation.set_lesson_file(lesson_file);
        let purpose = Purpose::Caption(file::expanded(lesson_file));
        self.dialog.prompt(purpose, "The caption of the scene".into(), Buffer::field(""));
    }

    pub(super) fn add_to_lesson(&mut self, path: &Path, caption: &str) {
        match lesson::append(path, &Scene { caption: caption.into(), ..self.scene() }) {
            Ok(count) => self.confirm(say!("{} now has {}.", path_line(path), counted(count, "scene"))),
            Err(why) => self.complain(format!("Cannot add to {}: {why}", path.display())),
        }
    }
}
