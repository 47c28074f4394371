//! The parts of the explorer's state.  None of them starts work or touches the terminal.

pub(crate) mod buffer;
pub(crate) mod dialog;
pub(crate) mod document;
pub(crate) mod export_form;
pub(crate) mod layout;
pub(crate) mod overlay;
pub(crate) mod playback;
pub(crate) mod settings;
pub(crate) mod targets;
mod view_pane;
pub(crate) mod viewport;
pub(crate) mod word_history;
pub(crate) mod workspace;
