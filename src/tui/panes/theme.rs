//! Styles, from the terminal's own 16 colours. Colour is never the only signal.

use ratatui::style::{Color, Modifier, Style};

use crate::report::line::{Mark, Role};

#[derive(Clone, Copy)]
pub(super) struct Theme {
    /// If this is false, no colour is ever set: under `NO_COLOR`, crossterm would cancel the other attributes with it.
    pub(super) has_colour: bool,
}

impl Theme {
    pub(super) fn style(self, role: Role, mark: Mark) -> Style {
        let none = Modifier::empty();
        // Yellow, white and black are left out, as each vanishes on some background.
        let (colour, modifier) = match role {
            Role::Prose | Role::Break | Role::Verbatim => (None, none),
            Role::Faint => (None, Modifier::DIM),
            Role::Strong | Role::State => (None, Modifier::BOLD),
            Role::Good => (Some(Color::Green), none),
            Role::Bad => (Some(Color::Red), none),
            Role::Syntax => (Some(Color::Blue), Modifier::BOLD),
            Role::Var => (Some(Color::Magenta), none),
            Role::Term => (Some(Color::Cyan), none),
        };
        let (colour, modifier) = match mark {
            Mark::None | Mark::Cursor | Mark::Hidden => (colour, modifier),
            Mark::Current => (None, Modifier::REVERSED),
            Mark::Source => (colour, Modifier::UNDERLINED | Modifier::BOLD),
            Mark::Added => (Some(Color::Green), Modifier::BOLD),
            Mark::Removed => (Some(Color::Red), none),
            Mark::Dimmed => (None, Modifier::DIM),
        };
        Style { fg: colour.filter(|_| self.has_colour), ..Style::new().add_modifier(modifier) }
    }
}
