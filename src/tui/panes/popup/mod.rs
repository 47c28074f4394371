//! Draws an overlay.

mod export;
mod picker;
mod prompt;
mod window;

use std::{cell::Cell, slice};

use crossterm::event::KeyCode;
use ratatui::layout::Rect;

use super::{
    body,
    canvas::{Canvas, rows},
    key_row::{self, KeyLabel},
};
use crate::{
    report::line::Line,
    tui::{
        input::key::Key,
        state::{
            layout::PopupPlace,
            overlay::{Overlay, Question},
            targets::ClickTarget,
            viewport::Viewport,
        },
    },
    views::base::{
        page::Page,
        picture::{Body, Picture},
        view::View,
    },
};

pub(super) fn draw(canvas: &mut Canvas<'_>, screen: Rect, place: PopupPlace, overlay: &Overlay) {
    if matches!(overlay, Overlay::Prompt(prompt) if prompt.is_in_place()) {
        return;
    }
    canvas.offer(screen, ClickTarget::BesidePopup);
    match overlay {
        Overlay::Picker(picker) => picker::draw(canvas, place, picker),
        Overlay::Prompt(prompt) => prompt::draw(canvas, place, prompt),
        Overlay::Export(form) => export::draw(canvas, place, form),
        Overlay::Question(question, text) => draw_question(canvas, place, question, text),
        Overlay::Page(page, viewport) => draw_page(canvas, place, page, viewport),
    }
}

fn replies(question: &Question) -> Vec<KeyLabel> {
    let letter = |c: char, label: &'static str| KeyLabel::new(Key::char(c), label);
    let escape = |label: &'static str| KeyLabel::plain(KeyCode::Esc, label);
    match question {
        Question::SaveFirst(_) => vec![letter('y', "save"), letter('n', "discard"), escape("cancel")],
        Question::Restore => vec![letter('y', "restore it"), letter('n', "discard it"), escape("keep it for later")],
        Question::Resume(_) => vec![letter('y', "go on there"), letter('n', "start over"), escape("cancel")],
        Question::MakeTests(_) => vec![
            letter('y', "expect just that"),
            letter('a', "all must be accepted"),
            letter('r', "all must be rejected"),
            letter('n', "no"),
        ],
        Question::Discard(_) => vec![letter('y', "discard"), letter('n', "keep")],
        Question::SaveOver(..) | Question::ExportOver(..) => {
            vec![letter('y', "overwrite"), letter('n', "another name"), escape("cancel")]
        }
    }
}

/// The replies stay in sight, however long the question is.
fn draw_question(canvas: &mut Canvas<'_>, place: PopupPlace, question: &Question, text: &Line) {
    let width = window::inner_width(place);
    let replies = replies(question);
    let fit_one_row = key_row::width(&replies, canvas.look) <= usize::from(width);
    let reply_rows: Vec<&[KeyLabel]> = replies.chunks(if fit_one_row { replies.len() } else { 1 }).collect();
    let lines = canvas.wrap(slice::from_ref(text), width);
    let inside =
        window::open(canvas, place, lines.len() + 1 + reply_rows.len(), "Question", &[KeyLabel::advice("y/n")]);
    let text_rows = usize::from(inside.height).saturating_sub(reply_rows.len());
    canvas.lines(rows(inside, 0, text_rows), lines);
    for (offset, replies) in reply_rows.into_iter().enumerate() {
        key_row::draw(canvas, rows(inside, text_rows + offset, 1), replies);
    }
}

fn draw_page(canvas: &mut Canvas<'_>, place: PopupPlace, page: &Page, viewport: &Cell<Viewport>) {
    let lines = page.lines(window::inner_width(place).into(), canvas.look);
    let keys = [
        KeyLabel::up_and_down("scroll"),
        KeyLabel::plain(KeyCode::PageDown, "more"),
        KeyLabel::plain(KeyCode::Esc, "close"),
    ];
    let inside = window::open(canvas, place, lines.len(), &page.title(), &keys);
    let picture = Picture::new(Body::rows(lines.len(), canvas.look, |row| lines[row].clone()));
    body::draw(canvas, inside, &picture, viewport);
}
