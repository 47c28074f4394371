//! Text alone, for a scene of a lesson.

use serde::Serialize;

use super::base::{
    declaration::{Declaration, Slot, Takes},
    page::Page,
    view::{AnswerForm, Offer},
};
use crate::report::{json::Json, line::Line, printable::Block};

pub(super) const ID: &str = "text";

/// A scene may come from someone else, and a page is laid out between two keys.
const MOST_CHARACTERS: usize = 20_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct SlideState {
    pub(crate) text: String,
}

pub(super) fn declare() -> Declaration<SlideState> {
    Declaration::new(ID, "Text alone, for a lesson", Slot::Table, Takes::AnyModel, |_, state: &SlideState| {
        Ok(Box::new(page(&state.text)))
    })
    .sets_task()
}

#[derive(Serialize)]
struct SlideJson<'a> {
    text: &'a str,
}

fn page(text: &str) -> Page<SlideState> {
    let shown = if text.trim().is_empty() {
        "Press Enter, and type the text. A line that starts with # is a heading."
    } else {
        text
    };
    let mut page = Page::new("Text", blocks(shown), Json::new(&SlideJson { text }));
    page.set_offer(
        Offer::Question { prompt: "The text".into(), draft: text.into(), form: AnswerForm::Lines },
        "edit the text",
    );
    page.on_answer = |text| Some(SlideState { text });
    page
}

/// A block for each line, so that the lines stay as they were broken.
pub(crate) fn blocks(text: &str) -> Vec<Block<'static>> {
    let mut blocks = Vec::new();
    for line in lines(text, MOST_CHARACTERS) {
        if let Some(heading) = line.strip_prefix("# ") {
            // A heading brings its own gap.
            blocks.pop_if(|last| matches!(last, Block::Text(line) if line.is_empty()));
            blocks.push(Block::Heading(heading.into()));
        } else {
            blocks.push(Block::Text(Line::from(&*line)));
        }
    }
    blocks
}

/// The lines of a teacher's text, without the empty ones around it. An ellipsis stands for what is past `most`
/// characters.
pub(crate) fn lines(text: &str, most: usize) -> Vec<String> {
    let shown = match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    };
    let lines = shown.trim_end().lines().skip_while(|line| line.trim().is_empty());
    lines.map(|line| line.trim_end().replace('\t', "    ")).collect()
}
