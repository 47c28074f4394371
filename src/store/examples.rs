//! The examples of `grammars/`, embedded by `build.rs`.

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Example {
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

pub(crate) const EXAMPLES: &[Example] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

/// What the explorer opens when it is given no file.
pub(crate) const FIRST: &str = "anbn.cfg";

/// Why a name is not that of one example.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ExampleError {
    #[error("There are several examples {name}. Choose one of {}.", meant.join(", "))]
    Ambiguous { name: String, meant: Vec<&'static str> },
    #[error("There is no example {name}. There is {}.", similar.join(", "))]
    Misspelt { name: String, similar: Vec<&'static str> },
    #[error("There is no example {name}. The command keller examples lists them.")]
    Unknown { name: String },
}

impl Example {
    /// The extension may be left out where only one example has the rest of the name.
    fn find(name: &str) -> Result<&'static Self, ExampleError> {
        let is_meant = |example: &&Self| {
            example.name == name || example.name.rsplit_once('.').is_some_and(|(stem, _)| stem == name)
        };
        let meant: Vec<&Self> = EXAMPLES.iter().filter(is_meant).collect();
        let name = name.to_owned();
        match meant[..] {
            [only] => Ok(only),
            [_, _, ..] => {
                Err(ExampleError::Ambiguous { name, meant: meant.iter().map(|example| example.name).collect() })
            }
            [] => {
                let stem = name.split('.').next().unwrap_or_default().to_lowercase();
                let similar: Vec<&str> =
                    EXAMPLES.iter().map(|example| example.name).filter(|own| own.contains(&stem)).collect();
                Err(if similar.is_empty() {
                    ExampleError::Unknown { name }
                } else {
                    ExampleError::Misspelt { name, similar }
                })
            }
        }
    }

    /// The comment in its first line.
    pub(crate) fn description(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches('#').trim()
    }
}

/// What stands before the name of an example where a file is expected.
pub(crate) const PREFIX: &str = "example:";

/// `None` if the address is that of a file.
pub(crate) fn by_address(address: &str) -> Option<Result<&'static Example, ExampleError>> {
    address.strip_prefix(PREFIX).map(Example::find)
}

/// The word that a model's text suggests in a comment `# word: …`.
pub(crate) fn suggested_word(text: &str) -> Option<&str> {
    text.lines().take(20).find_map(|line| line.strip_prefix("# word:")).map(str::trim)
}
