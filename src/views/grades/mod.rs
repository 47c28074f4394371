//! The marks for many answers: a row for each of some [`files`], or for each student of a [`sheet`].

pub(crate) mod feedback;
pub(crate) mod files;
mod gradescope;
pub(crate) mod sheet;
mod state;

use self::state::TITLE;
use super::base::{
    declaration::{Declaration, Dependency, Slot, Takes},
    input::{Graded, ViewInput},
    page::Page,
    view::{AnswerForm, Offer},
};
use crate::report::{json::Json, line::wrong, printable::Block};

pub(crate) use self::state::GradesState;

const INSTRUCTIONS: [&str; 2] = [
    "Press Enter, and name a folder or a zip archive of answers. They are graded against the model in the editor.",
    "For a sheet of several tasks, name its file first: sheet.toml answers.zip",
];

pub(super) fn declare() -> Declaration<GradesState> {
    let label = "Grade answers against this model, or by a sheet";
    Declaration::new("grade", label, Slot::Table, Takes::AnyModel, |input, state: &GradesState| {
        Ok(Box::new(asking_for_answers(input, state)))
    })
    .depends_on(Dependency::Files)
    .outlasts_model()
}

/// The page in the explorer, on which Enter asks what to grade. It shows the marks once there are any.
fn asking_for_answers(input: ViewInput<'_>, state: &GradesState) -> Page<GradesState> {
    let instructions = INSTRUCTIONS.map(|text| Block::Text(text.into())).to_vec();
    let mut page = match input.graded {
        Some(Graded::Files(grades)) => files::build(grades),
        Some(Graded::Sheet(marks)) => sheet::page(marks, input.look),
        Some(Graded::Refused(why)) => {
            Page::new(TITLE, instructions, Json::default()).under(vec![Block::Text(wrong(why.clone()))])
        }
        None => Page::new(TITLE, instructions, Json::default()),
    };
    let prompt = "The answers, or a sheet and the answers".into();
    let draft = state.typed.clone().unwrap_or_default();
    page.set_offer(Offer::Question { prompt, draft, form: AnswerForm::Line }, "answers");
    page.on_answer = |typed| Some(GradesState::asked(typed));
    page
}
