//! A run of an automaton, move by move, with the moves that could have been made instead.

use serde::Serialize;

use super::{
    base::{
        declaration::{Declaration, Dependency, Slot, Takes, after},
        input::ViewInput,
        picture::{Body, PaneContext, Picture, around},
        place::{Nav, Place},
        view::{BoxedView, KeyHint, View},
    },
    configurations::Narrator,
    tape_and_stack::{TapeRows, stack_column, tape_rows},
};
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        model::Model,
        pda::{
            Acceptance,
            run::{Configuration, Run},
        },
        symbols::{Id, MoveId},
        transform::kinds::{Construction, PdaKind},
    },
    report::{
        grid::{Grid, Spot},
        json::{Json, JsonList},
        line::{Line, Mark, Role},
        models,
        printable::{Block, Printable},
        spell::{self, WHOLE},
        titles, verdict,
    },
};

pub(super) const ID: &str = "run";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RunState {
    /// The first moves of the run, up to the last one that the user has chosen.
    pub(crate) opening: Vec<MoveId>,
}

/// The kind that is shown unless another is asked for has the plain name.
fn id(kind: PdaKind) -> String {
    if kind == PdaKind::TopDown { ID.into() } else { format!("{ID}-{}", kind.id()) }
}

pub(super) fn declare(kind: PdaKind) -> Declaration<RunState> {
    let declare = |label: &str| {
        Declaration::new(id(kind), label, Slot::Stepper, Takes::AnyModel, move |input, state: &RunState| {
            build(input, kind, &state.opening)
        })
        .depends_on(Dependency::Word)
        .next_kind(id(after(&PdaKind::ALL, kind)))
    };
    if kind == PdaKind::TopDown {
        declare("Run the automaton, or the top-down PDA").key('r')
    } else {
        declare(&format!("Run: {}", titles::construction(Construction::Pda(kind)).long))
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

impl RunView {
    pub(super) fn new(input: ViewInput<'_>, kind: PdaKind, opening: &[MoveId]) -> Outcome<Self> {
        let runner = input.cached.runner(kind, input.budget)?;

        let run = Run::new(runner.machine.clone(), input.word, opening, input.budget)?;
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

    /// How the run ends.
    pub(super) fn ending(&self) -> Line {
        let (last, narrator) = (self.run.last(), &self.narrator);
        if self.run.accepts() {
            return narrator.acceptance();
        }
        let end = match (self.possible(self.run.moves.len()).is_empty(), self.chosen) {
            (true, _) => narrator.stuck(&self.run.computation, last),
            (false, 0) => Line::styled("✗ No run accepts, and none reads further.", Role::Bad),
            (false, _) => Line::styled("✗ From here no run accepts or reads further.", Role::Bad),
        };
        say!("{}{}", end, self.other_mode().map(|mode| say!(" {}", verdict::would_accept(mode))))
    }

    /// A mode in which the user's PDA would accept, although it does not in its own.
    fn other_mode(&self) -> Option<Acceptance> {
        let is_own_pda = self.narrator.has_stack && self.narrator.runner.simulation.is_none();
        self.run.accepted_by.first().copied().filter(|_| is_own_pda && !self.run.accepts())
    }

    /// The configurations up to a step, each with the form that it stands for.
    pub(super) fn trace(&self, last: usize, most: usize, is_in_pane: bool) -> Grid<'_> {
        let (narrator, computation) = (&self.narrator, &self.run.computation);
        let simulation = narrator.runner.simulation.as_ref();
        let header: Vec<&str> = ["", "configuration"]
            .into_iter()
            .chain(simulation.map(|_| "derivation"))
            .chain((!is_in_pane).then_some("by the move"))
            .collect();
        Grid::records(&header, last + 1, move |step, column| {
            let (at, by) = (self.run.configurations[step], step.checked_sub(1).map(|before| self.run.moves[before]));
            match (column, simulation) {
                (0, _) => Line::faint(&step.to_string()),
                (1, _) => {
                    let configuration = narrator
                        .configuration(computation, at, most)
                        .marked_if(is_in_pane && step == last, Mark::Current);
                    say!("{} {}", if step == 0 { " " } else { "⊢" }, configuration)
                }
                (2, Some(simulation)) => match by {
                    Some(id) if simulation.rule(id.index()).is_none() => Line::default(),
                    _ => say!(
                        "{} {}",
                        by.map_or(" ", |_| if simulation.kind == PdaKind::BottomUp { "⇐" } else { "⇒" }),
                        narrator.form(computation, at, most)
                    ),
                },
                _ => by.map(|id| narrator.step(id)).unwrap_or_default(),
            }
        })
    }

    /// The run in one line, cut short if it is long.
    pub(super) fn chain(&self) -> Line {
        Line::join_some(
            self.run.configurations.iter().map(|&at| self.narrator.configuration(&self.run.computation, at, 40)),
            " ⊢ ",
            60,
        )
    }

    fn symbols_in(&self, at: &Configuration) -> usize {
        1 + self.narrator.tape.len() - at.position + at.height
    }

    /// The picture at a step. `mark` comments on one of the possible moves.
    pub(super) fn picture_with(
        &self,
        pane: PaneContext<'_>,
        selected: Option<usize>,
        mark: impl Fn(usize) -> Line,
        why: Line,
    ) -> Picture<'_> {
        let (at, possible, narrator) = (self.run.configurations[pane.step], self.possible(pane.step), &self.narrator);
        let listed = (pane.height / 5).clamp(1, 8);
        let shown = around(selected.unwrap_or(0), possible.len(), listed);
        let moves: Vec<Line> = possible[shown.clone()].iter().map(|&id| pane.look.apply(narrator.step(id))).collect();
        let width = moves.iter().map(Line::width).max().unwrap_or(0).min(pane.width.saturating_sub(26).max(12));
        let mut below: Vec<Line> = (shown.clone().zip(moves))
            .map(|(index, line)| {
                let more = (index + 1 == shown.end && shown.len() < possible.len())
                    .then(|| Line::faint(&format!("  of {}", possible.len())));
                let line = line.clipped(width, pane.look.ellipsis()).padded(width);
                let line =
                    say!("{} {}  {}{}", if Some(index) == selected { "▸" } else { " " }, line, mark(index), more);
                pane.look.apply(line).clipped(pane.width, pane.look.ellipsis())
            })
            .collect();
        below.insert(0, why);
        let reserved = listed.min(narrator.pda().moves.len()) + 2;
        let TapeRows { input, head } = tape_rows(&narrator.tape, at.position, pane);
        let mode = pane.look.apply(say!("by {}", spell::acceptance(narrator.pda().accept)).toned(Role::Faint));
        let other = self.other_mode().map(|other| {
            say!("{}; {}", mode, Line::styled(&format!("{} would accept", spell::acceptance(other)), Role::Strong))
        });
        let mode = other.filter(|both| head.width() + both.width() < pane.width).unwrap_or(mode);
        let gap = pane.width.saturating_sub(mode.width());
        let head = if narrator.has_stack && head.width() < gap { say!("{}{}", head.padded(gap), mode) } else { head };
        let next = selected.map(|index| possible[index]);
        let most = pane.width / if narrator.runner.simulation.is_some() { 7 } else { 4 };
        Picture {
            above: vec![input, head],
            below,
            rows_above: 2,
            rows_below: reserved,
            side: if narrator.has_stack {
                stack_column(
                    narrator.pda(),
                    &self.run.computation,
                    at,
                    pane.height.saturating_sub(2 + reserved),
                    pane.look,
                )
            } else {
                Vec::new()
            },
            focus: Some(Spot::new(pane.step + 1, 1)),
            rule: next.and_then(|id| narrator.edited_rule(id)),
            letters: next.map(|id| at.position..at.position + narrator.pda().get(id).read.len()),
            ..Picture::new(Body::Grid(self.trace(pane.step, most.max(3), true)))
        }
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
        // Whole configurations would take quadratic room, so those of a long run are cut short.
        let most = match self.run.moves.len() {
            0..=400 => WHOLE,
            401..=20_000 => 30,
            _ => 6,
        };
        let graph = Block::Graph(models::diagram(self.narrator.pda(), self.narrator.has_stack));
        let heading = say!("{}, accepting by {}", self.narrator.title(), spell::acceptance(self.narrator.pda().accept));
        let table = Block::Table(self.trace(self.run.moves.len(), most, false));
        Ok(vec![Block::Heading(heading), table, Block::Text(self.ending()), graph])
    }

    fn json(&self, budget: &Budget) -> Outcome<Json> {
        budget.allow(Limit::Output, self.run.configurations.iter().map(|at| self.symbols_in(at)).sum::<usize>() / 4)?;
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
        // What the run itself shows is known at once; the rest comes from a job of its own.
        let prospect = |index: usize| match pane.prospects.and_then(|prospects| prospects.get(index)) {
            Some(&leads) => Some(leads),
            None if self.run.accepts() => (Some(index) == on_run).then_some(true),
            None => (pane.step >= self.chosen).then_some(false),
        };
        let mark = |index: usize| match prospect(index) {
            Some(true) => Line::styled("✓ leads to acceptance", Role::Good),
            Some(false) => Line::styled("✗ dead end", Role::Bad),
            None => Line::faint("…"),
        };
        let why = selected.map_or_else(|| self.ending(), |index| self.narrator.why(possible[index]));
        Picture {
            progress: format!("move {}/{}", pane.step, self.last_step()),
            ..self.picture_with(pane, selected, mark, why)
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Forward, "step"), KeyHint::new(Nav::Up, "choose move")]
    }

    fn navigate(&self, place: &mut Place<RunState>, nav: Nav) -> bool {
        let (step, possible) = (place.step, self.possible(place.step));
        let selected = self.selected(step, place.choice, &possible);
        match (nav, selected.map(|index| possible[index])) {
            (Nav::Up | Nav::Down, _) => {
                place.cycle(selected.unwrap_or(possible.len().saturating_sub(1)), possible.len(), nav.direction())
            }
            (Nav::Forward | Nav::Select, Some(id)) => {
                if Some(&id) != self.run.moves.get(step) {
                    place.state.opening = [&self.run.moves[..step], &[id]].concat();
                }
                place.go_to(step + 1);
            }
            _ if place.walk(nav, self.last_step()) => {
                // Going back takes a choice back, so that → follows the best run again.
                place.state.opening.truncate(place.step);
            }
            _ => return false,
        }
        true
    }

    fn prospects(&self, step: usize, budget: &Budget) -> Outcome<Vec<bool>> {
        let count = self.possible(step).len();
        match (self.run.accepts(), step < self.run.moves.len()) {
            (true, true) if count == 1 => Ok(vec![true]),
            (false, _) if step >= self.chosen => Ok(vec![false; count]),
            _ => self.run.computation.prospects(self.run.configurations[step], budget),
        }
    }
}
