//! A pane that shows a view: any of the three beside the editor.

use std::{cell::Cell, ops::Range, sync::Arc};

use ratatui::layout::Rect;

use super::{
    body::{self, DrawnBody},
    canvas::{Border, Canvas, FRAME_MARGIN, columns, rows},
};
use crate::{
    report::{
        columns::in_columns,
        grid::Spot,
        line::{Line, Mark, Role, grouped, wrong},
        refusal,
    },
    tui::{
        app::App,
        pane::Pane,
        state::{
            buffer::{Buffer, Cursor},
            targets::{ClickTarget, OnScreen},
            viewport::Viewport,
        },
        workers::job::{JobProgress, SLOW},
    },
    views::{
        base::{
            click::{ParagraphClick, Pointed},
            declaration::Slot,
            picture::{Body, ListedRules, PaneContext, Picture, TableCell},
        },
        state::AnyView,
    },
};

/// The rows that the body of a picture keeps, however long the paragraphs around it are.
const LEAST_BODY_ROWS: usize = 3;

/// What the current step has to do with the editor, the word and the other panes.
#[derive(Default)]
pub(super) struct Links {
    pub(super) rule: Option<usize>,
    pub(super) letters: Option<Range<usize>>,
    pub(super) cell: Option<TableCell>,
    pub(super) normal_form: Option<ListedRules>,
}

/// The rows of the paragraphs above and below the body of a picture.
#[derive(Clone, Copy)]
struct ParagraphRows {
    above: usize,
    below: usize,
}

/// `linked` is the cell of its table that the stepper is at.
pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, app: &App, slot: Slot, linked: Option<TableCell>) -> Links {
    let topic = app.workspace.topic(slot);
    let job = app.results.view(slot);
    // A task is no result of the text, so it stays as it is while that has an error.
    let is_task = topic.profile().is_task;
    let has_model = app.results.valid().is_some() || is_task;
    let has_error = app.results.has_error() && !is_task;
    let latest = job.latest().filter(|(request, _)| request.topic == topic && has_model);
    let slow = job.progress().filter(|progress| progress.age >= SLOW);

    let mut links = Links::default();
    match latest {
        Some((_, Ok(built))) => links = draw_view(canvas, area, app, slot, &built.view, linked),
        Some((request, Err(stop))) => {
            let why = refusal::explain(*stop, Some(request.cached.0.model()));
            draw_notice(canvas, area, app, slot, wrong(why));
        }
        None if !has_model && has_error => {
            draw_notice(canvas, area, app, slot, Line::faint("This follows the editor, once that holds a model."));
        }
        None => draw_notice(canvas, area, app, slot, Line::default()),
    }

    if has_error || slow.is_some() {
        canvas.dim(area.inner(FRAME_MARGIN));
    }
    if let Some(JobProgress { age, work }) = slow {
        let seconds = format!("{:.1}", age.as_secs_f64());
        canvas.footer(area, say!("working: {} s, {} steps", seconds, grouped(work as usize)));
    } else if has_error && latest.is_some() {
        canvas.footer(area, Line::faint("last good result"));
    }
    // A view that is about to be replaced may point to rules and letters that are gone.
    if job.is_running() { Links::default() } else { links }
}

/// Draws the rules that the CYK table has no room for, in the pane of the steps that lead to them.
pub(super) fn draw_normal_form(canvas: &mut Canvas<'_>, area: Rect, ListedRules { lines, focus }: &ListedRules) {
    let title = say!("{} Chomsky normal form", Slot::Log.pane_number());
    let inside = canvas.frame(area, title, "as the table uses it", Border::Unfocused);
    let is_too_high = lines.len() > usize::from(inside.height);
    let rows = if is_too_high { in_columns(lines, inside.width.into()) } else { lines.clone() };
    let focus = Some(Spot::new(focus % rows.len().max(1), 0));
    let picture = Picture { focus, ..Picture::new(Body::lines(rows, canvas.look)) };
    let more = body::draw(canvas, inside, &picture, &Cell::default()).more;
    canvas.more(area, more);
}

fn border(app: &App, slot: Slot) -> Border {
    Border::focused_if(app.workspace.focus() == Pane::View(slot))
}

/// Draws a pane that has no view to show.
fn draw_notice(canvas: &mut Canvas<'_>, area: Rect, app: &App, slot: Slot, notice: Line) {
    let title = say!("{} {}", Pane::View(slot).number(), app.workspace.topic(slot).profile().label);
    let inside = canvas.frame(area, title, "", border(app, slot));
    canvas.paragraphs(inside, &[notice]);
}

