//! A parser's trace in three columns: the remaining input, the stack, and the output.

use super::trace_narrator::TraceNarrator;
use crate::{
    engine::{parse::trace::Moment, symbols::Id},
    report::{
        grid::Grid,
        line::{Line, Mark, Role},
        spell,
    },
    views::base::picture::ShownIn,
};

/// The rows up to step `last`, with at most `most` symbols of the input and of the stack. As in the lecture, a row has
/// the output of the step that led to it.
pub(super) fn grid(narrator: &TraceNarrator, last: usize, most: usize, shown_in: ShownIn) -> Grid<'_> {
    // On the stack of an LR parser, a state stands beside each symbol.
    let most_on_stack = if narrator.method().is_lr() { most.div_ceil(2) } else { most };
    Grid::records(&["", "input", "stack", "output"], last + 1, move |step, column| match column {
        0 => Line::faint(&step.to_string()).marked_if(shown_in == ShownIn::Pane && step == last, Mark::Current),
        1 => remaining_input(narrator, narrator.trace.moments[step], most),
        2 => stack(narrator, narrator.trace.moments[step], most_on_stack),
        _ if step == 0 => Line::faint("start"),
        _ => output(narrator, step - 1, shown_in),
    })
}

/// Only a parser with a table sees an end marker after the word.
pub(super) fn remaining_input(narrator: &TraceNarrator, at: Moment, most: usize) -> Line {
    let rest = &narrator.word[at.position..];
    if narrator.method().searches() {
        return spell::word(rest, most);
    }
    let end = Line::styled(&narrator.wording.end, Role::Strong);
    if rest.is_empty() { end } else { say!("{} {}", spell::word(rest, most), end) }
}

/// The top is on the left for top-down parsers, and on the right for the others.
fn stack(narrator: &TraceNarrator, at: Moment, most: usize) -> Line {
    let method = narrator.method();
    let speller = narrator.wording.speller().at_most(most);
    if method.is_top_down() {
        return speller.symbols(narrator.trace.stack(at).map(|cell| cell.symbol));
    }
    let mut cells: Vec<_> = narrator.trace.stack(at).take(most).collect();
    cells.reverse();
    let is_cut_short = at.height > most;
    if method.is_lr() {
        let bottom = if is_cut_short { "…" } else { "0" };
        let pairs = cells.iter().map(|cell| say!(" {} {}", speller.symbol(cell.symbol), cell.state.index()));
        say!("{}{}", bottom, Line::join(pairs, ""))
    } else {
        say!("{}{}", is_cut_short.then_some("…"), speller.symbols(cells.iter().map(|cell| cell.symbol)))
    }
}

/// The action with this index, and notes if precedence has decided it or if it was one of several.
fn output(narrator: &TraceNarrator, index: usize, shown_in: ShownIn) -> Line {
    let TraceNarrator { wording, trace, .. } = narrator;
    let action = trace.actions[index];
    let mut output = match (action.rule(), shown_in) {
        (Some(rule), ShownIn::Pane) => say!("rule {}", rule.index() + 1),
        (Some(rule), ShownIn::Print) => wording.rule(rule),
        (None, _) => wording.action(action).toned(Role::Faint),
    };
    if narrator.rulings(trace.moments[index]).is_some() {
        match shown_in {
            ShownIn::Pane => output.add(" (prec)"),
            ShownIn::Print => output.add("  by precedence"),
        }
    }
    let count = trace.choices[index].count;
    if count > 1 {
        match shown_in {
            ShownIn::Pane => output.add(" *"),
            ShownIn::Print => output.add(format!("  * one of {count} choices")),
        }
    }
    output
}
