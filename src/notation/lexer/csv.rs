//! The quotes that a CSV file puts around the cells of a transition table. They make no symbol of what is inside.

use rustc_hash::FxHashSet;

use super::ARROWS;

/// A longer cell is not looked at, which keeps the time for a long line linear.
const LONGEST_CELL: usize = 1000;

/// What may stand before the state of a row. The apostrophe keeps a spreadsheet from taking `->` for a formula.
const BEFORE_STATE: [char; 7] = ['"', '\'', '→', '-', '>', '*', ' '];

/// A text of rows of cells with commas between them. Comments, fences and titles may stand around them.
pub(super) struct CsvText<'a> {
    /// The quoted cells that start a row as they are. Such a cell is the name of one state wherever it stands.
    names: FxHashSet<&'a str>,
}

/// The text between the quotes of a cell that starts at `at`.
fn quoted_cell(line: &str, at: usize) -> Option<&str> {
    let rest = line[at..].strip_prefix('"').filter(|_| at == 0 || line[..at].ends_with(','))?;
    let (content, _) = rest[..rest.floor_char_boundary(LONGEST_CELL)].split_once('"')?;
    let after = &rest[content.len() + 1..];
    (after.is_empty() || after.starts_with(',')).then_some(content)
}

impl<'a> CsvText<'a> {
    /// `None` if some line could be a header, a rule or a move.
    pub(super) fn new(text: &'a str) -> Option<Self> {
        let has_only_cells = |line: &str| {
            let cells = line.trim_start_matches(BEFORE_STATE);
            !cells.contains([':', '=', '|']) && !ARROWS.iter().any(|arrow| cells.contains(arrow))
        };
        let lines = || text.lines().filter(|line| !line.trim_start().starts_with('#') && !line.starts_with("sep="));
        lines().all(has_only_cells).then(|| Self {
            names: lines().filter_map(|line| quoted_cell(line, 0)).filter(|name| name.starts_with('{')).collect(),
        })
    }

    /// The length of a cell such as `"{p, q}"` or `"→ [p,q]"` at the offset `at`. It has quotes only for its commas.
    pub(super) fn quoted_set(&self, line: &str, at: usize) -> Option<usize> {
        let content = quoted_cell(line, at).filter(|content| content.contains(',') && !self.names.contains(content))?;
        let list = content.strip_prefix("'->").unwrap_or(content).trim_start_matches(['→', '-', '>', '*', ' ']);
        let is_list = list.starts_with('{') && list.ends_with('}') || list.starts_with('[') && list.ends_with(']');
        is_list.then_some(content.len() + 2)
    }
}

/// Whether a row starts with `'->`, and the apostrophe opens no quote.
pub(super) fn is_guarded_arrow(row: &str) -> bool {
    row.starts_with("'->") && row.matches('\'').count() % 2 == 1
}
