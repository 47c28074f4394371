//! `keller man`, made from the definitions of the arguments.

use std::io::{self, Write};

use clap_mangen::Man;

use super::{
    context::Context,
    status::{CommandAnswer, Failure},
};

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller man > keller.1")]
pub(super) struct ManualCommand {}

impl ManualCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        context.print_verbatim(&String::from_utf8_lossy(&page(&(context.definition)())?))
    }
}

/// One page for all commands, so that there is one file to install.
fn page(keller: &clap::Command) -> io::Result<Vec<u8>> {
    let (mut page, whole) = (Vec::new(), Man::new(keller.clone()));
    for section in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_description_section,
        Man::render_options_section,
    ] {
        section(&whole, &mut page)?;
    }
    let plain = |text: String| text.replace('\\', "\\e").replace('-', "\\-");
    writeln!(
        page,
        ".SH NOTES\n.nf\n{}\n.fi\n.SH COMMANDS",
        plain(keller.get_after_help().map(ToString::to_string).unwrap_or_default())
    )?;
    for command in keller.get_subcommands() {
        let mut command =
            command.clone().bin_name(format!("keller {}", command.get_name())).disable_help_flag(true).term_width(76);
        let help = command.render_help().to_string();
        writeln!(page, ".SS \"keller {}\"\n.nf\n{}.fi", command.get_name(), plain(help))?;
    }
    Ok(page)
}
