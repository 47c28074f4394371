//! The expression of a finite automaton by state elimination, in an order that the user can choose.
//!
//! Step 0 shows the automaton as it is given, step 1 adds the two new states, and each later step removes one. The
//! labels grow, so each step is laid out anew, but every state keeps its seat.

use std::{iter, sync::Arc};

use super::{
    base::{
        click::Pointed,
        declaration::{Declaration, Slot, Takes},
        input::{Detail, ViewInput},
        picture::{Body, PaneContext, Picture, around},
        place::{Nav, Place},
        room::Room,
        view::{BoxedView, KeyHint, Printout, View},
    },
    given_and_result::GivenAndResult,
    log_json::{self, BYTES_PER_ENTRY, LogJson, StageJson, StepJson},
};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        layout::seating::Seat,
        model::Model,
        regular::elimination::{Elimination, LabelledArrow, Removal},
        symbols::{Id, MoveId, OrderedSet, StateId, numbered},
    },
    report::{
        diagram::{
            DiagramEdge, DiagramState, LabelStyle, StateDiagram,
            atlas::Surroundings,
            drawing::{DiagramBound, Drawing},
            marked::{DiagramMarks, MarkedDrawing},
        },
        json::Json,
        line::{Line, Mark, Role},
        look::Look,
        model_json::ModelJson,
        models,
        printable::{self, Block, Printable},
        reasons::elimination as wording,
    },
};

pub(crate) const ID: &str = "regex";
pub(crate) const TITLE: &str = "Regular expression by state elimination";

/// How many changes of one step a pane lists if it has no drawing.
const MOST_LISTED_CHANGES: usize = 200;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct EliminationState {
    /// The first states to go, up to the last one that the user has chosen.
    pub(crate) order: Vec<StateId>,
}

pub(super) fn declare() -> Declaration<EliminationState> {
    Declaration::new(ID, TITLE, Slot::Log, Takes::RegularModel, |input, state: &EliminationState| {
        build(input, &state.order, Detail::Steps)
    })
    .wide()
}

#[derive(Clone)]
struct EliminationView {
    given: Model,
    elimination: Arc<Elimination>,
    detail: Detail,
    /// One for each of the first steps, for as long as they are small enough for a pane.
    drawings: Vec<Arc<Drawing>>,
}

pub(crate) fn build(input: ViewInput<'_>, order: &[StateId], detail: Detail) -> Outcome<BoxedView<EliminationState>> {
    let elimination = Elimination::new(input.cached.recognizer.nfa(input.budget)?, order, input.budget)?;
    let drawings = match detail {
        Detail::Steps => draw_steps(&elimination, input.look, input.budget)?,
        Detail::ResultOnly | Detail::Stages => Vec::new(),
    };
    Ok(Box::new(EliminationView {
        given: input.cached.model().clone(),
        elimination: Arc::new(elimination),
        detail,
        drawings,
    }))
}

fn draw_steps(elimination: &Elimination, look: Look, budget: &Budget) -> Outcome<Vec<Arc<Drawing>>> {
    let source = &elimination.source;
    let given = StateDiagram::from_automaton(&source.to_pda(), false);
    if !DiagramBound::PANE.admits(&given) {
        return Ok(Vec::new());
    }
    let given = Drawing::new(given, look, budget)?;
    let mut seats = given.layout.seating.seats().to_vec();
    let rightmost_final = source.finals.iter().map(|state| seats[state.index()]).max_by_key(|seat| seat.column);
    let last_column = seats.iter().map(|seat| seat.column).max().unwrap_or(0);
    let start_seat = seats[source.start.index()];
    seats.push(Seat { column: -1, ..start_seat });
    seats.push(Seat { column: last_column + 1, ..rightmost_final.unwrap_or(start_seat) });

    let mut drawings = vec![Arc::new(given)];
    let mut states: OrderedSet<StateId> = elimination.states.ids().collect();
    let mut arrows = elimination.arrows.clone();
    for removal in iter::once(None).chain(elimination.removals.iter().map(Some)) {
        if let Some(Removal { state, removed, added, .. }) = removal {
            states.shift_remove(state);
            arrows.retain(|arrow| !removed.iter().any(|gone| gone.from == arrow.from && gone.to == arrow.to));
            arrows.extend(added);
        }
        if arrows.len() > DiagramBound::PANE.arrows {
            break;
        }
        let own_seats: Vec<Seat> = states.iter().map(|state| seats[state.index()]).collect();
        drawings.push(Arc::new(Drawing::seated(diagram(elimination, &states, &arrows), &own_seats, look, budget)?));
    }
    Ok(drawings)
}

