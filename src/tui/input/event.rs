//! Everything that wakes the explorer.

use crossterm::event::MouseEvent;

use super::key::Key;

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
