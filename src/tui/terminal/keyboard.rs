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

/// For how long after an Esc a `[` counts as its continuation.
const PATIENCE: Duration = Duration::from_millis(1500);

#[derive(Default)]
pub(crate) struct Decoder {
    /// When the last key was an Esc, and whether other bytes came right behind it.
    escape: Option<(Instant, bool)>,
    /// What has followed that Esc, starting with `[` or `O`.
    sequence: String,
}

impl Decoder {
    /// `is_followed` says whether more input was waiting already.
    pub(crate) fn feed(&mut self, raw: Raw, is_followed: bool, inputs: &mut Vec<Input>) {
        match raw {
            Raw::Key(key) if key.kind != KeyEventKind::Release => self.key(key, is_followed, inputs),
            Raw::Paste(text) => inputs.push(Input::Paste(text)),
            Raw::Mouse(mouse)
                if !matches!(mouse.kind, MouseEventKind::Moved | MouseEventKind::Drag(_) | MouseEventKind::Up(_)) =>
            {
                inputs.push(Input::Mouse(mouse))
            }
            Raw::Resize(width, height) => inputs.push(Input::Resize { width, height }),
            _ => {}
        }
    }

    fn key(&mut self, KeyEvent { code, modifiers, .. }: KeyEvent, is_followed: bool, inputs: &mut Vec<Input>) {
        let (control, alt) = (modifiers.contains(KeyModifiers::CONTROL), modifiers.contains(KeyModifiers::ALT));
        let escape = self.escape.take().filter(|(at, _)| at.elapsed() < PATIENCE);
        let mut sequence = std::mem::take(&mut self.sequence);
        if let (Some((_, is_alt)), KeyCode::Char(c), false) = (escape, code, control || alt)
            && (!sequence.is_empty() || matches!(c, '[' | 'O'))
        {
            sequence.push(c);
            if sequence.len() == 1 || sequence.len() < 24 && (c.is_ascii_digit() || matches!(c, ';' | '<')) {
                (self.escape, self.sequence) = (escape, sequence);
            } else {
                // Some terminals send Alt as a second Esc before the sequence. Unlike a slow line, that leaves no gap.
                inputs.push(Input::FalseEscape);
                inputs.extend(mended(&sequence).map(|key| Input::Key(if is_alt { key.with_alt() } else { key })));
            }
            return;
        }
        // Windows reports AltGr as Ctrl and Alt together, and some terminals as Alt.
        let is_altgr =
            matches!(code, KeyCode::Char(c) if alt && (control && !c.is_ascii_alphabetic() || "|{}[]\\@~".contains(c)));
        let key = match code {
            _ if is_altgr => Key::plain(code),
            // A line feed of an unbracketed paste, and the Backspace of some terminals.
            KeyCode::Char('j') if control => Key::plain(KeyCode::Enter),
            KeyCode::Char('h') if control => Key::plain(KeyCode::Backspace),
            KeyCode::Char(c) if control => Key::ctrl(c),
            KeyCode::Char(_) | KeyCode::BackTab => Key::plain(code),
            _ => Key { code, modifiers: modifiers & (KeyModifiers::CONTROL | KeyModifiers::SHIFT) },
        };
        self.escape = (code == KeyCode::Esc).then(|| (Instant::now(), is_followed));
        inputs.push(Input::Key(if alt && !is_altgr && code != KeyCode::Esc { key.with_alt() } else { key }));
    }
}

/// The key of a sequence without its Esc.
fn mended(sequence: &str) -> Option<Key> {
    let (last, mut numbers) = (sequence.chars().last()?, sequence.get(1..sequence.len() - 1)?.split(';'));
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

fn burst(decoder: &mut Decoder) -> io::Result<Vec<Input>> {
    let mut inputs = Vec::new();
    loop {
        let raw = event::read()?;
        // With `use-dev-tty`, a poll without any timeout does not look at the terminal.
        let is_followed = event::poll(Duration::from_micros(200))?;
        decoder.feed(raw, is_followed, &mut inputs);
        if !is_followed || inputs.len() >= 4096 {
            return Ok(inputs);
        }
    }
}

/// On a thread of its own, because crossterm may never return once the terminal has hung up.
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
                Err(error) if signals::is_passing(&error) => std::thread::sleep(Duration::from_millis(50)),
                Err(_) => break,
            }
        }
        let _ = events.send(Event::HangUp);
    });
}
