//! Writes a result in some format, and to its file, without holding up the keys.

use std::{
    path::PathBuf,
    sync::{Arc, mpsc::Sender},
};

use super::job::Job;
use crate::{
    engine::budget::Budget,
    report::{
        line::Line,
        printable::Printable,
        write::{self, Format, WriteError},
        written::Written,
    },
    store::{file::Unwritable, saving},
    tui::{input::event::Event, state::settings::Settings},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum ExportTarget {
    File(PathBuf),
    Clipboard,
}

#[derive(PartialEq)]
struct ExportKey {
    /// Makes each export a new one, even to the same target.
    serial: u64,
    target: ExportTarget,
}

#[derive(Debug)]
pub(crate) enum ExportError {
    Format(WriteError),
    File(Unwritable),
}

impl ExportError {
    pub(crate) fn message(&self) -> Line {
        match self {
            Self::Format(error) => error.message(),
            Self::File(error) => Line::verbatim(&error.to_string()),
        }
    }
}

pub(crate) struct Exported {
    pub(crate) target: ExportTarget,
    pub(crate) written: Written,
}

pub(crate) struct Exporter {
    job: Job<ExportKey, Result<Written, ExportError>>,
    started: u64,
}

impl Exporter {
    pub(crate) fn new(events: &Sender<Event>) -> Self {
        Self { job: Job::new(events), started: 0 }
    }

    pub(crate) fn start(
        &mut self,
        printable: Arc<dyn Printable>,
        format: Format,
        target: ExportTarget,
        settings: &Settings,
    ) {
        self.started += 1;
        let look = settings.look();
        let key = ExportKey { serial: self.started, target: target.clone() };
        self.job.want(key, settings.limits(), |_| {
            move |budget: &Budget| {
                let written = write::write(&*printable, format, look, budget).map_err(ExportError::Format)?;
                if let ExportTarget::File(path) = target {
                    saving::write_at_once(&path, written.text.as_bytes())
                        .map_err(|cause| ExportError::File(Unwritable { path, cause }))?;
                }
                Ok(written)
            }
        });
    }

    pub(crate) fn is_running(&self) -> bool {
        self.job.is_running()
    }

    /// Gives something once for each export that has ended.
    pub(crate) fn take_finished(&mut self) -> Option<Result<Exported, ExportError>> {
        self.job.collect();
        let (key, result) = self.job.take()?;
        Some(result.map(|written| Exported { target: key.target, written }))
    }
}
