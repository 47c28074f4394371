//! Draws the state. Nothing here computes, and nothing changes but the viewports and the targets of clicks.
//!
//! ```text
//!  header: word, verdict, course
//!  tabs, unless all four panes fit
//! ╭ 1 editor ─╮╭ 2 steps ──╮
//! ╭ 3 table ──╮╭ 4 stepper ╮
//!  caption of a lesson
//!  hints, or a message
//! ```

mod body;
mod canvas;
mod editor;
mod header;
mod highlight;
mod hints;
mod key_row;
mod popup;
mod status;
mod table;
mod tabs;
mod text;
mod theme;
mod view;

use std::mem;

use ratatui::{Frame, layout::Margin};

use self::{canvas::Canvas, view::Links};
use super::{
    app::App,
    pane::Pane,
    state::{
        layout::{Layout, SMALLEST},
        targets::ClickTarget,
    },
};
use crate::views::base::declaration::Slot;

pub(super) fn draw(frame: &mut Frame<'_>, app: &App) {
    // The size is taken from the frame, because the terminal may have shrunk before its resize event has arrived.
    let screen = frame.area();
    let mut canvas = Canvas::new(frame.buffer_mut(), &app.settings);
    let layout = app.layout_in(screen);
    if layout.panes.is_empty() {
        let message = say!(
            "keller needs at least {}×{} characters. Enlarge the window, or press q to quit.",
            usize::from(SMALLEST.width),
            usize::from(SMALLEST.height)
        );
        canvas.paragraphs(screen, &[message]);
    } else {
        for &(pane, area) in &layout.panes {
            canvas.offer(area, ClickTarget::Pane(pane));
        }
        let links = draw_views(&mut canvas, &layout, app);
        if let Some(area) = layout.area(Pane::Editor) {
            editor::draw(&mut canvas, area, app, links.rule);
        }
        header::draw(&mut canvas, layout.header, app, links.letters);
        if !app.shows_text_alone() {
            tabs::draw(&mut canvas, &layout, app);
        }
        canvas.lines(layout.caption.inner(Margin::new(1, 0)), app.caption_lines(screen));
        hints::draw(&mut canvas, layout.hints, app);
    }
    if let Some(overlay) = app.dialog.overlay() {
        popup::draw(&mut canvas, screen, layout.popup, overlay);
    }
    app.note_targets(mem::take(&mut canvas.targets));
    if let Some(cursor) = canvas.finish() {
        frame.set_cursor_position(cursor);
    }
}

/// Returns the links of the active view, or of the one that is in sight in its place.
fn draw_views(canvas: &mut Canvas<'_>, layout: &Layout, app: &App) -> Links {
    let mut active_links = Links::default();
    // The stepper is drawn first, because the other panes mark where it is.
    for &(pane, area) in layout.panes.iter().rev() {
        let Pane::View(slot) = pane else { continue };
        if let Some(rules) = &active_links.normal_form
            && slot == Slot::Log
            && app.shows_steps_to_normal_form()
        {
            view::draw_normal_form(canvas, area, rules);
            continue;
        }
        let links = view::draw(canvas, area, app, slot, active_links.cell);
        let stands_in = layout.area(Pane::View(app.workspace.active())).is_none();
        if (slot == app.workspace.active() || stands_in) && !app.results.has_error() {
            active_links = links;
        }
    }
    active_links
}
