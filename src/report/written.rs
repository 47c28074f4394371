//! What a writer gives, and where it puts its text.

use super::line::Line;

#[derive(Debug)]
pub(crate) struct Written {
    pub(crate) text: String,
    /// These tell what had to be changed to fit the format.
    pub(crate) notes: Vec<Line>,
}

/// Takes a text piece by piece, so that a writer need not hold all of it.
pub(crate) trait TextSink {
    fn put(&mut self, text: &str);
}

impl TextSink for String {
    fn put(&mut self, text: &str) {
        self.push_str(text);
    }
}
