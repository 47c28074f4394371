//! Gives each state a seat in a table, as the first steps of Sugiyama's method do: a column by its rank, and a row
//! near the states that lead to it.

use std::{
    collections::{BTreeSet, VecDeque},
    iter,
};

use rustc_hash::FxHashSet;

use super::Outline;
use crate::engine::symbols::{Id, StateId};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Seat {
    pub(crate) column: i32,
    pub(crate) row: i32,
}

/// A seat of its own for each state. Columns and rows count from 0, and none of them is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Seating {
    seats: Vec<Seat>,
}

/// States of one column that want the same rows, and so are centred on those together.
struct Crowd {
    count: i32,
    /// The sum of the rows at which each member would like the crowd to start.
    wishes: i32,
}

impl Crowd {
    fn first_row(&self) -> i32 {
        // This rounds to the nearest row, and downwards on the page in case of doubt.
        (2 * self.wishes + self.count).div_euclid(2 * self.count)
    }
}

impl Seating {
    /// Closes up the empty columns and rows.
    pub(crate) fn new(seats: &[Seat]) -> Self {
        let columns: Vec<i32> = BTreeSet::from_iter(seats.iter().map(|seat| seat.column)).into_iter().collect();
        let rows: Vec<i32> = BTreeSet::from_iter(seats.iter().map(|seat| seat.row)).into_iter().collect();
        let rank = |used: &[i32], own: i32| used.partition_point(|&other| other < own) as i32;
        let closed_up = |seat: &Seat| Seat { column: rank(&columns, seat.column), row: rank(&rows, seat.row) };
        Self { seats: seats.iter().map(closed_up).collect() }
    }

    /// Each arrow points to the right, unless it closes a cycle. This gives the long, flat pictures of the textbooks.
    pub(super) fn in_sequence(outline: &Outline) -> Self {
        let targets = targets(outline);
        let mut columns = vec![0; outline.states.len()];
        let mut is_seen = vec![false; outline.states.len()];
        let mut is_ranked = vec![false; outline.states.len()];
        for root in roots(outline) {
            for state in postorder(root, &targets, &mut is_seen).into_iter().rev() {
                is_ranked[state.index()] = true;
                for target in targets[state.index()].iter().filter(|target| !is_ranked[target.index()]) {
                    columns[target.index()] = columns[target.index()].max(columns[state.index()] + 1);
                }
            }
        }
        Self::with_columns(outline, &columns)
    }

    /// The column of a state is its distance from the root. This keeps the arrows of a dense graph short.
    pub(super) fn by_distance(outline: &Outline) -> Self {
        let targets = targets(outline);
        let mut columns = vec![0; outline.states.len()];
        let mut is_seen = vec![false; outline.states.len()];
        for root in roots(outline) {
            let mut queue = VecDeque::from([root]);
            is_seen[root.index()] = true;
            while let Some(state) = queue.pop_front() {
                for &target in &targets[state.index()] {
                    if !is_seen[target.index()] {
                        is_seen[target.index()] = true;
                        columns[target.index()] = columns[state.index()] + 1;
                        queue.push_back(target);
                    }
                }
            }
        }
        Self::with_columns(outline, &columns)
    }

    /// Keeps the known seats, and puts each other state into a free seat after one that leads to it. `None` if the root
    /// is not known to be on the left.
    pub(super) fn extending(outline: &Outline, known: &[Option<Seat>]) -> Option<Self> {
        let root = known[outline.root.index()]?;
        if known.iter().flatten().any(|seat| seat.column < root.column) {
            return None;
        }
        let mut seats = known.to_vec();
        let mut taken: FxHashSet<Seat> = known.iter().flatten().copied().collect();
        for state in outline.state_ids().filter(|state| known[state.index()].is_none()) {
            let leader = outline.links().filter(|link| link.to == state).find_map(|link| seats[link.from.index()]);
            let wish = leader.map_or(root, |leader| Seat { column: leader.column + 1, ..leader });
            let free = (wish.row..).map(|row| Seat { row, ..wish }).find(|seat| !taken.contains(seat))?;
            taken.insert(free);
            seats[state.index()] = Some(free);
        }
        Some(Self::new(&seats.into_iter().collect::<Option<Vec<Seat>>>()?))
    }

