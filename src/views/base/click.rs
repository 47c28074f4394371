//! What a click on a picture points at.

use std::ops::Range;

use crate::{
    engine::symbols::{MoveId, StateId},
    report::grid::Spot,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pointed {
    Step(usize),
    /// One of several things at the present step, such as a possible move.
    Choice(usize),
    /// A cell of the picture's grid.
    Cell(Spot),
    State(StateId),
    Edge(MoveId),
}

/// Some columns of a row, and what is drawn there.
#[derive(Clone, Debug)]
pub(crate) struct ClickSpan {
    pub(crate) columns: Range<usize>,
    pub(crate) pointed: Pointed,
}

/// A span in one of the paragraphs above or below the body of a picture.
#[derive(Clone, Debug)]
pub(crate) struct ParagraphClick {
    pub(crate) paragraph: usize,
    pub(crate) span: ClickSpan,
}

impl ParagraphClick {
    pub(crate) fn whole(paragraph: usize, pointed: Pointed) -> Self {
        Self { paragraph, span: ClickSpan { columns: 0..usize::MAX, pointed } }
    }

    /// A paragraph for each of some choices, from the paragraph `first` on.
    pub(crate) fn choices(first: usize, shown: Range<usize>) -> Vec<Self> {
        shown.zip(first..).map(|(choice, paragraph)| Self::whole(paragraph, Pointed::Choice(choice))).collect()
    }
}

/// Gives the spans of a row, at least those in the given columns.
type SpansInRow<'a> = Box<dyn Fn(usize, Range<usize>) -> Vec<ClickSpan> + 'a>;

#[derive(Default)]
pub(crate) enum BodyClicks<'a> {
    #[default]
    Nothing,
    /// Each row is a step, apart from the header of a grid.
    Steps,
    Cells,
    Spans(SpansInRow<'a>),
}

#[derive(Default)]
pub(crate) struct Clicks<'a> {
    pub(crate) above: Vec<ParagraphClick>,
    pub(crate) body: BodyClicks<'a>,
    pub(crate) below: Vec<ParagraphClick>,
}

impl<'a> Clicks<'a> {
    pub(crate) fn in_body(body: BodyClicks<'a>) -> Self {
        Self { body, ..Self::default() }
    }
}
