//! A list to pick from.

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::window;
use crate::{
    notation::diagnostic::Diagnostic,
    report::line::{Line, Mark, Role},
    tui::{
        app::diagnostics,
        input::key::Key,
        panes::{
            canvas::{Canvas, columns, rows},
            key_row::KeyLabel,
            status,
        },
        state::{
            layout::PopupPlace,
            overlay::{Fold, Menu, MenuItem, Picker},
            targets::ClickTarget,
            viewport::{Viewport, keep_in_sight},
        },
    },
};

/// The rows of a list, with its query.
const SHORT_LIST_ROWS: usize = 10;
const LONG_LIST_ROWS: usize = 28;
const MOST_DIAGNOSTICS_IN_SIGHT: usize = 12;
/// The rows below a list of diagnostics: a gap, the selected one's message, and its fix.
const DETAIL_ROWS: usize = 5;

pub(super) fn draw(canvas: &mut Canvas<'_>, place: PopupPlace, picker: &Picker) {
    let inside = window::open(canvas, place, picker_rows(picker), &menu_title(picker.menu), &menu_keys(picker.menu));
    let mut list = inside;
    if let Some(finding) = picker.selected_finding() {
        // The list keeps a row for the query and one for an item.
        let list_rows = usize::from(inside.height).saturating_sub(DETAIL_ROWS).max(2);
        draw_detail(canvas, rows(inside, list_rows + 1, DETAIL_ROWS), &finding.diagnostic);
        list = rows(inside, 0, list_rows);
    }
    if picker.menu != Menu::Templates {
        window::draw_field(canvas, rows(list, 0, 1), &picker.query);
        list = rows(list, 1, usize::MAX);
    }
    draw_items(canvas, list, picker);
}

fn menu_title(menu: Menu) -> String {
    match menu {
        Menu::Commands => "Commands".into(),
        Menu::Templates => "Start from".into(),
        Menu::Open => "Open a file or an example".into(),
        Menu::Second(topic) => format!("The second model for {}", topic.id()),
        Menu::Lesson => "Lesson: a built-in one, or the path of a file".into(),
        Menu::Course => "Course: a built-in one, or the path of a file".into(),
        Menu::Diagnostics => "Errors and warnings".into(),
    }
}

fn menu_keys(menu: Menu) -> Vec<KeyLabel> {
    let search = KeyLabel::advice("type to search");
    let choose = KeyLabel::up_and_down("choose");
    let enter = |label: &'static str| KeyLabel::plain(KeyCode::Enter, label);
    let close = KeyLabel::plain(KeyCode::Esc, "close");
    match menu {
        Menu::Templates => vec![choose, enter("take")],
        Menu::Diagnostics => vec![choose, enter("go there"), KeyLabel::new(Key::ctrl('f'), "fix"), close],
        Menu::Commands => vec![search, choose, KeyLabel::plain(KeyCode::Right, "variants"), enter("run"), close],
        Menu::Open | Menu::Second(_) | Menu::Course | Menu::Lesson => vec![search, choose, enter("take"), close],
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
                canvas.offer(row, ClickTarget::MenuItem(index));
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
