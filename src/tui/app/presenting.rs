//! Scenes on the screen: taking one, showing one, following a teacher, and going through a lesson with a clicker.

use std::{path::Path, sync::Arc};

use super::{App, Mode, ViewPane};
use crate::{
    report::line::{Line, Role, counted},
    store::{
        lesson::{self, Lesson},
        opened::{OpenError, OpenedText},
        scene::{NamedText, Scene, SceneView},
    },
    tui::{
        pane::Pane,
        state::{
            buffer::Buffer,
            overlay::{Overlay, Pending, Purpose},
        },
    },
    views::{
        base::{
            declaration::{Dependency, Slot},
            place::{LAST_STEP, Nav},
        },
        topic::Topic,
    },
};

impl App {
    /// What is on the screen.
    pub(crate) fn scene(&self) -> Scene {
        let others = Slot::ALL.into_iter().filter(|&slot| slot != self.beside);
        let views: Vec<_> = others
            .chain([self.beside])
            .map(|slot| SceneView { topic: self.pane(slot).topic, place: self.pane(slot).place.clone() })
            .collect();
        let second =
            self.second.as_ref().filter(|_| views.iter().any(|view| view.topic.depends_on(Dependency::SecondModel)));
        Scene {
            caption: self.caption.clone(),
            model: NamedText { name: self.opened.name.clone(), text: self.editor.text().clone() },
            second: second.map(|second| NamedText { name: second.name.clone(), text: second.text.clone() }),
            word: self.word_field.text().to_string(),
            course: Some(self.settings.course.clone()),
            accept: self.settings.accept,
            pane: self.focus.number(),
            zoom: self.is_zoomed,
            until: None,
            views,
        }
    }

    /// Only what differs is computed anew. The text that it replaces can be brought back by undo.
    pub(crate) fn enter(&mut self, scene: &Scene) -> Result<(), OpenError> {
        if scene.model.text.len() > self.settings.capacity() {
            return Err(OpenError::SceneTooLarge);
        }
        let opened = OpenedText::from_text(&scene.model.name, &scene.model.text, self.settings.look().style())?;
        if let Some(NamedText { name, text }) = scene
            .second
            .as_ref()
            .filter(|NamedText { text, .. }| self.second.as_ref().is_none_or(|known| known.text != *text))
        {
            self.set_second(&OpenedText::from_text(name, text, self.settings.look().style())?, None);
        }
        if self.is_unsaved() && *self.editor.text() != opened.saved {
            self.say("Your edits have made way for the scene. Press u to bring them back.".into());
        }
        self.editor.replace(&opened.saved);
        self.editor.is_generated = false;
        self.word_field.replace(&scene.word.replace('\n', " "));
        if let Some(course) = scene.course.as_ref().filter(|&course| *course != self.settings.course) {
            self.settings.course = Arc::clone(course);
        }
        let before = std::mem::replace(&mut self.panes, Slot::ALL.map(|slot| ViewPane::new(Topic::first_in(slot))));
        scene.views.last().into_iter().for_each(|own| self.show(own.topic));
        for SceneView { topic, place } in &scene.views {
            let (old, pane) = (&before[topic.slot() as usize], self.pane_mut(topic.slot()));
            *pane = ViewPane { place: place.clone(), ..ViewPane::new(*topic) };
            if old.topic == *topic {
                pane.viewport.set(old.viewport.get().following());
            }
        }
        self.set_focus(Pane::ALL[scene.pane - 1]);
        (self.opened, self.caption, self.settings.accept) = (opened, scene.caption.clone(), scene.accept);
        (self.is_zoomed, self.mode, self.keeps_choices, self.needs_drawing) = (scene.zoom, Mode::Navigate, true, true);
        Ok(())
    }

    pub(crate) fn is_following(&self) -> bool {
        self.follower.as_ref().is_some_and(|follower| follower.is_attached)
    }

    pub(crate) fn share(&mut self) {
        let scene = self.sharer.is_some().then(|| self.scene());
        if let Some(why) =
            self.sharer.as_mut().zip(scene).and_then(|(sharer, scene)| sharer.share(scene)).map(ToString::to_string)
        {
            self.complain(why);
        }
    }

