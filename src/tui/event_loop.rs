//! The event loop. It sleeps until something happens, and draws only after a change.

use std::{
    collections::VecDeque,
    fmt,
    io::{self, IsTerminal},
    sync::mpsc::{self, Receiver},
    time::{Duration, Instant},
};

use super::{
    app::{
        App, Effect,
        start::{Start, StartError},
    },
    input::event::{Event, Input, Stopping},
    panes,
    terminal::{self, Screen, keyboard, signals::Signals},
    workers::job::SLOW,
};
use crate::store::file;

/// How long a frame waits for quick jobs, so that the panes change together.
const GATHER: Duration = Duration::from_millis(8);
/// How often a follower looks at the shared file.
const FOLLOWING: Duration = Duration::from_millis(40);
/// How often the file on disk and the teacher are looked for, and unsaved text is kept.
const CHORES: Duration = Duration::from_millis(500);

#[derive(Debug, thiserror::Error)]
pub(crate) enum ExplorerError {
    #[error(
        "The explorer needs a terminal. Without one, use a command such as keller check FILE WORD; keller --help lists them."
    )]
    NoTerminal,
    #[error(transparent)]
    Start(#[from] StartError),
    #[error("keller was told to stop.{0}")]
    ToldToStop(UnsavedFate),
    #[error("keller has met a fault of its own, which is described above.{0}")]
    Panicked(UnsavedFate),
    #[error("The terminal cannot be used any more: {}.{fate}", file::reason(cause))]
    TerminalLost { cause: io::Error, fate: UnsavedFate },
}

/// What has become of unsaved text after an end that the user did not ask for.
#[derive(Debug)]
pub(crate) enum UnsavedFate {
    NothingToKeep,
    Kept,
    Lost(io::Error),
}

impl fmt::Display for UnsavedFate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NothingToKeep => Ok(()),
            Self::Kept => write!(out, " The unsaved text is kept, and the next start offers it back."),
            Self::Lost(error) => write!(out, " The unsaved text could not be kept: {}.", file::reason(error)),
        }
    }
}

/// Why the loop has ended.
enum Exit {
    Quit,
    HungUp,
    Panicked,
}

pub(crate) fn explore(start: Start) -> Result<(), ExplorerError> {
    if !io::stdout().is_terminal() || std::env::var("TERM").is_ok_and(|name| name == "dumb") {
        return Err(ExplorerError::NoTerminal);
    }
    let (sender, events) = mpsc::channel();
    let signals = Signals::watch(&sender).map_err(|_| ExplorerError::NoTerminal)?;
    let mut app = App::start(start, &sender)?;
    terminal::guard_against_panics(sender.clone());
    if !signals.wait_for_foreground().map_err(|_| ExplorerError::NoTerminal)? {
        return Err(ExplorerError::ToldToStop(UnsavedFate::NothingToKeep));
    }
    terminal::take(app.settings.mouse).map_err(|_| ExplorerError::NoTerminal)?;
    keyboard::listen(sender);
    let end = terminal::screen().and_then(|mut screen| {
        let end = Loop { app: &mut app, screen: &mut screen, signals: &signals, events, inputs: VecDeque::new() }.run();
        // Dropping it writes to the terminal, and aborts if that is gone.
        std::mem::forget(screen);
        end
    });
    // On quitting, the user has been asked about unsaved text already.
    let unsaved = app.document.unsaved().filter(|_| !matches!(end, Ok(Exit::Quit)));
    let kept = app.close_recovery(unsaved);
    terminal::give_back();
    std::mem::forget(app);
    let fate = match kept {
        Some(Ok(())) => UnsavedFate::Kept,
        Some(Err(error)) => UnsavedFate::Lost(error),
        None => UnsavedFate::NothingToKeep,
    };
    match end {
        Ok(Exit::Quit) => Ok(()),
        Ok(Exit::HungUp) => Err(ExplorerError::ToldToStop(fate)),
        Ok(Exit::Panicked) => Err(ExplorerError::Panicked(fate)),
        Err(cause) => Err(ExplorerError::TerminalLost { cause, fate }),
    }
}

struct Loop<'a> {
    app: &'a mut App,
    screen: &'a mut Screen,
    signals: &'a Signals,
    events: Receiver<Event>,
    /// Received, but not handled yet.
    inputs: VecDeque<Input>,
}

