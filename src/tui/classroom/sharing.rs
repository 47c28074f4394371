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

/// The explorer's part in a class. It may have none.
#[derive(Default)]
pub(crate) struct Classroom {
    sharer: Option<Sharer>,
    follower: Option<Follower>,
}

/// How things stand for a student.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Following {
    Attached,
    /// The shared state cannot be shown.
    Waiting,
    TeacherGone,
    Detached,
}

impl Classroom {
    pub(crate) fn start_sharing(
        &mut self,
        path: PathBuf,
        scene: &Scene,
        events: &Sender<Event>,
    ) -> Result<(), ShareError> {
        self.sharer = Some(Sharer::new(path, scene, events)?);
        Ok(())
    }

    pub(crate) fn start_following(&mut self, path: &Path, events: &Sender<Event>) {
        self.follower = Some(Follower::new(path, events));
    }

    pub(crate) fn is_sharing(&self) -> bool {
        self.sharer.is_some()
    }

    /// Publishes a scene in the background, unless that has been done. Returns why an earlier one has failed.
    pub(crate) fn share(&mut self, scene: Scene) -> Option<&ShareError> {
        self.sharer.as_mut()?.share(scene)
    }

    pub(crate) fn is_publishing(&self) -> bool {
        self.sharer.as_ref().is_some_and(|sharer| sharer.job.is_running())
    }

    /// `None` if there is nobody to follow.
    pub(crate) fn following(&self) -> Option<Following> {
        let follower = self.follower.as_ref()?;
        Some(if !follower.is_attached {
            Following::Detached
        } else if follower.teacher_has_gone {
            Following::TeacherGone
        } else if follower.trouble.is_some() {
            Following::Waiting
        } else {
            Following::Attached
        })
    }

    fn attached(&self) -> Option<&Follower> {
        self.follower.as_ref().filter(|follower| follower.is_attached)
    }

    /// Whether the teacher decides what is shown.
    pub(crate) fn is_attached(&self) -> bool {
        self.attached().is_some()
    }

    pub(crate) fn is_fetching(&self) -> bool {
        self.attached().is_some_and(|follower| follower.job.is_running())
    }

    pub(crate) fn detach(&mut self) {
        if let Some(follower) = &mut self.follower {
            follower.is_attached = false;
        }
    }

    /// The teacher's state is then news again, even if it has not changed.
    pub(crate) fn attach(&mut self) {
        if let Some(follower) = &mut self.follower {
            *follower = Follower::new(&follower.path, &follower.events);
        }
    }

    /// The teacher's scene, once after each change. Its model may have `capacity` bytes.
    pub(crate) fn news(&mut self, capacity: usize) -> Option<&Result<Scene, FollowError>> {
        self.follower.as_mut().filter(|follower| follower.is_attached)?.news(capacity)
    }

    /// Why an attached follower is shown nothing new, as a whole sentence.
    pub(crate) fn trouble(&self) -> Option<&str> {
        let follower = self.attached()?;
        let gone = follower.teacher_has_gone.then_some("The teacher has gone, and this is the last state.");
        follower.trouble.as_deref().or(gone)
    }

    pub(crate) fn set_trouble(&mut self, trouble: Option<String>) {
        if let Some(follower) = &mut self.follower {
            follower.trouble = trouble;
        }
    }

    /// Returns whether the teacher has come or gone since the last look.
    pub(crate) fn look_for_teacher(&mut self) -> bool {
        let Some(follower) = &mut self.follower else { return false };
        let had_gone = follower.teacher_has_gone;
        follower.teacher_has_gone = shared_state::is_abandoned(&follower.path);
        follower.teacher_has_gone != had_gone
    }
}

struct Sharer {
    path: PathBuf,
    job: Job<Scene, Result<(), ShareError>>,
    /// Kept, and so locked, until the next state has replaced it.
    published: Arc<Mutex<Published>>,
}

impl Sharer {
    fn new(path: PathBuf, scene: &Scene, events: &Sender<Event>) -> Result<Self, ShareError> {
        let published = shared_state::publish_first(&path, scene)?;
        Ok(Self { path, job: Job::new(events), published: Arc::new(Mutex::new(published)) })
    }

    fn share(&mut self, scene: Scene) -> Option<&ShareError> {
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
}

struct Follower {
    path: PathBuf,
    /// `false` while the student explores alone.
    is_attached: bool,
    /// Why nothing new can be shown.
    trouble: Option<String>,
    teacher_has_gone: bool,
    job: Job<Option<FileVersion>, Result<Scene, FollowError>>,
    events: Sender<Event>,
}

impl Follower {
    fn new(path: &Path, events: &Sender<Event>) -> Self {
        Self {
            path: path.into(),
            is_attached: true,
            trouble: None,
            teacher_has_gone: false,
            job: Job::new(events),
            events: events.clone(),
        }
    }

    fn news(&mut self, capacity: usize) -> Option<&Result<Scene, FollowError>> {
        let has_result = self.job.collect();
        if !self.job.is_running() {
            let path = self.path.clone();
            self.job.want(shared_state::version(&path), Limits::STANDARD, |_| {
                move |_: &Budget| shared_state::fetch(&path, capacity)
            });
        }
        self.job.value().filter(|_| has_result)
    }
}
