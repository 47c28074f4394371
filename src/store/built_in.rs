//! Files that are part of the binary.

/// A course or a lesson.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BuiltIn {
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

pub(crate) fn text_of(all: &[BuiltIn], name: &str) -> Option<&'static str> {
    all.iter().find(|known| known.name == name).map(|known| known.text)
}

/// For an error that says what there is.
pub(super) fn names(all: &[BuiltIn]) -> String {
    all.iter().map(|known| known.name).collect::<Vec<_>>().join(", ")
}
