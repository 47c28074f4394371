//! `keller lint`.

use super::{
    arguments::ModelFile,
    context::Context,
    output::{self, NoticeKind},
    status::{CommandAnswer, Failure},
};
use crate::{
    notation::{
        diagnostic::{Diagnostic, Severity},
        jflap,
    },
    report::{diagnostics::DiagnosticList, line::Line, write::Format},
};

/// List all errors and warnings of a text, or print it with their fixes applied
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller lint grammars/anbn.cfg")]
pub(super) struct LintCommand {
    #[command(flatten)]
    model: ModelFile,
    /// Print the text with the fix of diagnostic N applied; all applies those of all warnings
    #[arg(long, value_name = "N|all", value_parser = selection)]
    fix: Option<FixSelection>,
}

#[derive(Clone, Copy)]
enum FixSelection {
    All,
    /// From 1.
    One(usize),
}

fn selection(argument: &str) -> Result<FixSelection, &'static str> {
    match argument.parse() {
        Ok(number) if number > 0 => Ok(FixSelection::One(number)),
        _ if argument == "all" => Ok(FixSelection::All),
        _ => Err("it is the number of a diagnostic, from 1, or all"),
    }
}

impl LintCommand {
    /// Each fix has the text read again, and a fix may bring a new warning to light.
    const MOST_FIXES: usize = 100;
    /// In all those readings together.
    const MOST_BYTES: usize = 32 << 20;

    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let text = context.text(&self.model.file)?;
        let diagnostics = context.analyse(&text, &context.loader())?.diagnostics().to_vec();
        let fixed = match self.fix {
            None => return context.print(&DiagnosticList { text, diagnostics }),
            Some(FixSelection::One(number)) => {
                let fix = diagnostics.get(number - 1).and_then(|diagnostic| diagnostic.fix.as_ref());
                fix.ok_or_else(|| {
                    Failure::new(format!(
                        "No diagnostic with the number {number} has a fix. Leave out --fix to list them."
                    ))
                })?
                .apply(&text)
            }
            Some(FixSelection::All) => self.fix_all(text, diagnostics, context)?,
        };
        // The fixed text of a JFLAP file is a JFLAP file.
        if context.format == Format::Jff && jflap::is_xml(&fixed) {
            output::put(&fixed, context.options.output.as_deref())?;
            return Ok(CommandAnswer::Done);
        }
        context.print_verbatim(&fixed)
    }

    /// The fix of an error may take a line out of the model, so each of those has to be asked for by its number.
    fn fix_all(
        &self,
        mut text: String,
        mut diagnostics: Vec<Diagnostic>,
        context: &Context,
    ) -> Result<String, Failure> {
        if let Some(error) = diagnostics.first().filter(|first| first.severity == Severity::Error) {
            return Err(Failure::new(error.located(&self.model.file, &text)));
        }
        let mut bytes_read = 0;
        for _ in 0..Self::MOST_FIXES {
            let mut applied = None;
            for fix in diagnostics.iter().filter_map(|diagnostic| diagnostic.fix.as_ref()) {
                let fixed = fix.apply(&text);
                bytes_read += fixed.len();
                if bytes_read > Self::MOST_BYTES {
                    return Err(Failure::new(
                        "So many fixes of so long a text pass the limit on work. Apply them one by one, with --fix N.",
                    ));
                }
                // A fix is a guess at what was meant, and is left out if the text would be no model with it.
                if let Ok(loaded) = context.analyse(&fixed, &context.loader())?.result {
                    context.tell(NoticeKind::Fixed, Line::verbatim(&fix.title));
                    applied = Some((fixed, loaded.warnings));
                    break;
                }
            }
            let Some(next) = applied else { break };
            (text, diagnostics) = next;
        }
        Ok(text)
    }
}
