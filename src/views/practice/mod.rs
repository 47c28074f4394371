//! Practice. A wrong answer gets its reason; `!` gives a hint, and then the solution.

pub(crate) mod cells;
pub(crate) mod game;
pub(crate) mod languages;
pub(crate) mod moves;
mod quiz;
pub(crate) mod stages;

use crate::report::line::{Line, Role};

/// The values of `Route::help`.
const HINT: u8 = 1;
const SOLUTION: u8 = 2;

fn more_help(help: u8) -> u8 {
    if help == 0 { HINT } else { SOLUTION }
}

fn wrong(why: Line) -> Line {
    say!("{} {}", Line::styled("✗", Role::Bad), why)
}

fn right(text: &str) -> Line {
    Line::styled(&format!("✓ {text}"), Role::Good)
}

fn labelled(label: &str, text: Line) -> Line {
    say!("{} {}", Line::styled(label, Role::Strong), text)
}
