//! Reads the terminal on a thread of its own, and mends escape sequences that a slow line has cut in two.

use std::{
    io,
    sync::mpsc::Sender,
    time::{Duration, Instant},
};

use crossterm::event::{self, Event as Raw, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseEventKind};

use super::signals;
use crate::tui::input::{
    event::{Event, Input},
    key::Key,
};

/// For how long after an Esc a `[` or an `O` counts as its continuation.
const PATIENCE: Duration = Duration::from_millis(1500);
/// After this many bytes, an escape sequence counts as finished.
const LONGEST_SEQUENCE: usize = 24;
/// How long to look for more input. With `use-dev-tty`, a poll without any timeout does not look at the terminal.
const SHORTEST_POLL: Duration = Duration::from_micros(200);
/// A longer burst is handed over in parts.
const MOST_INPUTS_AT_ONCE: usize = 4096;
/// How long to wait before reading again while another job has the terminal.
const RETRY_DELAY: Duration = Duration::from_millis(50);
/// The characters that many keyboards have on AltGr.
const ALTGR_CHARACTERS: &str = "|{}[]\\@~";

/// Whether more input was waiting already when an event was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Backlog {
    Empty,
    Waiting,
}

#[derive(Default)]
pub(crate) struct Decoder {
    escape: Option<RecentEscape>,
}

/// An Esc that has been handed on as a key, but may turn out to be the first byte of an escape sequence.
struct RecentEscape {
    at: Instant,
    backlog: Backlog,
    /// What has followed the Esc, starting with `[` or `O`.
    sequence: String,
}

impl Decoder {
    /// Adds to `inputs` what an event of the terminal means, which may be nothing yet.
    pub(crate) fn feed(&mut self, raw: Raw, backlog: Backlog, inputs: &mut Vec<Input>) {
        match raw {
            Raw::Key(key) if key.kind != KeyEventKind::Release => self.key(key, backlog, inputs),
            Raw::Paste(text) => inputs.push(Input::Paste(text)),
            Raw::Mouse(mouse) if is_click_or_wheel(mouse.kind) => inputs.push(Input::Mouse(mouse)),
            Raw::Resize(width, height) => inputs.push(Input::Resize { width, height }),
            _ => {}
        }
    }

    fn key(&mut self, event: KeyEvent, backlog: Backlog, inputs: &mut Vec<Input>) {
        if let Some(escape) = self.escape.take()
            && let Some(c) = escape.continuation(event)
        {
            self.continue_sequence(escape, c, inputs);
            return;
        }
        if event.code == KeyCode::Esc {
            self.escape = Some(RecentEscape { at: Instant::now(), backlog, sequence: String::new() });
        }
        inputs.push(Input::Key(normalized(event)));
    }

    fn continue_sequence(&mut self, mut escape: RecentEscape, c: char, inputs: &mut Vec<Input>) {
        let is_opening = escape.sequence.is_empty();
        let is_parameter = c.is_ascii_digit() || matches!(c, ';' | '<');
        escape.sequence.push(c);
        if is_opening || (is_parameter && escape.sequence.len() < LONGEST_SEQUENCE) {
            self.escape = Some(escape);
            return;
        }
        inputs.push(Input::FalseEscape);
        if let Some(key) = mended(&escape.sequence) {
            // Some terminals send Alt as a second Esc before the sequence. Unlike a slow line, that leaves no gap.
            let has_alt = escape.backlog == Backlog::Waiting;
            inputs.push(Input::Key(if has_alt { key.with_alt() } else { key }));
        }
    }
}

impl RecentEscape {
    /// The character of a key, if that belongs to a sequence which this Esc has begun.
    fn continuation(&self, event: KeyEvent) -> Option<char> {
        let KeyCode::Char(c) = event.code else { return None };
        let is_in_time = self.at.elapsed() < PATIENCE;
        let is_plain = !event.modifiers.intersects(KeyModifiers::CONTROL | KeyModifiers::ALT);
        let can_follow = !self.sequence.is_empty() || matches!(c, '[' | 'O');
        (is_in_time && is_plain && can_follow).then_some(c)
    }
}

