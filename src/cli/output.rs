//! Standard output and standard error, neither of which may make keller panic by being closed.

use std::{
    io::{self, IsTerminal, Write},
    path::Path,
};

use super::{
    preparing::NOT_A_FLAG,
    status::{Failure, cannot_write},
};
use crate::{
    report::{
        line::{Line, Role},
        look::{Look, locale_is_utf8},
    },
    store::{saving::Output, spool::Spool},
};

/// Lets `fill` write to the path of `--output`, or else to standard output. A file changes only if `fill` succeeds.
pub(super) fn stream(
    path: Option<&Path>,
    fill: impl FnOnce(&mut Sink<'_>) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let path = path.filter(|path| *path != Path::new("-"));
    let output = match path {
        Some(file) => Output::open(file).map_err(|error| cannot_write(path, error))?,
        None => Output::standard(),
    };
    let mut sink = Sink { output, path };
    fill(&mut sink)?;
    sink.output.finish().map_err(|error| cannot_write(path, error))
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
        self.output.write_all(text.as_bytes()).map_err(|error| cannot_write(self.path, error))
    }

    pub(super) fn put_spooled(&mut self, spool: Spool) -> Result<(), Failure> {
        spool.write_to(&mut self.output).map_err(|error| cannot_write(self.path, error))
    }

    pub(super) fn flush(&mut self) -> Result<(), Failure> {
        self.output.flush().map_err(|error| cannot_write(self.path, error))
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

/// Prints the help, the version, or what is wrong with the arguments. An error quotes the arguments, which may hold
/// anything, so control characters are escaped.
pub(super) fn usage(error: &clap::Error) {
    if error.use_stderr() {
        let text = error.to_string().replace(NOT_A_FLAG, "");
        for line in text.lines() {
            let _ = writeln!(io::stderr(), "{}", Look::default().text(line, Role::Verbatim));
        }
    } else {
        let _ = error.print();
    }
}
