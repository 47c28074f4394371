//! A state diagram that has been laid out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    DiagramEdge, LabelStyle, StateDiagram,
    labels::{self, LabelPlan},
};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome, Stop},
        layout::{
            GraphLayout, Outline, OutlineArrow,
            geometry::{Area, Dimensions},
            seating::{Seat, Seating},
        },
        symbols::{Id, MoveId, StateId},
    },
    report::{
        line::{Line, Role},
        look::Look,
    },
};

/// A longer name, item or label is cut short.
const WIDEST_TEXT: usize = 120;

/// The most lines in a box, and the most labels of an arrow. The last one then counts those that are left out.
const MOST_LINES: usize = 24;
const MOST_LABELS: usize = 120;

/// How large a diagram may be.
#[derive(Clone, Copy)]
pub(crate) struct DiagramBound {
    pub(crate) states: usize,
    pub(crate) arrows: usize,
}

impl DiagramBound {
    /// What a pane shows whole. A larger drawing would be nearly all out of sight.
    pub(crate) const PANE: Self = Self { states: 40, arrows: 120 };

    /// What is printed whole.
    pub(crate) const PRINT: Self = Self { states: 200, arrows: 500 };

    pub(crate) fn admits(self, diagram: &StateDiagram) -> bool {
        diagram.states.len() <= self.states && diagram.arrows().len() <= self.arrows
    }
}

/// Where the user has last seen each state, by the text of its name.
#[derive(Debug, Default)]
pub(crate) struct KnownSeats(FxHashMap<String, Seat>);

#[derive(Debug)]
pub(crate) struct Drawing {
    pub(crate) diagram: StateDiagram,
    pub(crate) layout: GraphLayout,
    pub(super) look: Look,
    /// For each state, the lines in its box.
    pub(super) contents: Vec<Vec<Line>>,
    /// In the order of the layout's arrows.
    pub(super) arrows: Vec<DrawnArrow>,
}

#[derive(Debug)]
pub(super) struct DrawnArrow {
    /// The indices of all edges that share the arrow.
    pub(super) edges: Vec<usize>,
    /// The labels of the first of these.
    pub(super) labels: Vec<Line>,
    pub(super) plan: LabelPlan,
}

fn dimensions(lines: &[Line]) -> Dimensions {
    Dimensions { width: labels::widest(lines).max(1) as i32, height: lines.len() as i32 }
}

/// At most `most` of some lines, as they are shown.
fn fitted<'a>(lines: impl ExactSizeIterator<Item = &'a Line>, most: usize, look: Look) -> Vec<Line> {
    let count = lines.len();
    let shown = if count > most { most - 1 } else { count };
    let rest = (shown < count).then(|| say!("… {} more", count - shown).toned(Role::Faint));
    let all = lines.take(shown).cloned().chain(rest);
    all.map(|line| look.apply(line).clipped(WIDEST_TEXT, look.ellipsis())).collect()
}

impl Drawing {
    pub(crate) fn new(diagram: StateDiagram, look: Look, budget: &Budget) -> Outcome<Self> {
        Self::laid_out(diagram, look, |outline| GraphLayout::new(outline, budget))
    }

    /// The drawing of a diagram that the user has seen before an edit.
    pub(crate) fn after_edit(diagram: StateDiagram, known: &KnownSeats, look: Look, budget: &Budget) -> Outcome<Self> {
        // Two names may look alike, and only one of them can have the seat.
        let mut unclaimed = known.0.clone();
        let seats: Vec<Option<Seat>> =
            diagram.states.iter().map(|state| unclaimed.remove(&state.lines[0].to_string())).collect();
        Self::laid_out(diagram, look, |outline| GraphLayout::after_edit(outline, &seats, budget))
    }

    /// A state that no arrow leads to is left out, so that it can move to the first one that does.
    pub(crate) fn known_seats(&self) -> KnownSeats {
        let StateDiagram { states, start, edges, .. } = &self.diagram;
        let entered = edges.iter().filter(|edge| edge.from != edge.to).map(|edge| edge.to).chain(*start);
        let entered: FxHashSet<usize> = entered.collect();
        KnownSeats(
            entered
                .into_iter()
                .map(|state| (states[state].lines[0].to_string(), self.layout.seating.seats()[state]))
                .collect(),
        )
    }

