//! Runs the real binary in a folder of its own, away from the user's configuration and state.
// Each test crate uses another part of this.
#![allow(dead_code)]

#[cfg(unix)]
pub mod pty;
#[cfg(unix)]
pub mod ssh;

use std::{
    fs,
    io::{Cursor, Write},
    path::{Path, PathBuf},
    process::{Command, Output, Stdio},
    thread,
    time::{Duration, Instant},
};

use tempfile::TempDir;

pub const KELLER: &str = env!("CARGO_BIN_EXE_keller");

/// Waits for something that gives no signal. The minute is only a guard against hanging.
#[track_caller]
pub fn eventually(what: &str, holds: impl Fn() -> bool) {
    let begun = Instant::now();
    while !holds() {
        assert!(begun.elapsed().as_secs() < 60, "in vain: {what}");
        thread::sleep(Duration::from_millis(20));
    }
}

pub struct Home(TempDir);

pub struct Done {
    pub status: Option<i32>,
    pub out: String,
    pub err: String,
}

impl From<Output> for Done {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { status: output.status.code(), out: text(&output.stdout), err: text(&output.stderr) }
    }
}

impl Home {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    /// A zip archive of these names and contents.
    pub fn zip(&self, name: &str, entries: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> PathBuf {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (path, content) in entries {
            zip.start_file(path.as_ref(), zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(content.as_ref()).unwrap();
        }
        self.write(name, zip.finish().unwrap().into_inner())
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn environment(&self) -> [(&'static str, PathBuf); 4] {
        let config = self.path().join("config");
        let state = self.path().join("state");
        [
            ("HOME", self.path().into()),
            ("XDG_CONFIG_HOME", config),
            ("XDG_STATE_HOME", state),
            ("KELLER", KELLER.into()),
        ]
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path()).envs(self.environment()).stdin(Stdio::null());
        command
    }

    pub fn keller(&self, arguments: &[&str]) -> Done {
        self.command(KELLER).args(arguments).output().unwrap().into()
    }

    pub fn json(&self, arguments: &[&str]) -> serde_json::Value {
        let done = self.keller(&[arguments, &["--format", "json"]].concat());
        serde_json::from_str(&done.out).unwrap_or_else(|_| panic!("{arguments:?}: {}", done.err))
    }

    /// A line for the shell, in which `keller` is the binary under test.
    pub fn shell(&self, line: &str) -> Done {
        self.command("sh").args(["-c", &format!("keller() {{ \"$KELLER\" \"$@\"; }}; {line}")]).output().unwrap().into()
    }
}
