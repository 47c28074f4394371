//! The commands that print what is built in.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{
    arguments::one_of_with_help,
    context::Context,
    status::{CommandAnswer, Failure},
};
use crate::{
    report::{grid::Grid, json::Json, line::Line, printable::Block},
    store::{
        built_in, course,
        examples::{EXAMPLES, PREFIX},
        templates::{TEMPLATES, Template},
    },
    views::{base::page::Page, theory},
};

/// One of the things that are built in.
#[derive(Serialize)]
pub(super) struct CatalogueEntry {
    pub(super) name: String,
    pub(super) description: String,
}

/// Prints the entries as a table. In JSON, they are a list in an object whose only field is named `field`.
pub(super) fn catalogue(
    context: &Context,
    field: &'static str,
    entries: Vec<CatalogueEntry>,
) -> Result<CommandAnswer, Failure> {
    let row = |entry: &CatalogueEntry| {
        vec![Line::verbatim(&entry.name), context.look.message(Line::verbatim(&entry.description))]
    };
    let table = Block::Table(Grid::from_rows(&["name", "description"], entries.iter().map(row).collect()));
    let page: Page = Page::new(field, vec![table], Json::new(&BTreeMap::from([(field, entries)])));
    context.print(&page)
}

/// List the built-in examples, or print one
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  keller examples anbn.pda > my.pda\n\nAny command reads an example as example:NAME."
)]
pub(super) struct ExamplesCommand {
    name: Option<String>,
    /// Print a small model of one kind to start from
    #[arg(long, value_name = "KIND", conflicts_with = "name")]
    #[arg(value_parser = one_of_with_help(TEMPLATES, |template| template.name, |template| template.description))]
    template: Option<Template>,
}

impl ExamplesCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        if let Some(template) = self.template {
            return context.print_verbatim(&format!("{}\n", template.text));
        }
        if let Some(name) = self.name {
            return context.print_verbatim(&context.text(&format!("{PREFIX}{name}"))?);
        }
        let entries = EXAMPLES
            .iter()
            .map(|example| CatalogueEntry { name: example.name.into(), description: example.description().into() });
        catalogue(context, "examples", entries.collect())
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
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        if let Some(text) = self.name.and_then(|name| built_in::text_of(&course::BUILT_IN, &name)) {
            return context.print_verbatim(text);
        }
        let entries =
            course::all_built_in().map(|course| CatalogueEntry { name: course.name, description: course.description });
        catalogue(context, "courses", entries.collect())
    }
}

/// Print which classes of languages are closed under what, and what is decidable
#[derive(clap::Args)]
#[command(after_help = "Example:\n  keller theory --format markdown")]
pub(super) struct TheoryCommand {}

impl TheoryCommand {
    pub(super) fn run(self, context: &Context) -> Result<CommandAnswer, Failure> {
        context.print(&theory::page())
    }
}
