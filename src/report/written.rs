//! What a writer gives.

use super::line::Line;

#[derive(Debug)]
pub(crate) struct Written {
    pub(crate) text: String,
    /// These tell what had to be changed to fit the format.
    pub(crate) notes: Vec<Line>,
}
