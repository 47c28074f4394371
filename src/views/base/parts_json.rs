//! The five parts of a word in the pumping lemma, as fields of JSON.

use serde::Serialize;

/// All are null where there is no split.
#[derive(Serialize)]
pub(crate) struct PartsJson<T> {
    u: Option<T>,
    v: Option<T>,
    w: Option<T>,
    x: Option<T>,
    y: Option<T>,
}

impl<T> PartsJson<T> {
    pub(crate) fn new(parts: Option<[T; 5]>) -> Self {
        let [u, v, w, x, y] = parts.map(|parts| parts.map(Some)).unwrap_or_default();
        Self { u, v, w, x, y }
    }
}
