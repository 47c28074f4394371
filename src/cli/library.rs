//! The commands that print what is built in.

use super::{context::Context, output::Failure};
use crate::{
    report::{
        grid::Grid,
        json::{self, Json},
        line::Line,
        printable::Block,
    },
    store::{
        built_in, course,
        examples::{EXAMPLES, PREFIX},
    },
    views::{base::page::Page, theory},
};

/// Prints names with their descriptions, as the JSON field `field`.
pub(super) fn catalogue(
    context: &Context,
    field: &'static str,
    entries: Vec<(String, String)>,
) -> Result<bool, Failure> {
    let list = json::list(
        entries.iter().map(|(name, about)| Json::default().with("name", name).with("description", about).raw()),
    );
    let rows =
        entries.iter().map(|(name, about)| vec![Line::verbatim(name), context.look.message(Line::verbatim(about))]);
    let table = Block::Table(Grid::from_rows(&["name", "description"], rows.collect()));
    context.print(&Page::<()>::new(field, vec![table], Json::default().with_raw(field, list)))
}

/// List the built-in examples, or print one
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  keller examples anbn.pda > my.pda\n\nAny command reads an example as example:NAME."
)]
pub(super) struct ExamplesCommand {
    name: Option<String>,
}

impl ExamplesCommand {
    pub(super) fn run(self, context: &Context) -> Result<bool, Failure> {
        match self.name {
            Some(name) => context.print_verbatim(&context.text(&format!("{PREFIX}{name}"))?),
            None => catalogue(
                context,
                "examples",
                EXAMPLES.iter().map(|example| (example.name.into(), example.description().into())).collect(),
            ),
        }
    }
}

/// List the built-in courses, or print one to copy and change
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller courses schoening > mine.toml")]
pub(super) struct CoursesCommand {
    #[arg(value_parser = course::BUILT_IN.map(|known| known.name))]
    name: Option<String>,
}

impl CoursesCommand {
    pub(super) fn run(self, context: &Context) -> Result<bool, Failure> {
        if let Some(text) = self.name.and_then(|name| built_in::text_of(&course::BUILT_IN, &name)) {
            return context.print_verbatim(text);
        }
        let courses = course::all_built_in();
        catalogue(context, "courses", courses.map(|course| (course.name, course.description)).collect())
    }
}

/// Print which classes of languages are closed under what, and what is decidable
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller theory --format markdown")]
pub(super) struct TheoryCommand {}

impl TheoryCommand {
    pub(super) fn run(self, context: &Context) -> Result<bool, Failure> {
        context.print(&theory::page())
    }
}
