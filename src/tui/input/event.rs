//! Everything that wakes the explorer.

use crossterm::event::MouseEvent;

use super::key::Key;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    Key(Key),
    Paste(String),
    Mouse(MouseEvent),
    Resize {
        width: u16,
        height: u16,
    },
    /// The last Esc was only the first byte of the key that comes next.
    FalseEscape,
}

#[derive(Debug)]
pub(crate) enum Event {
    /// Inputs that arrived together. One frame is drawn for all of them.
    Inputs(Vec<Input>),
    JobDone,
    /// The terminal is gone, or a signal says to end.
    HangUp,
    /// A SIGTSTP has come from outside.
    Stop,
    /// A SIGCONT has come.
    Continued,
    Panicked,
}

/// Which processes stop when keller is suspended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stopping {
    /// The terminal does this on Ctrl-Z. A script that has started keller has to stop too, or the shell goes on
    /// waiting.
    WholeJob,
    Alone,
}
