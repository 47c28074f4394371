//! Sharing the explorer's scene with a class, and following a teacher's, both in the background.

use std::{
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError, mpsc::Sender},
};

use crate::{
    engine::budget::{Budget, Limits},
    store::{
        scene::Scene,
        shared_state::{self, FileVersion, FollowError, Published, ShareError},
    },
    tui::{input::event::Event, workers::job::Job},
};

pub(crate) struct Sharer {
    path: PathBuf,
    job: Job<Scene, Result<(), ShareError>>,
    /// Kept, and so locked, until the next state has replaced it.
    published: Arc<Mutex<Published>>,
}

impl Sharer {
    pub(crate) fn new(path: PathBuf, scene: &Scene, events: &Sender<Event>) -> Result<Self, ShareError> {
        let published = shared_state::publish_first(&path, scene)?;
        Ok(Self { path, job: Job::new(events), published: Arc::new(Mutex::new(published)) })
    }

    /// Publishes a state in the background, unless that has been done. Returns why an earlier one has failed.
    pub(crate) fn share(&mut self, scene: Scene) -> Option<&ShareError> {
        let has_result = self.job.collect();
        self.job.want(scene, Limits::STANDARD, |scene| {
            let scene = scene.clone();
            let path = self.path.clone();
            let published = self.published.clone();
            move |_: &Budget| {
                let new = shared_state::publish(&path, &scene)?;
                *published.lock().unwrap_or_else(PoisonError::into_inner) = new;
                Ok(())
            }
        });
        self.job.value().filter(|_| has_result)?.as_ref().err()
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.job.is_running()
    }
}

pub(crate) struct Follower {
    path: PathBuf,
    /// `false` while the student explores alone.
    pub(crate) is_attached: bool,
    /// Why nothing new can be shown.
    pub(crate) trouble: Option<String>,
    pub(crate) teacher_has_gone: bool,
    job: Job<Option<FileVersion>, Result<Scene, FollowError>>,
    events: Sender<Event>,
}

impl Follower {
    pub(crate) fn new(path: &Path, events: &Sender<Event>) -> Self {
        Self {
            path: path.into(),
            is_attached: true,
            trouble: None,
            teacher_has_gone: false,
            job: Job::new(events),
            events: events.clone(),
        }
    }

    /// The teacher's state, once after each change. A model may have `capacity` bytes.
    pub(crate) fn news(&mut self, capacity: usize) -> Option<&Result<Scene, FollowError>> {
        let has_result = self.job.collect();
        if !self.job.is_running() {
            let path = self.path.clone();
            self.job.want(shared_state::version(&path), Limits::STANDARD, |_| {
                move |_: &Budget| shared_state::fetch(&path, capacity)
            });
        }
        self.job.value().filter(|_| has_result)
    }

    /// Returns whether the teacher has come or gone since the last look.
    pub(crate) fn look_for_teacher(&mut self) -> bool {
        let has_gone = shared_state::is_abandoned(&self.path);
        std::mem::replace(&mut self.teacher_has_gone, has_gone) != has_gone
    }

    pub(crate) fn attach(&mut self) {
        *self = Self::new(&self.path, &self.events);
    }

    pub(crate) fn is_busy(&self) -> bool {
        self.is_attached && self.job.is_running()
    }
}
