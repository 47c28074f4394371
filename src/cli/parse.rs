//! `keller parse`.

use super::{
    arguments::{ModelFile, one_of_with_help, text},
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{
    engine::parse::Method,
    report::printable::Printable,
    views::{
        base::{bundle::Bundle, input::Detail},
        parser::{self, building, conflicts::Conflicts, descent, table, tracing},
    },
};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum ParsePart {
    Sets,
    Table,
    Conflicts,
    Trace,
}

/// Build a parser, list its conflicts, and trace it on a word
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller parse slr1 grammars/expressions.cfg id+id*id")]
pub(super) struct ParseCommand {
    /// The parser
    #[arg(value_parser = one_of_with_help(Method::ALL, Method::id, parser::name))]
    method: Method,
    #[command(flatten)]
    model: ModelFile,
    /// The word to trace
    #[arg(value_parser = text)]
    word: Option<String>,
    /// Print each step of FIRST, FOLLOW and the item sets with its reason
    #[arg(long)]
    steps: bool,
    /// Print the procedures of recursive descent too
    #[arg(long)]
    descent: bool,
    /// Print just one part, such as the table for a spreadsheet, or the conflicts of a large grammar
    #[arg(long, value_name = "PART", conflicts_with = "descent", requires_if("trace", "word"))]
    only: Option<ParsePart>,
}

impl ParseCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let cached = context.load(&self.model.file)?;
        if self.only == Some(ParsePart::Conflicts) {
            return context.present(&cached, &[], |input| Conflicts::new(input, self.method).map(Box::new));
        }
        let word = self.word.as_ref().map(|text| context.word(&cached, text));
        context.present(&cached, word.as_deref().unwrap_or_default(), |input| {
            let wants = |part: ParsePart| self.only.is_none_or(|only| only == part);
            let mut parts: Vec<Box<dyn Printable>> = Vec::new();
            if wants(ParsePart::Sets) {
                let detail = if self.steps { Detail::Steps } else { Detail::ResultOnly };
                parts.push(building::build(input, self.method, detail)?);
            }
            if self.descent {
                parts.push(descent::build(input, &[])?);
            }
            if wants(ParsePart::Table) {
                parts.push(table::build(input, self.method)?);
            }
            if wants(ParsePart::Trace) && word.is_some() {
                parts.push(tracing::build(input, self.method, &[])?);
            }
            Ok(Box::new(Bundle { parts }))
        })
    }
}
