//! The file that lists the tasks of a sheet.

use std::{path::Path, sync::Arc};

use glob::{MatchOptions, Pattern};
use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;

use crate::{
    engine::{
        budget::{Budget, Stop},
        course::Course,
        pda::Acceptance,
    },
    notation::loader::{Loaded, Loader},
    report::{
        cached_model::CachedModel, grade::GradingRules, line::Line, marks::Points, refusal, requirement::Requirement,
    },
    store::{
        examples,
        file::{self, Unreadable},
        versioned::{self, TomlError},
    },
};

const MOST_TASKS: usize = 100;

pub(super) struct Sheet {
    pub(super) tasks: Vec<Task>,
    /// The doubts about how the references were read.
    pub(super) warnings: Vec<Line>,
}

pub(super) struct Task {
    pub(super) name: String,
    pub(super) files: FilePattern,
    pub(super) reference: Arc<CachedModel>,
    pub(super) rules: GradingRules,
    pub(super) points: Points,
}

pub(super) struct FilePattern(Pattern);

/// What a sheet is read with, beside its text.
#[derive(Clone, Copy)]
pub(super) struct SheetSetting<'a> {
    /// Where the files of its references are looked for.
    pub(super) folder: &'a Path,
    /// These hold for every task. A task adds its own requirements, and may have another length or mode.
    pub(super) rules: &'a GradingRules,
    pub(super) course: &'a Course,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum SheetError {
    #[error(transparent)]
    Toml(#[from] TomlError),
    #[error("there is no [[task]].")]
    NoTask,
    #[error("it passes the limit of {MOST_TASKS} tasks. Split it into several.")]
    TooManyTasks,
    #[error("task {name}: {cause}")]
    Task { name: String, cause: TaskError },
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum TaskError {
    #[error("an earlier task has this name.")]
    SameName,
    #[error("it needs the key `file`, such as file = \"q1*\".")]
    NoPattern,
    #[error("key `file`: {0}.")]
    Pattern(&'static str),
    #[error("it needs either `reference` or `reference-file`, and not both.")]
    ReferenceCount,
    #[error("key `{key}`: there is no `{given}`. There are {known}.")]
    UnknownValue { key: &'static str, given: String, known: String },
    #[error("key `points`: it has to lie between 0 and {}.", Points::MOST)]
    Points,
    #[error("{0}")]
    Reference(String),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct SheetFile {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(default, rename = "title")]
    _title: String,
    #[serde(default)]
    task: Vec<StoredTask>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct StoredTask {
    name: String,
    file: Option<String>,
    reference: Option<String>,
    reference_file: Option<String>,
    require: Option<StoredRequirements>,
    points: Option<f64>,
    max_length: Option<usize>,
    accept: Option<String>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected a list such as [\"grammar\", \"cnf\"]")]
enum StoredRequirements {
    One(String),
    Several(Vec<String>),
}

/// Tells a sheet from a model. `S = "a"` is both TOML and a grammar, so the name of the file alone cannot.
pub(crate) fn is_sheet(name: &str, text: &str) -> bool {
    let starts_a_line = |start: &str| text.lines().any(|line| line.replace(' ', "").starts_with(start));
    starts_a_line("[[task]]")
        || (name.to_lowercase().ends_with(".toml") && (starts_a_line("version=") || starts_a_line("[[")))
}

impl Sheet {
    pub(super) fn parse(text: &str, setting: SheetSetting<'_>, budget: &Budget) -> Result<Self, SheetError> {
        let file: SheetFile = versioned::from_toml(text)?;
        let default_pattern = match file.task.len() {
            0 => return Err(SheetError::NoTask),
            1 => Some("*"),
            2..=MOST_TASKS => None,
            _ => return Err(SheetError::TooManyTasks),
        };
        let mut sheet = Self { tasks: Vec::new(), warnings: Vec::new() };
        for stored in &file.task {
            let added = sheet.add(stored, default_pattern, setting, budget);
            added.map_err(|cause| SheetError::Task { name: stored.name.clone(), cause })?;
        }
        Ok(sheet)
    }

    fn add(
        &mut self,
        stored: &StoredTask,
        default_pattern: Option<&str>,
        setting: SheetSetting<'_>,
        budget: &Budget,
    ) -> Result<(), TaskError> {
        if self.tasks.iter().any(|task| task.name == stored.name) {
            return Err(TaskError::SameName);
        }
        let pattern = stored.file.as_deref().or(default_pattern).ok_or(TaskError::NoPattern)?;
        let files = FilePattern::new(pattern)?;
        let points = Points::new(stored.points.unwrap_or(1.0)).ok_or(TaskError::Points)?;
        let rules = stored.rules(setting.rules)?;
        let text = stored.reference_text(setting.folder)?;
        let origin = stored.reference_file.as_deref().unwrap_or("reference");
        let refused = |stop: Stop| TaskError::Reference(refusal::explain(stop, None).to_string());
        let analysis = Loader { accept: rules.accept, ..Loader::default() }.load(&text, budget).map_err(refused)?;
        let Loaded { reading, warnings } =
            analysis.result.map_err(|errors| TaskError::Reference(errors.first().located(origin, &text)))?;
        let in_task = |warning: String| Line::verbatim(&format!("task {}: {warning}", stored.name));
        self.warnings.extend(warnings.iter().map(|warning| in_task(warning.located(origin, &text))));
        let reference = Arc::new(CachedModel::new(origin, reading.model, setting.course));
        // A reference that is past a limit is refused once, rather than in every row.
        reference.recognizer.prepare(&budget.part(u64::MAX)).map_err(refused)?;
        self.tasks.push(Task { name: stored.name.clone(), files, reference, rules, points });
        Ok(())
    }
}

impl StoredTask {
    fn reference_text(&self, folder: &Path) -> Result<String, TaskError> {
        let name = match (&self.reference, &self.reference_file) {
            (Some(text), None) => return Ok(text.clone()),
            (None, Some(name)) => name,
            (None, None) | (Some(_), Some(_)) => return Err(TaskError::ReferenceCount),
        };
        if let Some(example) = examples::by_address(name) {
            return example
                .map(|example| example.text.to_owned())
                .map_err(|error| TaskError::Reference(error.to_string()));
        }
        let path = folder.join(name);
        match file::read_regular(&path) {
            Ok(read) => Ok(read.text),
            Err(cause) => Err(TaskError::Reference(Unreadable { path, cause }.to_string())),
        }
    }

    fn rules(&self, general: &GradingRules) -> Result<GradingRules, TaskError> {
        let mut rules = general.clone();
        let required = match &self.require {
            None => &[],
            Some(StoredRequirements::One(name)) => std::slice::from_ref(name),
            Some(StoredRequirements::Several(names)) => &names[..],
        };
        for name in required {
            rules.requirements.push(one_of("require", name, Requirement::all().collect(), Requirement::id)?);
        }
        if let Some(name) = &self.accept {
            rules.accept = Some(one_of("accept", name, Acceptance::ALL.into(), Acceptance::id)?);
        }
        rules.max_length = self.max_length.or(rules.max_length);
        Ok(rules)
    }
}

fn one_of<T: Copy>(key: &'static str, given: &str, values: Vec<T>, id: fn(T) -> &'static str) -> Result<T, TaskError> {
    values.iter().copied().find(|&value| id(value) == given).ok_or_else(|| {
        let known: Vec<&str> = values.iter().copied().map(id).collect();
        TaskError::UnknownValue { key, given: given.into(), known: known.join(", ") }
    })
}

impl FilePattern {
    fn new(text: &str) -> Result<Self, TaskError> {
        Pattern::new(&text.to_lowercase().nfc().collect::<String>())
            .map(Self)
            .map_err(|error| TaskError::Pattern(error.msg))
    }

    pub(super) fn as_str(&self) -> &str {
        self.0.as_str()
    }

    /// A pattern without a `/` fits a file in any of the student's folders. Capitals do not matter.
    pub(super) fn fits(&self, path: &str) -> bool {
        let name = if self.as_str().contains('/') { path } else { path.rsplit('/').next().unwrap_or(path) };
        self.0.matches_with(&name.to_lowercase(), MatchOptions::new())
    }

    /// Whether this pattern is a special case of the other, as `q10*` is of `q1*`.
    pub(super) fn is_narrower_than(&self, other: &Self) -> bool {
        other.fits(self.as_str()) && !self.fits(other.as_str())
    }
}