    /// Finds the rows, from the first column to the last.
    fn with_columns(outline: &Outline, columns: &[i32]) -> Self {
        let mut seats: Vec<Seat> = columns.iter().map(|&column| Seat { column, row: 0 }).collect();
        // A state follows the nearest state on its left that leads to it.
        let mut leader: Vec<Option<StateId>> = vec![None; seats.len()];
        for arrow in outline.links().filter(|arrow| columns[arrow.from.index()] < columns[arrow.to.index()]) {
            let known = &mut leader[arrow.to.index()];
            if known.is_none_or(|known| columns[known.index()] < columns[arrow.from.index()]) {
                *known = Some(arrow.from);
            }
        }
        let mut states: Vec<StateId> = outline.state_ids().collect();
        states.sort_by_key(|&state| (columns[state.index()], state != outline.root));
        for column in states.chunk_by_mut(|one, next| columns[one.index()] == columns[next.index()]) {
            let wish = |state: &StateId| leader[state.index()].map_or(0, |leader| seats[leader.index()].row);
            column.sort_by_key(wish);
            let wishes: Vec<i32> = column.iter().map(wish).collect();
            for (state, row) in column.iter().zip(nearest_rows(&wishes)) {
                seats[state.index()].row = row;
            }
        }
        Self::new(&seats)
    }

    pub(crate) fn seats(&self) -> &[Seat] {
        &self.seats
    }

    pub(crate) fn seat(&self, state: StateId) -> Seat {
        self.seats[state.index()]
    }

    pub(super) fn columns(&self) -> i32 {
        self.seats.iter().map(|seat| seat.column + 1).max().unwrap_or(0)
    }

    pub(super) fn rows(&self) -> i32 {
        self.seats.iter().map(|seat| seat.row + 1).max().unwrap_or(0)
    }
}

/// For each state, the other states that it has an arrow to.
fn targets(outline: &Outline) -> Vec<Vec<StateId>> {
    let mut targets = vec![Vec::new(); outline.states.len()];
    for arrow in outline.links() {
        targets[arrow.from.index()].push(arrow.to);
    }
    targets
}

/// The states to search from. After the root come all others, as some may be out of its reach.
fn roots(outline: &Outline) -> impl Iterator<Item = StateId> {
    iter::once(outline.root).chain(outline.state_ids())
}

/// The states not yet seen that `root` leads to, in the order in which a depth-first search leaves them.
fn postorder(root: StateId, targets: &[Vec<StateId>], is_seen: &mut [bool]) -> Vec<StateId> {
    let mut finished = Vec::new();
    if is_seen[root.index()] {
        return finished;
    }
    is_seen[root.index()] = true;
    let mut path = vec![root];
    while let Some(&state) = path.last() {
        match targets[state.index()].iter().find(|target| !is_seen[target.index()]) {
            Some(&target) => {
                is_seen[target.index()] = true;
                path.push(target);
            }
            None => finished.extend(path.pop()),
        }
    }
    finished
}

/// Distinct rows that are as near to some sorted wishes as can be. This is the pooling of adjacent violators.
fn nearest_rows(wishes: &[i32]) -> Vec<i32> {
    let mut crowds: Vec<Crowd> = Vec::new();
    for &wish in wishes {
        let mut crowd = Crowd { count: 1, wishes: wish };
        while let Some(above) = crowds.pop_if(|above| above.first_row() + above.count > crowd.first_row()) {
            let wishes = above.wishes + crowd.wishes - above.count * crowd.count;
            crowd = Crowd { count: above.count + crowd.count, wishes };
        }
        crowds.push(crowd);
    }
    crowds.iter().flat_map(|crowd| crowd.first_row()..crowd.first_row() + crowd.count).collect()
}
