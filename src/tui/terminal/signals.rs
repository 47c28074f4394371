//! Signals and job control: being told to end, being stopped, and coming back to the foreground.
//!
//! The signals that stop a process are blocked, so that the terminal can be given back first. keller then stops by
//! letting a real SIGTSTP through. Unlike SIGSTOP, that is dropped where no shell could wake keller again.

use std::{
    io,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::SeqCst},
        mpsc::Sender,
    },
    thread,
    time::Duration,
};

use nix::sys::signal::{self, SigSet, SigmaskHow, Signal};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM};

use crate::tui::input::event::{Event, Stopping};

const ENDING: [i32; 4] = [SIGHUP, SIGTERM, SIGINT, SIGQUIT];
/// How long to wait for a signal to end after being woken. `kill %1` wakes a stopped process to end it, and its
/// two signals may be handled on different threads.
const GRACE: Duration = Duration::from_millis(200);

pub(crate) struct Signals {
    is_told_to_end: Arc<AtomicBool>,
    mask_before: SigSet,
}

impl Signals {
    /// A thread inherits the blocked signals, so this has to be called before any thread is started.
    pub(crate) fn watch(events: &Sender<Event>) -> io::Result<Self> {
        let stopping = SigSet::from_iter([Signal::SIGTSTP, Signal::SIGTTIN, Signal::SIGTTOU]);
        let mask_before = stopping.thread_swap_mask(SigmaskHow::SIG_BLOCK)?;
        let signals = Self { mask_before, is_told_to_end: Arc::default() };
        for signal in ENDING {
            signal_hook::flag::register(signal, signals.is_told_to_end.clone())?;
        }
        forward_caught_signals(events.clone())?;
        forward_stops(events.clone());
        Ok(signals)
    }

    /// Returns after the shell's `fg`, `bg` or `kill`.
    pub(crate) fn stop(&self, stopping: Stopping) -> io::Result<()> {
        let stop = SigSet::from(Signal::SIGTSTP);
        stop.thread_unblock()?;
        match stopping {
            Stopping::WholeJob => signal::killpg(nix::unistd::getpgrp(), Signal::SIGTSTP)?,
            Stopping::Alone => signal::raise(Signal::SIGTSTP)?,
        }
        Ok(stop.thread_block()?)
    }

    /// Stays stopped while the terminal belongs to another job. Returns `false` if keller is told to end meanwhile.
    pub(crate) fn wait_for_foreground(&self) -> io::Result<bool> {
        while !is_in_foreground() {
            thread::sleep(GRACE);
            if self.is_told_to_end.load(SeqCst) {
                return Ok(false);
            }
            if !is_in_foreground() {
                self.stop(Stopping::Alone)?;
            }
        }
        Ok(true)
    }

    /// After a SIGSTOP, which cannot be caught, the shell has taken the terminal or has reset its modes.
    pub(crate) fn has_lost_terminal(&self) -> bool {
        use rustix::termios::{LocalModes, tcgetattr};
        !is_in_foreground() || tcgetattr(io::stdout()).is_ok_and(|modes| modes.local_modes.contains(LocalModes::ICANON))
    }
}

impl Drop for Signals {
    fn drop(&mut self) {
        let _ = self.mask_before.thread_set_mask();
    }
}

fn forward_caught_signals(events: Sender<Event>) -> io::Result<()> {
    let mut caught = signal_hook::iterator::Signals::new(ENDING.into_iter().chain([SIGCONT]))?;
    thread::spawn(move || {
        for signal in caught.forever() {
            let event = if signal == SIGCONT { Event::Continued } else { Event::HangUp };
            let _ = events.send(event);
        }
    });
    Ok(())
}

/// SIGTSTP is blocked rather than caught, so it has to be waited for.
fn forward_stops(events: Sender<Event>) {
    thread::spawn(move || {
        while SigSet::from(Signal::SIGTSTP).wait().is_ok() {
            if events.send(Event::Stop).is_err() {
                break;
            }
        }
    });
}

/// A terminal that does not control keller has no foreground to wait for.
fn is_in_foreground() -> bool {
    rustix::termios::tcgetpgrp(io::stdout()).ok().is_none_or(|group| group == rustix::process::getpgrp())
}

/// Whether reading the terminal has failed only because another job has it for now.
pub(crate) fn is_passing(error: &io::Error) -> bool {
    use std::io::IsTerminal;
    error.raw_os_error() == Some(rustix::io::Errno::IO.raw_os_error()) && io::stdout().is_terminal()
}
