//! Standard output and standard error, neither of which may make keller panic by being closed.

use std::{
    fmt,
    io::{self, ErrorKind, IsTerminal, Write},
    path::Path,
};

use super::preparing::NOT_A_FLAG;
use crate::{
    report::{
        line::{Line, Role},
        look::{Look, locale_is_utf8},
        write::{ForeignExtension, WriteError},
    },
    store::{
        config::ConfigError,
        examples::ExampleError,
        file::{self, Unreadable},
        lesson::LessonError,
        opened::OpenError,
        saving::Output,
    },
    tui::ExplorerError,
};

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
    /// For a sentence that may hold the user's own text.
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
        cannot_write(None, &error)
    }
}

/// Lets `fill` write to the path of `--output`, or else to standard output. A file changes only if `fill` succeeds.
pub(super) fn stream(
    path: Option<&Path>,
    fill: impl FnOnce(&mut Sink<'_>) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let path = path.filter(|path| *path != Path::new("-"));
    let output = path.map_or(Ok(Output::standard()), Output::open).map_err(|error| cannot_write(path, &error))?;
    let mut sink = Sink { output, path };
    fill(&mut sink)?;
    sink.output.finish().map_err(|error| cannot_write(path, &error))
}

pub(super) fn put(text: &str, path: Option<&Path>) -> Result<(), Failure> {
    stream(path, |sink| sink.put(text))
}

/// Output whose errors name its path.
pub(super) struct Sink<'a> {
    output: Output,
    path: Option<&'a Path>,
}

impl Sink<'_> {
    pub(super) fn is_file(&self) -> bool {
        self.output.is_file()
    }

    pub(super) fn put(&mut self, text: &str) -> Result<(), Failure> {
        self.output.write_all(text.as_bytes()).map_err(|error| cannot_write(self.path, &error))
    }

    pub(super) fn flush(&mut self) -> Result<(), Failure> {
        self.output.flush().map_err(|error| cannot_write(self.path, &error))
    }
}

fn cannot_write(path: Option<&Path>, error: &io::Error) -> Failure {
    let name = path.map_or("the output".into(), Path::to_string_lossy);
    match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::new(format!("Cannot write {name}: {}.", file::reason(error))),
    }
}

/// The word before a message on standard error.
#[derive(Clone, Copy)]
pub(super) enum NoticeKind {
    Error,
    Warning,
    Note,
    /// `keller lint` has applied a fix.
    Fixed,
}

impl NoticeKind {
    fn label(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
            Self::Fixed => "fixed",
        }
    }
}

pub(super) fn tell(kind: NoticeKind, message: Line, ascii: bool) {
    let look = Look { ascii: ascii || (io::stderr().is_terminal() && !locale_is_utf8()), ..Look::default() };
    let _ = writeln!(io::stderr(), "{}: {}", kind.label(), look.message(message));
}

/// Help, the version, or what is wrong with the arguments, which may hold anything.
pub(super) fn usage(error: &clap::Error) {
    if error.use_stderr() {
        let text = error.to_string().replace(NOT_A_FLAG, "");
        text.lines().for_each(|line| _ = writeln!(io::stderr(), "{}", Look::default().text(line, Role::Verbatim)));
    } else {
        let _ = error.print();
    }
}
