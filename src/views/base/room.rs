//! How much of the screen a view can use. This does not depend on the step, so that no divider moves with it.

use super::{
    click::BodyClicks,
    picture::{Body, PaneContext, Picture},
};
use crate::report::{line::Line, look::Look};

/// The columns that sentences need at least, and those that they are best read in.
pub(crate) const FOR_PROSE: Need = Need { least: 36, ideal: 56 };
/// A pane that cuts short all that it can, and one that cuts short next to nothing.
const TIGHT_WIDTH: usize = 40;
const TIGHT_HEIGHT: usize = 12;
const AMPLE_WIDTH: usize = 110;
const AMPLE_HEIGHT: usize = 30;
/// So many rows and columns of a body are measured. No screen shows more.
const MOST_MEASURED: usize = 50;
/// A list of steps scrolls along with them, so it needs no more rows than this.
const LEAST_ROWS_OF_LIST: usize = 5;

/// Columns or rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Need {
    /// With fewer, something has to be scrolled to.
    pub(crate) least: usize,
    /// More would stay empty.
    pub(crate) ideal: usize,
}

impl Need {
    pub(crate) fn new(least: usize, ideal: usize) -> Self {
        Self { least, ideal: ideal.max(least) }
    }

    /// Enough for either of two.
    pub(crate) fn covering(self, other: Self) -> Self {
        Self { least: self.least.max(other.least), ideal: self.ideal.max(other.ideal) }
    }

    pub(crate) fn plus(self, more: usize) -> Self {
        Self { least: self.least + more, ideal: self.ideal + more }
    }
}

/// The room inside a pane's frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Room {
    pub(crate) width: Need,
    pub(crate) height: Need,
}

impl Room {
    /// For a few sentences.
    pub(crate) const SMALL: Self = Self { width: FOR_PROSE, height: Need { least: 4, ideal: 8 } };

    /// Enough for either of two.
    pub(crate) fn covering(self, other: Self) -> Self {
        Self { width: self.width.covering(other.width), height: self.height.covering(other.height) }
    }

    /// Measures the pictures of one step, which should be the one that shows most.
    pub(crate) fn of_step<'a>(step: usize, look: Look, picture: impl Fn(PaneContext<'_>) -> Picture<'a>) -> Self {
        let tight = picture(PaneContext::plain(step, TIGHT_WIDTH, TIGHT_HEIGHT, look));
        let ample = picture(PaneContext::plain(step, AMPLE_WIDTH, AMPLE_HEIGHT, look));
        let least_body_rows = match tight.clicks.body {
            BodyClicks::Steps => tight.body.height().min(LEAST_ROWS_OF_LIST),
            BodyClicks::Nothing | BodyClicks::Cells | BodyClicks::Spans(_) => {
                tight.body.height().min(ample.body.height())
            }
        };
        Self {
            width: Need::new(columns(&tight, look), columns(&ample, look)).covering(FOR_PROSE),
            height: Need::new(text_rows(&tight, look) + least_body_rows, text_rows(&ample, look) + ample.body.height()),
        }
    }
}

fn text_rows(picture: &Picture<'_>, look: Look) -> usize {
    let rows = |paragraphs: &[Line]| -> usize {
        paragraphs.iter().map(|paragraph| look.apply(paragraph.clone()).wrap(FOR_PROSE.ideal).len()).sum()
    };
    rows(&picture.above).max(picture.rows_above) + rows(&picture.below).max(picture.rows_below)
}

fn columns(picture: &Picture<'_>, look: Look) -> usize {
    let side = picture.side.iter().map(|line| look.apply(line.clone()).width() + 1).max().unwrap_or(0);
    side + match &picture.body {
        Body::Rows { width: Some(width), .. } => *width,
        Body::Rows { count, width: None, row } => {
            (0..MOST_MEASURED.min(*count)).map(|index| row(index, 0..2 * AMPLE_WIDTH).width()).max().unwrap_or(0)
        }
        Body::Grid(grid) => {
            let widest = |column: usize| {
                (0..grid.rows.min(MOST_MEASURED))
                    .map(|row| look.apply(grid.cell(row, column)).width())
                    .max()
                    .unwrap_or(0)
            };
            (0..grid.columns.min(MOST_MEASURED)).map(|column| widest(column) + grid.gap()).sum()
        }
    }
}
