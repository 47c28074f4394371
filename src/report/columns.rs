//! Short lines, set side by side in columns.

use std::mem;

use super::line::Line;

const COLUMN_GAP: usize = 4;

pub(crate) fn widest(lines: &[Line]) -> usize {
    lines.iter().map(Line::width).max().unwrap_or(0)
}

/// The lines in as few rows as `width` allows, to be read down each column in turn.
pub(crate) fn in_columns(lines: &[Line], width: usize) -> Vec<Line> {
    let widths: Vec<usize> = lines.iter().map(|line| line.width() + COLUMN_GAP).collect();
    let fits = |&rows: &usize| {
        widths.chunks(rows).filter_map(|column| column.iter().max()).sum::<usize>() <= width + COLUMN_GAP
    };
    let count = (1..lines.len()).find(fits).unwrap_or(lines.len());
    let mut rows = vec![Line::default(); count];
    let mut start = 0;
    for column in lines.chunks(count.max(1)) {
        for (row, line) in rows.iter_mut().zip(column) {
            *row = say!("{}{}", mem::take(row).padded(start), line);
        }
        start += widest(column) + COLUMN_GAP;
    }
    rows
}

pub(crate) fn two_columns(left: &[Line], right: &[Line]) -> Vec<Line> {
    let start = widest(left) + COLUMN_GAP;
    let row = |index: usize| say!("{}{}", left.get(index).cloned().unwrap_or_default().padded(start), right.get(index));
    (0..left.len().max(right.len())).map(row).collect()
}
