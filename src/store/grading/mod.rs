//! Grading: finds the answers in folders and archives, and has each of them judged, on all cores.
//!
//! `files` lists and reads what was handed in. For a `sheet`, `students` says whose each file is, `choosing` which of
//! them answers a task, and `marking` puts the marks together.

mod archive;
mod choosing;
mod error;
mod files;
mod html;
mod marking;
mod sheet;
mod students;

use std::path::{Path, PathBuf};

use self::{
    files::AnswerFile,
    sheet::{Sheet, SheetSetting},
};
use super::file::{self, Unreadable};
use super::parallel::{self, ShowProgress};
use crate::{
    engine::{budget::Budget, course::Course, recognizer::Recognizer},
    report::{
        grade::{Answer, Grade, GradingRules},
        marks::SheetMarks,
    },
};

pub(crate) use self::{error::GradingError, sheet::is_sheet, students::GradingScope};
pub(crate) use super::parallel::Progress;

/// Some answers that are to be graded.
pub(crate) struct GradingJob<'a> {
    /// Files, folders and archives.
    pub(crate) paths: &'a [PathBuf],
    pub(crate) scope: GradingScope,
    pub(crate) rules: &'a GradingRules,
    pub(crate) budget: &'a Budget,
    pub(crate) show: ShowProgress<'a>,
}

impl GradingJob<'_> {
    /// A mark for each file, in their order.
    pub(crate) fn against(&self, reference: &Recognizer) -> Result<Vec<Grade>, GradingError> {
        let files = self.files()?;
        let rules = self.rules;
        // A reference that is past a limit is refused once, rather than in every row.
        reference.prepare(self.budget)?;
        let grades = parallel::map(&files, self.budget, self.show, |file, budget| {
            let answer = file.read().and_then(|read| Answer::read(&read.text, &reference.model, rules, budget));
            Ok(Grade::new(file.full_path(), answer, reference, rules, budget))
        })?;
        files::check_unpacked(&files)?;
        Ok(grades)
    }

    /// `text` is that of the sheet at `path`.
    pub(crate) fn by_sheet(&self, path: &Path, text: &str, course: &Course) -> Result<SheetMarks, GradingError> {
        let setting = SheetSetting { folder: path.parent().unwrap_or(path), rules: self.rules, course };
        let sheet = Sheet::parse(text, setting, self.budget)
            .map_err(|cause| GradingError::Sheet { path: path.into(), cause })?;
        // A mistyped path must not come out as a student who has handed in nothing.
        for path in self.paths {
            path.metadata().map_err(|cause| GradingError::Unreadable(Unreadable { path: path.clone(), cause }))?;
        }
        let files = self.files()?;
        let marks = marking::mark(&sheet, &files, self)?;
        files::check_unpacked(&files)?;
        Ok(marks)
    }

    pub(crate) fn by_sheet_file(&self, path: &Path, course: &Course) -> Result<SheetMarks, GradingError> {
        let read = file::read_regular(path)
            .map_err(|cause| GradingError::Unreadable(Unreadable { path: path.into(), cause }))?;
        self.by_sheet(path, &read.text, course)
    }

    fn files(&self) -> Result<Vec<AnswerFile>, GradingError> {
        let files = files::find(self.paths, self.budget)?;
        if files.is_empty() { Err(GradingError::NoFiles) } else { Ok(files) }
    }
}
