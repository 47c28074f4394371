//! The one adapter around tui-textarea. That holds the text, the cursor and the selection; keys, undo and drawing are
//! ours, because its own lose pastes and AltGr, undo letter by letter, and cannot colour.

use std::{cell::OnceCell, sync::Arc};

use crossterm::event::{KeyCode, KeyModifiers};
use tui_textarea::{CursorMove, TextArea};
use unicode_segmentation::UnicodeSegmentation;

use crate::{store::encoding::unix_lines, tui::input::event::Key};

/// A line, and a column in characters.
pub(crate) type Position = (usize, usize);

/// How many bytes of earlier texts are kept for undo.
const HISTORY_BYTES: usize = 48 << 20;

/// Edits of one kind in a row are undone together.
#[derive(Clone, Copy, PartialEq, Eq)]
enum EditKind {
    Typing,
    Deleting,
    Single,
}

/// A text that undo or redo can bring back.
struct Snapshot {
    text: Arc<str>,
    cursor: Position,
    is_generated: bool,
}

pub(crate) struct Buffer {
    area: TextArea<'static>,
    is_multiline: bool,
    /// The most bytes that it takes.
    capacity: usize,
    text: OnceCell<Arc<str>>,
    /// Whether the text goes back to one that keller has made, rather than to the one that was opened or saved.
    pub(crate) is_generated: bool,
    undo: Vec<Snapshot>,
    redo: Vec<Snapshot>,
    last_edit: Option<EditKind>,
}

