//! The scene at which each lesson was left, in the user's state folder.

use std::{
    fs, io,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use super::{
    file, saving,
    versioned::{self, TomlError},
};

/// The oldest bookmarks make way for new ones.
const MOST_BOOKMARKS: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Bookmark {
    /// See `Lesson::address`.
    pub(crate) lesson: String,
    /// From 1.
    pub(crate) scene: usize,
}

#[derive(Serialize, Deserialize)]
struct BookmarkFile {
    version: u32,
    #[serde(default)]
    bookmark: Vec<Bookmark>,
}

#[derive(Clone)]
pub(crate) struct Bookmarks {
    path: PathBuf,
}

impl Bookmarks {
    pub(crate) fn new(state: &Path) -> Self {
        Self { path: state.join("bookmarks.toml") }
    }

    /// A file that is missing or damaged has no bookmarks. `None` if it is that of a newer keller.
    fn read(&self) -> Option<Vec<Bookmark>> {
        let text = file::read_regular(&self.path).map(|read| read.text).unwrap_or_default();
        match versioned::from_toml::<BookmarkFile>(&text) {
            Ok(file) => Some(file.bookmark),
            Err(TomlError::Version(_)) => None,
            Err(_) => Some(Vec::new()),
        }
    }

    pub(crate) fn scene_of(&self, lesson: &str) -> Option<usize> {
        self.read()?.into_iter().find(|bookmark| bookmark.lesson == lesson).map(|bookmark| bookmark.scene)
    }

    pub(crate) fn keep(&self, new: Bookmark) -> io::Result<()> {
        let Some(mut all) = self.read() else { return Ok(()) };
        all.retain(|old| old.lesson != new.lesson);
        all.insert(0, new);
        all.truncate(MOST_BOOKMARKS);
        fs::create_dir_all(file::folder_of(&self.path))?;
        let text = toml::to_string(&BookmarkFile { version: 1, bookmark: all }).map_err(io::Error::other)?;
        saving::write_at_once(&self.path, text.as_bytes())
    }
}
