//! Cuts lines into cells, whether they are ruled with bars, with tabs, with LaTeX's `&`, or only aligned.

use unicode_width::UnicodeWidthChar;

use super::cells;
use crate::notation::lexer::{Atom, Source};

/// What separates the cells of a row. The rulings are tried in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CellRuling {
    Bars,
    /// Tabs, or LaTeX's `&`.
    Tabs,
    /// Bars, or two spaces or more.
    WideGaps,
    /// Bars, or any space.
    Spaces,
    /// Commas or semicolons, as in a CSV file.
    Commas,
}

impl CellRuling {
    pub(super) const ALL: [Self; 5] = [Self::Bars, Self::Tabs, Self::WideGaps, Self::Spaces, Self::Commas];

    /// Whether an empty cell leaves a trace. Otherwise only the columns of the other cells show where it is.
    pub(super) fn shows_empty_cells(self) -> bool {
        matches!(self, Self::Bars | Self::Tabs | Self::Commas)
    }
}

pub(super) type CellAtoms<'a> = &'a [Atom];

/// Whether the line only draws a border, as `|---|:-:|` and `+===+` do.
pub(super) fn is_border(source: &Source, line: &[Atom]) -> bool {
    let is_stroke = |atom: &Atom| {
        atom.is_one_of("-=–—")
            || source.text(*atom).chars().all(|c| c == '_' || ('─'..='╿').contains(&c)) && !atom.is_bar()
    };
    line.iter().any(is_stroke) && line.iter().all(|atom| is_stroke(atom) || atom.is_bar() || atom.is_one_of("+:"))
}

pub(super) fn split<'a>(source: &Source, line: &'a [Atom], ruling: CellRuling) -> Vec<CellAtoms<'a>> {
    match ruling {
        CellRuling::Bars => {
            let start = usize::from(line[0].is_bar());
            let end = line.len() - usize::from(line.len() > start && line[line.len() - 1].is_bar());
            line[start..end].split(|atom| atom.is_bar()).collect()
        }
        CellRuling::Tabs => {
            let mut cells = Vec::new();
            let mut start = 0;
            for at in 1..line.len() {
                let gap = source.raw(line[at - 1].span().end..line[at].span().start);
                let rulings = gap.matches(['\t', '&']).count();
                if rulings > 0 {
                    cells.push(&line[start..at]);
                    cells.extend((1..rulings).map(|_| &line[at..at]));
                    start = at;
                }
            }
            cells.push(&line[start..]);
            cells
        }
        CellRuling::Commas => {
            let mut is_in_set = false;
            let parts_cells = |atom: &Atom| {
                is_in_set = atom.is('{') || is_in_set && !atom.is('}');
                atom.is_one_of(",;") && !is_in_set
            };
            line.split(parts_cells).collect()
        }
        CellRuling::WideGaps | CellRuling::Spaces => {
            line.split(|atom| atom.is_bar()).flat_map(|part| split_at_gaps(part, ruling)).collect()
        }
    }
}

fn split_at_gaps(atoms: &[Atom], ruling: CellRuling) -> Vec<CellAtoms<'_>> {
    let mut cells = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    let mut has_only_markers = true;
    for (at, &atom) in atoms.iter().enumerate() {
        let is_gap = if ruling == CellRuling::Spaces { atom.spaced } else { atom.is_far };
        let is_remark = atom.is('(') && !atom.is_far;
        if at > start && is_gap && depth == 0 && !has_only_markers && !atoms[at - 1].is(',') && !is_remark {
            cells.push(&atoms[start..at]);
            start = at;
            has_only_markers = true;
        }
        has_only_markers &= cells::marker(atom).is_some() && cells.is_empty();
        if atom.is_one_of("{(") {
            depth += 1;
        } else if atom.is_one_of("})") {
            depth = depth.saturating_sub(1);
        }
    }
    if start < atoms.len() {
        cells.push(&atoms[start..]);
    }
    cells
}

/// The column on the screen at which a cell starts.
pub(super) fn column(source: &Source, cell: CellAtoms<'_>) -> usize {
    let start = cell.first().map_or(0, |first| first.span().start);
    let before = source.raw(source.line_start(start)..start);
    before.chars().fold(0, |column, c| if c == '\t' { column / 8 * 8 + 8 } else { column + c.width().unwrap_or(0) })
}
