//! Everything that wakes the explorer.

use crossterm::event::{KeyCode, KeyModifiers, MouseEvent};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Key {
    pub(super) code: KeyCode,
    /// Never Shift for a character, which shows that itself.
    pub(super) modifiers: KeyModifiers,
}

impl Key {
    pub(super) const fn plain(code: KeyCode) -> Self {
        Self { code, modifiers: KeyModifiers::NONE }
    }

    pub(super) const fn char(c: char) -> Self {
        Self::plain(KeyCode::Char(c))
    }

    pub(super) const fn ctrl(c: char) -> Self {
        Self { code: KeyCode::Char(c), modifiers: KeyModifiers::CONTROL }
    }

    pub(super) const fn shift(code: KeyCode) -> Self {
        Self { code, modifiers: KeyModifiers::SHIFT }
    }

    pub(super) fn name(self) -> String {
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
        format!("{}{}{name}", prefix(KeyModifiers::CONTROL, "Ctrl-"), prefix(KeyModifiers::SHIFT, "Shift-"))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Input {
    Key(Key),
    Paste(String),
    Mouse(MouseEvent),
    Resize(u16, u16),
    /// The last Esc was only the first byte of the key that comes next.
    FalseEscape,
}

#[derive(Debug)]
pub(super) enum Event {
    /// Those that arrived together, which are drawn once.
    Inputs(Vec<Input>),
    JobDone,
    /// The terminal is gone, or a signal says to stop.
    HangUp,
    Panicked,
}
