//! The explorer, driven by real key events and drawn by the real code.

mod editing;
mod files;
mod harness;
mod keys;
mod screenshots;
mod stepping;
mod svg;
