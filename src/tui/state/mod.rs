//! The parts of the explorer's state. None of them knows of the others' work, of workers or of the terminal.

pub(crate) mod buffer;
pub(crate) mod layout;
pub(crate) mod overlay;
pub(crate) mod settings;
