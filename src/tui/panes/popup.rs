//! Draws an overlay.

use std::cell::Cell;

use ratatui::{layout::Rect, style::Style};

use super::{
    body,
    canvas::{Border, Canvas, FRAME_MARGIN, columns, rows},
    status,
    text::Text,
};
use crate::{
    notation::diagnostic::Diagnostic,
    report::line::{Line, Mark, Role},
    tui::{
        app::diagnostics,
        state::{
            buffer::Buffer,
            layout::PopupPlace,
            overlay::{Fold, Menu, MenuItem, Overlay, Picker, Prompt, Purpose, Question},
            viewport::{Viewport, keep_in_sight},
        },
    },
    views::base::{
        page::Page,
        picture::{Body, Picture},
        view::View,
    },
};

/// The most columns and rows inside a window.
const MOST_COLUMNS: u16 = 92;
const MOST_ROWS: usize = 200;
/// On a narrower screen, a window takes the whole width.
const WIDTH_FOR_MARGINS: u16 = 60;
/// The columns that stay free on each side of a window.
const SIDE_MARGIN: u16 = 2;
/// A window leaves a row free above and below it, unless that would make it lower than this.
const LEAST_HEIGHT: u16 = 6;

/// The rows of a list, with its query.
const SHORT_LIST_ROWS: usize = 10;
const LONG_LIST_ROWS: usize = 28;
const MOST_DIAGNOSTICS_IN_SIGHT: usize = 12;
/// The rows below a list of diagnostics: a gap, the selected one's message, and its fix.
const DETAIL_ROWS: usize = 5;
/// The rows for an answer of several lines.
const ANSWER_ROWS: usize = 12;

pub(super) fn draw(canvas: &mut Canvas<'_>, place: PopupPlace, overlay: &Overlay) {
    match overlay {
        Overlay::Picker(picker) => draw_picker(canvas, place, picker),
        Overlay::Prompt(prompt) if prompt.is_in_place() => {}
        Overlay::Prompt(prompt) => draw_prompt(canvas, place, prompt),
        Overlay::Question(question, text) => draw_question(canvas, place, question, text),
        Overlay::Page(page, viewport) => draw_page(canvas, place, page, viewport),
    }
}

/// Clears and frames an area with room for `wanted_rows`, as far as its place allows. Returns the room inside.
fn window(canvas: &mut Canvas<'_>, place: PopupPlace, wanted_rows: usize, title: &str, keys: &str) -> Rect {
    let room = place.area();
    let width = (inner_width(place) + 2 * FRAME_MARGIN.horizontal).min(room.width);
    let wanted_height = wanted_rows.min(MOST_ROWS) as u16 + 2 * FRAME_MARGIN.vertical;
    let most_height = match place {
        PopupPlace::Within(_) => room.height.saturating_sub(2).max(room.height.min(LEAST_HEIGHT)),
        PopupPlace::Above(_) | PopupPlace::Below(_) => room.height,
    };
    let height = wanted_height.min(most_height);
    let y = match place {
        PopupPlace::Within(_) => room.y + (room.height - height) / 2,
        PopupPlace::Above(_) => room.bottom() - height,
        PopupPlace::Below(_) => room.y,
    };
    let area = Rect::new(room.x + (room.width - width) / 2, y, width, height);
    canvas.clear(area);
    canvas.cursor = None;
    let inside = canvas.frame(area, title.into(), "", Border::Focused);
    canvas.footer(area, keys.into());
    inside
}

/// The columns inside a window.
fn inner_width(place: PopupPlace) -> u16 {
    let width = place.area().width;
    let margin = if width < WIDTH_FOR_MARGINS { 0 } else { SIDE_MARGIN };
    width.saturating_sub(2 * (margin + FRAME_MARGIN.horizontal)).min(MOST_COLUMNS)
}

/// Draws a line to type in.
fn draw_field(canvas: &mut Canvas<'_>, area: Rect, buffer: &Buffer) {
    let start = canvas.line(area, Line::styled("› ", Role::Strong));
    draw_typed_text(canvas, columns(area, start, usize::MAX), buffer, &Cell::default());
}

fn draw_typed_text(canvas: &mut Canvas<'_>, area: Rect, buffer: &Buffer, viewport: &Cell<Viewport>) {
    let text = Text { buffer, has_cursor: true, focus: None };
    text.draw(canvas, area, viewport, |_, _| Style::new());
}

