//! The table in which minimization marks the pairs of states that some word tells apart.
//!
//! The table is a triangle. A pair's row is its larger state, and its column is its smaller state, after the column
//! of names. State 0 is never the larger one, so its row is the header.

use super::base::picture::{Body, Picture};
use crate::{
    engine::{
        regular::Fa,
        symbols::{Id, StateId},
        transform::{
            Stage,
            minimize::{MarkedPairs, PairMark},
        },
    },
    report::{
        grid::{Grid, Spot},
        line::{Line, Mark},
        reasons,
        spell::{self, BRIEF},
    },
};

pub(super) fn picture<'a>(stage: &'a Stage, dfa: &'a Fa, pairs: &'a MarkedPairs, done: usize) -> Picture<'a> {
    let focus = latest_mark(pairs, done).map(|mark| Spot::new(mark.pair.larger.index(), mark.pair.smaller.index() + 1));
    let below = vec![Line::faint("A mark is its round, and a word that tells the two apart.")];
    Picture { focus, below, ..Picture::new(Body::Grid(grid(stage, dfa, pairs, done))) }
}

/// The table after `done` marks. A mark shows its round and the word that tells the two states apart.
pub(super) fn grid<'a>(stage: &'a Stage, dfa: &'a Fa, pairs: &'a MarkedPairs, done: usize) -> Grid<'a> {
    let count = dfa.states.len();
    let name = |index: usize| reasons::shown_state(stage, StateId::new(index));
    // The latest mark follows from this earlier one.
    let source = latest_mark(pairs, done).and_then(|mark| mark.via).map(|cause| cause.earlier);
    let marked_cell = move |mark: usize| {
        let word = spell::word(pairs.word(mark).into_iter().map(|letter| dfa.alphabet.name(letter)), BRIEF);
        let cell = say!("{}:{}", pairs.marks[mark].round, word);
        cell.marked_if(mark + 1 == done, Mark::Current).marked_if(Some(mark) == source, Mark::Source)
    };
    Grid::new(count, count, move |row, column| match (row, column) {
        (0, 0) => Line::default(),
        (0, _) => name(column - 1),
        (_, 0) => name(row),
        _ if column > row => Line::default(),
        _ => match pairs.find(StateId::new(row), StateId::new(column - 1)) {
            Some(mark) if mark < done => marked_cell(mark),
            Some(_) | None => Line::faint("·"),
        },
    })
}

/// The mark that step `done` has made, if that step has made one.
fn latest_mark(pairs: &MarkedPairs, done: usize) -> Option<&PairMark> {
    pairs.marks.get(done.checked_sub(1)?)
}
