//! Grades each student's answers to the tasks of a sheet.

use std::sync::Arc;

use super::{
    GradingJob, choosing,
    files::AnswerFile,
    sheet::{Sheet, Task},
    students::{self, OwnFileKind, Roster, Student, StudentFile},
};
use crate::{
    engine::budget::{Budget, Limit, Outcome},
    notation::foreign,
    report::{
        cached_model::CachedModel,
        grade::{Answer, Grade, GradeError, ReadAnswer},
        line::{Line, counted},
        marks::{AnswerMark, MarkedFile, MarkedTask, Points, SheetMarks, StudentMarks},
    },
    store::parallel,
    views::grades::feedback::{self, GradedAnswer},
};

/// So many of the files that fit a task are tried, until one is a model.
const MOST_TRIED: usize = 10;

pub(super) fn mark(
    sheet: &Sheet,
    files: &[AnswerFile],
    &GradingJob { scope, budget, show, .. }: &GradingJob<'_>,
) -> Outcome<SheetMarks> {
    let Roster { students, strays } = students::roster(files, &sheet.tasks, scope);
    let students = parallel::map(&students, budget, show, |student, budget| {
        SheetMarker { student, tasks: &sheet.tasks, budget }.marks()
    })?;
    let mut notes = sheet.warnings.clone();
    if !strays.is_empty() {
        let names = Line::list(strays.iter().map(|file| Line::verbatim(&file.below_root)), "and");
        notes.push(say!("These files belong to no student, and were passed over: {}.", names));
    }
    for (index, task) in sheet.tasks.iter().enumerate() {
        if students.len() > 1 && students.iter().all(|student| student.answers[index].file.is_none()) {
            let [name, pattern] = [&*task.name, task.files.as_str()].map(Line::verbatim);
            notes.push(say!("Nobody has a file for task {}. Is {} the right pattern?", name, pattern));
        }
    }
    let tasks = sheet.tasks.iter().map(|task| MarkedTask { name: task.name.clone(), points: task.points }).collect();
    Ok(SheetMarks { tasks, students, notes })
}

/// Grades one student.
struct SheetMarker<'a> {
    student: &'a Student<'a>,
    tasks: &'a [Task],
    budget: &'a Budget,
}

/// The text that is graded for a task.
struct ChosenAnswer<'a> {
    file: &'a StudentFile<'a>,
    answer: ReadAnswer,
    /// What the student should know about how it was chosen or decoded.
    remarks: Vec<Line>,
    /// A PDF, a photo or an empty file, say.
    has_no_text: bool,
}

impl<'a> SheetMarker<'a> {
    fn marks(&self) -> Outcome<StudentMarks> {
        let text = self.online().and_then(|online| online.file.read().ok()).map(|read| read.text).unwrap_or_default();
        let sections = choosing::sections(&text, self.tasks);
        let mut marks = self.marks_by_task(&text, sections.as_deref())?;
        let passed = |marks: &[Option<AnswerMark>]| marks.iter().flatten().filter(|mark| mark.passed).count();
        let passes_online = marks.iter().flatten().any(|mark| mark.passed && self.is_online(mark));
        // What looks like headings may be the numbers of the rules of one answer.
        if sections.is_some() && !passes_online {
            let uncut = self.marks_by_task(&text, None)?;
            if passed(&uncut) > passed(&marks) {
                marks = uncut;
            }
        }
        let answers = marks.into_iter().zip(self.tasks).map(|(mark, task)| mark.unwrap_or_else(|| self.missing(task)));
        Ok(StudentMarks { name: self.student.name.clone(), id: self.student.id.clone(), answers: answers.collect() })
    }

    fn online(&self) -> Option<&'a StudentFile<'a>> {
        self.student.files.iter().find(|file| file.kind == OwnFileKind::OnlineText)
    }

    fn is_online(&self, mark: &AnswerMark) -> bool {
        mark.file.as_ref().zip(self.online()).is_some_and(|(file, online)| file.path == online.file.below_root)
    }

    /// `text` is the online text, and `sections` its part for each task. A task without an answer has no mark.
    fn marks_by_task(&self, text: &str, sections: Option<&[Option<String>]>) -> Outcome<Vec<Option<AnswerMark>>> {
        let online = self.online();
        let mut marks = Vec::new();
        for (index, task) in self.tasks.iter().enumerate() {
            let mut files = choosing::candidates(&self.student.files, task, self.tasks);
            files.retain(|file| file.kind != OwnFileKind::OnlineText || (sections.is_none() && !text.is_empty()));
            let chosen = self.first_model(&files, task);
            if chosen.as_ref().is_none_or(|chosen| chosen.answer.is_err())
                && let Some(online) = online
                && let Some(section) = sections.and_then(|sections| sections[index].as_ref())
            {
                let mut mark = self.mark(self.typed(online, section, task), task)?;
                let lines = counted(section.lines().count(), "line");
                let cut =
                    say!("Of your online text, what stands under the heading of this task was graded: {}.", lines);
                mark.feedback.extend((!mark.passed).then_some(cut));
                marks.push(Some(mark));
                continue;
            }
            marks.push(chosen.map(|chosen| self.mark(chosen, task)).transpose()?);
        }
        if let Some(online) = online
            && sections.is_none()
            && !text.is_empty()
            && !marks.iter().flatten().any(|mark| self.is_online(mark))
        {
            self.place_online_text(online, text, &mut marks)?;
        }
        Ok(marks)
    }

