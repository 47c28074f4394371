//! The marks for a sheet, with one row for each student.

use serde::Serialize;

use super::{
    gradescope,
    state::{GradesState, TITLE},
};
use crate::{
    engine::budget::{Budget, Outcome},
    report::{
        grade::note_on_time,
        grid::Grid,
        json::Json,
        line::{Line, Role, counted},
        look::Look,
        marks::{AnswerMark, MarkedTask, Points, SheetMarks, StudentMarks},
        printable::{Block, Printable},
        written::Written,
    },
    views::base::page::Page,
};

pub(crate) struct PrintedMarks<'a> {
    pub(crate) marks: &'a SheetMarks,
    pub(crate) look: Look,
}

/// The marks for the explorer, which has no standard error for the notes.
pub(super) fn page(marks: &SheetMarks, look: Look) -> Page<GradesState> {
    let printed = PrintedMarks { marks, look };
    let mut page = Page::new(TITLE, printed.for_people(), printed.to_json());
    page.records = Some(printed.records());
    page.under(printed.notes().into_iter().map(|note| Block::Text(say!("! {}", note))).collect())
}

impl PrintedMarks<'_> {
    fn for_people(&self) -> Vec<Block<'static>> {
        let SheetMarks { tasks, students, .. } = self.marks;
        let has_ids = students.iter().any(|student| student.id.is_some());
        let mut header: Vec<Line> = vec!["student".into()];
        header.extend(has_ids.then(|| "id".into()));
        header.push(say!("points of {}", self.marks.most_points().to_string()));
        header.extend(tasks.iter().map(|task| Line::verbatim(&task.name)));
        let mut rows = vec![header];
        for student in students {
            let mut row = vec![Line::verbatim(&student.name)];
            row.extend(has_ids.then(|| id(student)));
            row.push(say!("{}", student.points().to_string()));
            row.extend(student.answers.iter().map(short_mark));
            rows.push(row);
        }
        let passed = self.marks.answers().filter(|answer| answer.passed).count();
        let answers = counted(self.marks.answers().count(), "answer");
        let mut summary = vec![say!("{} of {} passed, from {}.", passed, answers, counted(students.len(), "student"))];
        if self.marks.answers().any(|answer| answer.verdict == "equal-up-to") {
            summary.push("equal-up-to has no proof, and covers the words up to a length.".into());
        }
        if self.marks.answers().any(|answer| answer.is_doubtful) {
            summary.push("With ?, keller has a doubt about how it has read the text.".into());
        }
        let mut blocks = vec![Block::Table(table(rows))];
        blocks.extend(summary.into_iter().map(Block::Text));
        blocks.extend(students.iter().flat_map(|student| self.letter_to(student)));
        blocks
    }

    fn letter_to(&self, student: &StudentMarks) -> Vec<Block<'static>> {
        let points = format!("{} of {}", student.points(), self.marks.most_points());
        let mut blocks = vec![Block::Heading(say!("{}: {}", Line::verbatim(&student.name), points))];
        for (task, answer) in self.marks.tasks.iter().zip(&student.answers) {
            let file = answer.file.as_ref().map(|file| say!(", {}", Line::verbatim(&file.name)));
            let points = format!("{} of {}", answer.points, task.points);
            let title = say!("{}{} ({}):", Line::verbatim(&task.name), file, points).toned(Role::Strong);
            let mut feedback = answer.feedback.iter();
            blocks.push(Block::Text(say!("{} {}", title, feedback.next())));
            blocks.extend(feedback.map(|paragraph| Block::Text(say!("  {}", paragraph))));
        }
        blocks
    }

    /// One table for a spreadsheet, with the points as bare numbers.
    fn records(&self) -> Grid<'static> {
        let mut header: Vec<Line> = vec!["name".into(), "id".into(), "points".into()];
        for task in &self.marks.tasks {
            let columns = ["points", "verdict", "file", "feedback"];
            header.extend(columns.map(|column| say!("{} {}", Line::verbatim(&task.name), column)));
        }
        let mut rows = vec![header];
        for student in &self.marks.students {
            let mut row = vec![Line::verbatim(&student.name), id(student), say!("{}", student.points().to_string())];
            for answer in &student.answers {
                row.push(say!("{}", answer.points.to_string()));
                row.push(answer.verdict.into());
                row.push(answer.file.as_ref().map(|file| Line::verbatim(&file.name)).unwrap_or_default());
                row.push(Line::join(&answer.feedback, " "));
            }
            rows.push(row);
        }
        table(rows)
    }

    fn to_json(&self) -> Json {
        let student_json = |student| StudentJson::new(student, &self.marks.tasks, self.look);
        Json::new(&MarksJson {
            max_points: self.marks.most_points(),
            students: self.marks.students.iter().map(student_json).collect(),
        })
    }
}

fn id(student: &StudentMarks) -> Line {
    Line::verbatim(student.id.as_deref().unwrap_or_default())
}

/// `✓ equal` or `✗ different`.
fn short_mark(answer: &AnswerMark) -> Line {
    if answer.passed {
        say!("✓ {}", answer.verdict).toned(Role::Good)
    } else {
        let verdict = if answer.has_only_flaws { "wrong form" } else { answer.verdict };
        say!("✗ {}{}", verdict, answer.is_doubtful.then_some("?")).toned(Role::Bad)
    }
}

/// The first row is the header.
fn table(rows: Vec<Vec<Line>>) -> Grid<'static> {
    Grid::new(rows.len(), rows[0].len(), move |row, column| rows[row][column].clone())
}

#[derive(Serialize)]
struct MarksJson<'a> {
    max_points: Points,
    students: Vec<StudentJson<'a>>,
}

#[derive(Serialize)]
struct StudentJson<'a> {
    name: &'a str,
    id: Option<&'a str>,
    points: Points,
    tasks: Vec<SheetTaskJson<'a>>,
}

#[derive(Serialize)]
struct SheetTaskJson<'a> {
    name: &'a str,
    file: Option<&'a str>,
    path: Option<&'a str>,
    verdict: &'static str,
    passed: bool,
    doubtful: bool,
    points: Points,
    max_points: Points,
    feedback: String,
}

impl<'a> StudentJson<'a> {
    fn new(student: &'a StudentMarks, tasks: &'a [MarkedTask], look: Look) -> Self {
        let task_json = |(task, answer): (&'a MarkedTask, &'a AnswerMark)| SheetTaskJson {
            name: &task.name,
            file: answer.file.as_ref().map(|file| &*file.name),
            path: answer.file.as_ref().map(|file| &*file.path),
            verdict: answer.verdict,
            passed: answer.passed,
            doubtful: answer.is_doubtful,
            points: answer.points,
            max_points: task.points,
            feedback: answer.feedback_text(look),
        };
        let tasks = tasks.iter().zip(&student.answers).map(task_json).collect();
        Self { name: &student.name, id: student.id.as_deref(), points: student.points(), tasks }
    }
}

impl Printable for PrintedMarks<'_> {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok(vec![Block::Table(self.records())])
    }

    fn handout(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok(self.for_people())
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(self.to_json())
    }

    fn gradescope_results(&self) -> Option<Written> {
        Some(gradescope::results(self.marks, self.look))
    }

    fn is_yes(&self) -> bool {
        self.marks.answers().all(|answer| answer.passed)
    }

    fn notes(&self) -> Vec<Line> {
        let timed_out = self.marks.answers().filter(|answer| answer.is_out_of_time).count();
        self.marks.notes.iter().cloned().chain(note_on_time(timed_out)).collect()
    }
}