fn diagram(elimination: &Elimination, states: &OrderedSet<StateId>, arrows: &[LabelledArrow]) -> StateDiagram {
    let state = |&id: &StateId| DiagramState {
        id,
        lines: vec![wording::state(elimination, id)],
        is_final: id == elimination.end,
    };
    let edge = |(id, arrow): (MoveId, &LabelledArrow)| {
        let label = wording::label(elimination, arrow.label);
        Some(DiagramEdge { id, from: states.get_index_of(&arrow.from)?, to: states.get_index_of(&arrow.to)?, label })
    };
    StateDiagram {
        states: states.iter().map(state).collect(),
        start: states.get_index_of(&elimination.start),
        edges: numbered(arrows).filter_map(edge).collect(),
        label_style: LabelStyle::Listed,
    }
}

impl EliminationView {
    /// The states that can go next after a step, in the order of the text. There are none before the new ones are
    /// added.
    fn candidates(&self, step: usize) -> Vec<StateId> {
        let remaining = step.checked_sub(1).map_or(&[][..], |gone| &self.elimination.removals[gone..]);
        let mut states: Vec<StateId> = remaining.iter().map(|removal| removal.state).collect();
        states.sort_unstable();
        states
    }

    /// Which of the candidates is selected: the user's choice, or else the one that this order takes.
    fn selected(&self, step: usize, choice: Option<usize>, candidates: &[StateId]) -> Option<usize> {
        let own = self.elimination.removals.get(step.checked_sub(1)?)?.state;
        choice.filter(|&choice| choice < candidates.len()).or(candidates.binary_search(&own).ok())
    }

    fn marks(&self, step: usize, drawing: &Drawing) -> DiagramMarks {
        let Elimination { start, end, removals, .. } = &*self.elimination;
        let mut marks = DiagramMarks::default();
        for edge in &drawing.diagram.edges {
            let [from, to] = [edge.from, edge.to].map(|state| drawing.diagram.states[state].id);
            let is_new = match step {
                0 => false,
                1 => from == *start || to == *end,
                _ => removals[step - 2].added.iter().any(|arrow| arrow.from == from && arrow.to == to),
            };
            if is_new {
                marks.edges.insert(edge.id, Mark::Added);
            }
        }
        if step == 1 {
            marks.states.extend([(*start, Mark::Added), (*end, Mark::Added)]);
        }
        marks
    }

    fn body(&self, pane: PaneContext<'_>, next: Option<StateId>, text_rows: usize) -> Picture<'_> {
        let Some(drawing) = self.drawings.get(pane.step) else {
            let changes = wording::changes(&self.elimination, pane.step.saturating_sub(1));
            return Picture::new(Body::lines(changes.take(MOST_LISTED_CHANGES).collect(), pane.look));
        };
        let mut marks = self.marks(pane.step, drawing);
        marks.states.extend(next.map(|state| (state, Mark::Current)));
        let start = if pane.step == 0 { self.elimination.source.start } else { self.elimination.start };
        let around = Surroundings { centre: next.unwrap_or(start), edge: marks.edges.keys().min().copied() };
        Picture::of_drawing(MarkedDrawing::new(drawing.clone(), &marks), around, pane.room(0, text_rows))
    }

    /// The row from which the next state is chosen.
    fn offer_row(&self, candidates: &[StateId], selected: usize, pane: PaneContext<'_>) -> Line {
        let name = |index: usize| {
            let name = wording::state(&self.elimination, candidates[index]);
            if index == selected { say!("▸{}", name).marked(Mark::Current) } else { say!(" {}", name) }
        };
        let shown = around(selected, candidates.len(), (pane.width / 10).max(1));
        let rest = (shown.len() < candidates.len()).then(|| Line::faint(&format!("  of {}", candidates.len())));
        pane.one_row(say!("{} {}{}", Line::faint("next to go:"), Line::join(shown.map(name), " "), rest))
    }

    fn result_model(&self) -> Model {
        (&self.elimination.result).into()
    }
}

impl Printable for EliminationView {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks = Vec::new();
        if self.detail == Detail::Steps {
            blocks.push(Block::Heading(TITLE.into()));
            blocks.extend(self.drawings.first().cloned().map(Block::Diagram));
            let mut size = 0;
            for step in 0..self.last_step() {
                blocks.push(Block::Text(say!("{}. {}", step + 1, wording::sentence(&self.elimination, step))));
                if let Some(drawing) = self.drawings.get(step + 1) {
                    blocks.push(Block::Diagram(drawing.clone()));
                    continue;
                }
                let changes: Vec<Line> = wording::changes(&self.elimination, step).collect();
                size += changes.iter().map(Line::width).sum::<usize>();
                budget.allow(Limit::Output, size / BYTES_PER_ENTRY)?;
                blocks.push(Block::Code(changes));
            }
        }
        blocks.push(Block::Model(self.result_model()));
        Ok(blocks)
    }

