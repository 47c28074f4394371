//! The user's configuration file.

use std::{io::ErrorKind, path::PathBuf};

use etcetera::BaseStrategy;
use serde::Deserialize;

use super::{course, file};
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

fn folder() -> Option<PathBuf> {
    Some(etcetera::choose_base_strategy().ok()?.config_dir().join("keller"))
}

/// Where keller keeps what it has to remember between runs.
pub(crate) fn state_folder() -> Option<PathBuf> {
    let places = etcetera::choose_base_strategy().ok()?;
    Some(places.state_dir().unwrap_or_else(|| places.data_dir()).join("keller"))
}

impl Config {
    /// The defaults if there is no file.
    pub(crate) fn load() -> Result<Self, String> {
        let Some(path) = folder().map(|folder| folder.join("config.toml")) else { return Ok(Self::default()) };
        match file::read_regular(&path) {
            Ok((text, _)) => course::from_toml(&text).map_err(|why| format!("{}: {why}", path.display())),
            Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => Ok(Self::default()),
            Err(error) => Err(format!("Cannot read {}: {}.", path.display(), file::reason(&error))),
        }
    }

    /// The course that is asked for, or else the configured one. A configured file is looked for beside the
    /// configuration.
    pub(crate) fn course(&self, asked: Option<&str>) -> Result<Course, String> {
        match (asked, &self.course) {
            (Some(name), _) => course::find(name, &PathBuf::new()),
            (None, Some(name)) => course::find(name, &folder().unwrap_or_default())
                .map_err(|why| format!("config.toml: key `course`: {why}")),
            (None, None) => Ok(course::default()),
        }
    }
}
