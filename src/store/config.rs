//! The user's configuration file.

use std::{
    fs::{self, File},
    io::ErrorKind,
    path::{Path, PathBuf},
};

use etcetera::BaseStrategy;
use serde::Deserialize;

use super::{
    course::{self, CourseError},
    encoding::Decoded,
    file::{self, Unreadable},
    versioned::{self, TomlError},
};
use crate::engine::course::Course;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Config {
    #[serde(rename = "version")]
    _version: Option<u32>,
    course: Option<String>,
    pub(crate) ascii: bool,
    pub(crate) mouse: Option<bool>,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum ConfigError {
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
    #[error("{}: {cause}", path.display())]
    Toml { path: PathBuf, cause: TomlError },
    #[error(transparent)]
    AskedCourse(CourseError),
    #[error("config.toml: key `course`: {0}")]
    ConfiguredCourse(CourseError),
}

fn folder() -> Option<PathBuf> {
    Some(etcetera::choose_base_strategy().ok()?.config_dir().join("keller"))
}

/// Where keller keeps what it has to remember between runs.
pub(crate) fn state_folder() -> Option<PathBuf> {
    let places = etcetera::choose_base_strategy().ok()?;
    Some(places.state_dir().unwrap_or_else(|| places.data_dir()).join("keller"))
}

/// Whether this is the first start of the explorer. The call leaves a mark in the state folder, so that no later
/// start counts as the first.
pub(crate) fn claim_first_start(state: &Path) -> bool {
    fs::create_dir_all(state).and_then(|()| File::create_new(state.join("started"))).is_ok()
}

impl Config {
    /// Returns the defaults if there is no file.
    pub(crate) fn load() -> Result<Self, ConfigError> {
        let Some(path) = folder().map(|folder| folder.join("config.toml")) else { return Ok(Self::default()) };
        match file::read_regular(&path) {
            Ok(Decoded { text, .. }) => versioned::from_toml(&text).map_err(|cause| ConfigError::Toml { path, cause }),
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Ok(Self::default()),
            Err(cause) => Err(Unreadable { path, cause }.into()),
        }
    }

    /// The course that is asked for, or else the configured one. A configured file is looked for beside the
    /// configuration.
    pub(crate) fn course(&self, asked: Option<&str>) -> Result<Course, ConfigError> {
        if let Some(name) = asked {
            course::find(name, Path::new("")).map_err(ConfigError::AskedCourse)
        } else if let Some(name) = &self.course {
            course::find(name, &folder().unwrap_or_default()).map_err(ConfigError::ConfiguredCourse)
        } else {
            Ok(course::default())
        }
    }
}