    fn handout(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let given = if self.detail == Detail::ResultOnly { Vec::new() } else { printable::given(&self.given) };
        Ok([given, self.blocks(budget)?].concat())
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let mut stages = None;
        if self.detail == Detail::Steps {
            let steps = (0..self.last_step()).map(|step| StepJson {
                text: wording::sentence(&self.elimination, step),
                changes: wording::changes(&self.elimination, step).collect(),
            });
            let steps = log_json::steps(steps, &mut 0, budget)?;
            stages = Some(vec![StageJson { name: ID, steps, result: ModelJson::new(&self.result_model()) }]);
        }
        Ok(Json::new(&LogJson { result: ModelJson::new(&self.result_model()), stages }))
    }

    fn result(&self) -> Option<Model> {
        Some(self.result_model())
    }
}

impl View for EliminationView {
    type State = EliminationState;

    fn title(&self) -> String {
        "Expression by state elimination".into()
    }

    fn last_step(&self) -> usize {
        self.elimination.removals.len() + 1
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        const SENTENCE_ROWS: usize = 2;
        let candidates = self.candidates(pane.step);
        let selected = self.selected(pane.step, pane.choice, &candidates);
        let why = match pane.step.checked_sub(1) {
            Some(step) => wording::sentence(&self.elimination, step),
            None => {
                say!("We start from {}. Press → for the first step.", models::size(&(&self.elimination.source).into()))
                    .marked(Mark::Dimmed)
            }
        };
        let mut below: Vec<Line> =
            selected.map(|selected| self.offer_row(&candidates, selected, pane)).into_iter().collect();
        if pane.step == self.last_step() {
            let label = self.elimination.label_of_result;
            below.push(say!("{} {}", Line::styled("✓ Done:", Role::Good), wording::label(&self.elimination, label)));
        }
        Picture {
            progress: format!("{}/{}", pane.step, self.last_step()),
            above: vec![why],
            rows_above: SENTENCE_ROWS,
            below,
            ..self.body(pane, selected.map(|index| candidates[index]), SENTENCE_ROWS + 1)
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Forward, "step"), KeyHint::new(Nav::Up, "choose state")]
    }

    fn printouts(&self) -> Vec<Printout> {
        let result = GivenAndResult {
            title: TITLE,
            given: vec![self.given.clone()],
            result: self.result_model(),
            notes: Vec::new(),
            table: None,
        };
        vec![Printout::new("the result", result), Printout::new("all steps", self.clone())]
    }

    fn room(&self, look: Look) -> Room {
        let of_step = |step: usize| Room::of_step(step, look, |pane| self.picture(pane));
        (1..self.drawings.len().max(2)).map(of_step).fold(Room::SMALL, Room::covering)
    }

    fn point(&self, place: &mut Place<EliminationState>, pointed: Pointed) {
        if let Pointed::State(state) = pointed
            && let Ok(index) = self.candidates(place.step).binary_search(&state)
        {
            place.choice = Some(index);
        }
    }

    fn navigate(&self, place: &mut Place<EliminationState>, nav: Nav) -> bool {
        let step = place.step;
        let candidates = self.candidates(step);
        match (nav, self.selected(step, place.choice, &candidates)) {
            (Nav::Up | Nav::Down, Some(selected)) => place.cycle(selected, candidates.len(), nav.direction()),
            (Nav::Forward | Nav::Select, Some(selected)) => {
                let removals = &self.elimination.removals;
                if candidates[selected] != removals[step - 1].state {
                    place.state.order = removals[..step - 1]
                        .iter()
                        .map(|removal| removal.state)
                        .chain([candidates[selected]])
                        .collect();
                }
                place.go_to(step + 1);
            }
            _ => {
                if !place.walk(nav, self.last_step()) {
                    return false;
                }
                // Going back over a choice takes that choice back.
                place.state.order.truncate(place.step.saturating_sub(1));
            }
        }
        true
    }
}
