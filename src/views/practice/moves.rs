//! Find the accepting run, without the marks that show which moves lead to acceptance.

use super::{Help, PracticeJson, labelled, right};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        symbols::MoveId,
        transform::kinds::PdaKind,
    },
    report::{
        json::Json,
        line::{Line, counted, wrong},
        printable::{Block, Printable},
    },
    views::{
        base::{
            click::Pointed,
            declaration::{Declaration, Dependency, Slot, Takes},
            input::ViewInput,
            page::Page,
            picture::{PaneContext, Picture},
            place::{Nav, Place},
            run_marks::RunMarks,
            view::{BoxedView, KeyHint, View},
        },
        run::RunView,
    },
};

const TITLE: &str = "Practice: find the run";
/// How many symbols of the input and of the stack a printed configuration has.
const MOST_SYMBOLS_IN_PRINT: usize = 60;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct FindRunState {
    /// The moves that the user has made.
    pub(crate) moves: Vec<MoveId>,
    pub(crate) help: Help,
}

pub(in crate::views) fn declare() -> Declaration<FindRunState> {
    Declaration::new("practice-run", "Practice: find the accepting run", Slot::Stepper, Takes::AnyModel, build)
        .depends_on(Dependency::Word)
}

struct FindRunView {
    /// The run that starts with the user's moves and then goes on as well as it can.
    stepper: RunView,
    /// The number of the user's moves.
    done: usize,
    /// If the user's last move is a dead end, this is an accepting run that takes another move in its place.
    better: Option<RunView>,
    help: Help,
}

fn build(input: ViewInput<'_>, state: &FindRunState) -> Outcome<BoxedView<FindRunState>> {
    let stepper = RunView::new(input, PdaKind::TopDown, &state.moves)?;
    let done = state.moves.len().min(stepper.run.moves.len());
    let mut better = None;
    if !stepper.run.accepts() {
        let without_last = RunView::new(input, PdaKind::TopDown, &state.moves[..done.saturating_sub(1)])?;
        if !without_last.run.accepts() {
            let why = "No run accepts this word. Press w, and type one of the language.";
            return Ok(Page::no(TITLE, why.into(), Json::default()));
        }
        better = Some(without_last);
    }
    Ok(Box::new(FindRunView { stepper, done, better, help: state.help }))
}

impl FindRunView {
    fn is_dead_end(&self) -> bool {
        self.better.is_some()
    }

    fn why(&self) -> Line {
        // After a mistake, the help is about the move that should have been made instead.
        let best = self.better.as_ref().unwrap_or(&self.stepper);
        let step = if self.is_dead_end() { self.done - 1 } else { self.done };
        let Some(&id) = best.run.moves.get(step) else { return right("You have found an accepting run.") };
        let go_back = self.is_dead_end().then_some("go back with ←. ");
        match self.help {
            Help::None if self.is_dead_end() => wrong(self.dead_end()),
            Help::None => "Choose a move with ↑ ↓, and make it with →.".into(),
            Help::Hint => {
                let next = best.narrator.pda().get(id);
                let reads = symbols_or_nothing(next.read.len());
                let pushes = symbols_or_nothing(next.push.len());
                let left = counted(best.run.moves.len() - step, "move");
                let hint = say!("{}A right move reads {} and pushes {}, with {} to go.", go_back, reads, pushes, left);
                labelled("Hint:", hint)
            }
            Help::Solution => labelled("Solution:", say!("{}Take {}.", go_back, best.narrator.step(id))),
        }
    }

    /// Says how the best run ends that has the user's last move.
    fn dead_end(&self) -> Line {
        let ending = self.stepper.ending();
        match self.stepper.run.moves.len() - self.done {
            0 => say!("After this move no run accepts. {}", ending),
            more => say!("After this move no run accepts. At best, {} later: {}", counted(more, "move"), ending),
        }
    }
}

fn symbols_or_nothing(count: usize) -> String {
    if count == 0 { "nothing".into() } else { counted(count, "symbol") }
}

impl Printable for FindRunView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok(vec![Block::Table(self.stepper.printed_trace(self.done, MOST_SYMBOLS_IN_PRINT)), Block::Text(self.why())])
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(Json::new(&PracticeJson { text: self.why() }))
    }
}

impl View for FindRunView {
    type State = FindRunState;

    fn title(&self) -> String {
        TITLE.into()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let count = self.stepper.possible(self.done).len();
        let selected = (count > 0).then(|| pane.choice.unwrap_or(0).min(count - 1));
        let pane = PaneContext { step: self.done, ..pane };
        let no_mark = |_: usize| Line::default();
        let shown = self.stepper.picture_with(pane, selected, no_mark, self.why());
        Picture { progress: format!("move {}", self.done), ..shown }
    }

    fn run_marks(&self, _step: usize, _choice: Option<usize>) -> Option<RunMarks> {
        Some(self.stepper.marks_at(self.done))
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Up, "choose"), KeyHint::new(Nav::Forward, "undo/move"), self.help.key_hint()]
    }

    /// A click on an earlier configuration takes back the moves after it.
    fn point(&self, place: &mut Place<FindRunState>, pointed: Pointed) {
        match pointed {
            Pointed::Step(step) if step < self.done => {
                *place = Place {
                    state: FindRunState { moves: place.state.moves[..step].into(), help: Help::None },
                    ..Place::default()
                };
            }
            Pointed::Step(_) => {}
            _ => place.point(pointed),
        }
    }

    fn navigate(&self, place: &mut Place<FindRunState>, nav: Nav) -> bool {
        let possible = self.stepper.possible(self.done);
        let choice = place.choice.unwrap_or(0);
        let mut moves = place.state.moves.clone();
        match nav {
            Nav::Up | Nav::Down => place.cycle(choice, possible.len(), nav.direction()),
            Nav::Hint => place.state.help = self.help.more(),
            Nav::Forward | Nav::Select => {
                // A dead end has to be taken back first.
                if !self.is_dead_end()
                    && let Some(&id) = possible.get(choice)
                {
                    moves.push(id);
                }
            }
            Nav::Back => moves.truncate(self.done.saturating_sub(1)),
            Nav::First => moves.clear(),
            _ => return false,
        }
        if moves != place.state.moves {
            // Help that was asked for at a dead end is about the move to make after going back, so it stays.
            let help = if self.is_dead_end() { self.help } else { Help::None };
            *place = Place { state: FindRunState { moves, help }, ..Place::default() };
        }
        true
    }
}
