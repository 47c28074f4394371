//! What every format is written from.

use std::sync::Arc;

use super::{
    diagram::{StateDiagram, drawing::Drawing},
    figure::Figure,
    grid::Grid,
    json::Json,
    line::Line,
    look::Look,
    models,
    written::Written,
};
use crate::engine::{
    budget::{Budget, Outcome},
    model::Model,
};

#[derive(Clone)]
pub(crate) enum Block<'a> {
    /// A heading that names or numbers a whole piece of work. A document that it is pasted into has its own.
    Title(Line),
    Heading(Line),
    Text(Line),
    /// Text that plain text writes after a `#`, so that a model beside it still reads back.
    Comment(Line),
    /// Lines whose spacing matters.
    Code(Vec<Line>),
    /// The lines that say how an automaton starts and accepts. Its table needs them to read back, so CSV has them too.
    Definition(Vec<Line>),
    Table(Grid<'a>),
    Tree(Arc<Figure>),
    /// A tree with long labels: indented lines, and the figure for formats that draw.
    Outline(Vec<Line>, Arc<Figure>),
    /// A state diagram beside a result that is something else. Only the formats that are nothing but a picture draw it,
    /// so it is made on demand.
    Graph(Arc<dyn Fn() -> Option<StateDiagram> + Send + Sync + 'a>),
    Diagram(Arc<Drawing>),
    Model(Model),
}

impl<'a> Block<'a> {
    pub(crate) fn graph(make: impl Fn() -> StateDiagram + Send + Sync + 'a) -> Self {
        Self::Graph(Arc::new(move || Some(make())))
    }
}

/// A result that can be written in each format. JSON is written from [`Self::json`], a JFLAP file from
/// [`Self::result`], and the others from [`Self::handout`] or [`Self::blocks`].
pub(crate) trait Printable: Send + Sync {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>>;

    fn json(&self, budget: &Budget) -> Outcome<Json>;

    /// The blocks for the formats that people read: text, Markdown and LaTeX. Scripts count on those of the others.
    fn handout(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        self.blocks(budget)
    }

    /// A list for keller itself to read. If there is one, plain text shows it in place of the blocks.
    fn plain_list(&self, _look: Look) -> Option<Vec<Line>> {
        None
    }

    /// The resulting model, which JFLAP's format can hold and the editor can take.
    fn result(&self) -> Option<Model> {
        None
    }

    /// Only the marks for a sheet have this format.
    fn gradescope_results(&self) -> Option<Written> {
        None
    }

    /// Whether the answer to the question asked is yes. A command's exit status reports this.
    fn is_yes(&self) -> bool {
        true
    }

    /// What a command says on standard error, as the output itself may have no room for it.
    fn notes(&self) -> Vec<Line> {
        Vec::new()
    }
}

/// A view that leaves all printing to one of its parts.
pub(crate) trait PrintedBy: Send + Sync {
    fn printed(&self) -> &dyn Printable;
}

impl<T: PrintedBy> Printable for T {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        self.printed().blocks(budget)
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        self.printed().json(budget)
    }

    fn handout(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        self.printed().handout(budget)
    }

    fn plain_list(&self, look: Look) -> Option<Vec<Line>> {
        self.printed().plain_list(look)
    }

    fn result(&self) -> Option<Model> {
        self.printed().result()
    }

    fn is_yes(&self) -> bool {
        self.printed().is_yes()
    }

    fn notes(&self) -> Vec<Line> {
        self.printed().notes()
    }
}

/// The start of a handout, which shows the model that was given.
pub(crate) fn given(model: &Model) -> Vec<Block<'static>> {
    vec![Block::Heading(say!("Given: {}", models::size(model))), Block::Model(model.clone())]
}
