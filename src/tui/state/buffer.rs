//! The one adapter around tui-textarea, which holds the text, the cursor and the selection.
//!
//! Keys, undo and drawing are keller's own, because those of tui-textarea lose pastes and AltGr, undo letter by letter,
//! and cannot colour.

use std::{cell::OnceCell, ops::Range, sync::Arc};

use crossterm::event::{KeyCode, KeyModifiers};
use tui_textarea::{CursorMove, TextArea};
use unicode_segmentation::UnicodeSegmentation;

use crate::{
    notation::diagnostic::Location, store::encoding::unix_lines, tui::input::key::Key, views::base::place::Direction,
};

/// A place in the text. Both count from 0, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cursor {
    pub(crate) row: usize,
    pub(crate) column: usize,
}

impl From<Location> for Cursor {
    fn from(Location { line, column }: Location) -> Self {
        Self { row: line - 1, column: column - 1 }
    }
}

impl Cursor {
    fn from_text_area((row, column): (usize, usize)) -> Self {
        Self { row, column }
    }
}

/// How many bytes of earlier texts are kept for undo.
const HISTORY_BYTES: usize = 48 << 20;
/// What an earlier text counts for besides its own bytes.
const SNAPSHOT_OVERHEAD: usize = 64;
/// The most bytes that a field of one line takes.
const FIELD_CAPACITY: usize = 1 << 20;
/// The most bytes that one key adds, which is the longest character in UTF-8.
const MOST_BYTES_PER_KEY: usize = 4;

/// Edits of one kind in a row are undone together.
#[derive(Clone, Copy, PartialEq, Eq)]
enum EditKind {
    Typing,
    Deleting,
    /// An edit that is always undone by itself.
    Single,
}

/// What a move of the cursor does to the selection.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Selection {
    Drop,
    Extend,
}

/// A text that undo or redo can bring back.
struct Snapshot {
    text: Arc<str>,
    cursor: Cursor,
    is_generated: bool,
}

pub(crate) struct Buffer {
    area: TextArea<'static>,
    is_multiline: bool,
    /// The most bytes that typing and pasting can bring the text to.
    capacity: usize,
    /// The lines joined into one text, once that has been asked for.
    text: OnceCell<Arc<str>>,
    /// Whether the text goes back to one that keller has made, rather than to the one that was opened or saved.
    pub(crate) is_generated: bool,
    undo: Vec<Snapshot>,
    redo: Vec<Snapshot>,
    last_edit: Option<EditKind>,
}

/// A text area without an undo of its own.
fn text_area(text: &str) -> TextArea<'static> {
    let mut area = TextArea::new(text.split('\n').map(String::from).collect());
    area.set_max_histories(0);
    area
}

impl Buffer {
    /// A buffer of several lines, with the cursor at its start.
    pub(crate) fn lines_of(text: &str, capacity: usize) -> Self {
        Self {
            area: text_area(text),
            is_multiline: true,
            capacity,
            text: OnceCell::new(),
            is_generated: false,
            undo: Vec::new(),
            redo: Vec::new(),
            last_edit: None,
        }
    }

    /// One line, with the cursor at its end.
    pub(crate) fn field(text: &str) -> Self {
        let mut field = Self { is_multiline: false, ..Self::lines_of(&text.replace('\n', " "), FIELD_CAPACITY) };
        field.go_to_end();
        field
    }

    /// One line that is selected, so that typing replaces it.
    pub(crate) fn suggesting(text: &str) -> Self {
        let mut field = Self::field(text);
        field.select_all();
        field
    }

    pub(crate) fn is_multiline(&self) -> bool {
        self.is_multiline
    }

    pub(crate) fn lines(&self) -> &[String] {
        self.area.lines()
    }

    /// Returns the same `Arc` for as long as the text stays the same, so that a change is cheap to notice.
    pub(crate) fn text(&self) -> &Arc<str> {
        self.text.get_or_init(|| self.lines().join("\n").into())
    }

    pub(crate) fn cursor(&self) -> Cursor {
        Cursor::from_text_area(self.area.cursor())
    }

    pub(crate) fn selection(&self) -> Option<Range<Cursor>> {
        let (start, end) = self.area.selection_range()?;
        (start != end).then(|| Cursor::from_text_area(start)..Cursor::from_text_area(end))
    }

