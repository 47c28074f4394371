//! A run of an automaton, move by move, with the moves that could have been made instead.

use serde::Serialize;

use super::{
    base::{
        click::Pointed,
        declaration::{Declaration, Dependency, Slot, Takes},
        input::ViewInput,
        picture::{PaneContext, Picture, ShownIn},
        place::{Direction, Nav, Place},
        run_marks::{RunMarks, run_caption},
        view::{BoxedView, KeyHint, View},
    },
    configurations::Narrator,
};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome, optional},
        grammar::tree::Tree,
        model::Model,
        pda::{
            Acceptance,
            run::{Configuration, Run},
        },
        symbols::MoveId,
        transform::{
            kinds::{Construction, PdaKind},
            to_pda::Simulation,
        },
    },
    report::{
        diagram::StateDiagram,
        grid::Grid,
        json::{Json, JsonList},
        line::{Line, Mark, Role},
        printable::{Block, Printable},
        spell::{self, BRIEF, WHOLE},
        stuck, titles, verdict,
    },
};

pub(super) const ID: &str = "run";

/// How many configurations a run in one line has at most.
const MOST_IN_CHAIN: usize = 60;
/// A narrower pane has shorter comments on its moves.
pub(super) const WIDTH_FOR_LONG_COMMENTS: usize = 50;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RunState {
    /// The first moves of the run, up to the last one that the user has chosen.
    pub(crate) opening: Vec<MoveId>,
}

/// The id of a view for one kind of PDA. The top-down PDA is the default, so its view has the `base` without a suffix.
pub(super) fn id_for(base: &str, kind: PdaKind) -> String {
    if kind == PdaKind::TopDown { base.into() } else { format!("{base}-{}", kind.id()) }
}

pub(super) fn declare(kind: PdaKind) -> Declaration<RunState> {
    let declare = |label: &str| {
        Declaration::new(id_for(ID, kind), label, Slot::Stepper, Takes::AnyModel, move |input, state: &RunState| {
            build(input, kind, &state.opening)
        })
        .depends_on(Dependency::Word)
        .next_kind(id_for(ID, Direction::Forward.neighbour(&PdaKind::ALL, kind)))
    };
    if kind == PdaKind::TopDown {
        declare("Run the automaton, or the top-down PDA").key('r')
    } else {
        declare(&format!("Run: {}", titles::construction(Construction::Pda(kind)).long))
    }
}

/// Whole configurations would take quadratic room, so those of a long run are cut to this many symbols in print.
pub(super) fn most_printed_symbols(moves: usize) -> usize {
    match moves {
        0..=400 => WHOLE,
        401..=20_000 => 30,
        _ => 6,
    }
}

pub(super) struct RunView {
    pub(super) run: Run,
    pub(super) narrator: Narrator,
    /// How many moves the user chose.
    chosen: usize,
}

/// `opening` holds the moves that the user chose; the run goes on from there as well as it can.
pub(crate) fn build(input: ViewInput<'_>, kind: PdaKind, opening: &[MoveId]) -> Outcome<BoxedView<RunState>> {
    Ok(Box::new(RunView::new(input, kind, opening)?))
}

/// A shortest run of a bottom-up PDA on a long word, from a smallest tree. That PDA guesses so much that a search of its
/// runs takes many times as long. `None` for any other PDA, for a short word, and for a rejected one.
fn moves_by_tree(input: ViewInput<'_>, simulation: &Simulation) -> Outcome<Option<Vec<MoveId>>> {
    const LONGEST_SEARCHED: usize = 40;
    if simulation.kind != PdaKind::BottomUp || input.word.len() <= LONGEST_SEARCHED {
        return Ok(None);
    }
    let Some(forest) = optional(input.cached.forest(input.word, &input.budget.part(u64::MAX)))?.flatten() else {
        return Ok(None);
    };
    let tree = Tree::from_leftmost(&simulation.grammar, &forest.derivation(0, input.budget)?);
    Ok(Some(simulation.shifts_and_reductions(&tree)))
}

impl RunView {
    pub(super) fn new(input: ViewInput<'_>, kind: PdaKind, opening: &[MoveId]) -> Outcome<Self> {
        let runner = input.cached.runner(kind, input.budget)?;
        let planned = match &runner.simulation {
            Some(simulation) if opening.is_empty() => moves_by_tree(input, simulation)?,
            Some(_) | None => None,
        };
        let run =
            Run::played_out(runner.machine.clone(), input.word, planned.as_deref().unwrap_or(opening), input.budget)?;
        Ok(Self { run, narrator: Narrator::new(input, runner), chosen: opening.len() })
    }

    pub(super) fn possible(&self, step: usize) -> Vec<MoveId> {
        self.run.computation.possible_moves(self.run.configurations[step])
    }

