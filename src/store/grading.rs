//! Finds the answers in some folders, and has each of them judged, on all cores.

use std::{
    ffi::OsStr,
    fs,
    num::NonZeroUsize,
    path::{Path, PathBuf},
    sync::{
        OnceLock,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    thread,
};

use super::{encoding::Decoded, file};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        recognizer::Recognizer,
    },
    report::grade::{Grade, GradingRules},
};

/// Enough to make the budget look for a cancellation at once.
const POLL: usize = 1 << 20;

/// The files of `paths`, with folders searched in the order of their names. Hidden files and links to folders are
/// passed over inside a folder, the latter because they can run in a circle.
pub(crate) fn find_answers(paths: &[PathBuf], budget: &Budget) -> Outcome<Vec<PathBuf>> {
    let (mut files, mut pending) = (Vec::new(), paths.iter().rev().cloned().collect::<Vec<_>>());
    while let Some(path) = pending.pop() {
        budget.spend(5000)?;
        let Ok(entries) = fs::read_dir(&path) else {
            files.push(path);
            continue;
        };
        let is_hidden = |name: &OsStr| name.as_encoded_bytes().starts_with(b".") || name == "__MACOSX";
        let is_wanted =
            |path: &PathBuf| !(path.file_name().is_some_and(is_hidden) || path.is_symlink() && path.is_dir());
        let mut inside: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).filter(is_wanted).collect();
        inside.sort();
        pending.extend(inside.into_iter().rev());
    }
    Ok(files)
}

fn grade_file(path: &Path, reference: &Recognizer, rules: GradingRules, budget: &Budget) -> Grade {
    let name = path.to_string_lossy().into_owned();
    match file::read_regular(path) {
        Ok(Decoded { text, .. }) => Grade::new(name, &text, reference, rules, budget),
        Err(error) => Grade::unreadable(name, &file::reason(&error), rules),
    }
}

/// The marks in the order of the files. `progress` gets the number of files that are done.
pub(crate) fn grade_files(
    files: &[PathBuf],
    reference: &Recognizer,
    rules: GradingRules,
    budget: &Budget,
    progress: &(dyn Fn(usize) + Sync),
) -> Outcome<Vec<Grade>> {
    // A reference that is past a limit is refused once, rather than in every row.
    reference.grammar(budget)?;
    let next = AtomicUsize::new(0);
    let done = AtomicUsize::new(0);
    let grades: Vec<OnceLock<Grade>> = files.iter().map(|_| OnceLock::new()).collect();
    let work = |budget: Budget| loop {
        let index = next.fetch_add(1, Relaxed);
        if index >= files.len() || budget.pass(POLL).is_err() {
            return;
        }
        grades[index].get_or_init(|| grade_file(&files[index], reference, rules, &budget));
        progress(done.fetch_add(1, Relaxed) + 1);
    };
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
        for _ in 0..cores.min(files.len()) {
            let own = budget.part(u64::MAX);
            scope.spawn(|| work(own));
        }
    });
    // A worker stops early only for a reason that ends the whole job here.
    budget.pass(POLL)?;
    Ok(grades.into_iter().filter_map(OnceLock::into_inner).collect())
}
