//! Following along on one host. The teacher replaces a file after each change, and followers only ever read it.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
    sync::mpsc::Sender,
    time::SystemTime,
};

use super::{
    app::App,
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
        publish(path, &state(scene))
            .map_err(|error| format!("Cannot share at {}: {}.", path.display(), file::reason(&error)))?;
        Ok(Self { path: path.into(), job: Job::new(events) })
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

impl App {
    pub(super) fn is_following(&self) -> bool {
        self.follower.as_ref().is_some_and(|follower| follower.is_attached)
    }

    /// Publishes the present state, unless that has been done.
    pub(super) fn share(&mut self) {
        let Some(mut sharer) = self.sharer.take() else { return };
        if let (true, Some(Err(error))) = (sharer.job.collect(), sharer.job.value()) {
            self.complain(&format!("Cannot share at {}: {}.", sharer.path.display(), file::reason(error)));
        }
        let path = sharer.path.clone();
        sharer.job.want(self.scene(), Limits::STANDARD, |scene| {
            let scene = scene.clone();
            move |_: &Budget| publish(&path, &state(&scene))
        });
        self.sharer = Some(sharer);
    }

    /// Shows the teacher's state if it has changed. While it cannot be read, the last one stays.
    pub(super) fn follow(&mut self) {
        let Some(follower) = self.follower.as_mut().filter(|follower| follower.is_attached) else { return };
        let news = follower.job.collect().then(|| follower.job.value().cloned()).flatten();
        let (path, capacity) = (follower.path.clone(), self.settings.capacity());
        if follower.job.progress().is_none() {
            follower.job.want(version(&path), Limits::STANDARD, |_| move |_: &Budget| fetch(&path, capacity));
        }
        let Some(news) = news else { return };
        let trouble = news.and_then(|scene| self.enter(&scene)).err();
        self.follower.iter_mut().for_each(|follower| follower.trouble.clone_from(&trouble));
        self.needs_drawing = true;
    }
}
