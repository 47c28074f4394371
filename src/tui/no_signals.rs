//! Takes the place of `signals` on systems without job control.

use std::{io, sync::mpsc::Sender};

use super::event::{Event, Stopping};

pub(super) struct Signals;

impl Signals {
    pub(super) fn watch(_: &Sender<Event>) -> io::Result<Self> {
        Ok(Self)
    }

    pub(super) fn stop(&self, _: Stopping) -> io::Result<()> {
        Ok(())
    }

    pub(super) fn wait_for_foreground(&self) -> io::Result<bool> {
        Ok(true)
    }

    pub(super) fn has_lost_terminal(&self) -> bool {
        false
    }
}

pub(super) fn is_passing(_: &io::Error) -> bool {
    false
}
