//! `keller [FILE [WORD]]`: the explorer.

use std::{env, sync::Arc};

use super::{arguments::text, context::Context, output::Failure};
use crate::{
    notation::examples::{FIRST, PREFIX},
    tui::{self, Settings, Source, Start},
};

#[derive(clap::Args)]
pub(super) struct Explore {
    /// A grammar, PDA, finite automaton, expression or JFLAP file [default: an example]
    #[arg(value_parser = text, value_hint = clap::ValueHint::FilePath)]
    file: Option<String>,
    /// The word to start with
    #[arg(value_parser = text)]
    word: Option<String>,
    /// Leave the mouse to the terminal, for selecting text
    #[arg(long)]
    no_mouse: bool,
}

impl Explore {
    pub(super) fn run(self, context: &Context) -> Result<bool, Failure> {
        // A VT100 and its kin have neither colours nor a mouse nor UTF-8.
        let is_plain = env::var("TERM").is_ok_and(|name| name.starts_with("vt"));
        let settings = Settings {
            course: Arc::new(context.course.clone()),
            accept: context.options.accept,
            ascii: context.look.ascii || is_plain,
            colour: !is_plain && env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
            mouse: !is_plain && !self.no_mouse && context.config.mouse.unwrap_or(true),
            guest: false,
        };
        let style = settings.look().style();
        let source = match self.file.as_deref() {
            Some("-") => Source::of_text("standard input", &context.text("-")?, style)?,
            Some(address) => Source::open(address, style)?,
            None => Source::open(&format!("{PREFIX}{FIRST}"), style)?,
        };
        tui::explore(Start { settings, source, word: self.word })?;
        Ok(true)
    }
}
