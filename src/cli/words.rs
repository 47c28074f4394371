//! `keller words`.

use std::num::NonZeroUsize;

use super::{
    arguments::ModelFile,
    context::Context,
    output::{self, NoticeKind, Sink},
    status::{CommandAnswer, Failure},
};
use crate::{
    engine::{
        budget::{Budget, Limit},
        decide::slices,
        symbols::Name,
    },
    report::{
        cached_model::CachedModel,
        line::Line,
        spell::{self, BRIEF},
        write::Format,
    },
    views::words,
};

/// List the language, shortest words first and then alphabetically
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller words grammars/brackets.cfg --max-length 4")]
pub(super) struct WordsCommand {
    #[command(flatten)]
    model: ModelFile,
    /// The length of the longest word to list
    #[arg(long, value_name = "N", default_value = "8")]
    max_length: usize,
    /// Stop after this many words
    #[arg(long, value_name = "N")]
    count: Option<NonZeroUsize>,
}

impl WordsCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let (cached, most) = (context.load(&self.model.file)?, self.count.map_or(usize::MAX, NonZeroUsize::get));
        if context.format != Format::Text {
            return context.present(&cached, &[], |input| words::up_to(input, self.max_length, most));
        }
        // Plain text streams, so that a list without end can be piped into `head`.
        output::stream(context.options.output.as_deref(), |sink| self.list(context, &cached, most, sink))?;
        Ok(CommandAnswer::Done)
    }

    fn list(&self, context: &Context, cached: &CachedModel, most: usize, sink: &mut Sink<'_>) -> Result<(), Failure> {
        let budget = Budget::default();
        let grammar = context.attempt(cached, cached.recognizer.grammar(&budget))?;
        let (mut listed, mut symbols, mut length) = (0, 0, 0);
        let (mut written, mut has_warned) = (Ok(()), false);
        // Reading a word back costs more than listing it, and a row of visible ASCII characters is always read rightly.
        let has_plain_letters =
            cached.alphabet.iter().all(|name| matches!(name.as_bytes(), [byte] if byte.is_ascii_graphic()));
        let outcome = slices::list_words(grammar, self.max_length, &budget, |word| {
            let line = words::typed(&word, cached, context.look).to_string();
            let may_be_misread = word.is_empty() || !has_plain_letters;
            if !has_warned && may_be_misread && (line.trim().is_empty() || cached.reader.read(&line) != word) {
                has_warned = true;
                context.tell(NoticeKind::Note, misread(&word));
            }
            written = sink.put(&(line + "\n"));
            if std::mem::replace(&mut length, word.len()) != word.len() && written.is_ok() {
                written = sink.flush();
            }
            listed += 1;
            symbols += words::output_size(&word);
            // A reader can close a pipe, but a file would grow until the disk is full.
            if sink.is_file() && written.is_ok() {
                written = context.attempt(cached, budget.allow(Limit::Output, symbols));
            }
            written.is_ok() && listed < most
        });
        written?;
        context.attempt(cached, outcome).map(drop)
    }
}

fn misread(word: &[Name]) -> Line {
    say!(
        "As a line of text, {} does not read back as itself. For --words, choose --format json.",
        spell::word(word, BRIEF)
    )
}