    pub(crate) fn go_to_end(&mut self) {
        self.go(&[CursorMove::Bottom, CursorMove::End], Selection::Drop);
    }

    pub(crate) fn go_to(&mut self, Cursor { row, column }: Cursor) {
        // A jump takes only `u16`, so rows past that are walked, and a column past that becomes the end of the line.
        let near = |index: usize| u16::try_from(index).unwrap_or(u16::MAX);
        self.go(&[CursorMove::Jump(near(row), near(column))], Selection::Drop);
        let target_row = row.min(self.lines().len() - 1);
        for _ in self.cursor().row..target_row {
            self.area.move_cursor(CursorMove::Down);
        }
        if column > usize::from(u16::MAX) {
            self.area.move_cursor(CursorMove::End);
        }
    }

    fn go(&mut self, moves: &[CursorMove], selection: Selection) {
        match selection {
            Selection::Extend if self.area.is_selecting() => {}
            Selection::Extend => self.area.start_selection(),
            Selection::Drop => self.area.cancel_selection(),
        }
        for &step in moves {
            self.area.move_cursor(step);
        }
        self.last_edit = None;
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot { text: self.text().clone(), cursor: self.cursor(), is_generated: self.is_generated }
    }

    /// Makes a change that can be undone. What `change` returns is ignored, because the texts are compared instead.
    fn edit<T>(&mut self, kind: EditKind, change: impl FnOnce(&mut TextArea<'static>) -> T) {
        let before = self.snapshot();
        if self.selection().is_none() {
            self.area.cancel_selection();
        }
        change(&mut self.area);
        self.text.take();
        if *self.text() == before.text {
            self.text = before.text.into();
            return;
        }
        let joins_last_edit = self.last_edit == Some(kind) && kind != EditKind::Single;
        if !joins_last_edit {
            self.undo.push(before);
            self.trim_history();
        }
        self.last_edit = Some(kind);
        self.redo.clear();
    }

    /// Forgets the oldest texts, so that the others take less than [`HISTORY_BYTES`].
    fn trim_history(&mut self) {
        let mut bytes = 0;
        for index in (0..self.undo.len()).rev() {
            bytes += self.undo[index].text.len() + SNAPSHOT_OVERHEAD;
            if bytes >= HISTORY_BYTES {
                self.undo.drain(..=index);
                return;
            }
        }
    }

    /// Returns whether the text had room.
    pub(crate) fn paste(&mut self, text: &str) -> bool {
        let mut text = unix_lines(text);
        if !self.is_multiline {
            text = text.trim_matches('\n').replace('\n', " ");
        }
        let fits = self.text().len() + text.len() <= self.capacity;
        if fits {
            self.edit(EditKind::Single, |area| area.insert_str(text));
        }
        fits
    }

    /// Replaces everything, as one step that can be undone.
    pub(crate) fn replace(&mut self, text: &str) {
        self.edit(EditKind::Single, |area| *area = text_area(text));
        if !self.is_multiline {
            self.go_to_end();
        }
    }

    pub(crate) fn clear_line(&mut self) {
        self.go(&[CursorMove::Head], Selection::Drop);
        self.go(&[CursorMove::End], Selection::Extend);
        self.cut();
    }

    pub(crate) fn select_all(&mut self) {
        self.go(&[CursorMove::Top, CursorMove::Head], Selection::Drop);
        self.go(&[CursorMove::Bottom, CursorMove::End], Selection::Extend);
    }

    /// The selected text, if there is any.
    pub(crate) fn copy(&mut self) -> Option<String> {
        self.selection()?;
        self.area.copy();
        Some(self.area.yank_text())
    }

    /// As [`Self::copy`], and deletes that text.
    pub(crate) fn cut(&mut self) -> Option<String> {
        self.selection()?;
        self.edit(EditKind::Single, TextArea::cut);
        Some(self.area.yank_text())
    }

    /// Returns whether there was anything to undo.
    pub(crate) fn undo(&mut self) -> bool {
        let Some(earlier) = self.undo.pop() else { return false };
        self.redo.push(self.snapshot());
        self.bring_back(earlier);
        true
    }

    /// Returns whether there was anything to redo.
    pub(crate) fn redo(&mut self) -> bool {
        let Some(later) = self.redo.pop() else { return false };
        self.undo.push(self.snapshot());
        self.bring_back(later);
        true
    }

    fn bring_back(&mut self, snapshot: Snapshot) {
        self.area = text_area(&snapshot.text);
        self.text = snapshot.text.into();
        self.is_generated = snapshot.is_generated;
        self.go_to(snapshot.cursor);
    }

    /// The number of characters in the letter after or before the cursor, which may have combining marks.
    fn letter_length(&self, direction: Direction) -> usize {
        let Cursor { row, column } = self.cursor();
        let line = &self.lines()[row];
        let offset = line.char_indices().nth(column).map_or(line.len(), |(at, _)| at);
        let letter = match direction {
            Direction::Forward => line[offset..].graphemes(true).next(),
            Direction::Back => line[..offset].graphemes(true).next_back(),
        };
        letter.map_or(1, |letter| letter.chars().count())
    }

    fn type_char(&mut self, c: char) {
        // Each word is a step of its own. So is typing over a selection, because selecting has ended the last step.
        if c == ' ' {
            self.last_edit = None;
        }
        self.edit(EditKind::Typing, |area| area.insert_char(c));
    }

    /// Deletes the selection, or else the letter beside the cursor.
    fn delete(&mut self, direction: Direction, selection: Selection) {
        // One deletion takes a whole selection, but only one character of a letter.
        let takes_selection = self.selection().is_some() && selection == Selection::Drop;
        let deletions = if takes_selection { 1 } else { self.letter_length(direction) };
        self.edit(EditKind::Deleting, |area| {
            for _ in 0..deletions {
                match direction {
                    Direction::Forward => area.delete_next_char(),
                    Direction::Back => area.delete_char(),
                };
            }
        });
    }

    fn go_past_letter(&mut self, direction: Direction, selection: Selection) {
        let step = match direction {
            Direction::Forward => CursorMove::Forward,
            Direction::Back => CursorMove::Back,
        };
        let moves = vec![step; self.letter_length(direction)];
        self.go(&moves, selection);
    }

    /// Types, deletes or moves. `page` is the number of lines in sight.
    pub(crate) fn press(&mut self, Key { code, modifiers }: Key, page: usize) {
        let selection = if modifiers.contains(KeyModifiers::SHIFT) { Selection::Extend } else { Selection::Drop };
        let has_control = modifiers.contains(KeyModifiers::CONTROL);
        let has_room = self.text().len() + MOST_BYTES_PER_KEY <= self.capacity;
        match code {
            KeyCode::Char('w') if has_control => self.edit(EditKind::Single, TextArea::delete_word),
            KeyCode::Char(c) if !has_control && has_room => self.type_char(c),
            KeyCode::Tab if self.is_multiline && has_room => self.edit(EditKind::Typing, |area| area.insert_str("  ")),
            KeyCode::Enter if self.is_multiline && has_room => self.edit(EditKind::Single, TextArea::insert_newline),
            KeyCode::Delete if has_control => self.edit(EditKind::Single, TextArea::delete_next_word),
            KeyCode::Backspace => self.delete(Direction::Back, selection),
            KeyCode::Delete => self.delete(Direction::Forward, selection),
            KeyCode::Left if has_control => self.go(&[CursorMove::WordBack], selection),
            KeyCode::Right if has_control => self.go(&[CursorMove::WordForward], selection),
            KeyCode::Left => self.go_past_letter(Direction::Back, selection),
            KeyCode::Right => self.go_past_letter(Direction::Forward, selection),
            KeyCode::Up => self.go(&[CursorMove::Up], selection),
            KeyCode::Down => self.go(&[CursorMove::Down], selection),
            KeyCode::PageUp => self.go(&vec![CursorMove::Up; page], selection),
            KeyCode::PageDown => self.go(&vec![CursorMove::Down; page], selection),
            KeyCode::Home if has_control => self.go(&[CursorMove::Top, CursorMove::Head], selection),
            KeyCode::End if has_control => self.go(&[CursorMove::Bottom, CursorMove::End], selection),
            KeyCode::Home => self.go(&[CursorMove::Head], selection),
            KeyCode::End => self.go(&[CursorMove::End], selection),
            _ => {}
        }
    }
}
