//! Stepping through a view by the clock.

use std::time::{Duration, Instant};

const FASTEST: Duration = Duration::from_millis(25);
const SLOWEST: Duration = Duration::from_millis(3200);

pub(crate) struct Playback {
    /// `None` while paused.
    next_step: Option<Instant>,
    /// The time from one step to the next.
    pace: Duration,
}

impl Default for Playback {
    fn default() -> Self {
        Self { next_step: None, pace: Duration::from_millis(800) }
    }
}

impl Playback {
    pub(crate) fn is_playing(&self) -> bool {
        self.next_step.is_some()
    }

    pub(crate) fn next_step(&self) -> Option<Instant> {
        self.next_step
    }

    pub(crate) fn pace(&self) -> Duration {
        self.pace
    }

    /// The first step comes early, so that the key is seen to work.
    pub(crate) fn start(&mut self, now: Instant) {
        self.next_step = Some(now + self.pace / 2);
    }

    pub(crate) fn go_on(&mut self, now: Instant) {
        self.next_step = Some(now + self.pace);
    }

    pub(crate) fn pause(&mut self) {
        self.next_step = None;
    }

    pub(crate) fn faster(&mut self) {
        self.pace = FASTEST.max(self.pace / 2);
    }

    pub(crate) fn slower(&mut self) {
        self.pace = SLOWEST.min(self.pace * 2);
    }
}
