//! Why there are no marks at all.

use std::path::PathBuf;

use super::{archive::ArchiveError, sheet::SheetError};
use crate::{
    engine::budget::Stop,
    report::{line::Line, refusal},
    store::file::Unreadable,
};

#[derive(Debug)]
pub(crate) enum GradingError {
    Unreadable(Unreadable),
    Archive { path: PathBuf, cause: ArchiveError },
    Sheet { path: PathBuf, cause: SheetError },
    NoFiles,
    Stopped(Stop),
}

impl From<Stop> for GradingError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl GradingError {
    pub(crate) fn message(&self) -> Line {
        match self {
            Self::Unreadable(error) => Line::verbatim(&error.to_string()),
            Self::Archive { path, cause } => Line::verbatim(&format!("Cannot read {}: {cause}.", path.display())),
            Self::Sheet { path, cause } => Line::verbatim(&format!("{}: {cause}", path.display())),
            Self::NoFiles => "There are no files to grade in these folders.".into(),
            Self::Stopped(stop) => refusal::explain(*stop, None),
        }
    }
}
