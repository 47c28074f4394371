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
    /// The extension may be left out where only one example has the rest of the name.
    fn find(name: &str) -> Result<&'static Self, String> {
        let is_meant = |example: &&Self| {
            example.name == name || example.name.rsplit_once('.').is_some_and(|(stem, _)| stem == name)
        };
        let meant: Vec<&Self> = EXAMPLES.iter().filter(is_meant).collect();
        let list = |examples: &[&Self]| examples.iter().map(|example| example.name).collect::<Vec<_>>().join(", ");
        match meant[..] {
            [only] => Ok(only),
            [_, _, ..] => Err(format!("There are several examples {name}. Choose one of {}.", list(&meant))),
            [] => {
                let stem = name.split('.').next().unwrap_or_default().to_lowercase();
                let similar: Vec<&Self> = EXAMPLES.iter().filter(|example| example.name.contains(&stem)).collect();
                let advice = if similar.is_empty() {
                    "The command keller examples lists them".into()
                } else {
                    format!("There is {}", list(&similar))
                };
                Err(format!("There is no example {name}. {advice}."))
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
pub(crate) fn by_address(address: &str) -> Option<Result<&'static Example, String>> {
    address.strip_prefix(PREFIX).map(Example::find)
}

/// The word that a model's text suggests in a comment `# word: …`.
pub(crate) fn suggested_word(text: &str) -> Option<&str> {
    text.lines().take(20).find_map(|line| line.strip_prefix("# word:")).map(str::trim)
}
