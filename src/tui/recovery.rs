//! Keeps unsaved text in the user's state folder, for the next start after a dropped line or a kill.
//!
//! Each explorer has files of its own: `ID.toml` with the text, and `ID.lock`, which it holds locked while it runs.
//! The system lets go of a lock however a process ends, so a text whose lock is free has been left behind.

use std::{
    fs::{self, File},
    io,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError, mpsc::Sender},
};

use serde::{Deserialize, Serialize};

use super::{
    event::Event,
    worker::{Job, Progress},
};
use crate::{
    engine::budget::{Budget, Limits},
    store::{course, file, saving},
};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Unsaved {
    pub(super) version: u32,
    pub(super) name: String,
    /// Absolute.
    pub(super) path: Option<String>,
    /// Tells whether that file has changed since.
    pub(super) stamp: Option<String>,
    pub(super) word: Arc<str>,
    pub(super) text: Arc<str>,
}

/// A place for one text, which is ours for as long as we hold it.
pub(super) struct RecoveryFile {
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

    pub(super) fn discard(self) {
        let _ = fs::remove_file(&self.path);
        let _ = fs::remove_file(self.path.with_extension("lock"));
    }
}

#[derive(Default)]
struct Store {
    slot: Option<RecoveryFile>,
    /// After the last word has been written, a slow worker must not write an older one.
    is_closed: bool,
}

impl Store {
    fn put(store: &Mutex<Self>, folder: &Path, unsaved: Option<&Unsaved>, is_last: bool) -> io::Result<()> {
        let mut store = store.lock().unwrap_or_else(PoisonError::into_inner);
        if store.is_closed {
            return Ok(());
        }
        store.is_closed = is_last;
        let Some(unsaved) = unsaved else {
            store.slot.take().into_iter().for_each(RecoveryFile::discard);
            return Ok(());
        };
        let slot = store.slot.take().map_or_else(|| RecoveryFile::create(folder), Ok)?;
        saving::write_at_once(
            &store.slot.insert(slot).path,
            toml::to_string(unsaved).map_err(io::Error::other)?.as_bytes(),
        )
    }
}

pub(super) struct Recovery {
    folder: PathBuf,
    store: Arc<Mutex<Store>>,
    job: Job<Option<Unsaved>, io::Result<()>>,
    has_failed: bool,
}

impl Recovery {
    pub(super) fn new(folder: PathBuf, events: &Sender<Event>) -> Self {
        Self { folder, store: Arc::default(), job: Job::new(events), has_failed: false }
    }

    /// Writes in the background; `None` removes the file. Returns a failure, but only the first.
    pub(super) fn keep(&mut self, unsaved: Option<Unsaved>) -> Option<String> {
        self.job.collect();
        let (store, folder) = (self.store.clone(), self.folder.clone());
        self.job.want(unsaved, Limits::STANDARD, |unsaved| {
            let unsaved = unsaved.clone();
            move |_: &Budget| Store::put(&store, &folder, unsaved.as_ref(), false)
        });
        let error = self.job.value()?.as_ref().err().filter(|_| !std::mem::replace(&mut self.has_failed, true))?;
        Some(format!(
            "Unsaved text cannot be kept in {}: {}. Save it yourself.",
            self.folder.display(),
            file::reason(error)
        ))
    }

    /// Writes at once, and for the last time.
    pub(super) fn close(&self, unsaved: Option<&Unsaved>) -> io::Result<()> {
        Store::put(&self.store, &self.folder, unsaved, true)
    }

    /// The newest text that was left behind. One that cannot be read, as of a newer keller, is left alone.
    pub(super) fn find(&self) -> Option<(RecoveryFile, Unsaved)> {
        let paths = fs::read_dir(&self.folder).ok()?.flatten().map(|entry| entry.path());
        let mut paths: Vec<PathBuf> =
            paths.filter(|path| path.extension().is_some_and(|extension| extension == "toml")).collect();
        paths.sort_by_cached_key(|path| fs::metadata(path).and_then(|metadata| metadata.modified()).ok());
        paths.into_iter().rev().find_map(|path| {
            let slot = RecoveryFile::claim(path).ok()?;
            let unsaved = course::from_toml(&fs::read_to_string(&slot.path).ok()?).ok()?;
            Some((slot, unsaved))
        })
    }

    /// Goes on in the file of a text that has been restored, so that there is no moment without one.
    pub(super) fn adopt(&self, slot: RecoveryFile) {
        self.store
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .slot
            .replace(slot)
            .into_iter()
            .for_each(RecoveryFile::discard);
    }
}
