//! Draws an overlay in the middle of the screen.

use std::cell::Cell;

use ratatui::{layout::Rect, style::Style};

use super::{
    body,
    canvas::{Border, Canvas, columns, rows},
    status,
    text::Text,
};
use crate::{
    notation::diagnostic::Diagnostic,
    report::line::{Line, Mark, Role, width},
    tui::{
        app::diagnostics,
        state::{
            buffer::Buffer,
            overlay::{Menu, Overlay, Picker, Prompt, Purpose, Question},
        },
    },
    views::base::{
        picture::{Body, Picture, around},
        view::View,
    },
};

/// Clears and frames an area with room for `height` rows. Returns it, and the room inside.
fn window(canvas: &mut Canvas<'_>, screen: Rect, height: usize, title: &str, keys: &str) -> (Rect, Rect) {
    let (width, height) =
        (room(screen) + 4, (height.min(200) as u16 + 2).min(screen.height.saturating_sub(2).max(screen.height.min(6))));
    let area = Rect::new(
        screen.width.saturating_sub(width) / 2,
        (screen.height - height) / 2,
        width.min(screen.width),
        height,
    );
    canvas.clear(area);
    canvas.cursor = None;
    let inside = canvas.frame(area, title.into(), "", Border::Focused);
    canvas.footer(area, keys.into());
    (area, inside)
}

/// The columns inside a window.
fn room(screen: Rect) -> u16 {
    screen.width.saturating_sub(if screen.width < 60 { 4 } else { 8 }).min(92)
}

fn field(canvas: &mut Canvas<'_>, area: Rect, buffer: &Buffer) {
    let start = canvas.line(area, Line::styled("› ", Role::Strong));
    Text { buffer, has_cursor: true, focus: None }.draw(
        canvas,
        columns(area, start, usize::MAX),
        &Cell::default(),
        |_, _| Style::new(),
    );
}

pub(super) fn draw(canvas: &mut Canvas<'_>, screen: Rect, overlay: &Overlay) {
    match overlay {
        Overlay::Picker(picker) => list(canvas, screen, picker),
        Overlay::Prompt(prompt) => self::prompt(canvas, screen, prompt),
        Overlay::Question(question, text) => {
            let keys = match question {
                Question::SaveFirst(_) => "y save  n discard  Esc cancel",
                Question::Restore => "y restore it  n discard it  Esc keep it for later",
                Question::Discard(_) => "y discard  n keep",
                Question::SaveOver(..) | Question::ExportOver(..) => "y overwrite  n another name  Esc cancel",
            };
            let lines = canvas.wrap(&[text.clone(), Line::default(), Line::styled(keys, Role::Strong)], room(screen));
            let (_, inside) = window(canvas, screen, lines.len(), "Question", "y/n");
            canvas.lines(inside, lines);
        }
        Overlay::Page(page, viewport) => {
            let lines = page.lines(room(screen).into(), canvas.look);
            let (_, inside) = window(canvas, screen, lines.len(), &page.title(), "↑↓ PageDown scroll  Esc close");
            body::draw(
                canvas,
                inside,
                &Picture::new(Body::rows(lines.len(), canvas.look, |row| lines[row].clone())),
                viewport,
            );
        }
    }
}

const PICKER_KEYS: &str = "type to search  ↑↓ choose  Enter take  Esc close";

/// The rows below a list of diagnostics: a gap, the selected one's message, and its fix.
const DETAIL_ROWS: usize = 5;

fn detail(canvas: &mut Canvas<'_>, area: Rect, diagnostic: &Diagnostic) {
    let message = say!(
        "{} {}",
        diagnostics::sign(diagnostic.severity),
        canvas.look.message(Line::verbatim(&diagnostic.message()))
    );
    let paragraphs: Vec<Line> = [message].into_iter().chain(status::offer_of_fix(canvas, diagnostic)).collect();
    let lines = canvas.wrap(&paragraphs, area.width);
    canvas.lines(area, lines);
}

