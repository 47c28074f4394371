//! The marks of a class for one sheet.

use std::{fmt, iter::Sum};

use serde::Serialize;

use super::{line::Line, look::Look};

/// Points are counted in thousandths, so that sums are exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Points(u64);

impl Points {
    const PARTS: u64 = 1000;
    pub(crate) const MOST: f64 = 1e6;

    /// `None` unless the number lies between 0 and [`Self::MOST`].
    pub(crate) fn new(number: f64) -> Option<Self> {
        (0.0..=Self::MOST).contains(&number).then(|| Self((number * Self::PARTS as f64).round() as u64))
    }

    fn number(self) -> f64 {
        self.0 as f64 / Self::PARTS as f64
    }
}

impl Sum for Points {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        Self(all.map(|points| points.0).sum())
    }
}

impl fmt::Display for Points {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number().fmt(out)
    }
}

impl Serialize for Points {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.0.is_multiple_of(Self::PARTS) {
            serializer.serialize_u64(self.0 / Self::PARTS)
        } else {
            serializer.serialize_f64(self.number())
        }
    }
}

#[derive(Debug)]
pub(crate) struct SheetMarks {
    pub(crate) tasks: Vec<MarkedTask>,
    pub(crate) students: Vec<StudentMarks>,
    /// What the teacher should know about the sheet or the files.
    pub(crate) notes: Vec<Line>,
}

#[derive(Debug)]
pub(crate) struct MarkedTask {
    pub(crate) name: String,
    pub(crate) points: Points,
}

#[derive(Debug)]
pub(crate) struct StudentMarks {
    pub(crate) name: String,
    /// The number that Moodle or Canvas has put into the names of the files.
    pub(crate) id: Option<String>,
    /// In the order of [`SheetMarks::tasks`].
    pub(crate) answers: Vec<AnswerMark>,
}

#[derive(Debug)]
pub(crate) struct AnswerMark {
    /// `None` if the answer is missing.
    pub(crate) file: Option<MarkedFile>,
    pub(crate) verdict: &'static str,
    pub(crate) passed: bool,
    pub(crate) points: Points,
    /// Paragraphs for the student.
    pub(crate) feedback: Vec<Line>,
    pub(crate) is_out_of_time: bool,
    /// Whether the language is right, and only a requirement is not met.
    pub(crate) has_only_flaws: bool,
    /// Whether the language is wrong while the text may have been misread.
    pub(crate) is_doubtful: bool,
}

#[derive(Debug)]
pub(crate) struct MarkedFile {
    /// The name that the student has given it.
    pub(crate) name: String,
    /// Where it is in the archive or the folder.
    pub(crate) path: String,
}

impl AnswerMark {
    /// The feedback with a paragraph a line.
    pub(crate) fn feedback_text(&self, look: Look) -> String {
        let lines: Vec<String> = self.feedback.iter().map(|line| look.apply(line.clone()).to_string()).collect();
        lines.join("\n")
    }
}

impl StudentMarks {
    pub(crate) fn points(&self) -> Points {
        self.answers.iter().map(|answer| answer.points).sum()
    }
}

impl SheetMarks {
    pub(crate) fn most_points(&self) -> Points {
        self.tasks.iter().map(|task| task.points).sum()
    }

    pub(crate) fn answers(&self) -> impl Iterator<Item = &AnswerMark> {
        self.students.iter().flat_map(|student| &student.answers)
    }
}
