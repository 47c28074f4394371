//! How wide the columns of a finished table are, so that a cell keeps its size while the table fills and scrolls.

use super::filled::FilledTable;
use crate::report::{line::Line, look::Look, ruling::GridLines};

/// How many nonterminals a cell shows in a pane.
pub(in crate::views) const MOST_IN_CELL: usize = 6;
/// The columns around a cell's nonterminals, for the signs that mark it.
pub(in crate::views) const MARGINS: usize = 2;
/// A larger table is not measured. Its columns are as wide as their cells in sight.
const MOST_WORK: usize = 4_000_000;
const LONGEST_MEASURED_WORD: usize = 64;

/// The columns of a table for one way of writing its cells.
pub(in crate::views) struct ColumnSizes {
    /// What stands between two nonterminals.
    pub(in crate::views) separator: &'static str,
    /// For each column of the grid, the width of its cells without their margins. Empty for a large table.
    widths: Vec<usize>,
    /// The whole table with its lines. That of a large table is more than any screen has.
    pub(in crate::views) total: usize,
}

impl ColumnSizes {
    pub(in crate::views) fn new(cyk: &FilledTable, separator: &'static str, look: Look) -> Self {
        let length = cyk.word.len();
        if length > LONGEST_MEASURED_WORD || cyk.table.reading_work() > MOST_WORK {
            return Self { separator, widths: Vec::new(), total: u16::MAX.into() };
        }
        let grid = cyk.layout.grid(&cyk.word, None, |span| cyk.cell(span, separator, MOST_IN_CELL));
        let widest =
            |column: usize| (0..grid.rows).map(|row| look.apply(grid.cell(row, column)).width()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..grid.columns).map(widest).collect();
        Self::of_widths(separator, widths)
    }

    fn of_widths(separator: &'static str, widths: Vec<usize>) -> Self {
        // The column that names the rows has one margin. A line follows each column.
        let total = widths.iter().map(|width| width + MARGINS + 1).sum::<usize>() - 1;
        Self { separator, widths, total }
    }

    /// All columns as wide as the widest, so that their widths give nothing away.
    pub(in crate::views) fn evened(mut self) -> Self {
        let Some(widest) = self.widths.iter().skip(1).copied().max() else { return self };
        self.widths[1..].fill(widest);
        Self::of_widths(self.separator, self.widths)
    }

    /// Fills up the content of a cell in this column of the grid.
    pub(in crate::views) fn padded(&self, content: Line, column: usize) -> Line {
        content.padded(self.widths.get(column).map_or(0, |width| width + MARGINS))
    }
}

/// The rows of a table with these lines, its header included.
pub(in crate::views) fn table_rows(length: usize, lines: GridLines) -> usize {
    if lines == GridLines::All { 2 * length + 2 } else { length + 1 }
}
