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

/// The first course is the default.
pub(crate) const BUILT_IN: [BuiltIn; 8] = [
    BuiltIn { name: "sipser", text: include_str!("courses/sipser.toml") },
    BuiltIn { name: "schoening", text: include_str!("courses/schoening.toml") },
    BuiltIn { name: "kozen", text: include_str!("courses/kozen.toml") },
    BuiltIn { name: "hopcroft", text: include_str!("courses/hopcroft.toml") },
    BuiltIn { name: "compact", text: include_str!("courses/compact.toml") },
    BuiltIn { name: "muenster", text: include_str!("courses/muenster.toml") },
    BuiltIn { name: "trier", text: include_str!("courses/trier.toml") },
    BuiltIn { name: "sipser3", text: include_str!("courses/sipser3.toml") },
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
    if !is_start_pattern(&names.start) {
        let advice = "`{}′`, `{}_0` or `S0`";
        return Err(CourseError::Pattern { key: "start", pattern: names.start.clone(), advice });
    }
    if !is_pattern_with_one_hole(&names.terminal, "a") {
        let advice = "`V_{}` or `T{}`: a capital first, and `{}` once for the terminal";
        return Err(CourseError::Pattern { key: "terminal", pattern: names.terminal.clone(), advice });
    }
    if !is_pattern_with_one_hole(&names.tail, "1") {
        let advice = "`X{}` or `C_{}`: a capital first, and `{}` once for the number";
        return Err(CourseError::Pattern { key: "tail", pattern: names.tail.clone(), advice });
    }
    Ok(())
}

/// The name of a new start symbol has to fit any old one, so it either begins with the old name or is a fixed name.
fn is_start_pattern(pattern: &str) -> bool {
    if pattern.contains("{}") {
        pattern.starts_with("{}") && is_pattern_with_one_hole(pattern, "S")
    } else {
        is_nonterminal_name(pattern) && is_capital_name(pattern)
    }
}

/// Whether the pattern has one `{}`, and names a nonterminal once `sample` is put there.
fn is_pattern_with_one_hole(pattern: &str, sample: &str) -> bool {
    pattern.matches("{}").count() == 1 && is_nonterminal_name(&pattern.replace("{}", sample))
}

fn is_nonterminal_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
        && name.chars().all(|c| c.is_alphanumeric() || "_′'".contains(c))
        && !is_epsilon_word(name)
}

pub(crate) fn to_toml(course: &Course) -> String {
    let Course { name, description, stages, variants, names, notation, cyk } = course.clone();
    let stored = CourseFile { version: Some(1), name, description, stages, variants, names, notation, cyk };
    toml::to_string(&stored).expect("a course is plain data")
}

/// Checks that this order ends in Chomsky normal form for every grammar.
fn check_stages(stages: &[CnfStage]) -> Result<(), StagesError> {
    use CnfStage::{IsolateTerminals, NewStart, RemoveEpsilon, RemoveEpsilonAndUnits, RemoveUnits, Shorten};
    let last = |wanted: &[CnfStage]| stages.iter().rposition(|stage| wanted.contains(stage));
    let last_epsilon = last(&[RemoveEpsilon, RemoveEpsilonAndUnits]).ok_or(StagesError::Missing("remove-epsilon"))?;
    let last_units = last(&[RemoveUnits, RemoveEpsilonAndUnits]).ok_or(StagesError::Missing("remove-units"))?;
    last(&[Shorten]).ok_or(StagesError::Missing("shorten"))?;
    last(&[IsolateTerminals]).ok_or(StagesError::Missing("isolate-terminals"))?;
    let first_epsilon = stages.iter().position(|stage| matches!(stage, RemoveEpsilon | RemoveEpsilonAndUnits));
    if last_units < last_epsilon {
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
