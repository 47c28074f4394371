//! The explorer, driven by real key events and drawn by the real code.

mod classroom;
mod diagrams;
mod editing;
mod files;
mod harness;
mod homework;
mod keys;
mod languages;
mod mouse;
mod parsing;
mod pasting;
mod practice;
mod presenting;
mod screenshots;
mod stepping;
mod svg;
