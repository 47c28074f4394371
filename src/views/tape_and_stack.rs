//! The drawings of a running automaton's input tape and of its stack.

use super::base::picture::PaneContext;
use crate::{
    engine::{
        pda::{
            Pda,
            run::{Computation, Configuration},
        },
        symbols::Name,
    },
    report::{
        line::{Line, Mark, Role},
        look::Look,
        spell,
    },
};

/// The rows of a stack's drawing that hold no symbol: the label and the floor.
const STACK_FRAME_ROWS: usize = 2;
/// A wider stack symbol is cut short.
const WIDEST_STACK_SYMBOL: usize = 12;

pub(super) struct TapeRows {
    pub(super) input: Line,
    /// The read head, which stands below the next letter of `input`.
    pub(super) head: Line,
}

pub(super) fn tape_rows(tape: &[Name], position: usize, pane: PaneContext<'_>) -> TapeRows {
    let letters = |from: usize, to: usize| {
        let spaced = tape[from..to].iter().map(|letter| say!("{} ", spell::letter(letter)));
        pane.look.apply(Line::join(spaced, ""))
    };
    // The letters that have been read get less than half of the pane, and each takes two columns or more.
    let earliest = position.saturating_sub(pane.width / 4);
    let first =
        (earliest..position).find(|&first| letters(first, position).width() < pane.width / 2).unwrap_or(position);
    let read = pane.look.apply(say!(
        "{}{}{}",
        Line::faint("input  "),
        (first > 0).then_some("… "),
        letters(first, position).marked(Mark::Dimmed)
    ));
    let unread = letters(position, tape.len().min(position + pane.width / 2));
    TapeRows {
        input: say!("{}{}", read, unread).clipped(pane.width, pane.look.ellipsis()),
        head: say!("{}{}", " ".repeat(read.width()), Line::styled("▲", Role::Strong)),
    }
}

/// The stack from the top down, in at most `height` rows.
pub(super) fn stack_column(
    pda: &Pda,
    computation: &Computation,
    at: Configuration,
    height: usize,
    look: Look,
) -> Vec<Line> {
    let room = height.saturating_sub(STACK_FRAME_ROWS).max(1);
    // If the stack is too high, one row counts the symbols that are left out. The top symbol is always shown.
    let shown = if at.height > room { room.max(2) - 1 } else { room };
    let fitted = |cell: Line| look.apply(cell).clipped(WIDEST_STACK_SYMBOL, look.ellipsis());
    let mut cells: Vec<Line> =
        computation.stack(at).take(shown).map(|symbol| fitted(spell::stack(pda, [symbol], 1))).collect();
    if at.height > shown {
        cells.push(fitted(Line::faint(&format!("+{}", at.height - shown))));
    }
    let width = cells.iter().map(Line::width).fold(1, usize::max);
    let mut rows = vec![Line::faint("stack")];
    for cell in cells {
        rows.push(say!("│ {} │", cell.padded(width)));
    }
    rows.push(say!("└{}┘", "─".repeat(width + 2)));
    rows
}
