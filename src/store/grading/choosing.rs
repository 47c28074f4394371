//! Which of a student's files, or which part of their online text, may answer a task.

use std::cmp::Reverse;

use super::{
    sheet::Task,
    students::{OwnFileKind, StudentFile},
};

/// Words that may stand before the name of a task in a heading.
const HEADING_WORDS: [&str; 8] = ["task", "exercise", "problem", "question", "part", "aufgabe", "ex", "q"];

/// The files that fit a task, the most likely first: the latest upload, and else the shortest name.
pub(super) fn candidates<'a>(files: &'a [StudentFile<'a>], task: &Task, tasks: &[Task]) -> Vec<&'a StudentFile<'a>> {
    // `q1*` also fits `q10.cfg`, which is meant for the task with `q10*`.
    let narrower: Vec<&Task> = tasks.iter().filter(|other| other.files.is_narrower_than(&task.files)).collect();
    let is_own = |file: &&StudentFile<'_>| fits(file, task) && !narrower.iter().any(|other| fits(file, other));
    let mut fitting: Vec<&StudentFile<'_>> = files.iter().filter(is_own).collect();
    fitting.sort_by_key(|file| {
        let upload = if let OwnFileKind::CanvasUpload { number } = file.kind { number } else { 0 };
        (file.kind == OwnFileKind::OnlineText, Reverse(upload), file.name.len())
    });
    fitting
}

fn fits(file: &StudentFile<'_>, task: &Task) -> bool {
    let is_from_canvas = matches!(file.kind, OwnFileKind::CanvasUpload { .. });
    task.files.fits(&file.name) || (is_from_canvas && first_name(&file.name).is_some_and(|name| task.files.fits(&name)))
}

/// `q1.cfg` for `q1-2.cfg`.
fn first_name(name: &str) -> Option<String> {
    let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    let (first, count) = stem.rsplit_once('-')?;
    count.parse::<u32>().is_ok().then(|| format!("{first}{extension}"))
}

/// A line such as `1a)`, `Task 1a:` or `q1`.
#[derive(Clone, Copy)]
struct TaskHeading<'a> {
    /// An index into the tasks.
    task: usize,
    /// Whether it is the name alone, which may also be the number of a rule.
    is_bare: bool,
    /// What follows in the line.
    rest: &'a str,
}

/// The `2.` or `2)` before a rule or a move.
#[derive(Clone, Copy, PartialEq, Eq)]
struct ItemNumber {
    number: usize,
    sign: char,
}

impl ItemNumber {
    fn starting(line: &str) -> Option<Self> {
        let line = line.trim_start_matches([' ', '(']);
        let (digits, rest) = line.split_at(line.find(|c: char| !c.is_ascii_digit())?);
        Some(Self { number: digits.parse().ok()?, sign: rest.chars().next()? })
    }

    fn next(self) -> Self {
        Self { number: self.number.saturating_add(1), ..self }
    }
}

/// For each task, the text under its heading. `None` if the text has no heading of any task.
pub(super) fn sections(text: &str, tasks: &[Task]) -> Option<Vec<Option<String>>> {
    let mut sections: Vec<Option<String>> = vec![None; tasks.len()];
    let mut has_had_heading = vec![false; tasks.len()];
    let mut open = None;
    let mut next_item: Option<ItemNumber> = None;
    for line in text.lines() {
        // The rules of an answer may be numbered too. Such a list starts under a heading, and then counts on.
        let item = ItemNumber::starting(line);
        let is_item = |heading: &TaskHeading<'_>| {
            heading.is_bare
                && !heading.rest.is_empty()
                && (has_had_heading[heading.task] || (item.is_some() && item == next_item))
        };
        let heading = heading_in(line, tasks).filter(|heading| !is_item(heading));
        next_item = item.filter(|_| heading.is_none() && open.is_some()).map(ItemNumber::next);
        let mut content = line;
        if let Some(TaskHeading { task, rest, .. }) = heading {
            open = Some(task);
            has_had_heading[task] = true;
            content = rest;
        }
        if let Some(index) = open.filter(|_| !content.trim().is_empty()) {
            sections[index].get_or_insert_default().extend([content, "\n"]);
        }
    }
    open.map(|_| sections)
}

fn heading_in<'a>(line: &'a str, tasks: &[Task]) -> Option<TaskHeading<'a>> {
    let line = line.trim_start_matches([' ', '#', '(']);
    let after_words = HEADING_WORDS.iter().filter_map(|word| without_prefix(line, word));
    let starts: Vec<&str> = after_words.map(|rest| rest.trim_start_matches([' ', '.'])).chain([line]).collect();
    tasks.iter().enumerate().find_map(|(index, task)| {
        let file_stem = task.files.as_str().split(['*', '?', '[', '.']).next().unwrap_or_default();
        let after_either = |start: &&'a str| after_name(start, &task.name).or_else(|| after_name(start, file_stem));
        let rest = starts.iter().find_map(after_either)?;
        Some(TaskHeading { task: index, is_bare: line.starts_with(|c: char| c.is_ascii_digit()), rest })
    })
}

/// A name is a heading if it stands alone, or before a closing sign. `a: b` may be a rule, and so is no heading.
fn after_name<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    let rest = without_prefix(text, name).filter(|_| !name.is_empty())?.trim_end();
    let may_be_rule = name.chars().all(char::is_alphabetic) && rest.starts_with(':');
    let content = rest.trim_start_matches([')', ':', '.']);
    (content.is_empty() || (content.len() < rest.len() && content.starts_with(' ') && !may_be_rule)).then_some(content)
}

fn without_prefix<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}
