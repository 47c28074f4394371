//! The bytes that put a text on the clipboard. OSC 52 reaches the machine that the user sits at, also over SSH.

use std::env;

use base64::{Engine, engine::general_purpose::STANDARD};

/// Terminals drop longer OSC 52 sequences in silence.
pub(crate) const LARGEST_COPY: usize = 74_000;
/// Older versions of GNU screen hold only 256 bytes of a control string.
const SCREEN_CHUNK: usize = 250;
/// GNU screen prints whatever passes the first 768 bytes of a control string, so only a shorter one is sent unwrapped.
const SAFE_UNWRAPPED: usize = 750;

/// What lies between keller and the terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Multiplexer {
    /// tmux counts as none, because it understands OSC 52 itself.
    None,
    Screen,
    /// Both set `TERM` to screen, and SSH does not pass on the variables that tell them apart.
    ScreenOrTmux,
}

impl Multiplexer {
    pub(crate) fn detect() -> Self {
        let term = env::var("TERM").unwrap_or_default();
        let is_set = |name: &str| env::var_os(name).is_some_and(|value| !value.is_empty());
        if term.starts_with("tmux") {
            Self::None
        } else if is_set("STY") || term.starts_with("screen.") {
            Self::Screen
        } else if term.starts_with("screen") && !is_set("TMUX") {
            Self::ScreenOrTmux
        } else {
            Self::None
        }
    }
}

pub(crate) fn sequence(text: &str, multiplexer: Multiplexer) -> String {
    let plain = format!("\x1b]52;c;{}\x07", STANDARD.encode(text));
    // screen hands the content of each device control string on to its own terminal, and tmux ignores them.
    let wrap = |chunk: &[u8]| format!("\x1bP{}\x1b\\", String::from_utf8_lossy(chunk));
    let wrapped = || plain.as_bytes().chunks(SCREEN_CHUNK).map(wrap).collect::<String>();
    match multiplexer {
        Multiplexer::None => plain,
        Multiplexer::ScreenOrTmux if plain.len() < SAFE_UNWRAPPED => wrapped() + &plain,
        Multiplexer::Screen | Multiplexer::ScreenOrTmux => wrapped(),
    }
}
