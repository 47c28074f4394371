//! A program in a pseudo-terminal, and the screen that it draws.

use std::{
    io::{Read, Write},
    sync::mpsc::{self, Receiver},
    thread,
    time::{Duration, Instant},
};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize};

use super::Home;

/// Only a guard against hanging; no test measures time.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Pty {
    pub child: Box<dyn Child + Send + Sync>,
    master: Box<dyn MasterPty + Send>,
    keyboard: Box<dyn Write + Send>,
    chunks: Receiver<(Instant, Vec<u8>)>,
    pub parser: vt100::Parser,
    /// All that it has written.
    pub output: Vec<u8>,
    /// When the latest of that arrived.
    pub written_at: Instant,
}

impl Pty {
    /// Runs a line for the shell, in which `$KELLER` is the binary under test.
    pub fn start(home: &Home, line: &str, (cols, rows): (u16, u16)) -> Self {
        let pair = portable_pty::native_pty_system().openpty(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", line]);
        command.cwd(home.path());
        home.environment().into_iter().for_each(|(name, value)| command.env(name, value));
        [("TERM", "xterm-256color"), ("LC_ALL", "C.UTF-8"), ("NO_COLOR", "")]
            .into_iter()
            .for_each(|(name, value)| command.env(name, value));
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, chunks)) = (pair.master.try_clone_reader().unwrap(), mpsc::channel());
        thread::spawn(move || {
            let mut chunk = [0; 1 << 16];
            while let Ok(length @ 1..) = reader.read(&mut chunk) {
                if sender.send((Instant::now(), chunk[..length].to_vec())).is_err() {
                    return;
                }
            }
        });
        let keyboard = pair.master.take_writer().unwrap();
        let parser = vt100::Parser::new(rows, cols, 0);
        Self { child, master: pair.master, keyboard, chunks, parser, output: Vec::new(), written_at: Instant::now() }
    }

    pub fn send(&mut self, keys: &str) -> &mut Self {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn resize(&mut self, cols: u16, rows: u16) -> &mut Self {
        self.parser.set_size(rows, cols);
        self.master.resize(PtySize { rows, cols, ..PtySize::default() }).unwrap();
        self
    }

    pub fn screen(&self) -> String {
        self.parser.screen().rows(0, u16::MAX).collect::<Vec<_>>().join("\n")
    }

    fn receive(&mut self, timeout: Duration) -> bool {
        let Ok((at, chunk)) = self.chunks.recv_timeout(timeout) else { return false };
        self.parser.process(&chunk);
        self.output.extend(chunk);
        self.written_at = at;
        true
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, holds: impl Fn(&Self) -> bool) -> &mut Self {
        let start = Instant::now();
        while !holds(self) {
            assert!(start.elapsed() < PATIENCE && self.receive(PATIENCE), "{what:?} never came:\n{}", self.screen());
        }
        self
    }

    #[track_caller]
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |pty| pty.screen().contains(text))
    }

    /// Reads until nothing has come for a while, and returns how many bytes that was.
    pub fn drain(&mut self, silence: Duration) -> usize {
        let before = self.output.len();
        while self.receive(silence) {}
        self.output.len() - before
    }

    pub fn signal(&self, home: &Home, name: &str) {
        assert_eq!(home.shell(&format!("kill -{name} {}", self.child.process_id().unwrap())).status, Some(0));
    }

    /// The exit status, once it has ended.
    pub fn finish(&mut self) -> u32 {
        let start = Instant::now();
        loop {
            self.drain(Duration::from_millis(10));
            if let Some(status) = self.child.try_wait().unwrap() {
                self.drain(Duration::from_millis(50));
                return status.exit_code();
            }
            assert!(start.elapsed() < PATIENCE, "it never ended:\n{}", self.screen());
            thread::sleep(Duration::from_millis(5));
        }
    }

    /// Whether the screen, the cursor, the modes and the echo are as a shell expects them.
    pub fn is_restored(&self) -> bool {
        let screen = self.parser.screen();
        let flags = self.master.get_termios().map(|termios| format!("{:?}", termios.local_flags));
        let modes = [
            screen.alternate_screen(),
            screen.hide_cursor(),
            screen.bracketed_paste(),
            screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None,
        ];
        !modes.contains(&true) && flags.is_none_or(|flags| flags.contains("ICANON"))
    }
}

impl Drop for Pty {
    fn drop(&mut self) {
        if matches!(self.child.try_wait(), Ok(None)) {
            let _ = self.child.kill();
        }
    }
}
