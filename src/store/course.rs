//! Courses as TOML files: the built-in ones, and a teacher's own.

use std::{
    io,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};

use super::{
    built_in::{self, BuiltIn},
    encoding::Decoded,
    file,
    versioned::{self, TomlError},
};
use crate::{
    engine::course::{CnfStage, Course, CykStyle, NewNames, Notation, Variants},
    notation::{EPSILON_LETTERS, is_capital_name, is_epsilon_word, is_invisible},
};

/// The first is the default.
pub(crate) const BUILT_IN: [BuiltIn; 5] = [
    BuiltIn { name: "sipser", text: include_str!("courses/sipser.toml") },
    BuiltIn { name: "schoening", text: include_str!("courses/schoening.toml") },
    BuiltIn { name: "kozen", text: include_str!("courses/kozen.toml") },
    BuiltIn { name: "hopcroft", text: include_str!("courses/hopcroft.toml") },
    BuiltIn { name: "compact", text: include_str!("courses/compact.toml") },
];

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct CourseFile {
    version: Option<u32>,
    name: String,
    #[serde(default)]
    description: String,
    stages: Vec<CnfStage>,
    #[serde(default)]
    variants: Variants,
    #[serde(default)]
    names: NewNames,
    #[serde(default)]
    notation: Notation,
    #[serde(default)]
    cyk: CykStyle,
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum CourseError {
    #[error(transparent)]
    Toml(#[from] TomlError),
    #[error("key `stages`: {0}")]
    Stages(#[from] StagesError),
    #[error("key `names.{key}`: `{pattern}` does not make a nonterminal. This pattern looks like {advice}.")]
    Pattern { key: &'static str, pattern: String, advice: &'static str },
    #[error("key `notation.epsilon`: the empty word is written ε, ϵ, λ or Λ.")]
    Epsilon,
    #[error("key `name`: a course needs a name that can be shown.")]
    Name,
    #[error("The course {name} is not built in ({}), and cannot be read as a file: {}.", built_in::names(&BUILT_IN), file::reason(cause))]
    Unreadable { name: String, cause: io::Error },
    #[error("{}: {cause}", path.display())]
    InFile { path: PathBuf, cause: Box<CourseError> },
}

/// Why an order of stages is refused.
#[derive(Debug, thiserror::Error)]
pub(crate) enum StagesError {
    #[error("`{0}` is missing.")]
    Missing(&'static str),
    #[error("`remove-epsilon` makes unit rules, so `remove-units` must come after it.")]
    UnitsTooEarly,
    #[error("`new-start` must come before `remove-epsilon`.")]
    NewStartTooLate,
    #[error("there are more than {MOST_STAGES} stages.")]
    TooMany,
}

const MOST_STAGES: usize = 16;

pub(crate) fn parse(text: &str) -> Result<Course, CourseError> {
    let CourseFile { name, description, stages, variants, names, notation, cyk, .. } = versioned::from_toml(text)?;
    check_stages(&stages)?;
    check_names(&names)?;

    if !EPSILON_LETTERS.contains(&notation.epsilon) {
        return Err(CourseError::Epsilon);
    }
    if name.trim().is_empty() || name.contains(is_invisible) {
        return Err(CourseError::Name);
    }
    Ok(Course { name, description, stages, variants, names, notation, cyk })
}

fn check_names(names: &NewNames) -> Result<(), CourseError> {
    let patterns = [
        ("start", &names.start, "S", "`{}′`, `{}_0` or `S0`"),
        ("terminal", &names.terminal, "a", "`V_{}` or `T{}`: a capital first, and `{}` once for the terminal"),
        ("tail", &names.tail, "1", "`X{}` or `C_{}`: a capital first, and `{}` once for the number"),
    ];
    for (key, pattern, sample, advice) in patterns {
        let filled = pattern.replace("{}", sample);
        let is_name =
            filled.starts_with(char::is_uppercase) && filled.chars().all(|c| c.is_alphanumeric() || "_′'".contains(c));
        let holes = pattern.matches("{}").count();
        let fits_any_start = key != "start" || pattern.starts_with("{}") || holes == 0 && is_capital_name(&filled);
        if !is_name || !fits_any_start || is_epsilon_word(&filled) || holes > 1 || holes == 0 && key != "start" {
            return Err(CourseError::Pattern { key, pattern: pattern.clone(), advice });
        }
    }
    Ok(())
}

pub(crate) fn to_toml(course: &Course) -> String {
    let Course { name, description, stages, variants, names, notation, cyk } = course.clone();
    toml::to_string(&CourseFile { version: Some(1), name, description, stages, variants, names, notation, cyk })
        .expect("a course is plain data")
}

/// Whether this order ends in Chomsky normal form for every grammar.
fn check_stages(stages: &[CnfStage]) -> Result<(), StagesError> {
    use CnfStage::{IsolateTerminals, NewStart, RemoveEpsilon, RemoveEpsilonAndUnits, RemoveUnits, Shorten};
    let last = |wanted: &[CnfStage]| stages.iter().rposition(|stage| wanted.contains(stage));
    let epsilon = last(&[RemoveEpsilon, RemoveEpsilonAndUnits]).ok_or(StagesError::Missing("remove-epsilon"))?;
    let units = last(&[RemoveUnits, RemoveEpsilonAndUnits]).ok_or(StagesError::Missing("remove-units"))?;
    last(&[Shorten]).ok_or(StagesError::Missing("shorten"))?;
    last(&[IsolateTerminals]).ok_or(StagesError::Missing("isolate-terminals"))?;
    let first_epsilon = stages.iter().position(|stage| matches!(stage, RemoveEpsilon | RemoveEpsilonAndUnits));
    if units < epsilon {
        Err(StagesError::UnitsTooEarly)
    } else if last(&[NewStart]) > first_epsilon {
        Err(StagesError::NewStartTooLate)
    } else if stages.len() > MOST_STAGES {
        Err(StagesError::TooMany)
    } else {
        Ok(())
    }
}

pub(crate) fn built_in(name: &str) -> Option<Course> {
    parse(built_in::text_of(&BUILT_IN, name)?).ok()
}

pub(crate) fn all_built_in() -> impl Iterator<Item = Course> {
    BUILT_IN.iter().filter_map(|known| parse(known.text).ok())
}

pub(crate) fn default() -> Course {
    parse(BUILT_IN[0].text).expect("the built-in courses are valid")
}

/// A built-in course, or else a file, looked for from `folder`.
pub(crate) fn find(name: &str, folder: &Path) -> Result<Course, CourseError> {
    if let Some(course) = built_in(name) {
        return Ok(course);
    }
    let path = folder.join(name);
    let Decoded { text, .. } =
        file::read_regular(&path).map_err(|cause| CourseError::Unreadable { name: name.into(), cause })?;
    parse(&text).map_err(|cause| CourseError::InFile { path, cause: Box::new(cause) })
}
