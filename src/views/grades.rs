//! The marks for many answers against one reference, a row a file.

use super::{
    base::{
        declaration::{Declaration, Dependency, Slot, Takes},
        page::Page,
        view::Offer,
    },
    compare,
};
use crate::{
    engine::budget::Limit,
    report::{
        grade::Grade,
        grid::Grid,
        json::{self, Json},
        line::{Line, counted},
        printable::Block,
    },
};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct GradesState {
    /// The folder of answers, as it was typed.
    pub(crate) folder: Option<String>,
}

const TITLE: &str = "Grades";

/// In the explorer, the editor holds the reference.
pub(super) fn declare() -> Declaration<GradesState> {
    let label = "Grade a folder of answers against this model";
    Declaration::new("grade", label, Slot::Table, Takes::AnyModel, |input, _| {
        Ok(Box::new(asking_for_folder(input.grades)))
    })
    .depends_on(Dependency::Files)
    .outlasts_model()
}

fn asking_for_folder(grades: Option<&[Grade]>) -> Page<GradesState> {
    let mut page = match grades {
        Some(grades) => build(grades),
        None => {
            let text = "The editor holds the reference. Press Enter, and name a folder of answers.";
            Page::new(TITLE, vec![Block::Text(text.into())], Json::default())
        }
    };
    page.set_offer(Offer::Question { prompt: "The folder of answers".into(), draft: None }, "folder");
    page.on_answer = |folder| Some(GradesState { folder: Some(folder) });
    page
}

fn submission(grade: &Grade) -> String {
    let json = Json::default().with("file", &grade.file);
    let json = match &grade.comparison {
        Ok(comparison) => json.and(compare::fields(comparison)),
        Err(why) => json.with("verdict", "error").with("error", why.to_string()),
    };
    let [flaw, warning] = [&grade.flaw, &grade.warning].map(|note| note.as_ref().map(Line::to_string));
    json.with("passed", grade.passes())
        .with("form_error", flaw)
        .with("warning", warning)
        .with("unfinished", grade.shortfall().map(|why| why.to_string()))
        .raw()
}

fn row(grade: &Grade) -> Vec<Line> {
    let passed = if grade.passes() { "yes" } else { "no" };
    [Line::verbatim(&grade.file), passed.into()].into_iter().chain(grade.cells()).collect()
}

pub(crate) fn build(grades: &[Grade]) -> Page<GradesState> {
    let header = ["file", "passed", "verdict", "length", "counterexample", "note"];
    let table = Grid::from_rows(&header, grades.iter().map(row).collect());
    let passed = grades.iter().filter(|grade| grade.passes()).count();
    let summary = say!(
        "{} of {} passed. equal-up-to covers all words up to its length, and no others.",
        passed,
        counted(grades.len(), "file")
    );
    let json = Json::default().with_raw("submissions", json::list(grades.iter().map(submission)));
    let mut page = Page::new(TITLE, vec![Block::Table(table), Block::Text(summary)], json);
    let timed_out = grades.iter().filter(|grade| grade.cut_by == Some(Limit::Milliseconds)).count();
    if timed_out > 0 {
        page.notes.push(say!(
            "Time ran out for {}, so these marks depend on the machine and its load. Grade again with a higher --time-limit.",
            counted(timed_out, "file")
        ));
    }
    page.is_yes = passed == grades.len();
    page
}