fn list(canvas: &mut Canvas<'_>, screen: Rect, picker: &Picker) {
    let title = match picker.menu {
        Menu::Commands => "Commands".into(),
        Menu::Open => "Open a file or an example".into(),
        Menu::Second(topic) => format!("{}: the second model", topic.profile().label),
        Menu::Lesson => "Lesson: a built-in one, or the path of a file".into(),
        Menu::Course => "Course: a built-in one, or the path of a file".into(),
        Menu::Diagnostics => "Errors and warnings".into(),
    };
    let (height, keys) = match picker.menu {
        Menu::Diagnostics => {
            (picker.items.len().clamp(1, 12) + 1 + DETAIL_ROWS, "↑↓ choose  Enter go there  Ctrl-F fix  Esc close")
        }
        Menu::Course | Menu::Lesson => (10, PICKER_KEYS),
        Menu::Commands | Menu::Open | Menu::Second(_) => (20, PICKER_KEYS),
    };
    let (_, mut inside) = window(canvas, screen, height, &title, keys);
    if let Some(finding) = picker.selected_finding() {
        let above = usize::from(inside.height).saturating_sub(DETAIL_ROWS).max(2);
        detail(canvas, rows(inside, above + 1, DETAIL_ROWS), &finding.diagnostic);
        inside = rows(inside, 0, above);
    }
    field(canvas, rows(inside, 0, 1), &picker.query);
    if picker.items.is_empty() {
        canvas.line(rows(inside, 1, 1), Line::faint("  Nothing matches."));
    }
    let names =
        picker.items.iter().map(|item| width(&item.name)).max().unwrap_or(0).min(usize::from(inside.width) * 2 / 3);
    for (offset, index) in
        around(picker.selected, picker.items.len(), usize::from(inside.height).saturating_sub(1)).enumerate()
    {
        let (item, row, is_selected) = (&picker.items[index], rows(inside, offset + 1, 1), index == picker.selected);
        let keys = canvas.line_at_right(row, Line::styled(&item.keys, Role::Syntax));
        let name = Line::verbatim(&item.name).marked_if(is_selected, Mark::Current).padded(names);
        let line = say!(
            "{} {}  {}",
            if is_selected { "▸" } else { " " },
            name,
            Line::styled(&item.about, if is_selected { Role::Prose } else { Role::Faint })
        );
        canvas.line(columns(row, 0, usize::from(row.width).saturating_sub(keys + 1)), line);
    }
}

fn prompt(canvas: &mut Canvas<'_>, screen: Rect, Prompt { purpose, question, text, viewport }: &Prompt) {
    let (title, keys, note) = match purpose {
        Purpose::LessonFile | Purpose::Caption(_) => ("Lesson", "Enter go on  Esc cancel", None),
        Purpose::SaveAs(_) => ("Save", "Enter save  Esc cancel", None),
        Purpose::Export => (
            "Export",
            "Tab format  Enter write  Esc cancel",
            Some("The extension chooses the format: txt json md tex csv sheet.csv dot jff"),
        ),
        Purpose::Answer(_) if text.is_multiline() => ("Your answer", "Esc check it  Ctrl-C cancel", None),
        Purpose::Answer(_) => ("Your answer", "Enter check it  Esc cancel", None),
    };
    let paragraphs: Vec<Line> = [question.clone()].into_iter().chain(note.map(Line::faint)).collect();
    let lines = canvas.wrap(&paragraphs, room(screen));
    let count = lines.len();
    let (_, inside) = window(canvas, screen, count + if text.is_multiline() { 12 } else { 1 }, title, keys);
    let count = count.min(usize::from(inside.height).saturating_sub(1));
    canvas.lines(rows(inside, 0, count), lines);
    if text.is_multiline() {
        Text { buffer: text, has_cursor: true, focus: None }.draw(
            canvas,
            rows(inside, count, usize::MAX),
            viewport,
            |_, _| Style::new(),
        );
    } else {
        field(canvas, rows(inside, count, 1), text);
    }
}
