//! Draws the state. Nothing here computes, and nothing but a viewport changes.
//!
//! ```text
//!  header: word, verdict, course
//!  tabs, unless all four panes fit
//! ╭ 1 editor ─╮╭ 2 steps ──╮
//! ╭ 3 table ──╮╭ 4 stepper ╮
//!  caption of a lesson
//!  hints, or a message
//! ```

mod bars;
mod body;
mod canvas;
mod editor;
mod popup;
mod text;
mod theme;
mod view;

use ratatui::{Frame, layout::Margin};

use self::{canvas::Canvas, view::Links};
use super::{app::App, pane::Pane, state::layout::SMALLEST};

pub(super) fn draw(frame: &mut Frame<'_>, app: &App) {
    // The terminal may have shrunk before the news of it has arrived.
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
        let mut links = Links::default();
        // The stepper comes first, because the other panes mark where it is.
        for &(pane, area) in layout.panes.iter().rev() {
            if let Pane::View(slot) = pane {
                let own = view::draw(&mut canvas, area, app, slot, links.cell);
                if slot == app.workspace.active() && !app.results.has_error() {
                    links = own;
                }
            }
        }
        layout.area(Pane::Editor).into_iter().for_each(|area| editor::draw(&mut canvas, area, app, links.rule));
        bars::header(&mut canvas, layout.header, app, links.letters);
        bars::tabs(&mut canvas, &layout, app);
        canvas.lines(layout.caption.inner(Margin::new(1, 0)), app.caption_lines(screen.width));
        bars::hints(&mut canvas, layout.hints, app);
    }
    if let Some(overlay) = app.dialog.overlay() {
        popup::draw(&mut canvas, screen, overlay);
    }
    if let Some(cursor) = canvas.finish() {
        frame.set_cursor_position(cursor);
    }
}
