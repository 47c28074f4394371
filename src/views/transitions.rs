//! The transition table of an automaton, on which the stepper's run is marked. As it is printed, it reads back.

use std::{collections::BTreeSet, sync::Arc};

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::base::{
    click::{BodyClicks, Clicks, Pointed},
    declaration::{Declaration, Slot, Takes},
    input::ViewInput,
    picture::{Body, PaneContext, Picture, ShownIn},
    place::{Nav, Place},
    run_marks::{RunMarks, WhichAutomaton},
    view::{BoxedView, KeyHint, View},
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        model::Model,
        naming,
        pda::{Acceptance, Pda},
        regular::{Fa, Transition},
        symbols::{Id, MoveId, Name, StackId, StateId, TermId, Word},
        transform::{
            Builder,
            kinds::{Construction, PdaKind},
        },
    },
    notation::write::{AutomatonKind, WrittenNames},
    report::{
        diagram::{StateDiagram, marked::DiagramMarks},
        grid::{Grid, Spot},
        json::{Json, JsonList},
        line::{Line, Mark, Role},
        model_json::ModelJson,
        printable::{Block, Printable},
        spell::{self, BRIEF, WHOLE},
        transition_table::{MOST_TARGETS_IN_PANE, TableSpelling, TransitionMatrix, marked_state},
    },
};

pub(super) const ID: &str = "transitions";

pub(super) fn declare() -> Declaration {
    Declaration::new(ID, "Transition table of the automaton", Slot::Table, Takes::AnyModel, |input, ()| build(input))
        .key('T')
        .shows_run()
}

struct TransitionsView {
    /// The automaton as a PDA, whatever its kind.
    automaton: Arc<Pda>,
    /// `None` for a PDA, which has a row for each move.
    matrix: Option<TransitionMatrix>,
    subsets: Option<ExpressionSubsets>,
    names: WrittenNames,
    /// Otherwise a finite automaton too is printed with a row for each transition.
    is_printed_as_matrix: bool,
    /// Whether the moves are those of the editor, in their order.
    has_users_numbering: bool,
}

/// An expression is shown by its DFA, while the stepper runs its NFA.
struct ExpressionSubsets {
    nfa: Arc<Fa>,
    /// For each state of the DFA.
    sets: Vec<Name>,
}

pub(crate) fn build(ViewInput { cached, look, budget, .. }: ViewInput<'_>) -> Outcome<BoxedView> {
    let mut subsets = None;
    let fa = match cached.model() {
        Model::Fa(fa) => Some(fa.clone()),
        Model::Regex(_) => {
            let nfa = cached.recognizer.nfa(budget)?.clone();
            let mut conversion =
                Builder::recording(&cached.course, budget).apply(Construction::Dfa, &Model::from(&nfa), None)?;
            subsets = conversion.stages.pop().map(|stage| ExpressionSubsets { nfa, sets: stage.sets });
            Some(Builder::quiet(&cached.course, budget).nfa(&conversion.result)?)
        }
        Model::Grammar(_) | Model::Pda(_) | Model::Set(_) => None,
    };
    let automaton = match &fa {
        Some(fa) => Arc::new(fa.to_pda()),
        None => cached.runner(PdaKind::TopDown, budget)?.machine.pda.clone(),
    };
    let names = WrittenNames::new(&automaton, look.style()).for_table();
    // The reader takes a heading for one letter, and knows a table by the states in its cells.
    let is_empty_set = |state: StateId| subsets.as_ref().is_some_and(|subsets| &*subsets.sets[state.index()] == "∅");
    let moves = &automaton.moves;
    let is_printed_as_matrix =
        moves.iter().any(|step| !is_empty_set(step.to)) && moves.iter().all(|step| step.read.len() < 2);
    Ok(Box::new(TransitionsView {
        is_printed_as_matrix,
        has_users_numbering: matches!(cached.model(), Model::Pda(_) | Model::Fa(_)),
        automaton,
        matrix: fa.map(TransitionMatrix::new),
        subsets,
        names,
    }))
}

/// The table at one step of the run, or as it is printed.
struct MarkedTable<'a> {
    view: &'a TransitionsView,
    marks: DiagramMarks,
    shown_in: ShownIn,
}

