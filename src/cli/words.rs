//! `keller words`.

use std::{
    io::{self, BufWriter, Write},
    num::NonZeroUsize,
};

use super::{arguments::ModelFile, context::Context, output::Failure};
use crate::{
    engine::{budget::Budget, decide::slices},
    report::{
        line::{Line, Role},
        views::words,
        write::Format,
    },
};

/// List the language, shortest words first and then alphabetically
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller words grammars/brackets.cfg --max-length 4")]
pub(super) struct Words {
    #[command(flatten)]
    model: ModelFile,
    /// The length of the longest word to list
    #[arg(long, value_name = "N", default_value = "8")]
    max_length: usize,
    /// Stop after this many words
    #[arg(long, value_name = "N")]
    count: Option<NonZeroUsize>,
}

impl Words {
    pub(super) fn run(self, context: &Context) -> Result<bool, Failure> {
        let (material, most) = (context.load(&self.model.file)?, self.count.map_or(usize::MAX, NonZeroUsize::get));
        if context.format != Format::Text || context.options.output.is_some() {
            return context.present(&material, &[], |input| words::up_to(input, self.max_length, most));
        }
        // Plain text streams, so that a list without end can be piped into `head`.
        let (budget, mut out) = (Budget::default(), BufWriter::new(io::stdout().lock()));
        let grammar = context.attempt(&material, material.language.grammar(&budget))?;
        let (mut listed, mut length, mut written) = (0, 0, Ok(()));
        let outcome = slices::list_words(grammar, self.max_length, &budget, |word| {
            let line = if word.is_empty() { "ε".into() } else { Line::of(&material.reader.write(&word), Role::Term) };
            written = writeln!(out, "{}", context.look.apply(line));
            if std::mem::replace(&mut length, word.len()) != word.len() && written.is_ok() {
                written = out.flush();
            }
            listed += 1;
            written.is_ok() && listed < most
        });
        written.and_then(|()| out.flush())?;
        context.attempt(&material, outcome).map(|_| true)
    }
}
