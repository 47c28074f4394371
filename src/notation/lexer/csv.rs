//! The quotes that a CSV file puts around the cells of a transition table. They make no symbol of what is inside.

/// A longer cell is not looked at, which keeps the time for a long line linear.
const LONGEST_CELL: usize = 1000;

/// The length of a cell such as `"{p, q}"` or `"→ [p,q]"` at the offset `at`. It has quotes only for its commas.
pub(super) fn quoted_set(line: &str, at: usize) -> Option<usize> {
    if at > 0 && !line[..at].ends_with(',') {
        return None;
    }
    let rest = &line[at + 1..];
    let (content, _) = rest[..rest.floor_char_boundary(LONGEST_CELL)].split_once('"')?;
    let after = &rest[content.len() + 1..];
    // The cell of the start state may have the apostrophe of `is_guarded_arrow`.
    let name = content.strip_prefix("'->").unwrap_or(content).trim_start_matches(['→', '-', '>', '*', ' ']);
    let is_list = (name.starts_with('{') && name.ends_with('}') || name.starts_with('[') && name.ends_with(']'))
        && name.contains(',');
    let is_cell = after.starts_with(',') || after.is_empty() && at > 0;
    (is_list && is_cell).then_some(content.len() + 2)
}

/// Whether a row starts with the apostrophe that keeps a spreadsheet from taking the arrow of `-> p` for a formula.
pub(super) fn is_guarded_arrow(line: &str) -> bool {
    let is_unpaired = || line.matches('\'').count() % 2 == 1;
    line.starts_with("'->") && line.contains(',') && is_unpaired()
}
