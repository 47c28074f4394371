//! Which of a student's files, or which part of their online text, may answer a task.

use std::cmp::Reverse;

use super::{
    sheet::Task,
    students::{OwnFile, OwnFileKind},
};

/// Words that may stand before the name of a task in a heading.
const HEADING_WORDS: [&str; 8] = ["task", "exercise", "problem", "question", "part", "aufgabe", "ex", "q"];

/// The files that fit a task, the most likely first: the latest upload, and else the shortest name.
pub(super) fn candidates<'a>(files: &'a [OwnFile<'a>], task: &Task, tasks: &[Task]) -> Vec<&'a OwnFile<'a>> {
    // `q1*` also fits `q10.cfg`, which is meant for the task with `q10*`.
    let narrower: Vec<&Task> = tasks.iter().filter(|other| other.files.is_narrower_than(&task.files)).collect();
    let is_own = |file: &&OwnFile<'_>| fits(file, task) && !narrower.iter().any(|other| fits(file, other));
    let mut fitting: Vec<&OwnFile<'_>> = files.iter().filter(is_own).collect();
    fitting.sort_by_key(|file| {
        let upload = if let OwnFileKind::CanvasUpload { number } = file.kind { number } else { 0 };
        (file.kind == OwnFileKind::OnlineText, Reverse(upload), file.name.len())
    });
    fitting
}

fn fits(file: &OwnFile<'_>, task: &Task) -> bool {
    let is_from_canvas = matches!(file.kind, OwnFileKind::CanvasUpload { .. });
    task.files.fits(&file.name) || (is_from_canvas && first_name(&file.name).is_some_and(|name| task.files.fits(&name)))
}

/// `q1.cfg` for `q1-2.cfg`.
fn first_name(name: &str) -> Option<String> {
    let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    let (first, count) = stem.rsplit_once('-')?;
    count.parse::<u32>().is_ok().then(|| format!("{first}{extension}"))
}

/// For each task, the text under its heading. `None` if the text has no heading of any task.
pub(super) fn sections(text: &str, tasks: &[Task]) -> Option<Vec<Option<String>>> {
    let mut sections: Vec<Option<String>> = vec![None; tasks.len()];
    let mut open = None;
    for line in text.lines() {
        let heading = tasks.iter().enumerate().find_map(|(index, task)| Some((index, after_heading(line, task)?)));
        let mut content = line;
        if let Some((index, rest)) = heading {
            open = Some(index);
            content = rest;
        }
        if let Some(index) = open.filter(|_| !content.trim().is_empty()) {
            sections[index].get_or_insert_default().extend([content, "\n"]);
        }
    }
    open.map(|_| sections)
}

/// What follows if the line starts with a heading such as `1a)`, `Task 1a:` or `q1`.
fn after_heading<'a>(line: &'a str, task: &Task) -> Option<&'a str> {
    let line = line.trim_start_matches([' ', '#', '(']);
    let file_stem = task.files.as_str().split(['*', '?', '[', '.']).next().unwrap_or_default();
    let after_word = HEADING_WORDS
        .iter()
        .filter_map(|word| without_prefix(line, word))
        .map(|rest| rest.trim_start_matches([' ', '.']));
    after_word
        .chain([line])
        .find_map(|start| [&*task.name, file_stem].into_iter().find_map(|name| after_name(start, name)))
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