fn is_click_or_wheel(kind: MouseEventKind) -> bool {
    !matches!(kind, MouseEventKind::Moved | MouseEventKind::Drag(_) | MouseEventKind::Up(_))
}

/// Evens out the ways in which terminals report one key.
fn normalized(event: KeyEvent) -> Key {
    let KeyEvent { code, modifiers, .. } = event;
    if is_altgr(event) {
        return Key::plain(code);
    }
    let has_control = modifiers.contains(KeyModifiers::CONTROL);
    let key = match code {
        // Ctrl-J is a line feed of an unbracketed paste, and Ctrl-H is the Backspace of some terminals.
        KeyCode::Char('j') if has_control => Key::plain(KeyCode::Enter),
        KeyCode::Char('h') if has_control => Key::plain(KeyCode::Backspace),
        KeyCode::Char(c) if has_control => Key::ctrl(c),
        KeyCode::Char(_) | KeyCode::BackTab => Key::plain(code),
        _ => Key { code, modifiers: modifiers & (KeyModifiers::CONTROL | KeyModifiers::SHIFT) },
    };
    if modifiers.contains(KeyModifiers::ALT) && code != KeyCode::Esc { key.with_alt() } else { key }
}

/// Windows reports AltGr as Ctrl and Alt together, and some terminals report it as Alt.
fn is_altgr(event: KeyEvent) -> bool {
    let KeyCode::Char(c) = event.code else { return false };
    let is_as_on_windows = event.modifiers.contains(KeyModifiers::CONTROL) && !c.is_ascii_alphabetic();
    event.modifiers.contains(KeyModifiers::ALT) && (is_as_on_windows || ALTGR_CHARACTERS.contains(c))
}

/// The key of a sequence without its Esc. In `[1;5C`, the last character and the first number name the key, and the
/// second number names its modifier.
fn mended(sequence: &str) -> Option<Key> {
    let last = sequence.chars().last()?;
    let mut numbers = sequence.get(1..sequence.len() - 1)?.split(';');
    let code = match (last, numbers.next()?) {
        ('A', _) => KeyCode::Up,
        ('B', _) => KeyCode::Down,
        ('C', _) => KeyCode::Right,
        ('D', _) => KeyCode::Left,
        ('Z', _) => KeyCode::BackTab,
        ('H', _) | ('~', "1" | "7") => KeyCode::Home,
        ('F', _) | ('~', "4" | "8") => KeyCode::End,
        ('~', "3") => KeyCode::Delete,
        ('~', "5") => KeyCode::PageUp,
        ('~', "6") => KeyCode::PageDown,
        _ => return None,
    };
    let modifiers = match numbers.next() {
        Some("2") => KeyModifiers::SHIFT,
        Some("3" | "9") => KeyModifiers::ALT,
        Some("5") => KeyModifiers::CONTROL,
        _ => KeyModifiers::NONE,
    };
    Some(Key { code, modifiers })
}

/// Waits for input, and reads all that has arrived with it.
fn burst(decoder: &mut Decoder) -> io::Result<Vec<Input>> {
    let mut inputs = Vec::new();
    loop {
        let raw = event::read()?;
        let backlog = if event::poll(SHORTEST_POLL)? { Backlog::Waiting } else { Backlog::Empty };
        decoder.feed(raw, backlog, &mut inputs);
        if backlog == Backlog::Empty || inputs.len() >= MOST_INPUTS_AT_ONCE {
            return Ok(inputs);
        }
    }
}

/// Reads on a thread of its own, because crossterm may never return once the terminal has hung up.
pub(crate) fn listen(events: Sender<Event>) {
    std::thread::spawn(move || {
        let mut decoder = Decoder::default();
        loop {
            match burst(&mut decoder) {
                Ok(inputs) => {
                    if events.send(Event::Inputs(inputs)).is_err() {
                        return;
                    }
                }
                Err(error) if signals::is_passing(&error) => std::thread::sleep(RETRY_DELAY),
                Err(_) => break,
            }
        }
        let _ = events.send(Event::HangUp);
    });
}
