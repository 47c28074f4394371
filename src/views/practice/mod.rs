//! Practice. A wrong answer gets its reason; `!` gives a hint, and then the solution.

pub(crate) mod cells;
pub(crate) mod game;
mod game_words;
pub(crate) mod languages;
pub(crate) mod moves;
mod powers;
pub(crate) mod quiz;
pub(super) mod set_questions;
mod set_quiz;
pub(crate) mod stages;

use serde::Serialize;

use super::base::{place::Nav, view::KeyHint};
use crate::report::line::{Line, Role};

/// How much help the user has asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Help {
    #[default]
    None,
    Hint,
    Solution,
}

impl Help {
    fn more(self) -> Self {
        match self {
            Self::None => Self::Hint,
            Self::Hint | Self::Solution => Self::Solution,
        }
    }

    /// Says what the key for more help would give.
    fn key_hint(self) -> KeyHint {
        let label = match self {
            Self::None => "hint",
            Self::Hint | Self::Solution => "solution",
        };
        KeyHint::new(Nav::Hint, label)
    }
}

/// The JSON of a practice, which is just the text that it shows.
#[derive(Serialize)]
struct PracticeJson {
    text: Line,
}

fn right(text: &str) -> Line {
    Line::styled(&format!("✓ {text}"), Role::Good)
}

fn labelled(label: &str, text: Line) -> Line {
    say!("{} {}", Line::styled(label, Role::Strong), text)
}