impl TableSpelling for MarkedTable<'_> {
    fn state(&self, state: StateId) -> Line {
        match (&self.view.subsets, self.shown_in) {
            (Some(subsets), shown_in) if shown_in == ShownIn::Pane || self.view.is_printed_as_matrix => {
                Line::styled(&subsets.sets[state.index()], Role::State)
            }
            (_, ShownIn::Pane) => spell::state(&self.view.automaton, state),
            (_, ShownIn::Print) => Line::styled(&self.view.names.states[state.index()], Role::State),
        }
    }

    fn read(&self, letters: &[TermId]) -> Line {
        if self.shown_in == ShownIn::Pane || letters.is_empty() {
            spell::word(&self.view.automaton.input.spell(letters), BRIEF)
        } else {
            Line::styled(&self.view.names.read(letters), Role::Term)
        }
    }

    fn state_mark(&self, state: StateId) -> Mark {
        self.marks.states.get(&state).copied().unwrap_or_default()
    }

    fn transition_mark(&self, id: MoveId) -> Mark {
        if self.marks.edges.contains_key(&id) { Mark::Source } else { Mark::None }
    }
}

impl<'a> MarkedTable<'a> {
    fn stack(&self, symbols: &[StackId]) -> Line {
        if self.shown_in == ShownIn::Pane || symbols.is_empty() {
            spell::stack(&self.view.automaton, symbols.iter().copied(), BRIEF)
        } else {
            Line::styled(&self.view.names.stack_word(symbols), Role::Term)
        }
    }

    /// A row for each move.
    fn listing(self) -> Grid<'a> {
        let automaton = &self.view.automaton;
        let header: &[&str] = if self.view.matrix.is_some() {
            &["state", "input", "next"]
        } else {
            &["state", "input", "pop", "next", "push"]
        };
        Grid::records(header, automaton.moves.len(), move |row, column| {
            let step = &automaton.moves[row];
            let is_final =
                |state: StateId| automaton.accept != Acceptance::EmptyStack && automaton.finals.contains(&state);
            let cell = match header[column] {
                "state" => marked_state(self.state(step.from), step.from == automaton.start, is_final(step.from)),
                "input" => self.read(&step.read),
                "pop" => self.stack(&step.pop),
                "next" => marked_state(self.state(step.to), false, is_final(step.to)),
                _ => self.stack(&step.push),
            };
            cell.marked(self.transition_mark(MoveId::new(row)))
        })
    }
}

impl TransitionsView {
    fn model(&self) -> Model {
        self.matrix.as_ref().map_or(Model::from(&self.automaton), |matrix| matrix.fa().into())
    }

    /// For an expression, the row of the set that its NFA is in.
    fn marks(&self, running: &RunMarks) -> DiagramMarks {
        let Some(ExpressionSubsets { nfa, sets }) = &self.subsets else {
            return RunMarks { next: None, ..running.clone() }.in_diagram();
        };
        let known: BTreeSet<StateId> =
            running.states.iter().copied().filter(|state| state.index() < nfa.states.len()).collect();
        let current = naming::set(known.into_iter().map(|state| &**nfa.states.name(state)));
        let row = sets.iter().position(|set| **set == current).map(|row| (StateId::new(row), Mark::Current));
        DiagramMarks { states: row.into_iter().collect(), ..DiagramMarks::default() }
    }
}

#[derive(Serialize)]
struct TransitionsJson {
    automaton: ModelJson,
    /// A PDA has no such rows.
    rows: Option<JsonList>,
}

#[derive(Serialize)]
struct TransitionRowJson<'a> {
    state: &'a Name,
    start: bool,
    #[serde(rename = "final")]
    is_final: bool,
    cells: Vec<TransitionCellJson>,
}

#[derive(Serialize)]
struct TransitionCellJson {
    read: Word,
    to: Vec<Name>,
}