fn draw_question(canvas: &mut Canvas<'_>, place: PopupPlace, question: &Question, text: &Line) {
    let keys = match question {
        Question::SaveFirst(_) => "y save  n discard  Esc cancel",
        Question::Restore => "y restore it  n discard it  Esc keep it for later",
        Question::MakeTests(_) => "y expect just that  a all to be accepted  r all to be rejected  n no",
        Question::Discard(_) => "y discard  n keep",
        Question::SaveOver(..) | Question::ExportOver(..) => "y overwrite  n another name  Esc cancel",
    };
    let paragraphs = [text.clone(), Line::default(), Line::styled(keys, Role::Strong)];
    let lines = canvas.wrap(&paragraphs, inner_width(place));
    let inside = window(canvas, place, lines.len(), "Question", "y/n");
    canvas.lines(inside, lines);
}

fn draw_page(canvas: &mut Canvas<'_>, place: PopupPlace, page: &Page, viewport: &Cell<Viewport>) {
    let lines = page.lines(inner_width(place).into(), canvas.look);
    let inside = window(canvas, place, lines.len(), &page.title(), "↑↓ PageDown scroll  Esc close");
    let picture = Picture::new(Body::rows(lines.len(), canvas.look, |row| lines[row].clone()));
    body::draw(canvas, inside, &picture, viewport);
}

fn draw_picker(canvas: &mut Canvas<'_>, place: PopupPlace, picker: &Picker) {
    let inside = window(canvas, place, picker_rows(picker), &menu_title(picker.menu), menu_keys(picker.menu));
    let mut list = inside;
    if let Some(finding) = picker.selected_finding() {
        // The list keeps a row for the query and one for an item.
        let list_rows = usize::from(inside.height).saturating_sub(DETAIL_ROWS).max(2);
        draw_detail(canvas, rows(inside, list_rows + 1, DETAIL_ROWS), &finding.diagnostic);
        list = rows(inside, 0, list_rows);
    }
    if picker.menu != Menu::Templates {
        draw_field(canvas, rows(list, 0, 1), &picker.query);
        list = rows(list, 1, usize::MAX);
    }
    draw_items(canvas, list, picker);
}

fn menu_title(menu: Menu) -> String {
    match menu {
        Menu::Commands => "Commands".into(),
        Menu::Templates => "Start from".into(),
        Menu::Open => "Open a file or an example".into(),
        Menu::Second(topic) => format!("{}: the second model", topic.profile().label),
        Menu::Lesson => "Lesson: a built-in one, or the path of a file".into(),
        Menu::Course => "Course: a built-in one, or the path of a file".into(),
        Menu::Diagnostics => "Errors and warnings".into(),
    }
}

fn menu_keys(menu: Menu) -> &'static str {
    match menu {
        Menu::Templates => "↑↓ choose  Enter take",
        Menu::Diagnostics => "↑↓ choose  Enter go there  Ctrl-F fix  Esc close",
        Menu::Commands => "type to search  ↑↓ choose  → variants  Enter run  Esc close",
        Menu::Open | Menu::Second(_) | Menu::Course | Menu::Lesson => {
            "type to search  ↑↓ choose  Enter take  Esc close"
        }
    }
}

fn picker_rows(picker: &Picker) -> usize {
    match picker.menu {
        Menu::Diagnostics => {
            let query_rows = 1;
            query_rows + picker.items.len().clamp(1, MOST_DIAGNOSTICS_IN_SIGHT) + DETAIL_ROWS
        }
        Menu::Templates => picker.items.len(),
        Menu::Course | Menu::Lesson => SHORT_LIST_ROWS,
        Menu::Commands | Menu::Open | Menu::Second(_) => LONG_LIST_ROWS,
    }
}

