//! Tables. None runs off the page: its cells wrap, or it is cut into pieces that TeX shrinks as needed.

use std::{fmt::Write, ops::Range};

use super::{
    signs,
    typesetter::{LatexScope, Typesetter, WIDEST},
};
use crate::{
    engine::budget::{Budget, Limit, Outcome, Stop},
    report::{
        grid::{Grid, GridRowKind, Shape, Typesetting},
        line::{Line, Mark, Role},
    },
};

/// The lines of one piece of a table.
const PIECE_LINES: usize = 40;
/// The gap between two columns, in characters.
const COLUMN_MARGIN: usize = 2;
/// The cells of a table with more columns never wrap.
const MOST_WRAPPING_COLUMNS: usize = 5;
/// The width of a character in em. It is that of a capital, since stacks and sentential forms are full of them.
const CHARACTER_EM: f64 = 0.72;
/// A column of this many characters is never made narrower, since a word may not break sooner.
const NARROWEST_WRAPPED: usize = super::typesetter::LONGEST_UNBROKEN + 1;
/// A larger CYK table does not fit into TeX's memory.
const LONGEST_CYK_WORD: usize = 100;

/// The cells of a grid, and the width of each column in characters.
struct TableCells {
    /// `None` if the grid goes on from an earlier one.
    header: Option<Vec<Line>>,
    records: Vec<Vec<Line>>,
    widths: Vec<usize>,
}

impl TableCells {
    fn new(grid: &Grid<'_>, budget: &Budget) -> Outcome<Self> {
        let mut table = Self { header: None, records: Vec::new(), widths: vec![0; grid.columns] };
        grid.each_row(budget, |kind, cells| {
            for (width, cell) in table.widths.iter_mut().zip(&cells) {
                *width = signs::line_width(cell).max(*width);
            }
            match kind {
                GridRowKind::Header => table.header = Some(cells),
                GridRowKind::Record => table.records.push(cells),
            }
        })?;
        Ok(table)
    }
}

/// The characters that columns of these widths take side by side.
fn table_width(widths: impl IntoIterator<Item = usize>) -> usize {
    widths.into_iter().map(|width| width + COLUMN_MARGIN).sum()
}

pub(super) fn table(setter: &Typesetter, grid: &Grid<'_>, budget: &Budget) -> Outcome<String> {
    let cells = TableCells::new(grid, budget)?;
    if grid.shape == Shape::List {
        return Ok(list(setter, &cells.records));
    }
    let may_wrap = grid.typesetting == Typesetting::Plain && grid.columns <= MOST_WRAPPING_COLUMNS;
    let widths = cells.widths.iter().copied();
    let widest = if may_wrap { widths.max().unwrap_or(0) } else { table_width(widths) };
    if widest > WIDEST {
        return Err(Stop::Limit(Limit::Page, WIDEST));
    }
    Ok(match grid.typesetting {
        Typesetting::Sets if cells.records.len() > LONGEST_CYK_WORD => return Err(Stop::Limit(Limit::Page, WIDEST)),
        Typesetting::Sets => triangle(setter, &cells, grid.shape),
        Typesetting::Ruled => ruled(setter, &cells, ""),
        Typesetting::ActionAndGoto { actions } => {
            let gotos = grid.columns - 1 - actions;
            let groups = format!(
                " & \\multicolumn{{{actions}}}{{c|}}{{ACTION}} & \\multicolumn{{{gotos}}}{{c|}}{{GOTO}} \\\\ \\cline{{2-{}}}\n",
                grid.columns
            );
            ruled(setter, &cells, &groups)
        }
        Typesetting::Plain => plain(setter, &cells, may_wrap),
    })
}

