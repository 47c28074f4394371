//! A table that has a column for each state and a row for each letter, turned into the usual one.

use super::grid::{self, CellAtoms, CellRuling};
use crate::notation::lexer::{Atom, AtomLine, Source};

/// A bound on the rows that are looked at. No table of this kind has so many letters.
pub(super) const MOST_ROWS: usize = 64;

/// A line for each column of the table that `lines` starts with, if that is ruled with bars and has full rows.
pub(super) fn columns_as_lines(source: &Source, lines: &[AtomLine]) -> Option<Vec<AtomLine>> {
    let first_bar = |line: &AtomLine| line.iter().copied().find(|atom| atom.is_bar());
    let bars: Vec<Atom> = lines.iter().take(MOST_ROWS).map_while(first_bar).collect();
    let rows: Vec<Vec<CellAtoms<'_>>> =
        lines[..bars.len()].iter().map(|line| grid::split(source, line, CellRuling::Bars)).collect();
    let width = rows.first()?.len();
    if rows.len() < 2 || rows.len() == MOST_ROWS || rows.iter().any(|row| row.len() != width) {
        return None;
    }
    let column_as_line = |column: usize| {
        let mut line = AtomLine::new();
        for (&bar, row) in bars.iter().zip(&rows) {
            line.push(bar);
            line.extend_from_slice(row[column]);
        }
        line.extend(bars.last());
        line
    };
    Some((0..width).map(column_as_line).collect())
}

/// The number of rows below the headings, from one of the lines that a column has become.
pub(super) fn count_rows(column: &[Atom]) -> usize {
    column.iter().filter(|atom| atom.is_bar()).count() - 2
}
