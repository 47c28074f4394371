//! Where the lectures put the cells of a CYK table, what they call them, and the order in which they are filled.

use std::ops::Range;

use super::base::place::Direction;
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
};

/// Rows and columns count from 1, because 0 is the header.
#[derive(Clone, Copy)]
pub(super) struct CykGeometry {
    pub(super) style: CykStyle,
    /// The length of the word.
    pub(super) length: usize,
}

impl CykGeometry {
    pub(super) fn cells(self) -> usize {
        self.length * (self.length + 1) / 2
    }

    /// The step, from 1, that fills a cell: shorter parts first, and those from left to right.
    pub(super) fn step_of(self, span: &Range<usize>) -> usize {
        let as_long = self.length - span.len() + 1;
        let at_least_as_long = as_long * (as_long + 1) / 2;
        let shorter = self.cells() - at_least_as_long;
        shorter + span.start + 1
    }

    /// The cell that a step fills. Step 0 fills none.
    pub(super) fn filled_by(self, step: usize) -> Option<Range<usize>> {
        let size = (1..=self.length).rev().find(|&size| self.step_of(&(0..size)) <= step)?;
        let start = step - self.step_of(&(0..size));
        Some(start..start + size)
    }

    pub(super) fn position(self, span: &Range<usize>) -> Spot {
        match self.style.layout {
            CykLayout::StartEnd => Spot::new(span.start + 1, span.end),
            CykLayout::Positions => Spot::new(span.end, span.start + 1),
            CykLayout::Rising | CykLayout::Triangle => Spot::new(self.length - span.len() + 1, span.start + 1),
        }
    }

    pub(super) fn span_at(self, row: usize, column: usize) -> Option<Range<usize>> {
        let span = match self.style.layout {
            CykLayout::StartEnd => row.checked_sub(1)?..column,
            CykLayout::Positions => column.checked_sub(1)?..row,
            CykLayout::Rising | CykLayout::Triangle => {
                column.checked_sub(1)?..(column + self.length).checked_sub(row)?
            }
        };
        (span.start < span.end && span.end <= self.length).then_some(span)
    }

    /// The cell above or below, or the nearest one in that row.
    pub(super) fn neighbour(self, span: &Range<usize>, direction: Direction) -> Option<Range<usize>> {
        let Spot { row, column } = self.position(span);
        let row = match direction {
            Direction::Forward => row + 1,
            Direction::Back => row - 1,
        };
        [column, column + 1, column - 1].into_iter().find_map(|column| self.span_at(row, column))
    }

    /// What the course calls a cell, such as `V(1,4)`.
    pub(super) fn name(self, span: &Range<usize>) -> String {
        let (i, j) = match self.style.layout {
            CykLayout::StartEnd | CykLayout::Triangle => (span.start + 1, span.end),
            CykLayout::Rising => (span.start + 1, span.len() - 1),
            CykLayout::Positions => (span.start, span.end),
        };
        format!("{}({i},{j})", self.style.letter)
    }

    /// `marked` is `Some` in a pane. Then its letters stand out, and the headers get the margins that the cells have.
    pub(super) fn grid<'a>(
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
            CykLayout::StartEnd | CykLayout::Positions => Shape::Table,
            CykLayout::Rising | CykLayout::Triangle => Shape::Rising,
        })
    }

    fn corner(self) -> Line {
        Line::faint(match self.style.layout {
            CykLayout::StartEnd => "i\\j",
            CykLayout::Positions | CykLayout::Rising => "j\\i",
            CykLayout::Triangle => "length",
        })
    }

    fn row_header(self, row: usize, numbered_letter: &impl Fn(usize) -> Line) -> Line {
        match self.style.layout {
            CykLayout::StartEnd => say!("{}", row),
            CykLayout::Positions => numbered_letter(row),
            CykLayout::Rising => say!("{}", self.length - row),
            CykLayout::Triangle => say!("{}", self.length - row + 1),
        }
    }

    fn column_header(self, column: usize, numbered_letter: &impl Fn(usize) -> Line) -> Line {
        match self.style.layout {
            CykLayout::Positions => say!("{}", column - 1),
            CykLayout::StartEnd | CykLayout::Rising | CykLayout::Triangle => numbered_letter(column),
        }
    }
}