    /// Shows the teacher's state if it has changed. While it cannot be read, the last one stays.
    pub(crate) fn follow(&mut self) {
        let capacity = self.settings.capacity();
        let Some(news) =
            self.follower.as_mut().filter(|follower| follower.is_attached).and_then(|follower| follower.news(capacity))
        else {
            return;
        };
        let trouble = match news {
            Ok(scene) => {
                let scene = scene.clone();
                self.enter(&scene).err().map(|why| why.to_string())
            }
            Err(why) => Some(why.to_string()),
        };
        self.follower.iter_mut().for_each(|follower| follower.trouble.clone_from(&trouble));
        self.needs_drawing = true;
    }

    pub(crate) fn look_for_teacher(&mut self) {
        if let Some(follower) = &mut self.follower {
            self.needs_drawing |= follower.look_for_teacher();
        }
    }

    pub(crate) fn present(&mut self, lesson: Lesson) {
        self.lesson = Some((Arc::new(lesson), 0));
        self.go_to_scene(0);
    }

    /// Edits of a scene make way for the next one, but those of a file of the user's are asked about.
    pub(crate) fn go_to_scene(&mut self, index: usize) {
        if self.opened.path.is_some() && self.is_unsaved() {
            return self.protect_text(Pending::Scene(index));
        }
        let Some((lesson, current)) = &mut self.lesson else { return };
        *current = index;
        let lesson = lesson.clone();
        self.enter(&lesson.scenes[index]).unwrap_or_else(|why| self.complain(why));
    }

    pub(crate) fn end_lesson(&mut self) {
        (self.lesson, self.caption) = (None, String::new());
    }

    /// A step while the scene has one, and then the next or the previous scene.
    pub(crate) fn click(&mut self, forward: bool) {
        let Some((lesson, index)) = self.lesson.clone() else { return };
        let (scene, last) = (&lesson.scenes[index], lesson.scenes.len() - 1);
        // After a detour into another view, a click goes on with the lesson rather than through that view.
        let own =
            scene.views.last().filter(|own| own.topic == self.pane(self.beside).topic && self.focus != Pane::Editor);
        let has_step =
            own.zip(self.view(self.beside)).is_some_and(
                |(SceneView { place: first, .. }, (view, step))| match forward {
                    true => step < view.last_step().min(scene.until.unwrap_or(LAST_STEP)),
                    false => step > first.step,
                },
            );
        match (has_step && self.navigate(if forward { Nav::Forward } else { Nav::Back }), forward) {
            (true, _) => {}
            (false, true) if index == last => self.say(
                "This is the end of the lesson. :lesson lists others, and :end-lesson puts the caption away.".into(),
            ),
            (false, true) => self.go_to_scene(index + 1),
            (false, false) if index == 0 => self.go_to_scene(0),
            (false, false) => {
                self.go_to_scene(index - 1);
                if self.overlay.is_some() {
                    return;
                }
                let (until, step) = (
                    lesson.scenes[index - 1].until.unwrap_or(LAST_STEP),
                    &mut self.panes[self.beside as usize].place.step,
                );
                *step = until.max(*step);
            }
        }
    }

    pub(crate) fn skip_scene(&mut self, by: isize) {
        match &self.lesson {
            Some((lesson, index)) => self.go_to_scene(index.saturating_add_signed(by).min(lesson.scenes.len() - 1)),
            None => self.say("No lesson is open. :lesson lists them.".into()),
        }
    }

    pub(crate) fn ask_for_lesson_file(&mut self) {
        self.overlay = Some(Overlay::prompt(
            Purpose::LessonFile,
            "Add this view to the lesson".into(),
            Buffer::suggesting(&self.lesson_file),
        ));
    }

    pub(crate) fn add_to_lesson(&mut self, path: &Path, caption: &str) {
        match lesson::append(path, &Scene { caption: caption.into(), ..self.scene() }) {
            Ok(count) => self.say(say!(
                "{} {} now has {}.",
                Line::styled("✓", Role::Good),
                Line::verbatim(&path.display().to_string()),
                counted(count, "scene")
            )),
            Err(why) => self.complain(format!("Cannot add to {}: {why}", path.display())),
        }
    }
}
