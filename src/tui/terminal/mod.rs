//! Takes the terminal over, and gives it back on every way out.

pub(crate) mod clipboard;
pub(crate) mod keyboard;
#[cfg_attr(not(unix), path = "no_signals.rs")]
pub(crate) mod signals;

use std::{
    io::{self, BufWriter, Stdout, Write},
    sync::{
        atomic::{AtomicBool, Ordering::SeqCst},
        mpsc::Sender,
    },
};

use crossterm::{
    cursor::{MoveTo, Show},
    event::{DisableBracketedPaste, EnableBracketedPaste},
    execute,
    terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen},
};
use ratatui::{Terminal, backend::CrosstermBackend};

use self::clipboard::Multiplexer;
use super::input::event::Event;

pub(crate) type Screen = Terminal<CrosstermBackend<BufWriter<Stdout>>>;

const FRAME_BUFFER_BYTES: usize = 64 << 10;
/// These turn the reports of mouse buttons (mode 1000) on and off, in the SGR encoding (mode 1006).
const MOUSE_ON: &str = "\x1b[?1000h\x1b[?1006h";
const MOUSE_OFF: &str = "\x1b[?1006l\x1b[?1000l";

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// The output is buffered so that a frame leaves in one piece, which is one packet over SSH.
pub(crate) fn screen() -> io::Result<Screen> {
    Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(FRAME_BUFFER_BYTES, io::stdout())))
}

pub(crate) fn take(mouse: bool) -> io::Result<()> {
    terminal::enable_raw_mode()?;
    IS_TAKEN.store(true, SeqCst);
    execute!(io::stdout(), EnterAlternateScreen, Clear(ClearType::All))?;
    // Windows has no bracketed paste, and its plain paste works as typing does.
    let _ = execute!(io::stdout(), EnableBracketedPaste);
    set_mouse(mouse)
}

/// Asks only for clicks and the wheel. crossterm would also ask for every movement, which floods a slow line.
pub(crate) fn set_mouse(on: bool) -> io::Result<()> {
    send(if on { MOUSE_ON } else { MOUSE_OFF })
}

/// Errors are ignored, as the terminal may be gone.
pub(crate) fn give_back() {
    if IS_TAKEN.swap(false, SeqCst) {
        let _ = set_mouse(false);
        let _ = execute!(io::stdout(), DisableBracketedPaste);
        // A terminal without an alternate screen would keep the last frame.
        let _ = execute!(io::stdout(), Clear(ClearType::All), MoveTo(0, 0), LeaveAlternateScreen, Show);
        let _ = terminal::disable_raw_mode();
    }
}

/// Makes a panic on any thread give the terminal back before color-eyre reports it, and end the explorer.
pub(crate) fn guard_against_panics(events: Sender<Event>) {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |info| {
        give_back();
        report(info);
        let _ = events.send(Event::Panicked);
    }));
}

pub(crate) fn is_taken() -> bool {
    IS_TAKEN.load(SeqCst)
}

pub(crate) fn copy(text: &str) -> io::Result<()> {
    send(&clipboard::sequence(text, Multiplexer::detect()))
}

fn send(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())?;
    out.flush()
}