    /// Refuses a diagram that is too large to print.
    pub(crate) fn for_print(diagram: StateDiagram, look: Look, budget: &Budget) -> Outcome<Self> {
        let DiagramBound { states, arrows } = DiagramBound::PRINT;
        if diagram.states.len() > states {
            return Err(Stop::Limit(Limit::DrawnStates, states));
        }
        if diagram.arrows().len() > arrows {
            return Err(Stop::Limit(Limit::DrawnArrows, arrows));
        }
        Self::new(diagram, look, budget)
    }

    /// Puts each state into a given seat.
    pub(crate) fn seated(diagram: StateDiagram, seats: &[Seat], look: Look, budget: &Budget) -> Outcome<Self> {
        Self::laid_out(diagram, look, |outline| GraphLayout::with_seating(outline, Seating::new(seats), budget))
    }

    fn laid_out(
        diagram: StateDiagram,
        look: Look,
        lay_out: impl FnOnce(&Outline) -> Outcome<GraphLayout>,
    ) -> Outcome<Self> {
        let contents: Vec<Vec<Line>> =
            diagram.states.iter().map(|state| fitted(state.lines.iter(), MOST_LINES, look)).collect();
        let mut outline = Outline {
            states: contents.iter().map(|lines| dimensions(lines)).collect(),
            root: StateId::new(diagram.start.unwrap_or(0)),
            is_root_start: diagram.start.is_some(),
            arrows: Vec::new(),
            lifts_labels: diagram.label_style == LabelStyle::Stacked,
        };
        let mut arrows = Vec::new();
        for ((from, to), mut edges) in diagram.arrows() {
            if diagram.label_style == LabelStyle::Listed {
                edges.sort_by_cached_key(|&edge| diagram.edges[edge].label.to_string());
            }
            let labels = fitted(edges.iter().map(|&edge| &diagram.edges[edge].label), MOST_LABELS, look);
            let plan = LabelPlan::new(diagram.label_style, &labels);
            let label = dimensions(&plan.set(&labels, look));
            outline.arrows.push(OutlineArrow { from: StateId::new(from), to: StateId::new(to), label });
            arrows.push(DrawnArrow { edges, labels, plan });
        }
        Ok(Self { layout: lay_out(&outline)?, diagram, look, contents, arrows })
    }

    /// The edge whose label an arrow has in a row. Where several labels share a row, that is the arrow's first edge.
    pub(crate) fn edge_labelled_in(&self, arrow: usize, row: i32) -> Option<MoveId> {
        let rows = self.layout.arrows[arrow].label.rows;
        let edges = &self.arrows[arrow].edges;
        let has_row_each = rows.length() as usize == edges.len();
        let index = if has_row_each { usize::try_from(row - rows.first).ok()? } else { 0 };
        Some(self.diagram.edges[*edges.get(index)?].id)
    }

    /// The box of a state, if the drawing has that state.
    pub(crate) fn state_box(&self, id: StateId) -> Option<Area> {
        self.diagram.states.iter().position(|state| state.id == id).map(|index| self.layout.boxes[index])
    }

    /// The labels of a state's loop, if it has one.
    pub(crate) fn loop_label_area(&self, id: StateId) -> Option<Area> {
        let mut ends = self.arrows.iter().map(|arrow| &self.diagram.edges[arrow.edges[0]]);
        let index = ends.position(|edge| edge.from == edge.to && self.diagram.states[edge.from].id == id)?;
        Some(self.layout.arrows[index].label)
    }

    /// The labels of the arrow that has an edge, and the boxes at its two ends.
    pub(crate) fn edge_areas(&self, id: MoveId) -> Option<[Area; 3]> {
        let edge = self.diagram.edges.iter().position(|edge| edge.id == id)?;
        let arrow = self.arrows.iter().position(|arrow| arrow.edges.contains(&edge))?;
        let DiagramEdge { from, to, .. } = self.diagram.edges[edge];
        Some([self.layout.arrows[arrow].label, self.layout.boxes[to], self.layout.boxes[from]])
    }
}
