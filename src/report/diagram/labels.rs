//! Sets the labels of one arrow as a block of text.

use super::LabelStyle;
use crate::report::{
    line::{Line, Mark, Role},
    look::Look,
};

/// A list of labels wraps at this width. A single one has no comma to break at, so it may be wider.
const WIDEST_LIST: usize = 28;
const WIDEST_LABEL: usize = 48;

/// A stack of more labels than this is set in several columns, up to `MOST_COLUMNS`.
const ROWS_PER_COLUMN: usize = 8;
const MOST_COLUMNS: usize = 4;

/// What stands between two columns of a stack. A mere gap would make them look like the labels of two arrows.
const COLUMN_RULE: &str = " ┊ ";

/// The measures of a block. Some of the same labels, set with the same plan, never need more room than all of them.
#[derive(Clone, Copy, Debug)]
pub(super) enum LabelPlan {
    Listed { width: usize },
    Stacked { rows: usize },
}

impl LabelPlan {
    pub(super) fn new(style: LabelStyle, labels: &[Line]) -> Self {
        match style {
            LabelStyle::Listed => {
                let most = if labels.len() == 1 { WIDEST_LABEL } else { WIDEST_LIST };
                Self::Listed { width: widest(&listed(labels, most)) }
            }
            LabelStyle::Stacked => {
                let columns = labels.len().div_ceil(ROWS_PER_COLUMN).min(MOST_COLUMNS);
                Self::Stacked { rows: labels.len().div_ceil(columns) }
            }
        }
    }

    /// Leaves out the labels that are hidden.
    pub(super) fn set(self, labels: &[Line], look: Look) -> Vec<Line> {
        match self {
            Self::Listed { width } => listed(&visible(labels), width),
            Self::Stacked { rows } => {
                let columns: Vec<Vec<Line>> =
                    labels.chunks(rows).map(visible).filter(|column| !column.is_empty()).collect();
                let row = |row: usize| {
                    let cell = |column: &Vec<Line>| column.get(row).cloned().unwrap_or_default().padded(widest(column));
                    Line::join(columns.iter().map(cell), look.apply(Line::styled(COLUMN_RULE, Role::Break)))
                };
                (0..columns.iter().map(Vec::len).max().unwrap_or(0)).map(row).collect()
            }
        }
    }
}

pub(super) fn widest(lines: &[Line]) -> usize {
    lines.iter().map(Line::width).max().unwrap_or(0)
}

fn visible(labels: &[Line]) -> Vec<Line> {
    labels
        .iter()
        .filter(|label| label.fragments.iter().any(|fragment| fragment.mark != Mark::Hidden))
        .cloned()
        .collect()
}

fn listed(labels: &[Line], width: usize) -> Vec<Line> {
    // A comma that is a letter would be lost among the commas of the list.
    let quoted = |label: &Line| if label.to_string() == "," { say!("'{}'", label) } else { label.clone() };
    Line::join(labels.iter().map(quoted), ", ").wrap(width)
}
