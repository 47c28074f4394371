//! `keller check`.

use super::{
    arguments::{ModelFile, text},
    context::Context,
    output::Failure,
};
use crate::{
    engine::{budget::Budget, symbols::Word},
    notation::word,
    report::verdict::{Checked, Verdict},
};

/// Say whether words are in the language, and why not
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller check grammars/anbn.cfg aabb aab")]
pub(super) struct Check {
    #[command(flatten)]
    model: ModelFile,
    /// Such as aabb or 'id + id'; '' or ε for the empty word
    #[arg(value_name = "WORD", value_parser = text, required_unless_present = "list")]
    given: Vec<String>,
    /// A file with a word a line, or a JSON list of lists of terminals
    #[arg(long = "words", value_name = "FILE", value_parser = text)]
    list: Option<String>,
}

impl Check {
    pub(super) fn run(self, context: &Context) -> Result<bool, Failure> {
        let material = context.load(&self.model.file)?;
        let mut words: Vec<Word> = self.given.iter().map(|text| context.word(&material, text)).collect();
        if let Some(list) = &self.list {
            words.extend(
                word::read_list(&context.text(list)?, &material.reader).map_err(|why| format!("{list}: {why}"))?,
            );
        }
        let judge = |word: Word| Verdict::of(&material, &word, &Budget::default()).map(|verdict| (word, verdict));
        context.print(&Checked(context.attempt(&material, words.into_iter().map(judge).collect())?))
    }
}
