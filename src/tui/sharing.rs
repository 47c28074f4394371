//! Following along on one host. The teacher replaces a file after each change, and followers only ever read it.
//!
//! The teacher's explorer holds a lock on the file. The system lets go of that however a process ends, so a free lock
//! tells the followers that the teacher has gone.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError, mpsc::Sender},
    time::SystemTime,
};

use super::{
    event::Event,
    worker::{Job, Progress},
};
use crate::{
    engine::budget::{Budget, Limits},
    store::{
        file,
        lesson::{Lesson, Scene},
    },
};

/// The first line of a shared state. No other file is ever replaced by one.
const MARK: &str = "# The state of a keller explorer, for keller --follow.\n";
/// Its second line. Earlier releases take no lock, and without this line their teachers would seem to have gone.
const LOCK_MARK: &str = "# It is locked for as long as that explorer runs.\n";

pub(super) struct Sharer {
    path: PathBuf,
    job: Job<Scene, io::Result<()>>,
    /// Kept open, and so locked, until the next state has replaced it.
    published: Arc<Mutex<File>>,
}

/// A link at `path` is replaced rather than followed, since the folder is often writable by others.
fn publish(path: &Path, scene: &Scene) -> io::Result<File> {
    let mut new = tempfile::Builder::new()
        .prefix(".keller-")
        .tempfile_in(file::folder_of(path))
        .map_err(|error| io::Error::from(error.kind()))?;
    // Some file systems have no locks.
    let lock_mark = if new.as_file().try_lock().is_ok() { LOCK_MARK } else { "" };
    new.write_all(format!("{MARK}{lock_mark}{}\n{}", Lesson::HEAD, scene.to_toml()).as_bytes())?;
    // Sharing means that others may read it, whatever the umask.
    #[cfg(unix)]
    new.as_file().set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o644))?;
    new.persist(path).map_err(|error| error.error)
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
        let published = publish(path, scene).map_err(|error| cannot_share(path, &error))?;
        Ok(Self { path: path.into(), job: Job::new(events), published: Arc::new(Mutex::new(published)) })
    }

    /// Publishes a state in the background, unless that has been done. Returns why an earlier one has failed.
    pub(super) fn share(&mut self, scene: Scene) -> Option<String> {
        let error = self.job.collect().then(|| self.job.value()?.as_ref().err()).flatten();
        let (failure, path) = (error.map(|error| cannot_share(&self.path, error)), self.path.clone());
        self.job.want(scene, Limits::STANDARD, |scene| {
            let (scene, published) = (scene.clone(), self.published.clone());
            move |_: &Budget| {
                let file = publish(&path, &scene)?;
                *published.lock().unwrap_or_else(PoisonError::into_inner) = file;
                Ok(())
            }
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

/// Whether the state at `path` has been locked by an explorer that no longer runs.
fn is_abandoned(path: &Path) -> bool {
    let before = version(path);
    let Ok(mut file) = file::without_waiting().read(true).open(path) else { return false };
    let mut head = [0; MARK.len() + LOCK_MARK.len()];
    let is_regular = file.metadata().is_ok_and(|metadata| metadata.is_file());
    let takes_lock = is_regular && file.read_exact(&mut head).is_ok() && head.ends_with(LOCK_MARK.as_bytes());
    // A state that has just been replaced is unlocked too.
    takes_lock && file.try_lock_shared().is_ok() && version(path) == before
}

pub(super) struct Follower {
    path: PathBuf,
    /// `false` while the student explores alone.
    pub(super) is_attached: bool,
    /// Why nothing new can be shown.
    pub(super) trouble: Option<String>,
    pub(super) teacher_has_gone: bool,
    job: Job<Option<Version>, Result<Scene, String>>,
    events: Sender<Event>,
}

impl Follower {
    pub(super) fn new(path: &Path, events: &Sender<Event>) -> Self {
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
    pub(super) fn news(&mut self, capacity: usize) -> Option<Result<Scene, String>> {
        let (news, path) = (self.job.collect().then(|| self.job.value().cloned()).flatten(), self.path.clone());
        if self.job.progress().is_none() {
            self.job.want(version(&path), Limits::STANDARD, |_| move |_: &Budget| fetch(&path, capacity));
        }
        news
    }

    /// Returns whether the teacher has come or gone since the last look.
    pub(super) fn look_for_teacher(&mut self) -> bool {
        let has_gone = is_abandoned(&self.path);
        std::mem::replace(&mut self.teacher_has_gone, has_gone) != has_gone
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
