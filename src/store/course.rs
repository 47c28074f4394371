//! Courses as TOML files: the built-in ones, and a teacher's own.

use std::path::Path;

use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::file;
use crate::{
    engine::course::{CnfStage, Course, CykStyle, NewNames, Notation, Variants},
    notation::{EPSILON_LETTERS, diagnostic::Location, is_capital_name, is_epsilon_word, is_invisible},
};

/// The first is the default.
pub(crate) const BUILT_IN: [(&str, &str); 5] = [
    ("sipser", include_str!("courses/sipser.toml")),
    ("schoening", include_str!("courses/schoening.toml")),
    ("kozen", include_str!("courses/kozen.toml")),
    ("hopcroft", include_str!("courses/hopcroft.toml")),
    ("compact", include_str!("courses/compact.toml")),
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

/// Reads a TOML file of format version 1. An error names its line and its key.
pub(crate) fn from_toml<T: DeserializeOwned>(text: &str) -> Result<T, String> {
    #[derive(Deserialize)]
    struct Versioned {
        version: Option<u32>,
    }
    let explain = |error: toml::de::Error| {
        let line = Location::of_offset(text, error.span().map_or(0, |span| span.start)).line;
        let mut above = text.lines().take(line).collect::<Vec<_>>().into_iter().rev().map(str::trim);
        let key = above
            .find(|line| !line.starts_with('#') && (line.contains('=') || line.starts_with('[')))
            .and_then(|line| line.split_once('='));
        let message = error
            .message()
            .replace("variant", "value")
            .replace("field", "key")
            .replace("`values`", "`variants`")
            .replace('\n', "; ");
        match key.filter(|_| !message.contains(" key `")) {
            Some((key, _)) => format!("line {line}: key `{}`: {message}", key.trim()),
            None => format!("line {line}: {message}"),
        }
    };
    match toml::from_str::<Versioned>(text).map_err(explain)?.version {
        None | Some(1) => toml::from_str(text).map_err(explain),
        Some(version) => Err(format!("key `version`: this keller reads version 1, not {version}. A newer keller may.")),
    }
}

pub(crate) fn parse(text: &str) -> Result<Course, String> {
    let CourseFile { name, description, stages, variants, names, notation, cyk, .. } = from_toml(text)?;
    check_stages(&stages).map_err(|why| format!("key `stages`: {why}"))?;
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
            return Err(format!(
                "key `names.{key}`: `{pattern}` does not make a nonterminal. This pattern looks like {advice}."
            ));
        }
    }
    if !EPSILON_LETTERS.contains(&notation.epsilon) {
        return Err("key `notation.epsilon`: the empty word is written ε, ϵ, λ or Λ.".into());
    }
    if name.trim().is_empty() || name.contains(is_invisible) {
        return Err("key `name`: a course needs a name that can be shown.".into());
    }
    Ok(Course { name, description, stages, variants, names, notation, cyk })
}

pub(crate) fn to_toml(course: &Course) -> String {
    let Course { name, description, stages, variants, names, notation, cyk } = course.clone();
    toml::to_string(&CourseFile { version: Some(1), name, description, stages, variants, names, notation, cyk })
        .expect("a course is plain data")
}

/// Whether this order ends in Chomsky normal form for every grammar.
fn check_stages(stages: &[CnfStage]) -> Result<(), &'static str> {
    use CnfStage::{IsolateTerminals, NewStart, RemoveEpsilon, RemoveEpsilonAndUnits, RemoveUnits, Shorten};
    let last = |wanted: &[CnfStage]| stages.iter().rposition(|stage| wanted.contains(stage));
    let epsilon = last(&[RemoveEpsilon, RemoveEpsilonAndUnits]).ok_or("`remove-epsilon` is missing.")?;
    let units = last(&[RemoveUnits, RemoveEpsilonAndUnits]).ok_or("`remove-units` is missing.")?;
    last(&[Shorten]).ok_or("`shorten` is missing.")?;
    last(&[IsolateTerminals]).ok_or("`isolate-terminals` is missing.")?;
    match () {
        () if units < epsilon => Err("`remove-epsilon` makes unit rules, so `remove-units` must come after it."),
        () if last(&[NewStart])
            > stages.iter().position(|stage| matches!(stage, RemoveEpsilon | RemoveEpsilonAndUnits)) =>
        {
            Err("`new-start` must come before `remove-epsilon`.")
        }
        () if stages.len() > 16 => Err("there are more than 16 stages."),
        () => Ok(()),
    }
}

pub(crate) fn built_in(name: &str) -> Option<Course> {
    BUILT_IN.iter().find(|(known, _)| *known == name).and_then(|(_, text)| parse(text).ok())
}

pub(crate) fn default() -> Course {
    parse(BUILT_IN[0].1).expect("the built-in courses are valid")
}

/// A built-in course, or else a file, looked for from `folder`.
pub(crate) fn find(name: &str, folder: &Path) -> Result<Course, String> {
    if let Some(course) = built_in(name) {
        return Ok(course);
    }
    let path = folder.join(name);
    let (text, _) = file::read_regular(&path).map_err(|error| {
        let known = BUILT_IN.map(|(known, _)| known).join(", ");
        format!("The course {name} is not built in ({known}), and cannot be read as a file: {}.", file::reason(&error))
    })?;
    parse(&text).map_err(|why| format!("{}: {why}", path.display()))
}