    /// Which of the possible moves is selected: the user's choice, or else the run's own.
    fn selected(&self, step: usize, choice: Option<usize>, possible: &[MoveId]) -> Option<usize> {
        choice
            .filter(|&choice| choice < possible.len())
            .or_else(|| possible.iter().position(|id| Some(id) == self.run.moves.get(step)))
    }

    /// The sentence that says how the run ends.
    pub(super) fn ending(&self) -> Line {
        if self.run.accepts() {
            return self.narrator.acceptance();
        }
        let end = if self.possible(self.run.moves.len()).is_empty() {
            self.narrator.stuck(&self.run.computation, self.run.last())
        } else {
            let verdict = if self.chosen == 0 {
                "✗ No run accepts, and none reads further:"
            } else {
                "✗ From here no run accepts or reads further:"
            };
            let Narrator { tape, has_stack, .. } = &self.narrator;
            let why = stuck::why_furthest_fails(&self.run.computation, self.run.last(), tape, *has_stack);
            say!("{} {}.", Line::styled(verdict, Role::Bad), why)
        };
        match self.other_mode() {
            Some(mode) => say!("{} {}", end, verdict::would_accept(mode)),
            None => end,
        }
    }

    /// A mode in which the user's PDA would accept, although it does not in its own.
    pub(super) fn other_mode(&self) -> Option<Acceptance> {
        let is_own_pda = self.narrator.has_stack && self.narrator.runner.simulation.is_none();
        self.run.accepted_by.first().copied().filter(|_| is_own_pda && !self.run.accepts())
    }

    /// The table of the configurations up to step `last`, with at most `most` symbols of input and of stack in each.
    pub(super) fn printed_trace(&self, last: usize, most: usize) -> Grid<'_> {
        self.trace(last, most, ShownIn::Print)
    }

    /// For a grammar's PDA, each configuration stands beside the sentential form that it stands for.
    pub(super) fn trace(&self, last: usize, most: usize, shown_in: ShownIn) -> Grid<'_> {
        let simulation = self.narrator.runner.simulation.as_ref();
        let mut header = vec!["", "configuration"];
        if simulation.is_some() {
            header.push("derivation");
        }
        if shown_in == ShownIn::Print {
            header.push("by the move");
        }
        Grid::records(&header, last + 1, move |step, column| match (column, simulation) {
            (0, _) => Line::faint(&step.to_string()),
            (1, _) => {
                let is_current = shown_in == ShownIn::Pane && step == last;
                let at = self.run.configurations[step];
                let configuration = self.narrator.configuration(&self.run.computation, at, most);
                say!("{} {}", if step == 0 { " " } else { "⊢" }, configuration.marked_if(is_current, Mark::Current))
            }
            (2, Some(simulation)) => self.derivation_cell(simulation, step, most),
            _ => self.move_before(step).map(|id| self.narrator.step(id)).unwrap_or_default(),
        })
    }

    /// These give away nothing of how the run goes on.
    pub(super) fn marks_at(&self, step: usize) -> RunMarks {
        self.narrator.marks(&self.run.computation, self.run.configurations[step], self.move_before(step))
    }

    fn progress(&self, step: usize) -> String {
        format!("move {}/{}", step, self.last_step())
    }

    fn move_before(&self, step: usize) -> Option<MoveId> {
        step.checked_sub(1).map(|before| self.run.moves[before])
    }

    /// The cell is empty after a move that applies no rule, since such a move derives nothing.
    fn derivation_cell(&self, simulation: &Simulation, step: usize, most: usize) -> Line {
        let arrow = match self.move_before(step) {
            // Some PDAs start on an empty stack, and their first move brings the start symbol.
            None if simulation.opening_move().is_some() => return Line::default(),
            None => " ",
            Some(id) if simulation.opening_move() == Some(id) => " ",
            Some(id) if simulation.rule(id).is_none() => return Line::default(),
            Some(_) if simulation.kind == PdaKind::BottomUp => "⇐",
            Some(_) => "⇒",
        };
        say!("{} {}", arrow, self.narrator.form(&self.run.computation, self.run.configurations[step], most))
    }

    /// The run in one line, cut short if it is long.
    pub(super) fn chain(&self) -> Line {
        let configurations =
            self.run.configurations.iter().map(|&at| self.narrator.configuration(&self.run.computation, at, BRIEF));
        Line::join_some(configurations, " ⊢ ", MOST_IN_CHAIN)
    }

    /// The size of a configuration in JSON: its state, its unread input and its stack.
    fn symbols_in(&self, at: &Configuration) -> usize {
        1 + self.narrator.tape.len() - at.position + at.height
    }
}

