//! The examples of `grammars/`, embedded by `build.rs`.

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Example {
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

pub(crate) const EXAMPLES: &[Example] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

/// What the explorer opens when it is given no file.
pub(crate) const FIRST: &str = "anbn.cfg";

impl Example {
    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        EXAMPLES.iter().find(|example| example.name == name)
    }

    /// The comment in its first line.
    pub(crate) fn description(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches('#').trim()
    }
}

/// What stands before the name of an example where a file is expected.
pub(crate) const PREFIX: &str = "example:";

/// `None` if the address is that of a file.
pub(crate) fn by_address(address: &str) -> Option<Result<&'static Example, String>> {
    let name = address.strip_prefix(PREFIX)?;
    Some(
        Example::named(name)
            .ok_or_else(|| format!("There is no example {name}. The command keller examples lists them.")),
    )
}

/// The word that a model's text suggests in a comment `# word: …`.
pub(crate) fn suggested_word(text: &str) -> Option<&str> {
    text.lines().take(20).find_map(|line| line.strip_prefix("# word:")).map(str::trim)
}