/// A row of a list.
enum ListRow {
    Heading(&'static str),
    /// The item with this index.
    Item(usize),
}

fn list_rows(items: &[MenuItem]) -> Vec<ListRow> {
    let mut list = Vec::new();
    let mut last_heading = None;
    for (index, item) in items.iter().enumerate() {
        if item.heading != last_heading {
            list.extend(item.heading.map(ListRow::Heading));
            last_heading = item.heading;
        }
        list.push(ListRow::Item(index));
    }
    list
}

fn draw_items(canvas: &mut Canvas<'_>, area: Rect, picker: &Picker) {
    if picker.items.is_empty() {
        canvas.line(area, Line::faint("  Nothing matches."));
        return;
    }
    let widest_name = picker.items.iter().map(|item| item_name(item).width()).max().unwrap_or(0);
    let name_width = widest_name.min(usize::from(area.width) * 2 / 3);
    let list = list_rows(&picker.items);
    let selected_row = list.iter().position(|row| matches!(row, ListRow::Item(index) if *index == picker.selected));
    let height = usize::from(area.height);
    let top = keep_in_sight(picker.viewport.get().top, selected_row, height, list.len());
    picker.viewport.set(Viewport { top, ..Viewport::default() });
    for (offset, listed) in list.iter().skip(top).take(height).enumerate() {
        let row = rows(area, offset, 1);
        match *listed {
            ListRow::Heading(heading) => _ = canvas.line(row, Line::styled(heading, Role::Syntax)),
            ListRow::Item(index) => {
                let item = &picker.items[index];
                let keys_width = canvas.line_at_right(row, Line::styled(&item.keys, Role::Syntax));
                let room = usize::from(row.width).saturating_sub(keys_width + 1);
                canvas.line(columns(row, 0, room), item_line(item, name_width, index == picker.selected));
            }
        }
    }
}

/// `cnf +5`, for a command with five variants that are folded.
fn item_name(item: &MenuItem) -> Line {
    let name = Line::verbatim(&item.name);
    match item.fold {
        Fold::Alone | Fold::Unfolded(_) => name,
        Fold::Folded { variants, .. } => say!("{} {}", name, Line::faint(&format!("+{variants}"))),
        Fold::Under(_) => say!("  {}", name),
    }
}

fn item_line(item: &MenuItem, name_width: usize, is_selected: bool) -> Line {
    let pointer = if is_selected { "▸" } else { " " };
    let name = item_name(item).marked_if(is_selected, Mark::Current).padded(name_width);
    let about = Line::styled(&item.about, if is_selected { Role::Prose } else { Role::Faint });
    say!("{} {}  {}", pointer, name, about)
}

fn draw_detail(canvas: &mut Canvas<'_>, area: Rect, diagnostic: &Diagnostic) {
    let message = canvas.look.message(Line::verbatim(&diagnostic.message()));
    let mut paragraphs = vec![say!("{} {}", diagnostics::sign(diagnostic.severity), message)];
    if let Some(offer) = status::offer_of_fix(canvas, diagnostic) {
        paragraphs.push(offer);
    }
    canvas.paragraphs(area, &paragraphs);
}

/// What the window of a prompt says besides its question.
struct PromptWording {
    title: &'static str,
    keys: &'static str,
    note: Option<&'static str>,
}

fn prompt_wording(prompt: &Prompt) -> PromptWording {
    let plain = |title: &'static str, keys: &'static str| PromptWording { title, keys, note: None };
    match &prompt.purpose {
        Purpose::LessonFile | Purpose::Caption(_) => plain("Lesson", "Enter go on  Esc cancel"),
        Purpose::SaveAs(_) => plain("Save", "Enter save  Esc cancel"),
        Purpose::Export => PromptWording {
            title: "Export",
            keys: "Tab format  Enter write  Esc cancel",
            note: Some("The extension chooses the format: txt json md tex csv sheet.csv dot svg jff"),
        },
        Purpose::Answer(..) if prompt.text.is_multiline() => {
            plain("Your answer", "Ctrl-S check it, or Enter twice at the end  Esc cancel")
        }
        Purpose::Answer(..) => plain("Your answer", "Enter check it  Esc cancel"),
    }
}

fn draw_prompt(canvas: &mut Canvas<'_>, place: PopupPlace, prompt: &Prompt) {
    let PromptWording { title, keys, note } = prompt_wording(prompt);
    let mut paragraphs = vec![prompt.question.clone()];
    if let Some(note) = note {
        paragraphs.push(Line::faint(note));
    }
    let lines = canvas.wrap(&paragraphs, inner_width(place));
    let text_rows = if prompt.text.is_multiline() { ANSWER_ROWS } else { 1 };
    let inside = window(canvas, place, lines.len() + text_rows, title, keys);
    // However long the question is, one row is left to type in.
    let question_rows = lines.len().min(usize::from(inside.height).saturating_sub(1));
    canvas.lines(rows(inside, 0, question_rows), lines);
    if prompt.text.is_multiline() {
        draw_typed_text(canvas, rows(inside, question_rows, usize::MAX), &prompt.text, &prompt.viewport);
    } else {
        draw_field(canvas, rows(inside, question_rows, 1), &prompt.text);
    }
}