#[derive(Serialize)]
struct RunJson {
    accepted: bool,
    accepted_by: Vec<&'static str>,
    run: JsonList,
}

impl Printable for RunView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let most = most_printed_symbols(self.run.moves.len());
        let graph = Block::graph(|| StateDiagram::from_automaton(self.narrator.pda(), self.narrator.has_stack));
        let heading = say!("{}, accepting by {}", self.narrator.title(), spell::own_acceptance(self.narrator.pda()));
        let table = Block::Table(self.printed_trace(self.run.moves.len(), most));
        Ok(vec![Block::Heading(heading), table, Block::Text(self.ending()), graph])
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        let symbols: usize = self.run.configurations.iter().map(|at| self.symbols_in(at)).sum();
        budget.allow(Limit::Output, symbols / 4)?;
        Ok(Json::new(&RunJson {
            accepted: self.run.accepts(),
            accepted_by: self.run.accepted_by.iter().map(|mode| mode.id()).collect(),
            run: self.run.configurations.iter().map(|&at| self.narrator.json(&self.run.computation, at)).collect(),
        }))
    }

    fn result(&self) -> Option<Model> {
        self.narrator.runner.simulation.as_ref().map(|simulation| (&simulation.pda).into())
    }

    fn is_yes(&self) -> bool {
        self.run.accepts()
    }
}

impl View for RunView {
    type State = RunState;

    fn title(&self) -> String {
        self.narrator.title()
    }

    fn last_step(&self) -> usize {
        self.run.moves.len()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let possible = self.possible(pane.step);
        let selected = self.selected(pane.step, pane.choice, &possible);
        let on_run = self.selected(pane.step, None, &possible);
        // Until a worker has found the prospects of all moves, only those that the run itself shows are known.
        let prospect = |index: usize| match pane.prospects.and_then(|prospects| prospects.get(index)) {
            Some(&leads) => Some(leads),
            None if self.run.accepts() => (Some(index) == on_run).then_some(true),
            None => (pane.step >= self.chosen).then_some(false),
        };
        let mark = |index: usize| match prospect(index) {
            Some(true) if pane.width < WIDTH_FOR_LONG_COMMENTS => Line::styled("✓ can accept", Role::Good),
            Some(true) => Line::styled("✓ leads to acceptance", Role::Good),
            Some(false) => Line::styled("✗ dead end", Role::Bad),
            None => Line::faint("…"),
        };
        let why = match selected {
            Some(index) => self.narrator.why(possible[index]),
            None => self.ending(),
        };
        Picture { progress: self.progress(pane.step), ..self.picture_with(pane, selected, mark, why) }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Forward, "step"), KeyHint::new(Nav::Up, "choose move")]
    }

    fn navigate(&self, place: &mut Place<RunState>, nav: Nav) -> bool {
        let step = place.step;
        let possible = self.possible(step);
        let selected = self.selected(step, place.choice, &possible);
        match (nav, selected.map(|index| possible[index])) {
            (Nav::Up | Nav::Down, _) => {
                let current = selected.unwrap_or(possible.len().saturating_sub(1));
                place.cycle(current, possible.len(), nav.direction());
            }
            (Nav::Forward | Nav::Select, Some(id)) => {
                if Some(&id) != self.run.moves.get(step) {
                    place.state.opening = [&self.run.moves[..step], &[id]].concat();
                }
                place.go_to(step + 1);
            }
            _ => {
                if !place.walk(nav, self.last_step()) {
                    return false;
                }
                // Going back takes a choice back, so that → follows the best run again.
                place.state.opening.truncate(place.step);
            }
        }
        true
    }

    fn point(&self, place: &mut Place<RunState>, pointed: Pointed) {
        place.point(pointed);
        place.state.opening.truncate(place.step);
    }

    fn run_marks(&self, step: usize, choice: Option<usize>) -> Option<RunMarks> {
        let possible = self.possible(step);
        let next = self.selected(step, choice, &possible).map(|index| possible[index]);
        let marks = self.marks_at(step);
        let verdict = (step == self.last_step()).then_some(self.run.accepts());
        Some(RunMarks { next, caption: run_caption(&self.progress(step), marks.caption, verdict), ..marks })
    }

    fn prospects(&self, step: usize, budget: &Budget) -> Outcome<Vec<bool>> {
        let count = self.possible(step).len();
        let accepts = self.run.accepts();
        if accepts && step < self.run.moves.len() && count == 1 {
            // The only possible move is that of the accepting run.
            Ok(vec![true])
        } else if !accepts && step >= self.chosen {
            // After the user's choices the run is the best one, so no other accepts either.
            Ok(vec![false; count])
        } else {
            self.run.prospects(step, budget)
        }
    }
}
