//! The row of tabs, which names all four panes where they do not all fit.

use super::canvas::Canvas;
use crate::{
    report::line::{Mark, Role},
    tui::{
        app::App,
        pane::Pane,
        state::{layout::Layout, targets::ClickTarget},
    },
};

pub(super) fn draw(canvas: &mut Canvas<'_>, layout: &Layout, app: &App) {
    for pane in Pane::ALL {
        let name = match pane {
            Pane::Editor => "editor",
            Pane::View(slot) => app.workspace.topic(slot).id(),
        };
        let role = if layout.area(pane).is_some() { Role::Strong } else { Role::Faint };
        let is_focused = pane == app.workspace.focus();
        let tab = say!(" {} {} ", pane.number(), name).toned(role).marked_if(is_focused, Mark::Current);
        canvas.offer(layout.tab(pane), ClickTarget::Pane(pane));
        canvas.line(layout.tab(pane), say!(" {}", tab));
    }
}
