//! The explorer: its state, how events change it, and how it is drawn.
//!
//! Each module imports only those below it:
//!
//! | Module | Job |
//! |---|---|
//! | `event_loop` | Sleeps until an event, hands it to the `App`, and draws after a change |
//! | `panes` | Draws the `App` |
//! | `app` | Holds the parts of the state, and carries out what concerns several of them |
//! | `classroom` | The open lesson, and sharing with a class |
//! | `workers` | Results, exports and recovery, in the background |
//! | `state` | The document, the workspace, the dialog and the settings |
//! | `terminal` | Its modes, keyboard, clipboard and signals |
//! | `input` | Keys, events, and the table of commands |
//! | `pane` | The names of the four panes |

mod app;
mod classroom;
mod event_loop;
mod input;
mod pane;
mod panes;
mod state;
mod terminal;
#[cfg(test)]
mod tests;
mod workers;

pub(crate) use self::{
    app::start::Start,
    event_loop::{ExplorerError, explore},
    state::settings::Settings,
};
