//! Where the lectures put the cells of a CYK table, what they call them, and the order in which they are filled.

use std::ops::Range;

use crate::{
    engine::{
        course::{CykLayout, CykStyle},
        symbols::Name,
    },
    report::{
        grid::{Grid, Shape, Spot},
        line::{Line, Mark},
        spell,
    },
    views::base::place::Nav,
};

/// Rows and columns count from 1, because 0 is the header.
#[derive(Clone, Copy)]
pub(in crate::views) struct CykGeometry {
    pub(in crate::views) style: CykStyle,
    /// The length of the word.
    pub(in crate::views) length: usize,
}

impl CykGeometry {
    pub(in crate::views) fn cells(self) -> usize {
        self.length * (self.length + 1) / 2
    }

    /// The step, from 1, that fills a cell: shorter parts first, and those from left to right.
    pub(in crate::views) fn step_of(self, span: &Range<usize>) -> usize {
        let as_long = self.length - span.len() + 1;
        let at_least_as_long = as_long * (as_long + 1) / 2;
        let shorter = self.cells() - at_least_as_long;
        shorter + span.start + 1
    }

    /// The cell that a step fills. Step 0 fills none.
    pub(in crate::views) fn filled_by(self, step: usize) -> Option<Range<usize>> {
        let size = (1..=self.length).rev().find(|&size| self.step_of(&(0..size)) <= step)?;
        let start = step - self.step_of(&(0..size));
        Some(start..start + size)
    }

    pub(in crate::views) fn position(self, span: &Range<usize>) -> Spot {
        match self.style.layout {
            CykLayout::StartEnd => Spot::new(span.start + 1, span.end),
            CykLayout::StartRising => Spot::new(self.length - span.start, span.end),
            CykLayout::Positions => Spot::new(span.end, span.start + 1),
            CykLayout::Rising | CykLayout::Triangle => Spot::new(self.length - span.len() + 1, span.start + 1),
        }
    }

    pub(in crate::views) fn span_at(self, row: usize, column: usize) -> Option<Range<usize>> {
        let span = match self.style.layout {
            CykLayout::StartEnd => row.checked_sub(1)?..column,
            CykLayout::StartRising => self.length.checked_sub(row)?..column,
            CykLayout::Positions => column.checked_sub(1)?..row,
            CykLayout::Rising | CykLayout::Triangle => {
                column.checked_sub(1)?..(column + self.length).checked_sub(row)?
            }
        };
        ((1..=self.length).contains(&row) && span.start < span.end && span.end <= self.length).then_some(span)
    }

    /// The cell next to one in the direction of an arrow key. At the slanting edge, that is the one along the edge.
    pub(super) fn neighbour(self, span: &Range<usize>, arrow: Nav) -> Option<Range<usize>> {
        let Spot { row, column } = self.position(span);
        let spots = match arrow {
            Nav::Up => [(row - 1, column), (row - 1, column + 1), (row - 1, column - 1)],
            Nav::Down => [(row + 1, column), (row + 1, column + 1), (row + 1, column - 1)],
            Nav::Back => [(row, column - 1), (row - 1, column - 1), (row + 1, column - 1)],
            Nav::Forward => [(row, column + 1), (row + 1, column + 1), (row - 1, column + 1)],
            _ => return None,
        };
        spots.into_iter().find_map(|(row, column)| self.span_at(row, column))
    }

    /// What the course calls a cell, such as `V(1,4)`.
    pub(in crate::views) fn name(self, span: &Range<usize>) -> String {
        let (i, j) = match self.style.layout {
            CykLayout::StartEnd | CykLayout::StartRising | CykLayout::Triangle => (span.start + 1, span.end),
            CykLayout::Rising => (span.start + 1, span.len() - 1),
            CykLayout::Positions => (span.start, span.end),
        };
        format!("{}({i},{j})", self.style.letter)
    }

    /// `marked` is `Some` in a pane. Then its letters stand out, and the headers get the margins that the cells have.
    pub(in crate::views) fn grid<'a>(
        self,
        word: &'a [Name],
        marked: Option<Range<usize>>,
        cell: impl Fn(Range<usize>) -> Line + Send + Sync + 'a,
    ) -> Grid<'a> {
        let margin = marked.is_some().then_some(" ");
        let marked = marked.unwrap_or_default();
        let numbered_letter = move |number: usize| {
            let index = number - 1;
            say!("{}:{}", number, spell::letter(&word[index]).marked_if(marked.contains(&index), Mark::Source))
        };
        let grid = Grid::new(self.length + 1, self.length + 1, move |row, column| match (row, column) {
            (0, 0) => say!("{}{}", self.corner(), margin),
            (_, 0) => say!("{}{}", self.row_header(row, &numbered_letter), margin),
            (0, _) => say!("{}{}{}", margin, self.column_header(column, &numbered_letter), margin),
            _ => self.span_at(row, column).map(&cell).unwrap_or_default(),
        });
        grid.shaped(match self.style.layout {
            CykLayout::StartEnd | CykLayout::StartRising | CykLayout::Positions => Shape::Table,
            CykLayout::Rising | CykLayout::Triangle => Shape::Rising,
        })
    }

    fn corner(self) -> Line {
        Line::faint(match self.style.layout {
            CykLayout::StartEnd | CykLayout::StartRising => "i\\j",
            CykLayout::Positions | CykLayout::Rising => "j\\i",
            CykLayout::Triangle => "length",
        })
    }

    fn row_header(self, row: usize, numbered_letter: &impl Fn(usize) -> Line) -> Line {
        match self.style.layout {
            CykLayout::StartEnd => say!("{}", row),
            CykLayout::Positions => numbered_letter(row),
            CykLayout::Rising => say!("{}", self.length - row),
            CykLayout::StartRising | CykLayout::Triangle => say!("{}", self.length - row + 1),
        }
    }

    fn column_header(self, column: usize, numbered_letter: &impl Fn(usize) -> Line) -> Line {
        match self.style.layout {
            CykLayout::Positions => say!("{}", column - 1),
            CykLayout::StartEnd | CykLayout::StartRising | CykLayout::Rising | CykLayout::Triangle => {
                numbered_letter(column)
            }
        }
    }
}
