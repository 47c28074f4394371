//! The file `results.json` that an autograder leaves for Gradescope.

use serde::Serialize;

use crate::report::{
    json::Json,
    line::{Line, counted},
    look::Look,
    marks::{Points, SheetMarks},
    written::Written,
};

/// By default Gradescope takes an output for HTML, in which `<S>` would vanish.
const PLAIN_TEXT: &str = "text";

#[derive(Serialize)]
struct ResultsJson {
    score: Points,
    tests: Vec<GradescopeTestJson>,
}

#[derive(Serialize)]
struct GradescopeTestJson {
    name: String,
    name_format: &'static str,
    score: Points,
    max_score: Points,
    status: &'static str,
    output: String,
    output_format: &'static str,
}

/// Each task is a test. Gradescope grades one submission at a time, so more students than one get a warning.
pub(super) fn results(marks: &SheetMarks, look: Look) -> Written {
    let is_class = marks.students.len() > 1;
    let mut tests = Vec::new();
    for student in &marks.students {
        for (task, answer) in marks.tasks.iter().zip(&student.answers) {
            tests.push(GradescopeTestJson {
                name: if is_class { format!("{}: {}", student.name, task.name) } else { task.name.clone() },
                name_format: PLAIN_TEXT,
                score: answer.points,
                max_score: task.points,
                status: if answer.passed { "passed" } else { "failed" },
                output: answer.feedback_text(look),
                output_format: PLAIN_TEXT,
            });
        }
    }
    let score = tests.iter().map(|test| test.score).sum();
    let warning: Option<Line> = is_class.then(|| {
        say!(
            "Gradescope takes a file for each submission, and this one sums up {}. Grade the folder of one student.",
            counted(marks.students.len(), "student")
        )
    });
    Written { text: Json::new(&ResultsJson { score, tests }).into_text(look.ascii), notes: Vec::from_iter(warning) }
}
