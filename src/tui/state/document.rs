//! The texts that the user works on: the model, the word, and a second model if a view needs one.

use std::{path::Path, sync::Arc};

use super::{buffer::Buffer, word_history::WordHistory};
use crate::{
    store::{
        examples,
        opened::{OpenedText, SaveError},
        recovery::Unsaved,
        scene::NamedText,
    },
    views::{base::place::Direction, topic::Topic},
};

pub(crate) struct Document {
    /// Where the model's text came from, and what it was when it was last opened or saved.
    opened: OpenedText,
    editor: Buffer,
    text_number: usize,
    word_field: Buffer,
    word_history: WordHistory,
    second: Option<SecondModel>,
    /// What was last cut or copied.
    clipboard: String,
    /// The most bytes that the editor takes.
    capacity: usize,
}

/// The other model of a construction or a comparison.
struct SecondModel {
    model: NamedText,
    /// `None` once the user has been told how reading it went.
    arrival: Option<Arrival>,
}

/// What is still to be done when a new second model has been read.
pub(crate) struct Arrival {
    /// The view to show if the text proves to be a model.
    pub(crate) opens: Option<Topic>,
}

impl Document {
    pub(crate) fn new(capacity: usize) -> Self {
        Self {
            opened: OpenedText::loose("", ""),
            editor: Buffer::lines_of("", capacity),
            text_number: 0,
            word_field: Buffer::field(""),
            word_history: WordHistory::default(),
            second: None,
            clipboard: String::new(),
            capacity,
        }
    }

    pub(crate) fn opened(&self) -> &OpenedText {
        &self.opened
    }

    pub(crate) fn name(&self) -> &str {
        &self.opened.name
    }

    pub(crate) fn text(&self) -> &Arc<str> {
        self.editor.text()
    }

    /// Counts the texts that have been in the editor. An edit does not make another text, but opening one does.
    pub(crate) fn text_number(&self) -> usize {
        self.text_number
    }

    pub(crate) fn word_text(&self) -> &Arc<str> {
        self.word_field.text()
    }

    pub(crate) fn editor(&self) -> &Buffer {
        &self.editor
    }

    pub(crate) fn editor_mut(&mut self) -> &mut Buffer {
        &mut self.editor
    }

    pub(crate) fn word_field(&self) -> &Buffer {
        &self.word_field
    }

    pub(crate) fn word_field_mut(&mut self) -> &mut Buffer {
        &mut self.word_field
    }

    /// Adds the present word to those that ↑ brings back.
    pub(crate) fn keep_word(&mut self) {
        self.word_history.keep(self.word_field.text());
    }

    /// The word that this replaces can be brought back.
    pub(crate) fn set_word(&mut self, word: &str) {
        self.keep_word();
        self.word_field.replace(word);
    }

    pub(crate) fn recall_word(&mut self, direction: Direction) {
        if let Some(word) = self.word_history.recall(self.word_field.text(), direction) {
            self.word_field.replace(&word);
        }
    }

    pub(crate) fn is_unsaved(&self) -> bool {
        *self.text() != self.opened.saved
    }

    /// Whether the editor holds a result of keller's, which must not be saved over the user's own text unasked.
    pub(crate) fn is_generated(&self) -> bool {
        self.editor.is_generated
    }

    /// Starts afresh on a text, with nothing to undo.
    pub(crate) fn open(&mut self, opened: OpenedText) {
        self.editor = Buffer::lines_of(&opened.saved, self.capacity);
        self.text_number += 1;
        if let Some(word) = examples::suggested_word(&opened.saved) {
            self.set_word(word);
        }
        self.opened = opened;
    }

    /// As [`Self::open`], but undo brings the old text back, and the word stays.
    pub(crate) fn replace(&mut self, opened: OpenedText) {
        self.text_number += usize::from(opened.name != self.opened.name);
        self.editor.replace(&opened.saved);
        self.editor.is_generated = false;
        self.opened = opened;
    }

    /// Puts a model that keller has made into the editor, as one step that can be undone.
    pub(crate) fn take_generated(&mut self, text: &str) {
        self.editor.replace(text);
        self.editor.is_generated = true;
        self.text_number += 1;
    }

    /// The present text no longer belongs to a file, and no longer counts as unsaved work.
    pub(crate) fn give_up_edits(&mut self) {
        self.opened = OpenedText::loose(&self.opened.name, self.editor.text());
    }

    /// Saving then asks for a name.
    pub(crate) fn forget_path(&mut self) {
        self.opened.path = None;
    }

    pub(crate) fn save(&mut self, path: &Path) -> Result<(), SaveError> {
        self.opened.save(path, self.editor.text())?;
        if !self.is_unsaved() {
            self.editor.is_generated = false;
        }
        Ok(())
    }

    /// What a recovery file has to keep, if anything.
    pub(crate) fn unsaved(&self) -> Option<Unsaved> {
        if !self.is_unsaved() {
            return None;
        }
        // Once restored, a generated text would be saved over its file unasked.
        let path = self.opened.path.as_deref().filter(|_| !self.is_generated());
        Some(Unsaved {
            version: 1,
            name: self.opened.name.clone(),
            path: path.and_then(|path| std::path::absolute(path).ok()?.to_str().map(String::from)),
            stamp: self.opened.stamp_text(),
            word: self.word_text().clone(),
            text: self.text().clone(),
        })
    }

    pub(crate) fn second(&self) -> Option<&NamedText> {
        self.second.as_ref().map(|second| &second.model)
    }

    pub(crate) fn set_second(&mut self, opened: OpenedText, opens: Option<Topic>) {
        let model = NamedText { name: opened.name, text: opened.saved };
        self.second = Some(SecondModel { model, arrival: Some(Arrival { opens }) });
    }

    /// Gives something once for each new second model.
    pub(crate) fn take_arrival(&mut self) -> Option<Arrival> {
        self.second.as_mut()?.arrival.take()
    }

    pub(crate) fn drop_second(&mut self) {
        self.second = None;
    }

    pub(crate) fn clipboard(&self) -> &str {
        &self.clipboard
    }

    pub(crate) fn set_clipboard(&mut self, text: String) {
        self.clipboard = text;
    }
}
