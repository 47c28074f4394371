//! The earlier texts of the word field, which ↑ and ↓ bring back.

use std::sync::Arc;

use crate::views::base::place::Direction;

const MOST_WORDS: usize = 100;

#[derive(Default)]
pub(crate) struct WordHistory {
    /// The oldest comes first, and none occurs twice.
    words: Vec<Arc<str>>,
    /// The index of the word that was recalled last.
    recalled: Option<usize>,
}

impl WordHistory {
    /// Makes a text the newest one. An empty field is not worth keeping.
    pub(crate) fn keep(&mut self, word: &Arc<str>) {
        self.recalled = None;
        if word.trim().is_empty() {
            return;
        }
        self.words.retain(|known| known != word);
        self.words.push(word.clone());
        if self.words.len() > MOST_WORDS {
            self.words.remove(0);
        }
    }

    /// The word before or after `present`, which is the text of the field. That text is kept, so ↓ leads back to it.
    pub(crate) fn recall(&mut self, present: &Arc<str>, direction: Direction) -> Option<Arc<str>> {
        let position = match self.recalled.filter(|&index| self.words[index] == *present) {
            Some(index) => index,
            None => {
                self.keep(present);
                self.words.iter().position(|known| known == present).unwrap_or(self.words.len())
            }
        };
        let wanted = match direction {
            Direction::Back => position.checked_sub(1)?,
            Direction::Forward => position + 1,
        };
        let word = self.words.get(wanted)?.clone();
        self.recalled = Some(wanted);
        Some(word)
    }
}
