//! The front end for transition tables: in Markdown, in ASCII, in LaTeX, aligned, or copied from a spreadsheet.

mod cells;
mod grid;
mod listing;
mod matrix;
mod transposed;
mod tree;

pub(super) use self::cells::is_keyword;
use self::{grid::CellRuling, listing::MoveListing, matrix::Matrix};
use super::{
    automaton::{self, Leftover},
    definition::{self, DefinedModel},
    directives::Directives,
    lexer::{AtomLine, Source, span_of},
    notes::{Abort, Notes},
    problem::AutomatonProblem,
    prose,
    reading::{Class, Reading},
};

/// How many lines may stand above a table. The bound keeps the search for one short in a text that has none.
const LATEST_HEADING: usize = 60;

/// Each try at a heading may read all lines below it. The search ends once it has read the text `MOST_PASSES` times and
/// `FREE_ATOMS` atoms more. Only a long text that is no table gets that far.
const MOST_PASSES: usize = 4;
const FREE_ATOMS: usize = 200_000;

enum TableLayout {
    Matrix(Matrix),
    /// The states head the columns. Each column has been turned into a line, so that the table reads as a matrix.
    Transposed {
        matrix: Matrix,
        columns: Vec<AtomLine>,
    },
    Listing(MoveListing),
}

/// A text in which a table has been found.
pub(super) struct TransitionTable {
    /// The lines of the text, without those that only draw borders.
    lines: Vec<AtomLine>,
    /// The index of the line with the headings. The rows follow it.
    heading: usize,
    layout: TableLayout,
}

/// Whether a line rules off the headings of several columns, as `|---|---|` does. No grammar has one.
pub(super) fn has_ruled_border(source: &Source, lines: &[AtomLine]) -> bool {
    let is_ruled = |line: &AtomLine| line.len() > 6 && line.iter().filter(|atom| atom.is_bar()).count() > 2;
    lines.iter().take(LATEST_HEADING).any(|line| is_ruled(line) && grid::is_border(source, line))
}

pub(super) fn find(source: &Source, lines: &[AtomLine], notes: &Notes) -> Result<Option<TransitionTable>, Abort> {
    let has_ruled_border = has_ruled_border(source, lines);
    let mut lines = lines.to_vec();
    lines.retain(|line| !grid::is_border(source, line));
    let allowance = MOST_PASSES * lines.iter().map(Vec::len).sum::<usize>() + FREE_ATOMS;
    let mut examined = 0;
    for heading in 0..lines.len().min(LATEST_HEADING) {
        if examined > allowance {
            break;
        }
        // A rule such as `x = a | b` and the lines that continue it are no table.
        if matches!(lines[heading][..], [name, sign, ..] if name.is_name() && sign.is_one_of(":=")) {
            continue;
        }
        let below = &lines[heading + 1..];
        for ruling in CellRuling::ALL {
            notes.pass(4096)?;
            if let Some(listing) = MoveListing::find(source, &lines[heading], below, ruling) {
                return Ok(Some(TransitionTable { lines, heading, layout: TableLayout::Listing(listing) }));
            }
            if let Some(matrix) = Matrix::find(source, &lines[heading], below, ruling, &mut examined) {
                return Ok(Some(TransitionTable { lines, heading, layout: TableLayout::Matrix(matrix) }));
            }
        }
        if has_ruled_border {
            examined += lines[heading..].iter().take(transposed::MOST_ROWS).map(Vec::len).sum::<usize>();
        }
        if has_ruled_border
            && let Some(columns) = transposed::columns_as_lines(source, &lines[heading..])
            && let Some(matrix) = Matrix::find(source, &columns[0], &columns[1..], CellRuling::Bars, &mut examined)
            && matrix.rows + 1 == columns.len()
        {
            return Ok(Some(TransitionTable { lines, heading, layout: TableLayout::Transposed { matrix, columns } }));
        }
    }
    Ok(None)
}

pub(super) fn read(
    source: &Source,
    TransitionTable { mut lines, heading, layout }: TransitionTable,
    notes: &mut Notes,
) -> Result<Reading, Abort> {
    let rows = match &layout {
        TableLayout::Matrix(matrix) => matrix.rows,
        TableLayout::Transposed { columns, .. } => transposed::count_rows(&columns[0]),
        TableLayout::Listing(listing) => listing.rows,
    };
    let table: Vec<AtomLine> = lines.drain(heading..=heading + rows).collect();
    for bar in table.iter().flatten().filter(|atom| atom.is_bar()) {
        notes.colour(bar.span(), Class::Syntax);
    }
    let raw = match &layout {
        TableLayout::Matrix(matrix) => matrix.read(source, &table[1..], notes)?,
        TableLayout::Transposed { matrix, columns } => matrix.read(source, &columns[1..], notes)?,
        TableLayout::Listing(listing) => listing.read(source, &table[1..], notes)?,
    };
    let directives = Directives::extract(source, &mut lines, notes);
    let definition = definition::extract(source, &mut lines, DefinedModel::Automaton, |_| false, notes)?;
    let end = table.last().map_or(0, |last| span_of(last).end);
    for line in &lines {
        let is_above = line[0].span().start < end;
        let has_bar = |line: &AtomLine| line.iter().any(|atom| atom.is_bar());
        let is_ruled_alike = has_bar(line) && has_bar(&table[0]) && line[0].is_bar() == table[0][0].is_bar();
        let is_only_symbols = line.len() > 1 && line[1].spaced && prose::count_words(source, line) == 0;
        if !is_above && (is_ruled_alike || is_only_symbols && !line.iter().any(|atom| atom.is('⊢'))) {
            notes.error(span_of(line), AutomatonProblem::BadRow);
        } else {
            let leftover = if is_above { Leftover::Prose } else { Leftover::PerhapsMove };
            automaton::skip_line(source, line, leftover, notes);
        }
    }
    automaton::assemble(source, &raw, &definition, directives, notes)
}
