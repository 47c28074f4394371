//! What the user can do: keys and other events, the table of commands, and the help that is made from it.

pub(crate) mod catalogue;
pub(crate) mod commands;
pub(crate) mod event;
mod guides;
pub(crate) mod help;
pub(crate) mod key;
pub(crate) mod search;
