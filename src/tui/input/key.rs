//! A key with its modifiers, and its name in hints and in the help.

use crossterm::event::{KeyCode, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    pub(crate) code: KeyCode,
    /// A character never has Shift here, because its case shows that already.
    pub(crate) modifiers: KeyModifiers,
}

impl Key {
    pub(crate) const fn plain(code: KeyCode) -> Self {
        Self { code, modifiers: KeyModifiers::NONE }
    }

    pub(crate) const fn char(c: char) -> Self {
        Self::plain(KeyCode::Char(c))
    }

    pub(crate) const fn ctrl(c: char) -> Self {
        Self { code: KeyCode::Char(c), modifiers: KeyModifiers::CONTROL }
    }

    pub(crate) const fn shift(code: KeyCode) -> Self {
        Self { code, modifiers: KeyModifiers::SHIFT }
    }

    pub(crate) fn has_alt(self) -> bool {
        self.modifiers.contains(KeyModifiers::ALT)
    }

    pub(crate) fn with_alt(self) -> Self {
        Self { modifiers: self.modifiers | KeyModifiers::ALT, ..self }
    }

    pub(crate) fn without_alt(self) -> Self {
        Self { modifiers: self.modifiers - KeyModifiers::ALT, ..self }
    }

    /// In a shell, some keys with Alt work on words. This returns the key with Ctrl that does the same in keller.
    /// macOS sends Option with ← and → as Alt-b and Alt-f.
    pub(crate) fn word_key(self) -> Option<Self> {
        let code = match self.code {
            KeyCode::Char('b') | KeyCode::Left => KeyCode::Left,
            KeyCode::Char('f') | KeyCode::Right => KeyCode::Right,
            KeyCode::Char('d') | KeyCode::Delete => KeyCode::Delete,
            KeyCode::Backspace => KeyCode::Char('w'),
            _ => return None,
        };
        Some(Self { code, modifiers: self.without_alt().modifiers | KeyModifiers::CONTROL })
    }

    pub(crate) fn name(self) -> String {
        let name = match self.code {
            KeyCode::Char(' ') => "Space".into(),
            KeyCode::Char(c) if self.modifiers.contains(KeyModifiers::CONTROL) => c.to_uppercase().to_string(),
            KeyCode::Char(c) => c.to_string(),
            KeyCode::Left => "←".into(),
            KeyCode::Right => "→".into(),
            KeyCode::Up => "↑".into(),
            KeyCode::Down => "↓".into(),
            KeyCode::BackTab => "Shift-Tab".into(),
            KeyCode::F(number) => format!("F{number}"),
            code => format!("{code:?}"),
        };
        let prefix = |modifier, text| if self.modifiers.contains(modifier) { text } else { "" };
        format!(
            "{}{}{}{name}",
            prefix(KeyModifiers::CONTROL, "Ctrl-"),
            prefix(KeyModifiers::ALT, "Alt-"),
            prefix(KeyModifiers::SHIFT, "Shift-")
        )
    }
}
