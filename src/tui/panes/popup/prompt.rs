//! A question with a text to fill in.

use std::slice;

use crossterm::event::KeyCode;

use super::window;
use crate::{
    tui::{
        input::key::Key,
        panes::{
            canvas::{Canvas, rows},
            key_row::KeyLabel,
        },
        state::{
            layout::PopupPlace,
            overlay::{Prompt, Purpose},
        },
    },
    views::base::view::AnswerForm,
};

/// The rows for an answer of several lines.
const ANSWER_ROWS: usize = 12;

pub(super) fn draw(canvas: &mut Canvas<'_>, place: PopupPlace, prompt: &Prompt) {
    let enter = |label: &'static str| vec![KeyLabel::plain(KeyCode::Enter, label)];
    let (title, mut keys) = match &prompt.purpose {
        Purpose::LessonFile | Purpose::Caption(_) => ("Lesson", enter("go on")),
        Purpose::SaveAs(_) => ("Save", enter("save")),
        Purpose::Answer(_, AnswerForm::Lines) => (
            "Your answer",
            vec![KeyLabel::advice("Enter twice at the end, or"), KeyLabel::new(Key::ctrl('s'), "check it")],
        ),
        Purpose::Answer(_, AnswerForm::InPlace | AnswerForm::Line) => ("Your answer", enter("check it")),
    };
    keys.push(KeyLabel::plain(KeyCode::Esc, "cancel"));
    let lines = canvas.wrap(slice::from_ref(&prompt.question), window::inner_width(place));
    let text_rows = if prompt.text.is_multiline() { ANSWER_ROWS } else { 1 };
    let inside = window::open(canvas, place, lines.len() + text_rows, title, &keys);
    // However long the question is, one row is left to type in.
    let question_rows = lines.len().min(usize::from(inside.height).saturating_sub(1));
    canvas.lines(rows(inside, 0, question_rows), lines);
    if prompt.text.is_multiline() {
        window::draw_typed_text(canvas, rows(inside, question_rows, usize::MAX), &prompt.text, &prompt.viewport);
    } else {
        window::draw_field(canvas, rows(inside, question_rows, 1), &prompt.text);
    }
}
