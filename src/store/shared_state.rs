//! Following along on one host. The teacher replaces a file after each change, and followers only ever read it.
//!
//! The teacher's explorer holds a lock on the file. The system lets go of that however a process ends, so a free lock
//! tells the followers that the teacher has gone.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
    time::SystemTime,
};

use super::{
    file,
    lesson::{self, Lesson},
    scene::Scene,
};

/// The first line of a shared state. No other file is ever replaced by one.
const MARK: &str = "# The state of a keller explorer, for keller --follow.\n";
/// Its second line. Earlier releases take no lock, and without this line their teachers would seem to have gone.
const LOCK_MARK: &str = "# It is locked for as long as that explorer runs.\n";

#[derive(Debug, thiserror::Error)]
pub(crate) enum ShareError {
    #[error("{} exists and is not a shared state, so it is left alone. Choose another path.", .0.display())]
    Occupied(PathBuf),
    #[error("Cannot share at {}: {}.", path.display(), file::reason(cause))]
    Unwritable { path: PathBuf, cause: io::Error },
}

/// The reasons say nothing of the file's content, which a guest has no right to.
#[derive(Debug, thiserror::Error)]
pub(crate) enum FollowError {
    #[error("waiting for the teacher: {}.", file::reason(.0))]
    Unreadable(#[from] io::Error),
    #[error("the shared file is damaged, too large, or of a newer keller.")]
    Damaged,
}

/// The open file of a published state. It stays locked for as long as this is kept.
pub(crate) struct Published {
    _file: File,
}

/// As [`publish`], but refuses to replace a file that is something else.
pub(crate) fn publish_first(path: &Path, scene: &Scene) -> Result<Published, ShareError> {
    let is_free = path.symlink_metadata().is_err()
        || file::read_regular(path).is_ok_and(|old| old.text.is_empty() || old.text.starts_with(MARK));
    if is_free { publish(path, scene) } else { Err(ShareError::Occupied(path.into())) }
}

pub(crate) fn publish(path: &Path, scene: &Scene) -> Result<Published, ShareError> {
    let file = replace(path, scene).map_err(|cause| ShareError::Unwritable { path: path.into(), cause })?;
    Ok(Published { _file: file })
}

/// A link at `path` is replaced rather than followed, since the folder is often writable by others.
fn replace(path: &Path, scene: &Scene) -> io::Result<File> {
    let mut new = tempfile::Builder::new()
        .prefix(".keller-")
        .tempfile_in(file::folder_of(path))
        .map_err(|error| io::Error::from(error.kind()))?;
    // Some file systems have no locks.
    let lock_mark = if new.as_file().try_lock().is_ok() { LOCK_MARK } else { "" };
    new.write_all(format!("{MARK}{lock_mark}{}\n{}", lesson::HEAD, lesson::scene_to_toml(scene)).as_bytes())?;
    // Sharing means that others may read it, whatever the umask.
    #[cfg(unix)]
    new.as_file().set_permissions(std::os::unix::fs::PermissionsExt::from_mode(0o644))?;
    new.persist(path).map_err(|error| error.error)
}

/// What tells one state from the next, even within one tick of the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FileVersion {
    modified: Option<SystemTime>,
    length: u64,
    inode: u64,
}

pub(crate) fn version(path: &Path) -> Option<FileVersion> {
    let metadata = fs::metadata(path).ok()?;
    #[cfg(unix)]
    let inode = std::os::unix::fs::MetadataExt::ino(&metadata);
    #[cfg(not(unix))]
    let inode = 0;
    Some(FileVersion { modified: metadata.modified().ok(), length: metadata.len(), inode })
}

/// Whether the state at `path` has been locked by an explorer that no longer runs.
pub(crate) fn is_abandoned(path: &Path) -> bool {
    let before = version(path);
    let Ok(mut file) = file::without_waiting().read(true).open(path) else { return false };
    let mut head = [0; MARK.len() + LOCK_MARK.len()];
    let is_regular = file.metadata().is_ok_and(|metadata| metadata.is_file());
    let takes_lock = is_regular && file.read_exact(&mut head).is_ok() && head.ends_with(LOCK_MARK.as_bytes());
    // A state that has just been replaced is unlocked too.
    takes_lock && file.try_lock_shared().is_ok() && version(path) == before
}

/// The teacher's scene. Its model may have `capacity` bytes.
pub(crate) fn fetch(path: &Path, capacity: usize) -> Result<Scene, FollowError> {
    let text = file::read_regular(path)?.text;
    if !text.starts_with(MARK) || text.len() / 4 >= capacity {
        return Err(FollowError::Damaged);
    }
    Lesson::parse(&text, None).ok().and_then(|mut lesson| lesson.scenes.pop()).ok_or(FollowError::Damaged)
}