/// Each record is a numbered sentence with its details below it. Unlike a row of a table, it can break across pages.
fn list(setter: &Typesetter, records: &[Vec<Line>]) -> String {
    let mut items = String::new();
    for record in records {
        let [number, sentence, details @ ..] = &record[..] else { continue };
        let details = details.iter().flat_map(|cell| cell.fragments.split(|fragment| fragment.role == Role::Break));
        let details = details.map(|fragments| Line { fragments: fragments.to_vec() });
        let mut lines = Vec::from_iter((!sentence.is_empty()).then(|| setter.breakable(sentence)));
        lines.extend(details.filter(|line| !line.is_empty()).map(|line| format!("\\quad {}", setter.breakable(&line))));
        let _ = write!(items, "\\item[{}.] {}", setter.line(number), lines.join("\\\\\n  "));
        items.push('\n');
    }
    // LaTeX refuses a list without items.
    if items.is_empty() { items } else { format!("\\begin{{itemize}}\\raggedright\n{items}\\end{{itemize}}") }
}

fn row(setter: &Typesetter, cells: &[Line]) -> String {
    let set = |cell: &Line| if is_blank(cell) { room_to_write(cell) } else { setter.line(cell) };
    cells.iter().map(set).collect::<Vec<_>>().join(" & ") + " \\\\"
}

fn tabular(columns: &str, rows: &str) -> String {
    format!("\\begin{{tabular}}{{{columns}}}\n{rows}\\end{{tabular}}")
}

/// A row as it is written, and how many lines it may take.
struct SetRow {
    latex: String,
    lines: usize,
}

/// Tables that each fit a page and start with `head`.
fn in_pieces(setter: &Typesetter, columns: &str, head: &str, rows: &[SetRow]) -> String {
    let mut pieces = Vec::new();
    let mut piece = head.to_owned();
    let mut lines = 0;
    for row in rows {
        if lines > 0 && lines + row.lines > PIECE_LINES {
            pieces.push(setter.fitted(&tabular(columns, &piece), lines));
            piece = head.to_owned();
            lines = 0;
        }
        piece += &row.latex;
        lines += row.lines;
    }
    pieces.push(setter.fitted(&tabular(columns, &piece), lines));
    pieces.join("\n\n")
}

/// `groups` is a row above the header, or empty.
fn ruled(setter: &Typesetter, cells: &TableCells, groups: &str) -> String {
    let ruled_row = |cells: &[Line]| row(setter, cells) + " \\hline\n";
    let head = format!("\\hline\n{groups}{}", cells.header.as_deref().map(ruled_row).unwrap_or_default());
    let rows: Vec<SetRow> = cells.records.iter().map(|cells| SetRow { latex: ruled_row(cells), lines: 1 }).collect();
    in_pieces(setter, &format!("|{}", "c|".repeat(cells.widths.len())), &head, &rows)
}

fn plain(setter: &Typesetter, cells: &TableCells, may_wrap: bool) -> String {
    // A fragment is shrunk to its column or slide, and so may be somewhat wider than those.
    let line_width = match setter.scope {
        LatexScope::Document => 68,
        LatexScope::Fragment => 52,
    };
    let widths = if may_wrap { narrowed(&cells.widths, line_width) } else { cells.widths.clone() };
    let wraps = |column: usize| widths[column] < cells.widths[column];
    let mut columns = String::new();
    for (column, &width) in widths.iter().enumerate() {
        columns += &if wraps(column) { format!("p{{{:.1}em}}", CHARACTER_EM * width as f64) } else { "l".into() };
        columns += if column == 0 { "|" } else { "" };
    }
    let set_row = |record: &Vec<Line>| {
        let set_cell = |(column, cell): (usize, &Line)| {
            if wraps(column) { format!("\\raggedright {}", setter.breakable(cell)) } else { setter.line(cell) }
        };
        let latex = record.iter().enumerate().map(set_cell).collect::<Vec<_>>().join(" & ");
        // In a ragged cell, `\\` would only end the line.
        let end = if wraps(record.len() - 1) { " \\tabularnewline\n" } else { " \\\\\n" };
        let lines = record.iter().zip(&widths).map(|(cell, &width)| cell.width().div_ceil(width.max(1))).max();
        SetRow { latex: latex + end, lines: lines.unwrap_or(0).max(1) }
    };
    let head = cells.header.as_ref().map(|header| set_row(header).latex + "\\hline\n").unwrap_or_default();
    let rows: Vec<SetRow> = cells.records.iter().map(set_row).collect();
    let is_long = rows.iter().map(|row| row.lines).sum::<usize>() > PIECE_LINES / 2;
    let fits_line = table_width(widths.iter().copied()) <= line_width;
    let rows_fit_page = rows.iter().all(|row| row.lines <= PIECE_LINES);
    if setter.scope == LatexScope::Document && is_long && fits_line && rows_fit_page {
        let rows: String = rows.into_iter().map(|row| row.latex).collect();
        format!("\\begin{{longtable}}[l]{{{columns}}}\n{head}\\endhead\n{rows}\\end{{longtable}}")
    } else {
        in_pieces(setter, &columns, &head, &rows)
    }
}

