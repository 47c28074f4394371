//! The top row: the word and its verdict on the left, and the course and the user's part in a class on the right.

use std::{cell::Cell, ops::Range};

use ratatui::layout::Rect;

use super::{
    canvas::{Canvas, columns, last_columns},
    text::Text,
};
use crate::{
    report::{
        line::{Line, Mark, Role, width},
        spell,
    },
    tui::{
        app::App,
        classroom::sharing::Following,
        input::commands::Action,
        state::{
            targets::{ClickTarget, TextField},
            workspace::Mode,
        },
    },
    views::base::picture::around,
};

/// A narrower header leaves out how a PDA accepts.
const WIDTH_FOR_ACCEPTANCE: u16 = 100;
/// A narrower header leaves out the label before the name of the course.
const WIDTH_FOR_COURSE_LABEL: u16 = 60;
const LONGEST_COURSE_NAME: usize = 16;
/// The most bytes in which the number of trees is spelled out.
const LONGEST_TREE_COUNT: usize = 30;
/// The columns between the word and its verdict.
const VERDICT_GAP: usize = 2;
/// The columns after the text of the word field, which leave room for the cursor.
const FIELD_PADDING: usize = 4;
/// Only this many letters decide whether a word needs spaces, so that a long word does not slow a frame.
const SAMPLED_LETTERS: usize = 200;
/// An estimate for a word with spaces between its letters.
const COLUMNS_PER_SPACED_LETTER: usize = 3;

/// `letters` is the part of the word that the current step is about.
pub(super) fn draw(canvas: &mut Canvas<'_>, area: Rect, app: &App, letters: Option<Range<usize>>) {
    let right_part = role_and_course(app, area.width, canvas.look.ellipsis());
    let right_width = canvas.line_at_right(area, right_part);
    canvas.offer(last_columns(area, right_width), ClickTarget::Action(Action::Course));
    let left_width = usize::from(area.width).saturating_sub(right_width + 1);
    let area = columns(area, 0, left_width);

    if app.shows_text_alone() {
        let title = app.presentation.lesson().map(|open| Line::styled(&open.lesson.title, Role::Strong));
        canvas.line(area, say!(" {}", title));
        return;
    }
    canvas.offer(area, ClickTarget::Action(Action::EditWord));
    let is_editing = app.workspace.mode() == Mode::EditWord;
    let label = Line::faint(" word ").marked_if(is_editing, Mark::Current);
    let word_start = canvas.line(area, say!(" {} ", label));

    let verdict = canvas.look.apply(verdict(app));
    let verdict_room = verdict.width().min(left_width / 2);
    let word_room = left_width.saturating_sub(word_start + VERDICT_GAP + verdict_room);
    let word_width = if is_editing || app.results.is_only_list() || app.results.valid().is_none() {
        let field_width = word_room.min(width(app.document.word_text()) + FIELD_PADDING);
        draw_word_field(canvas, columns(area, word_start, field_width), app);
        field_width
    } else {
        let word = spelled_word(app, letters.unwrap_or_default(), word_room);
        canvas.line(columns(area, word_start, word_room), word)
    };
    canvas.line(columns(area, word_start + word_width + VERDICT_GAP, usize::MAX), verdict);
}

fn role_and_course(app: &App, header_width: u16, ellipsis: &str) -> Line {
    let role = role_in_class(app).map(|role| say!("{}   ", Line::styled(role, Role::Strong)));
    let accept = app.settings.accept.filter(|_| header_width >= WIDTH_FOR_ACCEPTANCE);
    let acceptance = accept.map(|mode| say!("by {}   ", spell::acceptance(mode)));
    let label = Line::faint(if header_width >= WIDTH_FOR_COURSE_LABEL { "course: " } else { "" });
    let course = Line::verbatim(&app.settings.course.name).clipped(LONGEST_COURSE_NAME, ellipsis);
    say!("{}{}{}{} ", role, acceptance, label, course)
}

fn role_in_class(app: &App) -> Option<&'static str> {
    match app.classroom.following() {
        Some(Following::Detached) => Some("on your own"),
        Some(Following::TeacherGone) => Some("teacher gone"),
        Some(Following::Waiting) => Some("waiting"),
        Some(Following::Attached) => Some("following"),
        None if app.classroom.is_sharing() => Some("sharing"),
        None if app.settings.guest => Some("guest"),
        None => None,
    }
}

/// Draws the word as it was typed.
fn draw_word_field(canvas: &mut Canvas<'_>, area: Rect, app: &App) {
    let style = canvas.style(Role::Term, Mark::None);
    let has_cursor = app.workspace.mode() == Mode::EditWord && !app.dialog.has_overlay();
    let text = Text { buffer: app.document.word_field(), has_cursor, focus: None, field: TextField::Word };
    text.draw(canvas, area, &Cell::default(), |_, _| style);
}

/// The word as the model has read it, with as many letters around the `marked` ones as `room` columns hold.
fn spelled_word(app: &App, marked: Range<usize>, room: usize) -> Line {
    let word = app.results.word();
    let is_glued = word.iter().take(SAMPLED_LETTERS).all(|letter| letter.chars().count() == 1);
    let separator = if is_glued { "" } else { " " };
    // Each end may need a column for an ellipsis.
    let most_letters = if is_glued { room.saturating_sub(2) } else { room / COLUMNS_PER_SPACED_LETTER };
    let shown = around(marked.start, word.len(), most_letters);
    let cut_before = (shown.start > 0).then_some("…");
    let cut_after = (shown.end < word.len()).then_some("…");
    let letters = shown.map(|index| spell::letter(&word[index]).marked_if(marked.contains(&index), Mark::Source));
    let epsilon = word.is_empty().then_some("ε");
    say!("{}{}{}{}", cut_before, Line::join(letters, separator), cut_after, epsilon)
}

fn verdict(app: &App) -> Line {
    if app.workspace.active_topic().profile().hides_verdict {
        return Line::faint("no verdict in an exercise");
    }
    if app.results.is_only_list() {
        return offer_of_tests(app).unwrap_or_default();
    }
    let Some(outcome) = app.results.verdict() else { return Line::default() };
    let line = if app.results.is_verdict_slow() {
        Line::faint("working…")
    } else if let Ok(verdict) = outcome {
        say!("{}{}", verdict.badge(), offer_of_tests(app).map(|offer| say!(" · {}", offer)).or_else(|| tree_count(app)))
    } else {
        Line::styled("? past a limit", Role::Bad)
    };
    // A verdict about another word or text must not pass for the present one.
    line.marked_if(app.results.is_verdict_stale(), Mark::Dimmed)
}

fn offer_of_tests(app: &App) -> Option<Line> {
    let list = app.results.typed_list()?;
    let key = match app.workspace.mode() {
        Mode::EditWord if app.results.is_only_list() => "Enter",
        Mode::EditWord | Mode::EditModel => "Ctrl-T",
        Mode::Navigate => "A",
    };
    Some(say!("{} makes {} tests", Line::styled(key, Role::Strong), list.len()))
}

fn tree_count(app: &App) -> Option<Line> {
    let count = app.results.tree_count()?;
    let count = if count.len() > LONGEST_TREE_COUNT { "very many trees" } else { count };
    Some(say!(" · {}", count))
}
