//! Following along on one host. The teacher replaces a file after each change, and followers only ever read it.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
    sync::mpsc::Sender,
    time::SystemTime,
};

use super::{
    event::Event,
    worker::{Job, Progress},
};
use crate::{
    engine::budget::{Budget, Limits},
    notation::file,
    report::lesson::{Lesson, Scene},
};

/// The first line of a shared state. No other file is ever replaced by one.
const MARK: &str = "# The state of a keller explorer, for keller --follow.\n";

pub(super) struct Sharer {
    path: PathBuf,
    job: Job<Scene, io::Result<()>>,
}

/// A link at `path` is replaced rather than followed, since the folder is often writable by others.
fn publish(path: &Path, text: &str) -> io::Result<()> {
    let mut new = tempfile::Builder::new()
        .prefix(".keller-")
        .tempfile_in(file::folder_of(path))
        .map_err(|error| io::Error::from(error.kind()))?;
    new.write_all(text.as_bytes())?;
    // Sharing means that others may read it, whatever the umask.
    #[cfg(unix)]
    new.as_file().set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o644))?;
    new.persist(path).map(drop).map_err(|error| error.error)
}

fn state(scene: &Scene) -> String {
    format!("{MARK}{}\n{}", Lesson::HEAD, scene.to_toml())
}

fn cannot_share(path: &Path, error: &io::Error) -> String {
    format!("Cannot share at {}: {}.", path.display(), file::reason(error))
}

impl Sharer {
    pub(super) fn new(path: &Path, scene: &Scene, events: &Sender<Event>) -> Result<Self, String> {
        if path.symlink_metadata().is_ok()
            && !file::read_regular(path).is_ok_and(|(text, _)| text.is_empty() || text.starts_with(MARK))
        {
            return Err(format!(
                "{} exists and is not a shared state, so it is left alone. Choose another path.",
                path.display()
            ));
        }
        publish(path, &state(scene)).map_err(|error| cannot_share(path, &error))?;
        Ok(Self { path: path.into(), job: Job::new(events) })
    }

    /// Publishes a state in the background, unless that has been done. Returns why an earlier one has failed.
    pub(super) fn share(&mut self, scene: Scene) -> Option<String> {
        let error = self.job.collect().then(|| self.job.value()?.as_ref().err()).flatten();
        let (failure, path) = (error.map(|error| cannot_share(&self.path, error)), self.path.clone());
        self.job.want(scene, Limits::STANDARD, |scene| {
            let scene = scene.clone();
            move |_: &Budget| publish(&path, &state(&scene))
        });
        failure
    }

    pub(super) fn is_busy(&self) -> bool {
        self.job.progress().is_some()
    }
}

/// What tells one state from the next, even within one tick of the clock.
type Version = (Option<SystemTime>, u64, u64);

fn version(path: &Path) -> Option<Version> {
    let metadata = fs::metadata(path).ok()?;
    #[cfg(unix)]
    let inode = std::os::unix::fs::MetadataExt::ino(&metadata);
    #[cfg(not(unix))]
    let inode = 0;
    Some((metadata.modified().ok(), metadata.len(), inode))
}

pub(super) struct Follower {
    path: PathBuf,
    /// `false` while the student explores alone.
    pub(super) is_attached: bool,
    /// Why nothing new can be shown.
    pub(super) trouble: Option<String>,
    job: Job<Option<Version>, Result<Scene, String>>,
    events: Sender<Event>,
}

impl Follower {
    pub(super) fn new(path: &Path, events: &Sender<Event>) -> Self {
        Self { path: path.into(), is_attached: true, trouble: None, job: Job::new(events), events: events.clone() }
    }

    /// The teacher's state, once after each change. A model may have `capacity` bytes.
    pub(super) fn news(&mut self, capacity: usize) -> Option<Result<Scene, String>> {
        let (news, path) = (self.job.collect().then(|| self.job.value().cloned()).flatten(), self.path.clone());
        if self.job.progress().is_none() {
            self.job.want(version(&path), Limits::STANDARD, |_| move |_: &Budget| fetch(&path, capacity));
        }
        news
    }

    pub(super) fn attach(&mut self) {
        *self = Self::new(&self.path, &self.events);
    }

    pub(super) fn is_busy(&self) -> bool {
        self.is_attached && self.job.progress().is_some()
    }
}

/// The reasons say nothing of the file's content, which a guest has no right to.
fn fetch(path: &Path, capacity: usize) -> Result<Scene, String> {
    let (text, _) =
        file::read_regular(path).map_err(|error| format!("waiting for the teacher: {}", file::reason(&error)))?;
    let lesson = Some(text)
        .filter(|text| text.starts_with(MARK) && text.len() / 4 < capacity)
        .and_then(|text| Lesson::parse(&text, None).ok());
    lesson
        .and_then(|mut lesson| lesson.scenes.pop())
        .ok_or_else(|| "the shared file is damaged, too large, or of a newer keller".into())
}