    /// The first of the files that is a model. Grading all of them would reward handing in many guesses.
    fn first_model(&self, files: &[&'a StudentFile<'a>], task: &Task) -> Option<ChosenAnswer<'a>> {
        let mut best: Option<ChosenAnswer<'_>> = None;
        for file in files.iter().take(MOST_TRIED) {
            let read = self.read(file, task);
            if read.answer.is_ok() {
                best = Some(read);
                break;
            }
            // The error in a text says more than that of a picture beside it.
            if best.as_ref().is_none_or(|best| best.has_no_text && !read.has_no_text) {
                best = Some(read);
            }
        }
        let mut best = best?;
        if files.len() > 1 {
            let others = files.iter().filter(|file| !std::ptr::eq(**file, best.file));
            let others = Line::list(others.map(|file| Line::verbatim(&file.name)), "or");
            best.remarks.push(say!(
                "Of your files for this task, {} was graded, and not {}.",
                Line::verbatim(&best.file.name),
                others
            ));
        }
        Some(best)
    }

    fn read(&self, file: &'a StudentFile<'a>, task: &Task) -> ChosenAnswer<'a> {
        let decoded = match file.file.read() {
            Ok(decoded) => decoded,
            Err(error) => return ChosenAnswer { file, answer: Err(error), remarks: Vec::new(), has_no_text: true },
        };
        if decoded.text.trim().is_empty() {
            let answer = Err(GradeError::Unreadable { reason: "it is empty".into() });
            return ChosenAnswer { file, answer, remarks: Vec::new(), has_no_text: true };
        }
        let has_no_text = foreign::binary(&decoded.text).is_some();
        let doubt = decoded.storage.doubt(&file.name).filter(|_| !has_no_text);
        let remarks = doubt.iter().map(|doubt| Line::verbatim(doubt)).collect();
        ChosenAnswer { remarks, has_no_text, ..self.typed(file, &decoded.text, task) }
    }

    fn typed(&self, file: &'a StudentFile<'a>, text: &str, task: &Task) -> ChosenAnswer<'a> {
        let answer = Answer::read(text, task.reference.model(), &task.rules, self.budget);
        ChosenAnswer { file, answer, remarks: Vec::new(), has_no_text: false }
    }

    /// An online text without headings counts for one task that has no file: the first that it passes, or else the first.
    fn place_online_text(
        &self,
        online: &'a StudentFile<'a>,
        text: &str,
        marks: &mut [Option<AnswerMark>],
    ) -> Outcome<()> {
        let has_choice = self.tasks.len() > 1;
        let mut placed: Option<(usize, AnswerMark)> = None;
        for (index, task) in self.tasks.iter().enumerate().filter(|&(index, _)| marks[index].is_none()) {
            let mut chosen = self.typed(online, text, task);
            if has_choice && chosen.answer.is_err() {
                // Such a text is more likely a remark to the tutor.
                continue;
            }
            chosen
                .remarks
                .extend(has_choice.then(|| "Your online text names no task, so it was taken for this one.".into()));
            let mark = self.mark(chosen, task)?;
            if placed.as_ref().is_none_or(|(_, earlier)| mark.passed && !earlier.passed) {
                placed = Some((index, mark));
            }
        }
        if let Some((index, mark)) = placed {
            marks[index] = Some(mark);
        }
        Ok(())
    }

    fn mark(&self, chosen: ChosenAnswer<'_>, task: &Task) -> Outcome<AnswerMark> {
        let ChosenAnswer { file, answer, remarks, has_no_text } = chosen;
        let reference = &*task.reference;
        let cached = |answer: &Answer| Arc::new(CachedModel::new(&file.name, answer.model.clone(), &reference.course));
        let model = answer.as_ref().ok().map(cached);
        let grade = Grade::new(file.name.clone(), answer, &reference.recognizer, &task.rules, self.budget);
        let mut feedback =
            feedback::paragraphs(GradedAnswer { grade: &grade, model: model.as_ref(), reference }, self.budget)?;
        if model.is_none() && !has_no_text {
            feedback.extend(task.rules.requirements.iter().find_map(|&wanted| feedback::how_to_write(wanted)));
        }
        feedback.extend(remarks);
        let path = if file.file.below_root.is_empty() { file.file.full_path() } else { file.file.below_root.clone() };
        Ok(AnswerMark {
            file: Some(MarkedFile { name: file.name.clone(), path }),
            verdict: grade.verdict(),
            passed: grade.passes(),
            points: if grade.passes() { task.points } else { Points::default() },
            feedback,
            is_out_of_time: grade.cut_by() == Some(Limit::Milliseconds),
            has_only_flaws: grade.has_right_language() && !grade.passes(),
            is_doubtful: !grade.has_right_language() && !grade.remarks.warnings.is_empty(),
        })
    }

    fn missing(&self, task: &Task) -> AnswerMark {
        let files = Line::list(self.student.files.iter().map(|file| Line::verbatim(&file.name)), "and");
        let pattern = Line::verbatim(task.files.as_str());
        let mut feedback =
            vec![say!("Your answer is missing: no file for this task is named {}. You handed in {}.", pattern, files)];
        if self.online().is_some() {
            let name = Line::verbatim(&task.name);
            feedback.push(say!("In an online text, put the answer under a line such as Task {}:", name));
        }
        AnswerMark {
            file: None,
            verdict: "missing",
            passed: false,
            points: Points::default(),
            feedback,
            is_out_of_time: false,
            has_only_flaws: false,
            is_doubtful: false,
        }
    }
}
