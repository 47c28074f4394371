//! `keller man`, made from the definitions of the arguments.

use std::io::{self, Write};

use clap_mangen::Man;

use super::{
    context::Context,
    status::{CommandAnswer, Failure},
};

/// The columns at which a command's help is wrapped in the page.
const HELP_WIDTH: usize = 76;

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller man > keller.1")]
pub(super) struct ManualCommand {}

impl ManualCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        let keller = (context.definition)();
        context.print_verbatim(&String::from_utf8_lossy(&page(&keller)?))
    }
}

/// One page for all commands, so that there is one file to install.
fn page(keller: &clap::Command) -> io::Result<Vec<u8>> {
    let mut page = Vec::new();
    let whole = Man::new(keller.clone());
    for section in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
    ] {
        section(&whole, &mut page)?;
    }
    let notes = keller.get_after_help().map(ToString::to_string).unwrap_or_default();
    writeln!(page, ".SH NOTES\n.nf\n{}\n.fi\n.SH COMMANDS", roff_escaped(&notes))?;
    for command in keller.get_subcommands() {
        let mut command = command
            .clone()
            .bin_name(format!("keller {}", command.get_name()))
            .disable_help_flag(true)
            .term_width(HELP_WIDTH);
        let help = command.render_help().to_string();
        writeln!(page, ".SS \"keller {}\"\n.nf\n{}.fi", command.get_name(), roff_escaped(&help))?;
    }
    Ok(page)
}

fn roff_escaped(text: &str) -> String {
    text.replace('\\', "\\e").replace('-', "\\-")
}
