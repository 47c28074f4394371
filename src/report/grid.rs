//! Tables whose cells are made only when someone looks at them.

use std::sync::Arc;

use super::{line::Line, look::Look, ruling::GridLines};
use crate::engine::budget::{Budget, Limit, Outcome};

/// This many bytes of text count as one entry against [`Limit::Output`].
const BYTES_PER_ENTRY: usize = 16;
const WORK_PER_CELL: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// The header is above the other rows.
    Table,
    /// The header is below the other rows, as the word is below a CYK triangle.
    Rising,
    /// Each row is a number, a sentence and its details, and plain text sets it as a paragraph.
    List,
}

/// How a textbook would print the table, and so how LaTeX does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Typesetting {
    Plain,
    /// Each cell has lines around it.
    Ruled,
    /// An LR table. So many columns hold actions, and the rest are the goto table.
    ActionAndGoto {
        actions: usize,
    },
    /// A CYK table, whose cells list the members of sets. A hidden cell is left blank for the student.
    Sets,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GridRowKind {
    Header,
    Record,
}

/// A row and a column of a grid or a drawing. In a grid the header counts, so record 0 is in row 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Spot {
    pub(crate) row: usize,
    pub(crate) column: usize,
}

impl Spot {
    pub(crate) fn new(row: usize, column: usize) -> Self {
        Self { row, column }
    }
}

type PlainCell<'a> = dyn Fn(Look, usize, usize) -> Line + Send + Sync + 'a;

/// Row 0 is the header, and column 0 names the rows.
#[derive(Clone)]
pub(crate) struct Grid<'a> {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) shape: Shape,
    /// Only a pane and plain text draw them.
    pub(crate) lines: GridLines,
    pub(crate) typesetting: Typesetting,
    /// Whether the grid goes on from rows that have been written already. Its header is then left out.
    pub(crate) is_continuation: bool,
    /// Whether the grid only repeats something for the eye. CSV leaves it out, since scripts count on its tables.
    pub(crate) is_illustration: bool,
    cell: Arc<dyn Fn(usize, usize) -> Line + Send + Sync + 'a>,
    /// See [`Self::or_in_plain_text`].
    in_plain_text: Option<Arc<PlainCell<'a>>>,
}

impl<'a> Grid<'a> {
    /// The sizes count the headers too.
    pub(crate) fn new(rows: usize, columns: usize, cell: impl Fn(usize, usize) -> Line + Send + Sync + 'a) -> Self {
        Self {
            rows,
            columns,
            shape: Shape::Table,
            lines: GridLines::None,
            typesetting: Typesetting::Plain,
            is_continuation: false,
            is_illustration: false,
            cell: Arc::new(cell),
            in_plain_text: None,
        }
    }

    /// `cell` gets the index of a record, from 0, and a column.
    pub(crate) fn records(
        header: &[&str],
        count: usize,
        cell: impl Fn(usize, usize) -> Line + Send + Sync + 'a,
    ) -> Self {
        let header: Vec<Line> = header.iter().map(|&name| name.into()).collect();
        let columns = header.len();
        let header_or_cell = move |row: usize, column: usize| {
            if row == 0 { header[column].clone() } else { cell(row - 1, column) }
        };
        Self::new(count + 1, columns, header_or_cell)
    }

    pub(crate) fn from_rows(header: &[&str], records: Vec<Vec<Line>>) -> Self {
        Self::records(header, records.len(), move |row, column| records[row].get(column).cloned().unwrap_or_default())
    }

    pub(crate) fn shaped(self, shape: Shape) -> Self {
        Self { shape, ..self }
    }

    /// The cells of such a grid bring their own margins.
    pub(crate) fn ruled(self, lines: GridLines) -> Self {
        Self { lines, ..self }
    }

    pub(crate) fn typeset_as(self, typesetting: Typesetting) -> Self {
        Self { typesetting, ..self }
    }

    /// The columns after each cell in a pane.
    pub(crate) fn gap(&self) -> usize {
        if self.lines == GridLines::None { 2 } else { 1 }
    }

    pub(crate) fn continuing(self) -> Self {
        Self { is_continuation: true, ..self }
    }

    pub(crate) fn illustrating(self) -> Self {
        Self { is_illustration: true, ..self }
    }

    /// Gives the records a second way to make the same text, for the writer that ignores roles. That can do with far fewer
    /// fragments, which matters in a table of millions of symbols. `cell` is called as in [`Self::records`].
    pub(crate) fn or_in_plain_text(self, cell: impl Fn(Look, usize, usize) -> Line + Send + Sync + 'a) -> Self {
        Self { in_plain_text: Some(Arc::new(cell)), ..self }
    }

    pub(crate) fn for_plain_text(mut self, look: Look) -> Self {
        let Some(plain) = self.in_plain_text.take() else { return self };
        let own = self.cell.clone();
        let cell =
            move |row: usize, column: usize| if row == 0 { own(row, column) } else { plain(look, row - 1, column) };
        Self { cell: Arc::new(cell), ..self }
    }

    pub(crate) fn cell(&self, row: usize, column: usize) -> Line {
        (self.cell)(row, column)
    }

    /// Hands over all rows from top to bottom, and says which is the header. Refuses a table past the limit.
    pub(crate) fn each_row(&self, budget: &Budget, mut take: impl FnMut(GridRowKind, Vec<Line>)) -> Outcome<()> {
        budget.allow(Limit::Output, self.rows.saturating_mul(self.columns))?;
        let mut bytes = 0;
        let first = if self.is_continuation { 1 } else { 0 };
        for position in first..self.rows {
            let row = if self.shape == Shape::Rising { (position + 1) % self.rows } else { position };
            let cells: Vec<Line> = (0..self.columns).map(|column| self.cell(row, column)).collect();
            bytes += cells.iter().flat_map(|cell| &cell.fragments).map(|fragment| fragment.text.len()).sum::<usize>();
            budget.allow(Limit::Output, bytes / BYTES_PER_ENTRY)?;
            budget.pass(WORK_PER_CELL * self.columns)?;
            let kind = if row == 0 { GridRowKind::Header } else { GridRowKind::Record };
            take(kind, cells);
        }
        Ok(())
    }
}
