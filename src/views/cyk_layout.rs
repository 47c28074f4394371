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
    pub(super) length: usize,
}

impl CykGeometry {
    pub(super) fn cells(self) -> usize {
        self.length * (self.length + 1) / 2
    }

    /// The step, from 1, that fills a cell: shorter parts first, and those from left to right.
    pub(super) fn step_of(self, span: &Range<usize>) -> usize {
        let longer = self.length - span.len() + 1;
        self.cells() - longer * (longer + 1) / 2 + span.start + 1
    }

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

    /// `V(1,4)`.
    pub(super) fn name(self, span: &Range<usize>) -> String {
        let (i, j) = match self.style.layout {
            CykLayout::StartEnd | CykLayout::Triangle => (span.start + 1, span.end),
            CykLayout::Rising => (span.start + 1, span.len() - 1),
            CykLayout::Positions => (span.start, span.end),
        };
        format!("{}({i},{j})", self.style.letter)
    }

    /// In a pane, the letters of `marked` stand out, and the headers get the margins that the cells have.
    pub(super) fn grid<'a>(
        self,
        word: &'a [Name],
        marked: Option<Range<usize>>,
        cell: impl Fn(Range<usize>) -> Line + Send + Sync + 'a,
    ) -> Grid<'a> {
        let (layout, margin, marked) = (self.style.layout, marked.is_some().then_some(" "), marked.unwrap_or_default());
        let letter = move |number: usize| {
            say!(
                "{}:{}",
                number,
                spell::letter(&word[number - 1]).marked_if(marked.contains(&(number - 1)), Mark::Source)
            )
        };
        let header = move |row: usize, column: usize| match (row, column, layout) {
            (0, 0, CykLayout::StartEnd) => Line::faint("i\\j"),
            (0, 0, CykLayout::Positions | CykLayout::Rising) => Line::faint("j\\i"),
            (0, 0, CykLayout::Triangle) => Line::faint("length"),
            (0, _, CykLayout::Positions) => say!("{}", column - 1),
            (0, ..) => letter(column),
            (.., CykLayout::StartEnd) => say!("{}", row),
            (.., CykLayout::Positions) => letter(row),
            (.., CykLayout::Rising) => say!("{}", self.length - row),
            (.., CykLayout::Triangle) => say!("{}", self.length - row + 1),
        };
        let grid = Grid::new(self.length + 1, self.length + 1, move |row, column| match (row, column) {
            (_, 0) => say!("{}{}", header(row, column), margin),
            (0, _) => say!("{}{}{}", margin, header(row, column), margin),
            _ => self.span_at(row, column).map(&cell).unwrap_or_default(),
        });
        grid.shaped(if matches!(layout, CykLayout::Rising | CykLayout::Triangle) {
            Shape::Rising
        } else {
            Shape::Table
        })
    }
}
