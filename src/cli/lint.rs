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
    /// The number of a diagnostic, counted from 1.
    One(usize),
}

fn selection(argument: &str) -> Result<FixSelection, &'static str> {
    if argument == "all" {
        return Ok(FixSelection::All);
    }
    match argument.parse() {
        Ok(number) if number > 0 => Ok(FixSelection::One(number)),
        Ok(_) | Err(_) => Err("it is the number of a diagnostic, from 1, or all"),
    }
}

/// Each fix has the text read again, and may bring a new warning to light. So the number of fixes needs a limit.
const MOST_FIXES: usize = 100;
/// The most bytes that all those readings may take together.
const MOST_BYTES: usize = 32 << 20;

impl LintCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let text = context.text(&self.model.file)?;
        let diagnostics = context.analyse(&text, &context.loader())?.diagnostics().to_vec();
        let fixed = match self.fix {
            None => return context.print(&DiagnosticList { text, diagnostics }),
            Some(FixSelection::One(number)) => fix_one(&text, &diagnostics, number)?,
            Some(FixSelection::All) => self.fix_all(text, diagnostics, context)?,
        };
        // The fixed text of a JFLAP file is a JFLAP file.
        if context.format == Format::Jff && jflap::is_xml(&fixed) {
            output::put(&fixed, context.options.output.as_deref())?;
            return Ok(CommandAnswer::Done);
        }
        context.print_verbatim(&fixed)
    }

    /// Applies the fixes of warnings only. The fix of an error may take a line out of the model, so it has to be asked
    /// for by its number.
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
        for _ in 0..MOST_FIXES {
            let Some(fixed) = apply_first_fix(&text, &diagnostics, &mut bytes_read, context)? else { break };
            text = fixed.text;
            diagnostics = fixed.warnings;
        }
        Ok(text)
    }
}

fn fix_one(text: &str, diagnostics: &[Diagnostic], number: usize) -> Result<String, Failure> {
    let Some(fix) = diagnostics.get(number - 1).and_then(|diagnostic| diagnostic.fix.as_ref()) else {
        return Err(Failure::new(format!(
            "No diagnostic with the number {number} has a fix. Leave out --fix to list them."
        )));
    };
    Ok(fix.apply(text))
}

/// A text after a fix, with the warnings that it has then.
struct FixedText {
    text: String,
    warnings: Vec<Diagnostic>,
}

/// A fix is a guess at what was meant, so this applies the first fix after which the text is still a model.
fn apply_first_fix(
    text: &str,
    diagnostics: &[Diagnostic],
    bytes_read: &mut usize,
    context: &Context,
) -> Result<Option<FixedText>, Failure> {
    for fix in diagnostics.iter().filter_map(|diagnostic| diagnostic.fix.as_ref()) {
        let fixed = fix.apply(text);
        *bytes_read += fixed.len();
        if *bytes_read > MOST_BYTES {
            return Err(Failure::new(
                "So many fixes of so long a text pass the limit on work. Apply them one by one, with --fix N.",
            ));
        }
        if let Ok(loaded) = context.analyse(&fixed, &context.loader())?.result {
            context.tell(NoticeKind::Fixed, Line::verbatim(&fix.title));
            return Ok(Some(FixedText { text: fixed, warnings: loaded.warnings }));
        }
    }
    Ok(None)
}