impl Loop<'_> {
    fn run(&mut self) -> io::Result<Exit> {
        self.measure()?;
        let (mut chores, mut drawn, mut woken) = (Instant::now(), Instant::now(), Some(Instant::now()));
        let (mut last_key, mut is_quick) = (Instant::now(), true);
        loop {
            let now = Instant::now();
            if now >= chores + CHORES {
                if !io::stdout().is_terminal() {
                    return Ok(Exit::HungUp);
                }
                self.app.reload_if_changed();
                self.app.keep_unsaved();
                self.app.look_for_teacher();
                chores = now;
            }
            self.app.play_on(now);
            self.app.follow();
            self.app.sync();
            let held = self.handle_inputs();
            self.app.finish_export();
            self.app.share();
            if let Some(end) = self.apply_effects()? {
                return Ok(end);
            }
            // Where the last jobs took longer than that, waiting for the next ones would only delay the echo.
            is_quick = match (self.app.results.busy_for(), last_key.elapsed() <= GATHER) {
                (None, true) => true,
                (Some(_), false) => false,
                _ => is_quick,
            };
            let gathering =
                woken.and_then(|time| GATHER.checked_sub(time.elapsed())).filter(|_| is_quick && self.app.is_busy());
            let progress = self
                .app
                .results
                .busy_for()
                .map(|age| SLOW.saturating_sub(age).max(SLOW.saturating_sub(drawn.elapsed())));
            if held.or(gathering).is_none()
                && (self.app.needs_drawing() || progress == Some(Duration::ZERO))
                && terminal::is_taken()
            {
                self.screen.draw(|frame| panes::draw(frame, self.app))?;
                self.app.note_drawn();
                drawn = Instant::now();
                woken = None;
                continue;
            }
            let step = self.app.workspace.playback().next_step().map(|time| time.saturating_duration_since(now));
            let sleep = held
                .or(gathering)
                .into_iter()
                .chain(progress)
                .chain(step)
                .fold(if self.app.classroom.is_attached() { FOLLOWING } else { CHORES }, Duration::min);
            let first = self.events.recv_timeout(sleep.max(Duration::from_micros(200))).ok();
            let events: Vec<Event> = first.into_iter().chain(self.events.try_iter()).collect();
            for event in events {
                match event {
                    Event::Inputs(inputs) => {
                        self.inputs.extend(inputs);
                        last_key = Instant::now();
                    }
                    Event::JobDone => {}
                    Event::Stop => {
                        if let Some(end) = self.suspend(Stopping::Alone)? {
                            return Ok(end);
                        }
                    }
                    Event::Continued => {
                        if let Some(end) = self.resume()? {
                            return Ok(end);
                        }
                    }
                    Event::HangUp => return Ok(Exit::HungUp),
                    Event::Panicked => return Ok(Exit::Panicked),
                }
                woken.get_or_insert_with(Instant::now);
            }
        }
    }

    fn suspend(&mut self, stopping: Stopping) -> io::Result<Option<Exit>> {
        terminal::give_back();
        self.signals.stop(stopping)?;
        self.resume()
    }

    /// Takes the terminal again if that is needed, and draws all of it anew.
    fn resume(&mut self) -> io::Result<Option<Exit>> {
        if self.signals.has_lost_terminal() {
            terminal::give_back();
        }
        if !terminal::is_taken() {
            if !self.signals.wait_for_foreground()? {
                return Ok(Some(Exit::HungUp));
            }
            terminal::take(self.app.settings.mouse)?;
        }
        self.screen.clear()?;
        self.measure()?;
        Ok(None)
    }

    fn measure(&mut self) -> io::Result<()> {
        let size = self.screen.size()?;
        self.app.handle(Input::Resize { width: size.width, height: size.height });
        Ok(())
    }

    /// Returns how long the next input may still wait for its view, if it does.
    fn handle_inputs(&mut self) -> Option<Duration> {
        while let Some(input) = self.inputs.front() {
            if self.app.needs_view(input) {
                self.app.sync();
                if let patience @ Some(_) = self.app.results.patience(self.app.workspace.active()) {
                    return patience;
                }
            }
            self.inputs.pop_front().into_iter().for_each(|input| self.app.handle(input));
            if self.app.effects().contains(&Effect::Quit) {
                self.inputs.clear();
            }
        }
        self.app.sync();
        None
    }

    fn apply_effects(&mut self) -> io::Result<Option<Exit>> {
        // What is still being written would be lost.
        if self.app.is_writing() && self.app.effects().contains(&Effect::Quit) {
            return Ok(None);
        }
        for effect in self.app.take_effects() {
            match effect {
                Effect::Copy(text) => terminal::copy(&text)?,
                Effect::Mouse(on) => terminal::set_mouse(on)?,
                Effect::Redraw => self.screen.clear()?,
                Effect::Suspend => {
                    if let Some(end) = self.suspend(Stopping::WholeJob)? {
                        return Ok(Some(end));
                    }
                }
                Effect::Quit => return Ok(Some(Exit::Quit)),
            }
        }
        Ok(None)
    }
}
