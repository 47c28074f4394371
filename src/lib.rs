//! keller explores context-free languages in the terminal.
//!
//! The library is the program: [`main`] runs it. [`Language`] decides words for other programs. Everything else is
//! private, and described in `docs/architecture.md`.

#[macro_use]
mod report;

mod api;
mod cli;
mod engine;
// `cargo fuzz` sets `fuzzing`. No other build has this module, so it is no part of the API.
#[cfg(any(test, fuzzing))]
pub mod invariants;
mod notation;
mod store;
#[cfg(test)]
mod tests;
mod tui;
mod views;

pub use self::{
    api::{Error, Language},
    cli::main,
};
