//! Reading the TOML files of keller, each of which says which version of its format it has.

use serde::{Deserialize, de::DeserializeOwned};

use crate::notation::diagnostic::Location;

#[derive(Debug, thiserror::Error)]
pub(crate) enum TomlError {
    #[error("line {line}: {message}")]
    InLine { line: usize, message: String },
    #[error("line {line}: key `{key}`: {message}")]
    AtKey { line: usize, key: String, message: String },
    #[error("key `version`: this keller reads version 1, not {0}. A newer keller may.")]
    Version(u32),
}

#[derive(Deserialize)]
struct Versioned {
    version: Option<u32>,
}

/// Reads a file of format version 1.
pub(super) fn from_toml<T: DeserializeOwned>(text: &str) -> Result<T, TomlError> {
    let versioned: Versioned = toml::from_str(text).map_err(|error| locate(text, &error))?;
    match versioned.version {
        None | Some(1) => toml::from_str(text).map_err(|error| locate(text, &error)),
        Some(version) => Err(TomlError::Version(version)),
    }
}

fn locate(text: &str, error: &toml::de::Error) -> TomlError {
    let line = Location::of_offset(text, error.span().map_or(0, |span| span.start)).line;
    let message = in_users_terms(error.message());
    let names_its_key = message.contains(" key `");
    match key_above(text, line) {
        Some(key) if !names_its_key => TomlError::AtKey { line, key: key.into(), message },
        _ => TomlError::InLine { line, message },
    }
}

/// serde gives its errors only as text, which speaks of Rust's variants and fields. `variants` is also one of our keys.
fn in_users_terms(message: &str) -> String {
    message.replace("variant", "value").replace("field", "key").replace("`values`", "`variants`").replace('\n', "; ")
}

/// The key whose value reaches down to a line, which counts from 1.
fn key_above(text: &str, line: usize) -> Option<&str> {
    let lines = text.lines().take(line).map(str::trim);
    let entry = lines.filter(|line| !line.starts_with('#') && (line.contains('=') || line.starts_with('['))).last()?;
    Some(entry.split_once('=')?.0.trim())
}