/// Only the cells that have a target are listed.
fn row_json<'a>(fa: &'a Fa, state: StateId, leaving: &[&Transition]) -> TransitionRowJson<'a> {
    let mut targets = IndexMap::<&[TermId], Vec<StateId>>::new();
    for transition in leaving {
        targets.entry(&transition.read).or_default().push(transition.to);
    }
    let cells =
        targets.iter().map(|(read, to)| TransitionCellJson { read: fa.alphabet.spell(read), to: fa.states.spell(to) });
    TransitionRowJson {
        state: fa.states.name(state),
        start: state == fa.start,
        is_final: fa.finals.contains(&state),
        cells: cells.collect(),
    }
}

impl Printable for TransitionsView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let table = MarkedTable { view: self, marks: DiagramMarks::default(), shown_in: ShownIn::Print };
        let mut blocks = Vec::new();
        match &self.matrix {
            Some(matrix) if self.is_printed_as_matrix => {
                blocks.push(Block::Table(matrix.grid(0..self.automaton.states.len(), WHOLE, table)))
            }
            Some(_) | None => {
                let kind = if self.matrix.is_some() { AutomatonKind::Fa } else { AutomatonKind::Pda };
                let header = self.names.header(&self.automaton, kind);
                blocks.push(Block::Definition(header.lines().map(Line::verbatim).collect()));
                blocks.extend((!self.automaton.moves.is_empty()).then(|| Block::Table(table.listing())));
            }
        }
        blocks.push(Block::graph(|| StateDiagram::from_automaton(&self.automaton, self.matrix.is_none())));
        Ok(blocks)
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        let rows = self.matrix.as_ref().map(|matrix| {
            let fa = matrix.fa();
            fa.states.ids().zip(fa.leaving()).map(|(state, leaving)| row_json(fa, state, &leaving)).collect()
        });
        Ok(Json::new(&TransitionsJson { automaton: ModelJson::new(&self.model()), rows }))
    }

    fn result(&self) -> Option<Model> {
        Some(self.model())
    }
}

impl View for TransitionsView {
    type State = ();

    fn title(&self) -> String {
        if self.subsets.is_some() { "Transition table of its DFA".into() } else { "Transition table".into() }
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let running = pane.run_of(WhichAutomaton::Runner(PdaKind::TopDown));
        let mut marks = running.map(|running| self.marks(running)).unwrap_or_default();
        let selected = pane.choice.filter(|&choice| choice < self.automaton.moves.len());
        if let Some(index) = selected {
            marks.edges = FxHashMap::from_iter([(MoveId::new(index), Mark::Current)]);
        }
        let rule = selected.filter(|_| self.has_users_numbering);
        let clicks = Clicks::in_body(BodyClicks::Cells);
        let state =
            marks.states.keys().min().map(|state| state.index()).filter(|&state| state < self.automaton.states.len());
        let last_move = marks.edges.keys().min().copied().filter(|id| id.index() < self.automaton.moves.len());
        let table = MarkedTable { view: self, marks, shown_in: ShownIn::Pane };
        let below = running.map(|running| pane.one_row(running.caption.clone())).into_iter().collect();
        let Some(matrix) = &self.matrix else {
            let focus = last_move.map(|id| Spot::new(id.index() + 1, 0));
            return Picture { below, focus, rule, clicks, ..Picture::new(Body::Grid(table.listing())) };
        };
        let column = last_move.map_or(0, |id| matrix.cell_of(id).column + 1);
        let grid = matrix.grid(0..self.automaton.states.len(), MOST_TARGETS_IN_PANE, table);
        let row = selected.map(|index| self.automaton.moves[index].from.index()).or(state);
        Picture {
            below,
            focus: row.map(|row| Spot::new(row + 1, column)),
            rule,
            clicks,
            ..Picture::new(Body::Grid(grid))
        }
    }

    /// Selects the first move of a cell, or of a row that is clicked at its name.
    fn point(&self, place: &mut Place<()>, pointed: Pointed) {
        let Pointed::Cell(Spot { row: row @ 1.., column }) = pointed else { return };
        let Some(matrix) = &self.matrix else { return place.point(Pointed::Choice(row - 1)) };
        place.choice = (0..self.automaton.moves.len()).find(|&index| {
            let cell = matrix.cell_of(MoveId::new(index));
            cell.row + 1 == row && (column == 0 || cell.column + 1 == column)
        });
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Forward, "run"), KeyHint::new(Nav::Up, "scroll")]
    }
}
