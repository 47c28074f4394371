//! Finds the names that a text starts with, in time that does not grow with the number of the others.

use crate::engine::symbols::Name;

/// An index into [`Prefixes::entries`].
type EntryIndex = usize;

#[derive(Debug)]
struct PrefixEntry {
    name: Name,
    /// The longest other name that this one starts with.
    parent: Option<EntryIndex>,
}

/// The names are sorted. Each name that a text starts with is then a prefix of the last name that is not after the text.
#[derive(Debug)]
pub(super) struct Prefixes {
    entries: Vec<PrefixEntry>,
}

impl Prefixes {
    pub(super) fn new(names: &[Name]) -> Self {
        let mut names: Vec<Name> = names.iter().filter(|name| !name.is_empty()).cloned().collect();
        names.sort_unstable();
        names.dedup();
        let mut prefixes = Self { entries: Vec::with_capacity(names.len()) };
        for name in names {
            let parent = prefixes.longest_from(prefixes.entries.len().checked_sub(1), name.as_ref());
            prefixes.entries.push(PrefixEntry { name, parent });
        }
        prefixes
    }

    /// An entry and its prefixes, longest first.
    fn chain(&self, first: Option<EntryIndex>) -> impl Iterator<Item = EntryIndex> {
        std::iter::successors(first, |&index| self.entries[index].parent)
    }

    fn longest_from(&self, first: Option<EntryIndex>, text: &str) -> Option<EntryIndex> {
        self.chain(first).find(|&index| text.starts_with(self.entries[index].name.as_ref()))
    }

    /// The names that `text` starts with, longest first.
    pub(super) fn at_start_of(&self, text: &str) -> impl Iterator<Item = &Name> + use<'_> {
        let last = self.entries.partition_point(|entry| entry.name.as_ref() <= text).checked_sub(1);
        self.chain(self.longest_from(last, text)).map(|index| &self.entries[index].name)
    }
}
