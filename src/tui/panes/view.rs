//! A pane that shows a view: any of the three beside the editor.

use std::ops::Range;

use ratatui::layout::Rect;

use super::{
    body,
    canvas::{Border, Canvas, columns, rows},
};
use crate::{
    report::{
        line::{Line, Role, grouped},
        refusal,
    },
    tui::{
        app::App,
        pane::Pane,
        workers::job::{Progress, SLOW},
    },
    views::base::{
        declaration::Slot,
        picture::{PaneContext, Picture, TableCell},
    },
};

/// What the current step has to do with the editor, the word and the other panes.
#[derive(Default)]
pub(super) struct Links {
    pub(super) rule: Option<usize>,
    pub(super) letters: Option<Range<usize>>,
    pub(super) cell: Option<TableCell>,
}

pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, app: &App, slot: Slot, linked: Option<TableCell>) -> Links {
    let topic = app.workspace.topic(slot);
    let place = app.workspace.place(slot);
    let job = app.results.view(slot);
    let (number, is_focused) = (Pane::View(slot).number(), app.workspace.focus() == Pane::View(slot));
    let latest = job.latest().filter(|(request, _)| request.topic == topic && app.results.valid().is_some());
    let slow = job.progress().filter(|progress| progress.age >= SLOW);
    let mut links = Links::default();
    let inside = match latest {
        Some((_, Ok(view))) => {
            let step = place.step.min(view.last_step());
            let prospects = app.results.prospects(view, step);
            let (width, height) =
                (usize::from(area.width).saturating_sub(4), usize::from(area.height).saturating_sub(2));
            let picture = view.picture(PaneContext {
                step,
                choice: place.choice,
                width,
                height,
                look: canvas.look,
                prospects,
                linked,
            });
            let is_playing = app.workspace.playback().is_playing() && slot == app.workspace.active();
            let progress = if is_playing { format!("{} ▸", picture.progress) } else { picture.progress.clone() };
            let inside =
                canvas.frame(area, say!("{} {}", number, view.title()), &progress, Border::focused_if(is_focused));
            self::picture(canvas, (area, inside), &picture, app, slot);
            if !job.is_running() {
                links = Links { rule: picture.rule, letters: picture.letters, cell: picture.cell };
            }
            inside
        }
        _ => {
            let inside =
                canvas.frame(area, say!("{} {}", number, topic.profile().label), "", Border::focused_if(is_focused));
            let text = match latest {
                Some((request, Err(stop))) => {
                    say!("{} {}", Line::styled("✗", Role::Bad), refusal::explain(*stop, Some(request.cached.model())))
                }
                _ if app.results.valid().is_none() && app.results.has_error() => {
                    Line::faint("This follows the editor, once that holds a model.")
                }
                _ => Line::default(),
            };
            canvas.paragraphs(inside, &[text]);
            inside
        }
    };
    if app.results.has_error() || slow.is_some() {
        canvas.dim(inside);
    }
    match slow {
        Some(Progress { age, work }) => canvas
            .footer(area, say!("working: {} s, {} steps", format!("{:.1}", age.as_secs_f64()), grouped(work as usize))),
        None if app.results.has_error() && latest.is_some() => canvas.footer(area, Line::faint("last good result")),
        None => {}
    }
    links
}

fn picture(canvas: &mut Canvas<'_>, (frame, inside): (Rect, Rect), picture: &Picture<'_>, app: &App, slot: Slot) {
    let (above, below) = (canvas.wrap(&picture.above, inside.width), canvas.wrap(&picture.below, inside.width));
    let height = usize::from(inside.height);
    // The body keeps three rows; what is reserved gives way before any text does.
    let spare = height.saturating_sub(picture.body.height().min(3));
    let top = above.len().min(spare.saturating_sub(below.len()).max(spare / 2));
    let bottom = below.len().min(spare - top);
    let top = top.max(picture.rows_above.min(spare - bottom));
    let bottom = bottom.max(picture.rows_below.min(spare - top));
    canvas.lines(rows(inside, 0, top), above);
    canvas.lines(rows(inside, height - bottom, bottom), below);

    let middle = rows(inside, top, height - top - bottom);
    let side = picture.side.iter().map(|line| canvas.look.apply(line.clone()).width() + 1).max().unwrap_or(0);
    let width = usize::from(middle.width).saturating_sub(side);
    canvas.lines(columns(middle, width + 1, side), picture.side.clone());
    let more = body::draw(canvas, columns(middle, 0, width), picture, app.workspace.viewport(Pane::View(slot)));
    canvas.more(frame, more);
}
