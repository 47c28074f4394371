//! The explorer: its state, how events change it, and how it is drawn.
//!
//! `app` holds the state. `update` and its helpers change it by the actions of the table in `commands`. `jobs` keeps
//! the results in step with it, on worker threads. `panes` draws it. Only `driver` and `terminal` touch the terminal.

mod app;
mod buffer;
mod clipboard;
mod commands;
mod diagnostics;
mod driver;
mod event;
mod export;
mod files;
mod help;
mod input;
mod jobs;
mod layout;
mod menus;
mod overlay;
mod panes;
mod presenting;
mod recovery;
mod request;
mod second;
mod settings;
mod sharing;
#[cfg_attr(not(unix), path = "no_signals.rs")]
mod signals;

mod start;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod update;
mod worker;

pub(crate) use self::{
    driver::{ExplorerError, explore},
    settings::Settings,
    start::Start,
};
