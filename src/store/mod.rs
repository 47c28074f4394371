//! All that touches the disk, and the formats in which keller stores things.
//!
//! The layers below work on text and values, and the layers above ask this one for every file.

pub(crate) mod bookmarks;
pub(crate) mod built_in;
pub(crate) mod config;
pub(crate) mod course;
pub(crate) mod encoding;
pub(crate) mod examples;
pub(crate) mod file;
pub(crate) mod grading;
pub(crate) mod handout;
pub(crate) mod lesson;
pub(crate) mod opened;
pub(crate) mod parallel;
pub(crate) mod recovery;
mod route;
pub(crate) mod saving;
pub(crate) mod scene;
pub(crate) mod shared_state;
pub(crate) mod spool;
mod stored_scene;
pub(crate) mod templates;
mod versioned;