/// Cuts the widest columns down to one width, at which the table fits the line if it can.
fn narrowed(widths: &[usize], line_width: usize) -> Vec<usize> {
    let fits = |&most: &usize| table_width(widths.iter().map(|&width| width.min(most))) <= line_width;
    let most = (NARROWEST_WRAPPED..=line_width).rfind(fits).unwrap_or(NARROWEST_WRAPPED);
    widths.iter().map(|&width| width.min(most)).collect()
}

/// A CYK table, with lines around the cells that it has and none in the other half of the square.
fn triangle(setter: &Typesetter, cells: &TableCells, shape: Shape) -> String {
    let unruled = |cell: &Line| format!("\\multicolumn{{1}}{{c}}{{{}}}", setter.line(cell));
    let header = cells.header.iter().flatten().map(unruled).collect::<Vec<_>>().join(" & ") + " \\\\\n";
    let mut rows = if shape == Shape::Rising { String::new() } else { header.clone() };
    let mut above: Option<Range<usize>> = None;
    for record in &cells.records {
        let start = (1..record.len()).find(|&column| !record[column].is_empty()).unwrap_or(1);
        let filled = start..record.iter().rposition(|cell| !cell.is_empty()).map_or(start, |last| last + 1);
        let other = above.replace(filled.clone()).unwrap_or(filled.clone());
        rows += &level_line(filled.start.min(other.start)..filled.end.max(other.end));
        rows += &match start - 1 {
            0 => setter.line(&record[0]),
            skipped => format!("{} & \\multicolumn{{{skipped}}}{{c|}}{{}}", unruled(&record[0])),
        };
        rows.extend(record[filled].iter().map(|cell| format!(" & {}", set_in_braces(setter, cell))));
        rows += " \\\\\n";
    }
    rows.extend(above.map(level_line));
    if shape == Shape::Rising {
        rows += &header;
    }
    let table = tabular(&"c|".repeat(cells.widths.len()), &rows);
    setter.fitted(&format!("\\renewcommand{{\\arraystretch}}{{1.4}}%\n{table}"), 3 * cells.records.len() / 2)
}

fn level_line(columns: Range<usize>) -> String {
    format!("\\cline{{{}-{}}}\n", columns.start + 1, columns.end)
}

fn set_in_braces(setter: &Typesetter, members: &Line) -> String {
    if is_blank(members) {
        room_to_write(members)
    } else if members.fragments.iter().any(|fragment| fragment.role == Role::Var) {
        setter.line(&say!("{{}}", members))
    } else {
        setter.line(members)
    }
}

/// Whether the student is to fill in this cell.
fn is_blank(cell: &Line) -> bool {
    !cell.is_empty() && cell.fragments.iter().all(|fragment| fragment.mark == Mark::Hidden)
}

fn room_to_write(blank: &Line) -> String {
    format!("\\rule[-1.5ex]{{0pt}}{{4.5ex}}\\hspace{{{:.1}em}}", CHARACTER_EM * blank.width() as f64)
}
