//! Everything that wakes the explorer.

use crossterm::event::{KeyCode, KeyModifiers, MouseEvent};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    pub(crate) code: KeyCode,
    /// Never Shift for a character, which shows that itself.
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

    /// For a key with Alt that works on words, as in a shell, the key with Ctrl that does the same. macOS sends Option
    /// with ← and → as Alt-b and Alt-f.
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

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    Key(Key),
    Paste(String),
    Mouse(MouseEvent),
    Resize(u16, u16),
    /// The last Esc was only the first byte of the key that comes next.
    FalseEscape,
}

#[derive(Debug)]
pub(crate) enum Event {
    /// Those that arrived together, which are drawn once.
    Inputs(Vec<Input>),
    JobDone,
    /// The terminal is gone, or a signal says to end.
    HangUp,
    /// A SIGTSTP from outside.
    Stop,
    Continued,
    Panicked,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stopping {
    /// As the terminal would on Ctrl-Z. A script that has started keller has to stop too, or the shell goes on waiting.
    WholeJob,
    Alone,
}
