//! The lines around the cells of a ruled grid. Column 0 names the rows, and has none.

use std::iter;

use super::line::Line;

/// Which lines a grid has. Where it has any, an empty cell lies outside the table, as half of a CYK square does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GridLines {
    None,
    /// Only those between the columns, which take no rows.
    Upright,
    All,
}

/// A cell of a row for each width.
#[derive(Clone, Copy)]
pub(crate) struct Ruler<'a> {
    pub(crate) widths: &'a [usize],
}

fn has_cell(row: &[Line], column: usize) -> bool {
    column > 0 && row.get(column).is_some_and(|cell| !cell.is_empty())
}

/// Whether an upright line follows this column.
fn has_upright(row: &[Line], column: usize) -> bool {
    has_cell(row, column) || has_cell(row, column + 1)
}

impl Ruler<'_> {
    pub(crate) fn header(self, row: &[Line]) -> Line {
        Line::join(row.iter().zip(self.widths).map(|(cell, &width)| cell.clone().padded(width)), " ")
    }

    pub(crate) fn cells(self, row: &[Line]) -> Line {
        let mut line = Line::default();
        for (column, (cell, &width)) in row.iter().zip(self.widths).enumerate() {
            line.add(cell.clone().padded(width));
            line.add(Line::faint(if has_upright(row, column) { "│" } else { " " }));
        }
        line
    }

    /// The line between two rows. Above the first row and below the last, the other row has no cells.
    pub(crate) fn between(self, above: &[Line], below: &[Line]) -> Line {
        let has_level = |column: usize| has_cell(above, column) || has_cell(below, column);
        let mut text = String::new();
        for (column, &width) in self.widths.iter().enumerate() {
            text.extend(iter::repeat_n(if has_level(column) { '─' } else { ' ' }, width));
            let [at_left_end, in_between, at_right_end] = match (has_upright(above, column), has_upright(below, column))
            {
                (true, true) => ['├', '┼', '┤'],
                (true, false) => ['└', '┴', '┘'],
                (false, true) => ['┌', '┬', '┐'],
                (false, false) => [' '; 3],
            };
            text.push(match (has_level(column), has_level(column + 1)) {
                (true, true) => in_between,
                (false, _) => at_left_end,
                (true, false) => at_right_end,
            });
        }
        Line::faint(&text)
    }
}
