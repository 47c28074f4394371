//! Many answers against one reference, a row a file, on all cores.

use std::{
    ffi::OsStr,
    fs,
    num::NonZeroUsize,
    path::{Path, PathBuf},
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    thread,
    time::Duration,
};

use super::{
    compare, facts,
    page::Page,
    view::{Offer, Route, View},
};
use crate::store::file;
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome, Stop},
        decide::compare::{Comparison, Coverage, Reach, compare},
        grammar::Form,
        model::Model,
        pda::Acceptance,
        recognizer::Recognizer,
    },
    notation::{
        diagnostic::{self, Diagnostic},
        loader::Loader,
    },
    report::{
        cached_model::ViewInput,
        grid::Grid,
        json::{self, Json},
        line::{Line, Role, counted, grouped},
        models,
        printable::Block,
        refusal,
        spell::{self, Speller},
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Requirement {
    Form(Form),
    Deterministic,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct GradingRules {
    pub(crate) requirement: Option<Requirement>,
    /// Without it, each answer gets the same effort, so the marks do not depend on the machine.
    pub(crate) max_length: Option<usize>,
    /// For each file.
    pub(crate) time: Duration,
    pub(crate) accept: Option<Acceptance>,
}

impl Default for GradingRules {
    fn default() -> Self {
        Self { requirement: None, max_length: None, time: Duration::from_secs(2), accept: None }
    }
}

struct Grade {
    comparison: Result<Comparison, Line>,
    /// Why it lacks the required form.
    flaw: Option<Line>,
    warning: Option<Line>,
    /// The limit that has kept it from being checked as far as asked.
    cut_by: Option<Limit>,
}

/// The files of `paths`, with folders searched in the order of their names. Hidden files and links to folders are
/// passed over inside a folder, the latter because they can run in a circle.
pub(crate) fn collect(paths: &[PathBuf], budget: &Budget) -> Outcome<Vec<PathBuf>> {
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

fn flaw(model: &Model, requirement: Requirement, budget: &Budget) -> Outcome<Option<Line>> {
    Ok(match (requirement, model.as_grammar()) {
        (Requirement::Form(form), Some(grammar)) => grammar
            .violation(form)
            .map(|rule| say!("not {}: {}", facts::form_names(form).0, Speller::new(grammar).rule_at(rule))),
        (Requirement::Form(_), None) => Some(say!("not a grammar, but {}", models::size(model))),
        (Requirement::Deterministic, _) => match facts::nondeterminism(model, budget)? {
            Some(witness) => witness.map(|witness| say!("not deterministic: {}", witness)),
            None => Some(say!("not an automaton, but {}", models::size(model))),
        },
    })
}

fn located(text: &str, note: &Diagnostic) -> Line {
    say!("line {}: {}", note.location(text).line, Line::verbatim(&note.message()))
}

fn grade(reference: &Recognizer, path: &Path, rules: GradingRules, budget: &Budget) -> Grade {
    let mut grade = Grade { comparison: Err(Line::default()), flaw: None, warning: None, cut_by: None };
    match file::read_regular(path) {
        Err(error) => grade.comparison = Err(say!("cannot be read: {}", Line::verbatim(&file::reason(&error)))),
        Ok((text, _)) => {
            if let Err(stop) = grade.judge(reference, &text, rules, &budget.part(u64::MAX).within(rules.time)) {
                grade.comparison = Err(refusal::explain(stop, None));
                if let Stop::Limit(limit, _) = stop {
                    grade.cut_by = Some(limit);
                }
            }
        }
    }
    grade
}

impl Grade {
    /// Fills in what it finds out, so that a warning is kept although a limit ends the comparison.
    fn judge(&mut self, reference: &Recognizer, text: &str, rules: GradingRules, budget: &Budget) -> Outcome<()> {
        let loader = Loader { accept: rules.accept, ..Loader::default() }.against(&reference.model);
        let loaded = match loader.load(text, budget)?.result {
            Ok(loaded) => loaded,
            Err(errors) => {
                self.comparison = Err(located(text, errors.first()));
                return Ok(());
            }
        };
        self.warning = diagnostic::most_telling(&loaded.warnings).map(|first| located(text, first));
        let answer = Recognizer::new(loaded.reading.model);
        if let Some(requirement) = rules.requirement {
            self.flaw = flaw(&answer.model, requirement, budget)?;
        }
        let reach = rules.max_length.map_or(Reach::Effort { work: 2_000_000, longest: 60 }, Reach::Length);
        let comparison = compare(reference, &answer, reach, budget)?;
        if let Comparison::EqualUpTo(coverage) = comparison {
            self.cut_by = coverage.cut_by;
        }
        self.comparison = Ok(comparison);
        Ok(())
    }

    /// Why it was not checked as far as asked, and what helps.
    fn shortfall(&self, rules: GradingRules) -> Option<Line> {
        let asked = rules.max_length.map_or(" in full".into(), |length| say!(" to length {}", length));
        match (self.cut_by?, &self.comparison) {
            (Limit::Milliseconds, _) => Some(say!(
                "not checked{} within the time limit of {} ms, which depends on the machine and its load: raise --time-limit",
                asked,
                grouped(rules.time.as_millis() as usize)
            )),
            (_, Ok(Comparison::EqualUpTo(Coverage { length, .. }))) => Some(say!(
                "not checked{}, which passes the limit on memory or work: --max-length {} is within it",
                asked,
                length
            )),
            // The error names the limit already.
            _ => None,
        }
    }

    fn passes(&self) -> bool {
        self.flaw.is_none()
            && self.cut_by.is_none()
            && matches!(self.comparison, Ok(Comparison::Equal(_) | Comparison::EqualUpTo(_)))
    }

    /// The verdict, the length, the counterexample, and a note.
    fn cells(&self, rules: GradingRules) -> [Line; 4] {
        let (verdict, length, word, note): (_, _, _, Option<Line>) = match &self.comparison {
            Ok(Comparison::Different { word, in_first }) => (
                "different",
                Some(word.len()),
                Some(spell::word(word, 200)),
                Some(if *in_first { "lacks this word" } else { "has this word wrongly" }.into()),
            ),
            Ok(Comparison::Equal(_)) => ("equal", None, None, None),
            Ok(Comparison::EqualUpTo(coverage)) => ("equal-up-to", Some(coverage.length), None, None),
            Err(_) if self.cut_by == Some(Limit::Milliseconds) => ("error", None, None, None),
            Err(why) => ("error", None, None, Some(why.clone())),
        };
        let notes = Line::join([&note, &self.shortfall(rules), &self.flaw, &self.warning].into_iter().flatten(), "; ");
        [
            Line::styled(verdict, if self.passes() { Role::Good } else { Role::Bad }),
            say!("{}", length),
            word.unwrap_or_default(),
            notes,
        ]
    }
}

/// `progress` gets the number of files that are done.
pub(crate) fn of(
    ViewInput { cached, budget, .. }: ViewInput<'_>,
    files: &[PathBuf],
    rules: GradingRules,
    progress: &(dyn Fn(usize) + Sync),
) -> Outcome<Box<dyn View>> {
    cached.recognizer.grammar(budget)?;
    let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let work = |budget: Budget| {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Relaxed))
            .take_while(|&index| index < files.len() && budget.pass(1 << 20).is_ok());
        let graded = indices.map(|index| (index, grade(&cached.recognizer, &files[index], rules, &budget)));
        graded.inspect(|_| progress(done.fetch_add(1, Relaxed) + 1)).collect::<Vec<_>>()
    };
    let mut grades: Vec<(usize, Grade)> = thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get).min(files.len());
        let workers: Vec<_> = (0..cores).map(|_| budget.part(u64::MAX)).map(|own| scope.spawn(|| work(own))).collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    budget.pass(1 << 20)?;
    grades.sort_by_key(|(index, _)| *index);

    let name = |index: usize| files[index].to_string_lossy();
    let submissions = grades.iter().map(|(index, grade)| {
        let json = Json::default().with("file", name(*index));
        let json = match &grade.comparison {
            Ok(comparison) => json.and(compare::fields(comparison)),
            Err(why) => json.with("verdict", "error").with("error", why.to_string()),
        };
        let [flaw, warning] = [&grade.flaw, &grade.warning].map(|note| note.as_ref().map(Line::to_string));
        json.with("passed", grade.passes())
            .with("form_error", flaw)
            .with("warning", warning)
            .with("unfinished", grade.shortfall(rules).map(|why| why.to_string()))
            .raw()
    });
    let row = |(index, grade): &(usize, Grade)| {
        [Line::verbatim(&name(*index)), if grade.passes() { "yes" } else { "no" }.into()]
            .into_iter()
            .chain(grade.cells(rules))
            .collect()
    };
    let table = Grid::from_rows(
        &["file", "passed", "verdict", "length", "counterexample", "note"],
        grades.iter().map(row).collect(),
    );
    let passed = grades.iter().filter(|(_, grade)| grade.passes()).count();
    let summary = say!(
        "{} of {} passed. equal-up-to covers all words up to its length, and no others.",
        passed,
        counted(files.len(), "file")
    );
    let mut page = Page::new(
        "Grades",
        vec![Block::Table(table), Block::Text(summary)],
        Json::default().with_raw("submissions", json::list(submissions)),
    );
    let timed_out = grades.iter().filter(|(_, grade)| grade.cut_by == Some(Limit::Milliseconds)).count();
    if timed_out > 0 {
        page.notes.push(say!(
            "Time ran out for {}, so these marks depend on the machine and its load. Grade again with a higher --time-limit.",
            counted(timed_out, "file")
        ));
    }
    (page.is_yes, page.offer) = (passed == files.len(), Some(ask_for_folder()));
    Ok(Box::new(page))
}

fn ask_for_folder() -> (Offer, &'static str) {
    (Offer::Question { prompt: "The folder of answers".into(), draft: None, route: Route::default() }, "folder")
}

/// The explorer's view: the editor holds the reference.
pub(crate) fn in_folder(
    input: ViewInput<'_>,
    folder: Option<&str>,
    accept: Option<Acceptance>,
) -> Outcome<Box<dyn View>> {
    let Some(folder) = folder else {
        let text = "The editor holds the reference. Press Enter, and name a folder of answers.";
        let mut page = Page::new("Grades", vec![Block::Text(text.into())], Json::default());
        page.offer = Some(ask_for_folder());
        return Ok(Box::new(page));
    };
    of(
        input,
        &collect(&[file::expanded(folder)], input.budget)?,
        GradingRules { accept, ..GradingRules::default() },
        &|_| (),
    )
}
