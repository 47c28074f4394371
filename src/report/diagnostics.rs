//! The errors or the warnings of a text as something to print.

use serde::Serialize;

use super::{
    grid::{Grid, Shape},
    json::Json,
    line::Line,
    printable::{Block, Printable},
};
use crate::{
    engine::budget::{Budget, Outcome},
    notation::diagnostic::{Diagnostic, Fix, Location},
};

pub(crate) struct DiagnosticList {
    pub(crate) text: String,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

#[derive(Serialize)]
struct DiagnosticListJson<'a> {
    diagnostics: Vec<DiagnosticJson<'a>>,
}

#[derive(Serialize)]
struct DiagnosticJson<'a> {
    severity: &'static str,
    line: usize,
    column: usize,
    start: usize,
    end: usize,
    message: String,
    fix: Option<FixJson<'a>>,
}

#[derive(Serialize)]
struct FixJson<'a> {
    title: &'a str,
    edits: Vec<EditJson<'a>>,
}

#[derive(Serialize)]
struct EditJson<'a> {
    start: usize,
    end: usize,
    text: &'a str,
}

fn fix_json(fix: &Fix) -> FixJson<'_> {
    let edits = fix.edits.iter().map(|edit| EditJson { start: edit.span.start, end: edit.span.end, text: &edit.text });
    FixJson { title: &fix.title, edits: edits.collect() }
}

impl DiagnosticList {
    fn row(&self, number: usize, diagnostic: &Diagnostic) -> Vec<Line> {
        let Location { line, column } = diagnostic.location(&self.text);
        let message = Line::verbatim(&diagnostic.message());
        let fix = diagnostic.fix.as_ref().map(|fix| say!("fix: {}", Line::verbatim(&fix.title)));
        vec![
            say!("{}", number),
            say!("{} in line {}, column {}: {}", diagnostic.severity.id(), line, column, message),
            fix.unwrap_or_default(),
        ]
    }
}

impl Printable for DiagnosticList {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        if self.diagnostics.is_empty() {
            return Ok(vec![Block::Text("The text has no errors and no warnings.".into())]);
        }
        let rows = (1..).zip(&self.diagnostics).map(|(number, diagnostic)| self.row(number, diagnostic)).collect();
        Ok(vec![Block::Table(Grid::from_rows(&["number", "diagnostic", "fix"], rows).shaped(Shape::List))])
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        let mut diagnostics = Vec::new();
        for diagnostic in &self.diagnostics {
            let Location { line, column } = diagnostic.location(&self.text);
            diagnostics.push(DiagnosticJson {
                severity: diagnostic.severity.id(),
                line,
                column,
                start: diagnostic.span.start,
                end: diagnostic.span.end,
                message: diagnostic.message(),
                fix: diagnostic.fix.as_deref().map(fix_json),
            });
        }
        Ok(Json::new(&DiagnosticListJson { diagnostics }))
    }

    fn is_yes(&self) -> bool {
        self.diagnostics.is_empty()
    }
}
