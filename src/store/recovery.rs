//! Keeps unsaved text in the user's state folder, for the next start after a dropped line or a kill.
//!
//! Each explorer has files of its own: `ID.toml` with the text, and `ID.lock`, which it holds locked while it runs.
//! The system lets go of a lock however a process ends, so a text whose lock is free has been left behind.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use serde::{Deserialize, Serialize};

use super::{saving, versioned};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Unsaved {
    pub(crate) version: u32,
    pub(crate) name: String,
    /// The absolute path of the file that the text belongs to.
    pub(crate) path: Option<String>,
    /// Tells whether that file has changed since.
    pub(crate) stamp: Option<String>,
    pub(crate) word: Arc<str>,
    pub(crate) text: Arc<str>,
}

/// A place for one text, which is ours for as long as we hold it.
pub(crate) struct RecoveryFile {
    path: PathBuf,
    _lock: File,
}

impl RecoveryFile {
    fn claim(path: PathBuf) -> io::Result<Self> {
        let lock = File::options().create(true).append(true).open(path.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(Self { path, _lock: lock })
    }

    fn create(folder: &Path) -> io::Result<Self> {
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(folder)?;
        let (_, path) =
            tempfile::Builder::new().prefix("unsaved-").suffix(".lock").rand_bytes(12).tempfile_in(folder)?.keep()?;
        Self::claim(path.with_extension("toml"))
    }

    pub(crate) fn discard(self) {
        let _ = fs::remove_file(&self.path);
        let _ = fs::remove_file(self.path.with_extension("lock"));
    }
}

/// One explorer's part of the recovery folder. A worker and the event loop both write through it.
pub(crate) struct RecoveryFolder {
    path: PathBuf,
    own: Mutex<OwnFile>,
}

#[derive(Default)]
struct OwnFile {
    file: Option<RecoveryFile>,
    /// After the last text has been written, a slow worker must not write an older one.
    is_closed: bool,
}

/// A text that an earlier explorer has left, with its file, which no other explorer can offer meanwhile.
pub(crate) struct LeftBehind {
    pub(crate) file: RecoveryFile,
    pub(crate) unsaved: Unsaved,
}

impl RecoveryFolder {
    pub(crate) fn new(state: &Path) -> Self {
        Self { path: state.join("recovery"), own: Mutex::default() }
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    fn own(&self) -> MutexGuard<'_, OwnFile> {
        self.own.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `None` removes the file.
    pub(crate) fn keep(&self, unsaved: Option<&Unsaved>) -> io::Result<()> {
        self.write(&mut self.own(), unsaved)
    }

    /// As [`Self::keep`], and for the last time.
    pub(crate) fn close(&self, unsaved: Option<&Unsaved>) -> io::Result<()> {
        let mut own = self.own();
        let written = self.write(&mut own, unsaved);
        own.is_closed = true;
        written
    }

    fn write(&self, own: &mut OwnFile, unsaved: Option<&Unsaved>) -> io::Result<()> {
        if own.is_closed {
            return Ok(());
        }
        let Some(unsaved) = unsaved else {
            if let Some(file) = own.file.take() {
                file.discard();
            }
            return Ok(());
        };
        let file = match &own.file {
            Some(file) => file,
            None => own.file.insert(RecoveryFile::create(&self.path)?),
        };
        saving::write_at_once(&file.path, toml::to_string(unsaved).map_err(io::Error::other)?.as_bytes())
    }

    /// The newest text that was left behind. One that cannot be read, as of a newer keller, is left alone.
    pub(crate) fn find(&self) -> Option<LeftBehind> {
        let paths = fs::read_dir(&self.path).ok()?.flatten().map(|entry| entry.path());
        let mut paths: Vec<PathBuf> =
            paths.filter(|path| path.extension().is_some_and(|extension| extension == "toml")).collect();
        paths.sort_by_cached_key(|path| fs::metadata(path).and_then(|metadata| metadata.modified()).ok());
        paths.into_iter().rev().find_map(|path| {
            let file = RecoveryFile::claim(path).ok()?;
            let unsaved = versioned::from_toml(&fs::read_to_string(&file.path).ok()?).ok()?;
            Some(LeftBehind { file, unsaved })
        })
    }

    /// Goes on in the file of a text that has been restored, so that there is no moment without one.
    pub(crate) fn adopt(&self, file: RecoveryFile) {
        if let Some(old) = self.own().file.replace(file) {
            old.discard();
        }
    }
}
