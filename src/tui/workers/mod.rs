//! Work in the background, so that no key waits for it.

pub(crate) mod bookmarker;
pub(crate) mod exporter;
pub(crate) mod job;
pub(crate) mod read_text;
mod read_word;
pub(crate) mod recovery;
pub(crate) mod request;
pub(crate) mod results;
