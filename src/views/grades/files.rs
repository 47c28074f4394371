//! The marks for many answers against one reference, with one row for each file.

use serde::Serialize;

use super::state::{GradesState, TITLE};
use crate::{
    engine::budget::Limit,
    report::{
        grade::{Grade, note_on_time},
        grid::Grid,
        json::Json,
        line::{Line, counted},
        printable::Block,
    },
    views::{base::page::Page, compare::ComparisonJson},
};

pub(crate) fn build(grades: &[Grade]) -> Page<GradesState> {
    let header = ["file", "passed", "verdict", "length", "counterexample", "note"];
    let table = Grid::from_rows(&header, grades.iter().map(row).collect());
    let passed = grades.iter().filter(|grade| grade.passes()).count();
    let summary = say!(
        "{} of {} passed. equal-up-to covers all words up to its length, and no others.",
        passed,
        counted(grades.len(), "file")
    );
    let json = Json::new(&GradesJson { submissions: grades.iter().map(submission).collect() });
    let mut page = Page::new(TITLE, vec![Block::Table(table), Block::Text(summary)], json);
    let timed_out = grades.iter().filter(|grade| grade.cut_by() == Some(Limit::Milliseconds)).count();
    page.notes.extend(note_on_time(timed_out));
    page.is_yes = passed == grades.len();
    page
}

fn row(grade: &Grade) -> Vec<Line> {
    let passed = if grade.passes() { "yes" } else { "no" };
    let mut cells = vec![Line::verbatim(&grade.file), passed.into()];
    cells.extend(grade.cells());
    cells
}

#[derive(Serialize)]
struct GradesJson<'a> {
    submissions: Vec<SubmissionJson<'a>>,
}

#[derive(Serialize)]
struct SubmissionJson<'a> {
    file: &'a str,
    #[serde(flatten)]
    comparison: Option<ComparisonJson<'a>>,
    /// A submission that could not be compared has these fields in place of those of the comparison.
    #[serde(flatten)]
    error: Option<ErrorJson>,
    passed: bool,
    form_error: Option<Line>,
    unproved: &'a [Line],
    warning: Option<&'a Line>,
    unfinished: Option<Line>,
}

#[derive(Serialize)]
struct ErrorJson {
    verdict: &'static str,
    error: Line,
}

fn submission(grade: &Grade) -> SubmissionJson<'_> {
    SubmissionJson {
        file: &grade.file,
        comparison: grade
            .comparison
            .as_ref()
            .ok()
            .map(|comparison| ComparisonJson::new(comparison, grade.remarks.proof.as_ref())),
        error: grade.comparison.as_ref().err().map(|error| ErrorJson { verdict: "error", error: error.message() }),
        passed: grade.passes(),
        form_error: grade.flaw(),
        unproved: &grade.remarks.unproved,
        warning: grade.remarks.warnings.first(),
        unfinished: grade.shortfall(),
    }
}