fn draw_view(
    canvas: &mut Canvas<'_>,
    area: Rect,
    app: &App,
    slot: Slot,
    view: &Arc<AnyView>,
    linked: Option<TableCell>,
) -> Links {
    let pane = Pane::View(slot);
    let place = app.workspace.place(slot);
    let step = place.step.min(view.last_step());
    let running = if app.workspace.topic(slot).profile().shows_run { app.run_marks() } else { None };
    let typed = app.answer_in_place().filter(|_| slot == app.workspace.active()).map(typed_line);
    let picture = view.picture(PaneContext {
        step,
        choice: place.choice,
        width: usize::from(area.width.saturating_sub(2 * FRAME_MARGIN.horizontal)),
        height: usize::from(area.height.saturating_sub(2 * FRAME_MARGIN.vertical)),
        look: canvas.look,
        prospects: app.results.prospects(view, step),
        linked,
        running: running.as_ref(),
        typed: typed.as_ref(),
        can_hand_on_rules: slot == app.workspace.active() && app.shows_steps_to_normal_form(),
    });
    let is_playing = app.workspace.playback().is_playing() && slot == app.workspace.active();
    let progress = if is_playing { format!("{} ▸", picture.progress) } else { picture.progress.clone() };
    let inside = canvas.frame(area, say!("{} {}", pane.number(), view.title()), &progress, border(app, slot));
    let DrawnBody { more, clicks } = draw_picture(canvas, inside, &picture, app.workspace.viewport(pane));
    for OnScreen { area, what: pointed } in clicks {
        canvas.offer(area, ClickTarget::InView(slot, pointed));
    }
    canvas.more(area, more);
    Links { rule: picture.rule, letters: picture.letters, cell: picture.cell, normal_form: picture.normal_form }
}

/// The text of a field, with marks for its cursor and its selection. Only the part around the cursor is given.
fn typed_line(buffer: &Buffer) -> Line {
    const MOST_CHARACTERS: usize = 30;
    let cursor = buffer.cursor();
    let selection = buffer.selection();
    let mut line = Line::default();
    let characters = buffer.text().chars().chain([' ']).enumerate();
    for (column, c) in characters.skip((cursor.column + 1).saturating_sub(MOST_CHARACTERS)).take(MOST_CHARACTERS) {
        let mark = if column == cursor.column {
            Mark::Cursor
        } else if selection.as_ref().is_some_and(|selected| selected.contains(&Cursor { row: 0, column })) {
            Mark::Current
        } else {
            Mark::None
        };
        line.push(&c.to_string(), Role::Var, mark);
    }
    line
}

fn draw_picture(canvas: &mut Canvas<'_>, area: Rect, picture: &Picture<'_>, viewport: &Cell<Viewport>) -> DrawnBody {
    let height = usize::from(area.height);
    let above = canvas.wrap(&picture.above, area.width);
    let below = canvas.wrap(&picture.below, area.width);
    let needed = ParagraphRows { above: above.len(), below: below.len() };
    let given = share_rows(picture, needed, height);
    canvas.lines(rows(area, 0, given.above), above);
    canvas.lines(rows(area, height - given.below, given.below), below);

    let middle = rows(area, given.above, height - given.above - given.below);
    let side_width = picture.side.iter().map(|line| canvas.look.apply(line.clone()).width() + 1).max().unwrap_or(0);
    let body_width = usize::from(middle.width).saturating_sub(side_width);
    canvas.lines(columns(middle, body_width + 1, side_width), picture.side.clone());
    let mut drawn = body::draw(canvas, columns(middle, 0, body_width), picture, viewport);
    drawn.clicks.extend(paragraph_areas(canvas, rows(area, 0, given.above), &picture.above, &picture.clicks.above));
    let lower = rows(area, height - given.below, given.below);
    drawn.clicks.extend(paragraph_areas(canvas, lower, &picture.below, &picture.clicks.below));
    drawn
}

/// Where the things are that can be pointed at in some paragraphs, once those are wrapped into an area.
fn paragraph_areas(
    canvas: &Canvas<'_>,
    area: Rect,
    paragraphs: &[Line],
    clicks: &[ParagraphClick],
) -> Vec<OnScreen<Pointed>> {
    let mut areas = Vec::new();
    let mut row = 0;
    for (index, paragraph) in paragraphs.iter().enumerate() {
        let height = canvas.look.apply(paragraph.clone()).wrap(area.width.into()).len();
        for ParagraphClick { span, .. } in clicks.iter().filter(|click| click.paragraph == index) {
            areas.push(OnScreen {
                area: columns(rows(area, row, height), span.columns.start, span.columns.len()),
                what: span.pointed,
            });
        }
        row += height;
    }
    areas
}

/// Shares out the rows that the body can spare. The rows that a picture only reserves give way before any text does.
fn share_rows(picture: &Picture<'_>, needed: ParagraphRows, height: usize) -> ParagraphRows {
    let spare = height.saturating_sub(picture.body.height().min(LEAST_BODY_ROWS));
    // The text above may take what the text below leaves, and half of the rows in any case.
    let most_above = spare.saturating_sub(needed.below).max(spare / 2);
    let text_above = needed.above.min(most_above);
    let text_below = needed.below.min(spare - text_above);
    let above = text_above.max(picture.rows_above.min(spare - text_below));
    let below = text_below.max(picture.rows_below.min(spare - above));
    ParagraphRows { above, below }
}