impl Buffer {
    /// The cursor is at the start.
    pub(crate) fn lines_of(text: &str, capacity: usize) -> Self {
        let mut area = TextArea::new(text.split('\n').map(String::from).collect());
        area.set_max_histories(0);
        Self {
            area,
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
        let mut field = Self { is_multiline: false, ..Self::lines_of(&text.replace('\n', " "), 1 << 20) };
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

    /// The same object for as long as the text stays the same.
    pub(crate) fn text(&self) -> &Arc<str> {
        self.text.get_or_init(|| self.lines().join("\n").into())
    }

    pub(crate) fn cursor(&self) -> Position {
        self.area.cursor()
    }

    pub(crate) fn selection(&self) -> Option<(Position, Position)> {
        self.area.selection_range().filter(|(start, end)| start != end)
    }

    pub(crate) fn go_to_end(&mut self) {
        self.go(&[CursorMove::Bottom, CursorMove::End], false);
    }

    pub(crate) fn go_to(&mut self, (row, column): Position) {
        // A jump reaches only 65,535 far.
        let near = |index: usize| u16::try_from(index).unwrap_or(u16::MAX);
        self.go(&[CursorMove::Jump(near(row), near(column))], false);
        (self.cursor().0..row.min(self.lines().len() - 1)).for_each(|_| self.area.move_cursor(CursorMove::Down));
        if column > usize::from(u16::MAX) {
            self.area.move_cursor(CursorMove::End);
        }
    }

    fn go(&mut self, moves: &[CursorMove], select: bool) {
        match (select, self.area.is_selecting()) {
            (true, false) => self.area.start_selection(),
            (false, _) => self.area.cancel_selection(),
            (true, true) => {}
        }
        moves.iter().for_each(|&step| self.area.move_cursor(step));
        self.last_edit = None;
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot { text: self.text().clone(), cursor: self.cursor(), is_generated: self.is_generated }
    }

    fn edit(&mut self, kind: EditKind, change: impl FnOnce(&mut TextArea<'static>)) {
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
        if self.last_edit.replace(kind) != Some(kind) || kind == EditKind::Single {
            self.undo.push(before);
            let mut bytes = 0;
            let kept = self
                .undo
                .iter()
                .rev()
                .take_while(|earlier| {
                    bytes += earlier.text.len() + 64;
                    bytes < HISTORY_BYTES
                })
                .count();
            self.undo.drain(..self.undo.len() - kept);
        }
        self.redo.clear();
    }

    /// Returns whether the text had room.
    pub(crate) fn paste(&mut self, text: &str) -> bool {
        let text =
            if self.is_multiline { unix_lines(text) } else { unix_lines(text).trim_matches('\n').replace('\n', " ") };
        let fits = self.text().len() + text.len() <= self.capacity;
        if fits {
            self.edit(EditKind::Single, |area| _ = area.insert_str(text));
        }
        fits
    }

    /// Replaces everything, as one step that can be undone.
    pub(crate) fn replace(&mut self, text: &str) {
        self.edit(EditKind::Single, |area| *area = Self::lines_of(text, 0).area);
        if !self.is_multiline {
            self.go_to_end();
        }
    }

    pub(crate) fn clear_line(&mut self) {
        self.go(&[CursorMove::Head], false);
        self.go(&[CursorMove::End], true);
        self.copy(true);
    }

    pub(crate) fn select_all(&mut self) {
        self.go(&[CursorMove::Top, CursorMove::Head], false);
        self.go(&[CursorMove::Bottom, CursorMove::End], true);
    }

    /// The selected text, if there is any.
    pub(crate) fn copy(&mut self, cut: bool) -> Option<String> {
        self.selection()?;
        if cut {
            self.edit(EditKind::Single, |area| _ = area.cut())
        } else {
            self.area.copy()
        }
        Some(self.area.yank_text())
    }

    /// Undoes, or else redoes. Returns whether there was anything to.
    pub(crate) fn travel(&mut self, back: bool) -> bool {
        let now = self.snapshot();
        let (from, to) = if back { (&mut self.undo, &mut self.redo) } else { (&mut self.redo, &mut self.undo) };
        let Some(Snapshot { text, cursor, is_generated }) = from.pop() else { return false };
        to.push(now);
        (self.area, self.text) = (Self::lines_of(&text, 0).area, text.into());
        self.is_generated = is_generated;
        self.go_to(cursor);
        true
    }

    /// The characters of the letter before or after the cursor, which may have combining marks.
    fn letter(&self, forward: bool) -> usize {
        let (row, column) = self.cursor();
        let line = &self.lines()[row];
        let (before, after) = line.split_at(line.char_indices().nth(column).map_or(line.len(), |(at, _)| at));
        let letter = if forward { after.graphemes(true).next() } else { before.graphemes(true).next_back() };
        letter.map_or(1, |letter| letter.chars().count())
    }

    /// Types, deletes or moves. `page` is the number of lines in sight.
    pub(crate) fn press(&mut self, Key { code, modifiers }: Key, page: usize) {
        let (select, far) = (modifiers.contains(KeyModifiers::SHIFT), modifiers.contains(KeyModifiers::CONTROL));
        let (has_room, forward) =
            (self.text().len() + 4 <= self.capacity, matches!(code, KeyCode::Right | KeyCode::Delete));
        let letter = if self.selection().is_some() && !select && matches!(code, KeyCode::Backspace | KeyCode::Delete) {
            1
        } else {
            self.letter(forward)
        };
        match code {
            KeyCode::Char('w') if far => self.edit(EditKind::Single, |area| _ = area.delete_word()),
            KeyCode::Char(c) if !far && has_room => {
                // Each word is a step of its own, and so is typing over a selection.
                self.last_edit.take_if(|_| c == ' ');
                self.edit(EditKind::Typing, |area| area.insert_char(c));
            }
            KeyCode::Tab if self.is_multiline && has_room => {
                self.edit(EditKind::Typing, |area| _ = area.insert_str("  "))
            }
            KeyCode::Enter if self.is_multiline && has_room => self.edit(EditKind::Single, TextArea::insert_newline),
            KeyCode::Delete if far => self.edit(EditKind::Single, |area| _ = area.delete_next_word()),
            KeyCode::Backspace => {
                self.edit(EditKind::Deleting, |area| (0..letter).for_each(|_| _ = area.delete_char()))
            }
            KeyCode::Delete => {
                self.edit(EditKind::Deleting, |area| (0..letter).for_each(|_| _ = area.delete_next_char()))
            }
            KeyCode::Left if far => self.go(&[CursorMove::WordBack], select),
            KeyCode::Right if far => self.go(&[CursorMove::WordForward], select),
            KeyCode::Left => self.go(&vec![CursorMove::Back; letter], select),
            KeyCode::Right => self.go(&vec![CursorMove::Forward; letter], select),
            KeyCode::Up => self.go(&[CursorMove::Up], select),
            KeyCode::Down => self.go(&[CursorMove::Down], select),
            KeyCode::PageUp => self.go(&vec![CursorMove::Up; page], select),
            KeyCode::PageDown => self.go(&vec![CursorMove::Down; page], select),
            KeyCode::Home if far => self.go(&[CursorMove::Top, CursorMove::Head], select),
            KeyCode::End if far => self.go(&[CursorMove::Bottom, CursorMove::End], select),
            KeyCode::Home => self.go(&[CursorMove::Head], select),
            KeyCode::End => self.go(&[CursorMove::End], select),
            _ => {}
        }
    }
}
