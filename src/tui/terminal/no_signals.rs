//! Takes the place of `signals` on systems without job control.

use std::{io, sync::mpsc::Sender};

use crate::tui::input::event::{Event, Stopping};

pub(crate) struct Signals;

impl Signals {
    pub(crate) fn watch(_: &Sender<Event>) -> io::Result<Self> {
        Ok(Self)
    }

    pub(crate) fn stop(&self, _: Stopping) -> io::Result<()> {
        Ok(())
    }

    pub(crate) fn wait_for_foreground(&self) -> io::Result<bool> {
        Ok(true)
    }

    pub(crate) fn has_lost_terminal(&self) -> bool {
        false
    }
}

pub(crate) fn is_passing(_: &io::Error) -> bool {
    false
}
