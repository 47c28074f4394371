//! How a step of a run is laid out in a pane: the tape, the trace beside the stack, and the possible moves.

use std::{iter, ops::Range};

use super::{
    base::{
        click::{BodyClicks, Clicks, ParagraphClick},
        picture::{Body, PaneContext, Picture, ShownIn, around},
    },
    run::{RunView, WIDTH_FOR_LONG_COMMENTS},
    tape_and_stack::{TapeRows, stack_column, tape_rows},
};
use crate::{
    engine::symbols::{Id, MoveId},
    report::{
        columns::{two_columns, widest},
        grid::Spot,
        line::{Line, Mark, Role},
        spell,
    },
};

/// The rows above the trace: the input and the read head.
const TAPE_ROWS: usize = 2;
/// In a pane of this width, the sentence about the selected move seldom takes a second row.
const WIDTH_FOR_SHORT_SENTENCE: usize = 70;
/// The columns that a listed move leaves for the pointer before it and the comment after it.
const BESIDE_MOVE: usize = 26;
const BESIDE_MOVE_IF_NARROW: usize = 16;
/// The columns that the trace and the stack keep beside the list of all moves.
const WIDTH_BESIDE_LEGEND: usize = 64;
/// A listed move is not cut to fewer columns than this, however narrow the pane is.
const NARROWEST_MOVE: usize = 12;

impl RunView {
    /// The picture at a step. `mark` gets the index of a possible move and comments on that move. `why` stands above
    /// the list of those moves.
    pub(super) fn picture_with(
        &self,
        pane: PaneContext<'_>,
        selected: Option<usize>,
        mark: impl Fn(usize) -> Line,
        why: Line,
    ) -> Picture<'_> {
        let narrator = &self.narrator;
        let at = self.run.configurations[pane.step];
        let possible = self.possible(pane.step);
        let next = selected.map(|index| possible[index]);

        let TapeRows { input, head } = tape_rows(&narrator.tape, at.position, pane);
        let listed = around(selected.unwrap_or(0), possible.len(), Self::most_listed(pane));
        let mut below = vec![why];
        below.extend(self.move_rows(&possible, listed.clone(), selected, mark, pane));
        let sentence_rows = if pane.width < WIDTH_FOR_SHORT_SENTENCE { 2 } else { 1 };
        let rows_below = Self::most_listed(pane).min(narrator.pda().moves.len()) + sentence_rows;
        let height = pane.height.saturating_sub(TAPE_ROWS + rows_below);
        let mut side = Vec::new();
        if narrator.has_stack {
            side = stack_column(narrator.pda(), &self.run.computation, at, height, pane.look);
        }
        let legend = self.legend(next, height, pane);
        let trace_width = pane.width - widest(&legend);
        if !legend.is_empty() {
            side = two_columns(&side, &legend);
        }
        // The column of sentential forms leaves less room for each configuration.
        let most_symbols = if narrator.runner.simulation.is_some() { trace_width / 7 } else { trace_width / 4 };
        Picture {
            above: vec![input, self.with_acceptance_mode(head, pane)],
            below,
            rows_above: TAPE_ROWS,
            rows_below,
            side,
            clicks: Clicks { below: ParagraphClick::choices(1, listed), ..Clicks::in_body(BodyClicks::Steps) },
            focus: Some(Spot::new(pane.step + 1, 1)),
            rule: next.and_then(|id| narrator.edited_rule(id)),
            letters: next.map(|id| at.position..at.position + narrator.pda().get(id).read.len()),
            ..Picture::new(Body::Grid(self.trace(pane.step, most_symbols.max(3), ShownIn::Pane)))
        }
    }

    /// The moves of a grammar's PDA stand nowhere else on the screen, so a pane with room to spare lists them.
    fn legend(&self, next: Option<MoveId>, height: usize, pane: PaneContext<'_>) -> Vec<Line> {
        let count = self.narrator.pda().moves.len();
        if self.narrator.runner.simulation.is_none() || count >= height {
            return Vec::new();
        }
        let line = |id: MoveId| pane.look.apply(self.narrator.step(id)).marked_if(Some(id) == next, Mark::Source);
        let lines: Vec<Line> =
            iter::once(Line::faint("all moves")).chain((0..count).map(MoveId::new).map(line)).collect();
        if widest(&lines) + WIDTH_BESIDE_LEGEND <= pane.width { lines } else { Vec::new() }
    }

    /// How many of the possible moves a pane lists at once.
    fn most_listed(pane: PaneContext<'_>) -> usize {
        (pane.height / 5).clamp(1, 8)
    }

    /// The `listed` ones of the possible moves. If some are left out, the last row says how many there are in all.
    fn move_rows(
        &self,
        possible: &[MoveId],
        listed: Range<usize>,
        selected: Option<usize>,
        mark: impl Fn(usize) -> Line,
        pane: PaneContext<'_>,
    ) -> Vec<Line> {
        let look = pane.look;
        let is_cut = listed.len() < possible.len();
        let moves: Vec<Line> = possible[listed.clone()].iter().map(|&id| look.apply(self.narrator.step(id))).collect();
        let beside = if pane.width < WIDTH_FOR_LONG_COMMENTS { BESIDE_MOVE_IF_NARROW } else { BESIDE_MOVE };
        let room = pane.width.saturating_sub(beside).max(NARROWEST_MOVE);
        let width = widest(&moves).min(room);
        let mut rows = Vec::new();
        for (index, written) in listed.clone().zip(moves) {
            let pointer = if Some(index) == selected { "▸" } else { " " };
            let written = written.clipped(width, look.ellipsis()).padded(width);
            let mut row = say!("{} {}  {}", pointer, written, mark(index));
            if is_cut && index + 1 == listed.end {
                row.add(Line::faint(&format!("  of {}", possible.len())));
            }
            rows.push(look.apply(row).clipped(pane.width, look.ellipsis()));
        }
        rows
    }

    /// Adds how a PDA accepts at the right end of the read head's row, as far as there is room for that.
    fn with_acceptance_mode(&self, head: Line, pane: PaneContext<'_>) -> Line {
        let own = spell::own_acceptance(self.narrator.pda());
        let mut mode = pane.look.apply(say!("by {}", own).toned(Role::Faint));
        if let Some(other) = self.other_mode() {
            let remark = Line::styled(&format!("{} would accept", spell::acceptance(other)), Role::Strong);
            let both = say!("{}; {}", mode, remark);
            if head.width() + both.width() < pane.width {
                mode = both;
            }
        }
        let mode_column = pane.width.saturating_sub(mode.width());
        if self.narrator.has_stack && head.width() < mode_column {
            say!("{}{}", head.padded(mode_column), mode)
        } else {
            head
        }
    }
}
