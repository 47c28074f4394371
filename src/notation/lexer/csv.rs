//! The quotes that a CSV file puts around the cells of a transition table. They make no symbol of what is inside.

use rustc_hash::FxHashSet;

use super::{ARROWS, FILLER};

/// A longer cell is not looked at, which keeps the time for a long line linear.
const LONGEST_CELL: usize = 1000;

/// What may stand before the state of a row. The apostrophe keeps a spreadsheet from taking `->` for a formula.
const BEFORE_STATE: [char; 7] = ['"', '\'', '→', '-', '>', '*', ' '];

/// How the lines start that may go with the rows: comments, Excel's hint, and the definition of an automaton.
const BESIDE_ROWS: [&str; 9] = ["#", "sep=", "start:", "stack:", "final:", "accept:", "end:", "states:", "alphabet:"];

/// A text whose moves can only be in rows of cells with commas between them.
pub(super) struct CsvText<'a> {
    /// The quoted sets that start a row as they are. Such a cell is the name of one state wherever it stands.
    names: FxHashSet<&'a str>,
}

/// The text between the quotes of a cell that starts at `at`. A quote in it is still doubled.
fn quoted_cell(line: &str, at: usize) -> Option<&str> {
    let rest = line[at..].strip_prefix('"').filter(|_| at == 0 || line[..at].ends_with(','))?;
    let mut quotes = rest[..rest.floor_char_boundary(LONGEST_CELL)].match_indices('"').map(|(at, _)| at).peekable();
    let mut end = quotes.next()?;
    while quotes.next_if_eq(&(end + 1)).is_some() {
        end = quotes.next()?;
    }
    let after = &rest[end + 1..];
    (after.is_empty() || after.starts_with(',')).then_some(&rest[..end])
}

/// Whether a line has a sign of a rule or a move. One between apostrophes is a symbol.
fn could_be_rule(line: &str) -> bool {
    let is_symbol = |part: &str| part.starts_with('\'') && part.ends_with('\'');
    let has_sign = |part: &str| part.contains([':', '=', '|']) || ARROWS.iter().any(|arrow| part.contains(arrow));
    line.trim_start_matches(BEFORE_STATE).split([',', ' ', '"']).any(|part| has_sign(part) && !is_symbol(part))
}

impl<'a> CsvText<'a> {
    /// `None` if some line could be a rule or a move.
    pub(super) fn new(text: &'a str) -> Option<Self> {
        let is_row = |line: &&str| !BESIDE_ROWS.iter().any(|key| line.trim_start_matches([' ', '"']).starts_with(key));
        let rows = || text.lines().filter(is_row);
        if rows().any(could_be_rule) {
            return None;
        }
        Some(Self {
            names: rows().filter_map(|row| quoted_cell(row, 0)).filter(|name| name.starts_with('{')).collect(),
        })
    }

    /// A cell such as `"{p, q}"` or `"→ [p,q]"` at the offset `at`, which has quotes only for its commas or its own
    /// quotes. It is given without them, and is as long as before.
    pub(super) fn unquoted_cell(&self, line: &str, at: usize) -> Option<String> {
        let content = quoted_cell(line, at)?;
        if content.len() < 2 || !content.contains([',', '"']) || self.names.contains(content) {
            return None;
        }
        let guard = if is_guarded_arrow(content) { 1 } else { 0 };
        let bare = content[guard..].replace("\"\"", &format!("\"{FILLER}"));
        Some(format!("{}{bare}{FILLER}", String::from(FILLER).repeat(1 + guard)))
    }
}

/// Whether a cell starts with the marker `->` after an apostrophe that opens no quote.
pub(super) fn is_guarded_arrow(cell: &str) -> bool {
    cell.starts_with("'-> ") || cell.starts_with("'->* ")
}
