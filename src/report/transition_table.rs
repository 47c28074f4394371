//! The table of a finite automaton: a row for each state, and a column for each letter.

use std::{ops::Range, sync::Arc};

use rustc_hash::FxHashMap;

use super::{
    grid::{Grid, Spot},
    line::{Line, Mark, Role},
    spell,
};
use crate::engine::{
    regular::{Fa, Transition},
    symbols::{Id, MoveId, OrderedSet, StateId, TermId, numbered},
};

/// How many targets a cell of a pane lists.
pub(crate) const MOST_TARGETS_IN_PANE: usize = 12;

/// Finds the transitions of each cell. Its rows and columns count without the headings.
#[derive(Debug)]
pub(crate) struct TransitionMatrix {
    fa: Arc<Fa>,
    is_dfa: bool,
    /// What each column reads: first the letters, then any longer words, and last ε.
    columns: OrderedSet<Vec<TermId>>,
    cells: FxHashMap<Spot, Vec<MoveId>>,
}

/// How the parts of a table are spelled and marked.
pub(crate) trait TableSpelling: Send + Sync {
    fn state(&self, state: StateId) -> Line;

    fn read(&self, letters: &[TermId]) -> Line;

    fn state_mark(&self, _state: StateId) -> Mark {
        Mark::None
    }

    fn transition_mark(&self, _id: MoveId) -> Mark {
        Mark::None
    }
}

/// `→ p`, `* q` or `→* p`.
pub(crate) fn marked_state(name: Line, is_start: bool, is_final: bool) -> Line {
    let markers = say!("{}{}", is_start.then_some("→"), is_final.then_some("*"));
    if markers.is_empty() { name } else { say!("{} {}", markers.toned(Role::Syntax), name) }
}

impl TransitionMatrix {
    pub(crate) fn new(fa: Arc<Fa>) -> Self {
        let mut letters: Vec<TermId> = fa.alphabet.ids().collect();
        letters.sort_by_key(|&letter| fa.alphabet.name(letter));
        let mut columns: OrderedSet<Vec<TermId>> = letters.into_iter().map(|letter| vec![letter]).collect();
        let reads = || fa.transitions.iter().map(|transition| &transition.read);
        columns.extend(reads().filter(|read| read.len() > 1).chain(reads().filter(|read| read.is_empty())).cloned());
        let mut matrix = Self { is_dfa: fa.is_dfa(), fa: fa.clone(), columns, cells: FxHashMap::default() };
        for (id, _) in numbered(&fa.transitions) {
            let cell = matrix.cell_of(id);
            matrix.cells.entry(cell).or_default().push(id);
        }
        matrix
    }

    pub(crate) fn fa(&self) -> &Arc<Fa> {
        &self.fa
    }

    pub(crate) fn cell_of(&self, id: MoveId) -> Spot {
        let Transition { from, read, .. } = &self.fa.transitions[id.index()];
        Spot::new(from.index(), self.columns.get_index_of(read).unwrap_or_default())
    }

    /// A cell of an NFA is a set, of which at most `most` members are listed.
    pub(crate) fn grid<'a>(&'a self, rows: Range<usize>, most: usize, spelling: impl TableSpelling + 'a) -> Grid<'a> {
        Grid::new(rows.len() + 1, self.columns.len() + 1, move |row, column| {
            let state = row.checked_sub(1).map(|row| StateId::new(rows.start + row));
            match (state, column.checked_sub(1)) {
                (None, None) => "state".into(),
                (None, Some(column)) => spelling.read(&self.columns[column]),
                (Some(state), None) => self.heading(state, &spelling),
                (Some(state), Some(column)) => self.cell(Spot::new(state.index(), column), most, &spelling),
            }
        })
    }

    fn heading(&self, state: StateId, spelling: &impl TableSpelling) -> Line {
        let mark = spelling.state_mark(state);
        let heading =
            marked_state(spelling.state(state).marked(mark), state == self.fa.start, self.fa.finals.contains(&state));
        // The names stand below each other, whatever their markers.
        let markers = usize::from(state == self.fa.start) + usize::from(self.fa.finals.contains(&state));
        let room = if self.fa.finals.contains(&self.fa.start) { 3 } else { 2 };
        let indent = if markers == 0 { room } else { room - 1 - markers };
        say!("{}{}", " ".repeat(indent), heading).marked_if(mark == Mark::Hidden, mark)
    }

    fn cell(&self, cell: Spot, most: usize, spelling: &impl TableSpelling) -> Line {
        let target =
            |&id: &MoveId| spelling.state(self.fa.transitions[id.index()].to).marked(spelling.transition_mark(id));
        match self.cells.get(&cell).map_or(&[][..], Vec::as_slice) {
            [only] if self.is_dfa => target(only),
            ids => spell::set(ids.iter().map(target), most),
        }
    }
}
