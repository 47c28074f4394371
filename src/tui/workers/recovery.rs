//! Keeps unsaved text in the background, and offers that of an earlier run.

use std::{
    io,
    path::Path,
    sync::{Arc, mpsc::Sender},
};

use super::job::Job;
use crate::{
    engine::budget::{Budget, Limits},
    store::{
        file,
        recovery::{LeftBehind, RecoveryFolder, Unsaved},
    },
    tui::input::event::Event,
};

pub(crate) struct Recovery {
    folder: Arc<RecoveryFolder>,
    job: Job<Option<Unsaved>, io::Result<()>>,
    has_failed: bool,
    /// The text that the user is being asked about.
    offered: Option<LeftBehind>,
}

impl Recovery {
    pub(crate) fn new(state: &Path, events: &Sender<Event>) -> Self {
        Self { folder: Arc::new(RecoveryFolder::new(state)), job: Job::new(events), has_failed: false, offered: None }
    }

    /// Writes in the background; `None` removes the file. Returns what to tell the user of the first failure.
    pub(crate) fn keep(&mut self, unsaved: Option<Unsaved>) -> Option<String> {
        self.job.collect();
        let folder = self.folder.clone();
        self.job.want(unsaved, Limits::STANDARD, |unsaved| {
            let unsaved = unsaved.clone();
            move |_: &Budget| folder.keep(unsaved.as_ref())
        });
        let error = self.job.value()?.as_ref().err()?;
        if self.has_failed {
            return None;
        }
        self.has_failed = true;
        let folder = self.folder.path().display();
        Some(format!("Unsaved text cannot be kept in {folder}: {}. Save it yourself.", file::reason(error)))
    }

    /// Writes at once, and for the last time.
    pub(crate) fn close(&self, unsaved: Option<&Unsaved>) -> io::Result<()> {
        self.folder.close(unsaved)
    }

    /// Finds the newest text that was left behind, and holds it until the user has decided.
    pub(crate) fn offer(&mut self) -> Option<&Unsaved> {
        self.offered = self.folder.find();
        self.offered.as_ref().map(|offered| &offered.unsaved)
    }

    pub(crate) fn take_offered(&mut self) -> Option<Unsaved> {
        let LeftBehind { file, unsaved } = self.offered.take()?;
        self.folder.adopt(file);
        Some(unsaved)
    }

    pub(crate) fn discard_offered(&mut self) {
        if let Some(offered) = self.offered.take() {
            offered.file.discard();
        }
    }
}
