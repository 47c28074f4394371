//! The drawings of an automaton of any size: the whole, or else the neighbourhood of one state.

use std::sync::Arc;

use indexmap::IndexMap;

use super::{
    StateDiagram,
    drawing::{DiagramBound, Drawing, KnownSeats},
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        layout::seating::Seat,
        symbols::{Id, MoveId, StateId},
    },
    report::{
        latest::Latest,
        line::{Line, Role, counted},
        look::Look,
    },
};

/// How many of the states that lead to the centre a neighbourhood has, and how many of those that it leads to.
const MOST_ON_EACH_SIDE: usize = 4;

pub(crate) struct Atlas {
    pub(crate) diagram: StateDiagram,
    look: Look,
    /// `None` if the diagram is past the bound for a pane.
    whole: Option<Arc<Drawing>>,
    /// For each state, the indices of the edges that start or end there.
    touching: Vec<Vec<usize>>,
    latest: Latest<Surroundings, Arc<Drawing>>,
}

/// Which neighbourhood is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Surroundings {
    pub(crate) centre: StateId,
    /// An edge of the centre that must not be left out.
    pub(crate) edge: Option<MoveId>,
}

impl Atlas {
    /// The diagram must be that of a whole automaton, so that ids are indices.
    pub(crate) fn new(diagram: StateDiagram, known: &KnownSeats, look: Look, budget: &Budget) -> Outcome<Self> {
        let mut whole = None;
        if DiagramBound::PANE.admits(&diagram) {
            whole = Some(Arc::new(Drawing::after_edit(diagram.clone(), known, look, budget)?));
        }
        let mut touching = vec![Vec::new(); diagram.states.len()];
        for (index, edge) in diagram.edges.iter().enumerate() {
            touching[edge.from].push(index);
            if edge.to != edge.from {
                touching[edge.to].push(index);
            }
        }
        Ok(Self { diagram, look, whole, touching, latest: Latest::default() })
    }

    pub(crate) fn whole(&self) -> Option<&Arc<Drawing>> {
        self.whole.as_ref()
    }

    pub(crate) fn start(&self) -> StateId {
        StateId::new(self.diagram.start.unwrap_or(0))
    }

    /// The place to look at in a run: the first of its states, with the move that has led there. Without any, the start.
    pub(crate) fn surroundings_of(&self, states: &[StateId], moves: &[MoveId]) -> Surroundings {
        let known = states.first().filter(|state| state.index() < self.diagram.states.len());
        let centre = known.copied().unwrap_or(self.start());
        let mut edges = moves.iter().filter_map(|id| self.diagram.edges.get(id.index()));
        Surroundings { centre, edge: edges.find(|edge| edge.to == centre.index()).map(|edge| edge.id) }
    }

    /// The whole drawing if there is one, or else the neighbourhood.
    pub(crate) fn drawing(&self, around: Surroundings) -> Arc<Drawing> {
        self.whole.clone().unwrap_or_else(|| self.neighbourhood(around))
    }

    /// Says that a drawing is a part, if it is one.
    pub(crate) fn note_on(&self, drawing: &Drawing, centre: StateId) -> Option<Line> {
        let states = &self.diagram.states;
        let shown = &drawing.diagram;
        let is_part = shown.states.len() < states.len() || shown.edges.len() < self.diagram.edges.len();
        let counts = format!("{} of {}", shown.states.len(), counted(states.len(), "state"));
        is_part
            .then(|| say!("The neighbourhood of {}: {}.", states[centre.index()].lines[0], counts).toned(Role::Faint))
    }

    /// The centre with its arrows, between the states that lead to it and those that it leads to. It has at most nine
    /// states in given seats, so a frame can wait for it.
    pub(crate) fn neighbourhood(&self, around: Surroundings) -> Arc<Drawing> {
        let drawing = self.latest.get(around, |_| {
            let seats = self.seats_around(around);
            let in_order: Vec<Seat> = seats.values().copied().collect();
            let edges = self.touching[around.centre.index()].iter().map(|&edge| &self.diagram.edges[edge]);
            let shown = edges.filter(|edge| seats.contains_key(&edge.from) && seats.contains_key(&edge.to));
            let part = self.diagram.part(&seats.keys().copied().collect(), shown.cloned());
            Ok(Arc::new(Drawing::seated(part, &in_order, self.look, &Budget::default())?))
        });
        drawing.expect("nine states pass no limit, and nobody can cancel this budget")
    }

    fn seats_around(&self, Surroundings { centre, edge }: Surroundings) -> IndexMap<usize, Seat> {
        let centre = centre.index();
        let edges = || {
            edge.map(Id::index)
                .into_iter()
                .chain(self.touching[centre].iter().copied())
                .map(|edge| &self.diagram.edges[edge])
        };
        let mut seats = IndexMap::from([(centre, Seat { column: 1, row: 0 })]);
        let sources = edges().filter(|edge| edge.to == centre).map(|edge| edge.from);
        let targets = edges().filter(|edge| edge.from == centre).map(|edge| edge.to);
        seat_in_column(targets, 2, &mut seats);
        seat_in_column(sources, 0, &mut seats);
        seats
    }
}

/// Seats the first few of some states that have no seat yet, from the middle row outwards.
fn seat_in_column(states: impl Iterator<Item = usize>, column: i32, seats: &mut IndexMap<usize, Seat>) {
    let rows: [i32; MOST_ON_EACH_SIDE] = [0, 1, -1, 2];
    let mut rows = rows.into_iter();
    for state in states {
        if !seats.contains_key(&state) {
            let Some(row) = rows.next() else { break };
            seats.insert(state, Seat { column, row });
        }
    }
}
