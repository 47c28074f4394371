//! The form for an export or a copy.

use std::cell::Cell;

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::window;
use crate::{
    report::{
        line::{Line, Mark, Role},
        write::Format,
    },
    tui::{
        input::key::Key,
        panes::{
            canvas::{Canvas, columns, rows},
            key_row::KeyLabel,
        },
        state::{
            export_form::{ExportForm, FormRow},
            layout::PopupPlace,
            targets::ClickTarget,
        },
    },
};

/// The columns for the name of a row, with the pointer before it.
const LABEL_WIDTH: usize = 9;

/// One of the things that a row offers.
struct FormOption {
    label: &'static str,
    is_chosen: bool,
    target: ClickTarget,
}

pub(super) fn draw(canvas: &mut Canvas<'_>, place: PopupPlace, form: &ExportForm) {
    let (title, action) = if form.name.is_some() { ("Export", "write") } else { ("Copy", "copy") };
    let keys = [
        KeyLabel::up_and_down("row"),
        KeyLabel::pair(Key::plain(KeyCode::Left), Key::plain(KeyCode::Right), "choose"),
        KeyLabel::plain(KeyCode::Tab, "format"),
        KeyLabel::plain(KeyCode::Enter, action),
        KeyLabel::plain(KeyCode::Esc, "cancel"),
    ];
    let inside = window::open(canvas, place, form.rows().len(), &format!("{title} {}", form.subject), &keys);
    let choice = form.choice();
    for (offset, row) in form.rows().into_iter().enumerate() {
        let area = rows(inside, offset, 1);
        let rest = columns(area, LABEL_WIDTH, usize::MAX);
        let label = match row {
            FormRow::Printout => {
                let option = |&label: &&'static str| FormOption {
                    label,
                    is_chosen: Some(label) == choice.printout,
                    target: ClickTarget::Printout(label),
                };
                draw_options(canvas, rest, form.printouts.iter().map(option).collect());
                "what"
            }
            FormRow::Format => {
                let option = |format: Format| FormOption {
                    label: format.id(),
                    is_chosen: format == choice.format,
                    target: ClickTarget::Format(format),
                };
                draw_options(canvas, rest, Format::FOR_PEOPLE_FIRST.map(option).into());
                "format"
            }
            FormRow::Name => {
                if let Some(name) = &form.name {
                    window::draw_typed_text(canvas, columns(rest, 1, usize::MAX), name, &Cell::default());
                }
                "file"
            }
        };
        let label = if row == form.row {
            say!("▸ {}", label).toned(Role::Strong)
        } else {
            say!("  {}", label).toned(Role::Faint)
        };
        canvas.line(columns(area, 0, LABEL_WIDTH), label);
    }
}

/// The first options are left out if the chosen one would otherwise be out of sight.
fn draw_options(canvas: &mut Canvas<'_>, area: Rect, options: Vec<FormOption>) {
    let line = |option: &FormOption| {
        if option.is_chosen { say!("[{}]", option.label).marked(Mark::Current) } else { say!(" {} ", option.label) }
    };
    let chosen = options.iter().position(|option| option.is_chosen).unwrap_or(0);
    let fits =
        |&first: &usize| Line::join(options[first..=chosen].iter().map(line), "").width() <= usize::from(area.width);
    let mut column = 0;
    for option in &options[(0..chosen).find(fits).unwrap_or(chosen)..] {
        let rest = columns(area, column, usize::MAX);
        let drawn = canvas.line(rest, line(option));
        canvas.offer(columns(rest, 0, drawn), option.target);
        column += drawn;
    }
}
