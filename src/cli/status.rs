//! How a command ends: with an answer, or with a failure.

use std::{
    fmt,
    io::{self, ErrorKind},
    path::Path,
};

use crate::{
    report::{
        line::Line,
        write::{ForeignExtension, WriteError},
    },
    store::{
        config::ConfigError,
        examples::ExampleError,
        file::{Unreadable, Unwritable},
        lesson::LessonError,
        opened::OpenError,
    },
    tui::ExplorerError,
};

/// What the exit status says of a command that has not failed.
#[derive(Clone, Copy)]
pub(super) enum CommandAnswer {
    /// The command has no question to answer.
    Done,
    Yes,
    No,
}

impl CommandAnswer {
    pub(super) fn yes_if(is_yes: bool) -> Self {
        if is_yes { Self::Yes } else { Self::No }
    }
}

pub(super) enum Failure {
    Message(Line),
    /// Whoever reads the output has seen enough.
    ClosedPipe,
}

impl From<Line> for Failure {
    fn from(message: Line) -> Self {
        Self::Message(message)
    }
}

impl Failure {
    /// The message is kept verbatim, as it may hold the user's own text.
    pub(super) fn new(message: impl fmt::Display) -> Self {
        Self::Message(Line::verbatim(&message.to_string()))
    }
}

/// Lets `?` pass on errors whose message is all that the user needs.
macro_rules! failures {
    ($($error:ty),*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self::new(error)
            }
        }
    )*};
}

failures!(ConfigError, ExampleError, ExplorerError, ForeignExtension, LessonError, OpenError, Unreadable);

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        Self::Message(error.message())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        cannot_write(None, error)
    }
}

/// `path` is `None` for standard output.
pub(super) fn cannot_write(path: Option<&Path>, cause: io::Error) -> Failure {
    match cause.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::new(Unwritable { path: path.unwrap_or(Path::new("the output")).into(), cause }),
    }
}
