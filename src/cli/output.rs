//! Standard output and standard error, neither of which may make keller panic by being closed.

use std::{
    io::{self, ErrorKind, IsTerminal, Write},
    path::Path,
};

use super::arguments::NOT_A_FLAG;
use crate::{
    notation::file,
    report::{
        line::{Line, Role},
        look::{Look, locale_is_utf8},
    },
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

impl From<String> for Failure {
    fn from(message: String) -> Self {
        Self::Message(Line::verbatim(&message))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => format!("Cannot write the output: {}.", file::reason(&error)).into(),
        }
    }
}

pub(super) fn put(text: &str, path: Option<&Path>) -> Result<(), Failure> {
    match path.filter(|path| *path != Path::new("-")) {
        Some(path) => file::write(path, text.as_bytes())
            .map_err(|error| format!("Cannot write {}: {}.", path.display(), file::reason(&error)).into()),
        None => {
            let mut out = io::stdout().lock();
            Ok(out.write_all(text.as_bytes()).and_then(|()| out.flush())?)
        }
    }
}

/// `kind` is "error", "warning" or "note".
pub(super) fn tell(kind: &str, message: Line, ascii: bool) {
    let look = Look { ascii: ascii || io::stderr().is_terminal() && !locale_is_utf8(), ..Look::default() };
    let _ = writeln!(io::stderr(), "{kind}: {}", look.message(message));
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
