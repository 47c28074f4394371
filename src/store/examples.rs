//! The examples of `grammars/`, embedded by `build.rs`.

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Example {
    pub(crate) name: &'static str,
    pub(crate) text: &'static str,
}

pub(crate) const EXAMPLES: &[Example] = include!(concat!(env!("OUT_DIR"), "/examples.rs"));

/// What the explorer opens when it is given no file.
pub(crate) const FIRST: &str = "anbn.cfg";

/// How many lines at the start of a text are searched for a suggested word.
const LINES_SEARCHED_FOR_WORD: usize = 20;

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
        let meant: Vec<&Self> = EXAMPLES.iter().filter(|example| example.is_called(name)).collect();
        match meant[..] {
            [only] => Ok(only),
            [] => Err(not_found(name)),
            [_, _, ..] => {
                let meant = meant.iter().map(|example| example.name).collect();
                Err(ExampleError::Ambiguous { name: name.into(), meant })
            }
        }
    }

    fn is_called(&self, name: &str) -> bool {
        self.name == name || self.name.rsplit_once('.').is_some_and(|(stem, _)| stem == name)
    }

    /// The comment in the example's first line.
    pub(crate) fn description(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches('#').trim()
    }
}

/// The error for a name that no example has. It offers the examples whose names are similar.
fn not_found(name: &str) -> ExampleError {
    let stem = name.split('.').next().unwrap_or_default().to_lowercase();
    let similar: Vec<&str> = EXAMPLES.iter().map(|example| example.name).filter(|own| own.contains(&stem)).collect();
    if similar.is_empty() {
        ExampleError::Unknown { name: name.into() }
    } else {
        ExampleError::Misspelt { name: name.into(), similar }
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
    text.lines().take(LINES_SEARCHED_FOR_WORD).find_map(|line| line.strip_prefix("# word:")).map(str::trim)
}
