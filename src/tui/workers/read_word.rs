//! The word field's text, split into the terminals of a model.

use std::sync::Arc;

use super::job::Same;
use crate::{engine::symbols::Word, notation::test_words, report::cached_model::CachedModel};

/// The most words of a list that is typed into the word field.
const LONGEST_LIST: usize = 200;

pub(super) struct ReadWord {
    pub(super) cached: Same<CachedModel>,
    pub(super) text: Arc<str>,
    pub(super) word: Arc<Word>,
    /// `None` unless the text looks like a list of words.
    pub(super) list: Option<Arc<[Word]>>,
    /// Whether the text is no word over Σ, and so can only be meant as the list. Its last word then stands for it.
    pub(super) is_only_list: bool,
}

impl ReadWord {
    pub(super) fn new(cached: &Arc<CachedModel>, text: &Arc<str>) -> Self {
        let reader = &cached.reader;
        let whole = reader.read(text);
        let list: Option<Arc<[Word]>> = test_words::typed_list(text, reader, LONGEST_LIST).map(Arc::from);
        let is_only_list = list.is_some() && whole.iter().any(|symbol| !reader.knows(symbol));
        let last = list.as_deref().and_then(<[Word]>::last).filter(|_| is_only_list);
        let word = Arc::new(last.cloned().unwrap_or(whole));
        Self { cached: Same(cached.clone()), text: text.clone(), word, list, is_only_list }
    }
}
