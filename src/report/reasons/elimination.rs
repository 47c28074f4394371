//! The sentences of state elimination. Step 0 adds the two new states, and each later one removes a state.

use crate::{
    engine::{
        regular::{
            elimination::{Elimination, LabelledArrow},
            formulas::FormulaId,
        },
        symbols::StateId,
    },
    report::{
        line::{Line, Mark, Role, counted},
        spell::{self, BRIEF},
    },
};

/// A longer label is only counted, since writing out each of many would take quadratic time.
const MOST_WRITTEN_LEAVES: usize = 400;

pub(crate) fn state(elimination: &Elimination, state: StateId) -> Line {
    spell::name(elimination.states.name(state), Role::State)
}

pub(crate) fn label(elimination: &Elimination, label: FormulaId) -> Line {
    let leaves = elimination.formulas.leaves(label);
    if leaves > MOST_WRITTEN_LEAVES {
        return say!("an expression of {}", counted(leaves, "letter"));
    }
    let regex = elimination.formulas.to_regex(label, &elimination.source.alphabet);
    spell::expression(&regex, regex.root())
}

pub(crate) fn sentence(elimination: &Elimination, step: usize) -> Line {
    let state = |id: StateId| state(elimination, id);
    let Some(removal) = step.checked_sub(1).map(|index| &elimination.removals[index]) else {
        let [start, end] = [elimination.start, elimination.end].map(state);
        return say!(
            "ε-arrows lead from a new start {} and to a single new final state {}. Each label is now an expression.",
            start,
            end
        );
    };
    let own = state(removal.state);
    if removal.is_useless {
        return say!("No accepting run passes {}, so it goes and leaves nothing behind.", own);
    }
    let round = removal.own_loop.map(|own_loop| say!(", round its loop {}", brief(label(elimination, own_loop))));
    let arrow = |arrow: &LabelledArrow| say!("{} {} {}", state(arrow.from), spell::arrow(), state(arrow.to));
    let arrows = Line::list(removal.added.iter().map(arrow), "and");
    let simplified = removal.is_simplified.then_some(" The result is simplified.");
    if removal.added.len() == 1 {
        say!("{} goes. The way into it{} and out again joins the arrow {}.{}", own, round, arrows, simplified)
    } else {
        say!("{} goes. Each way into it{} and out again joins one of the arrows {}.{}", own, round, arrows, simplified)
    }
}

fn brief(label: Line) -> Line {
    label.clipped(BRIEF, "…")
}

/// A line for each arrow that a step removes or adds.
pub(crate) fn changes(elimination: &Elimination, step: usize) -> impl Iterator<Item = Line> {
    let signed = move |sign: &str, mark: Mark, arrow: &LabelledArrow| {
        let [from, to] = [arrow.from, arrow.to].map(|id| state(elimination, id));
        say!("{} {}, {} {} {}", sign, from, label(elimination, arrow.label), spell::arrow(), to).marked(mark)
    };
    let removal = step.checked_sub(1).map(|index| &elimination.removals[index]);
    let removed = removal.map_or(&[][..], |removal| &removal.removed);
    let added = removal.map_or(&elimination.arrows, |removal| &removal.added);
    let removed = removed.iter().map(move |arrow| signed("-", Mark::Removed, arrow));
    removed.chain(added.iter().map(move |arrow| signed("+", Mark::Added, arrow)))
}
