//! Find the accepting run, with the marks hidden.

use super::{Help, PracticeJson, labelled, right, wrong};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        symbols::MoveId,
        transform::kinds::PdaKind,
    },
    report::{
        json::Json,
        line::{Line, counted},
        printable::{Block, Printable},
    },
    views::{
        base::{
            declaration::{Declaration, Dependency, Slot, Takes},
            input::ViewInput,
            page::Page,
            picture::{PaneContext, Picture},
            place::{Nav, Place},
            view::{BoxedView, KeyHint, View},
        },
        run::RunView,
    },
};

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

const TITLE: &str = "Practice: find the run";

struct FindRunView {
    /// The user's moves, and then the best that can follow.
    stepper: RunView,
    /// The number of the user's moves.
    done: usize,
    /// If the last one is a dead end, the best run without it.
    better: Option<RunView>,
    help: Help,
}

fn build(input: ViewInput<'_>, state: &FindRunState) -> Outcome<BoxedView<FindRunState>> {
    let stepper = RunView::new(input, PdaKind::TopDown, &state.moves)?;
    let done = state.moves.len().min(stepper.run.moves.len());
    let better = (!stepper.run.accepts())
        .then(|| RunView::new(input, PdaKind::TopDown, &state.moves[..done.saturating_sub(1)]))
        .transpose()?;
    if better.as_ref().is_some_and(|better| !better.run.accepts()) {
        return Ok(Page::no(
            TITLE,
            "No run accepts this word. Press w, and type one of the language.".into(),
            Json::default(),
        ));
    }
    Ok(Box::new(FindRunView { stepper, done, better, help: state.help }))
}

impl FindRunView {
    fn why(&self) -> Line {
        // After a mistake, the help is about the move that should have been made instead.
        let (best, step) = self.better.as_ref().map_or((&self.stepper, self.done), |better| (better, self.done - 1));
        let Some(&id) = best.run.moves.get(step) else { return right("You have found an accepting run.") };
        let (next, instead) = (best.narrator.pda().get(id), self.better.as_ref().map(|_| "go back with ←. "));
        match self.help {
            Help::Hint => {
                let reads = if next.read.is_empty() { "nothing".into() } else { counted(next.read.len(), "symbol") };
                let pushes = if next.push.is_empty() { "nothing".into() } else { counted(next.push.len(), "symbol") };
                let left = counted(best.run.moves.len() - step, "move");
                labelled(
                    "Hint:",
                    say!("{}A right move reads {} and pushes {}, with {} to go.", instead, reads, pushes, left),
                )
            }
            Help::Solution => labelled("Solution:", say!("{}Take {}.", instead, best.narrator.step(id))),
            Help::None if self.better.is_some() && self.stepper.run.moves.len() == self.done => {
                wrong(say!("After this move no run accepts. {}", self.stepper.ending()))
            }
            Help::None if self.better.is_some() => wrong(say!(
                "After this move no run accepts. At best, {} later: {}",
                counted(self.stepper.run.moves.len() - self.done, "move"),
                self.stepper.ending()
            )),
            Help::None => "Choose a move with ↑ ↓, and make it with →.".into(),
        }
    }
}

impl Printable for FindRunView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok(vec![Block::Table(self.stepper.trace(self.done, 60, false)), Block::Text(self.why())])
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
        let shown = self.stepper.picture_with(
            PaneContext { step: self.done, ..pane },
            selected,
            |_| Line::default(),
            self.why(),
        );
        Picture { progress: format!("move {}", self.done), ..shown }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![KeyHint::new(Nav::Up, "choose"), KeyHint::new(Nav::Forward, "undo/move"), self.help.key_hint()]
    }

    fn navigate(&self, place: &mut Place<FindRunState>, nav: Nav) -> bool {
        let (possible, choice, mut moves) =
            (self.stepper.possible(self.done), place.choice.unwrap_or(0), place.state.moves.clone());
        match nav {
            Nav::Up | Nav::Down => place.cycle(choice, possible.len(), nav.direction()),
            Nav::Hint => place.state.help = self.help.more(),
            // A dead end has to be taken back first.
            Nav::Forward | Nav::Select => moves.extend(possible.get(choice).filter(|_| self.better.is_none())),
            Nav::Back => moves.truncate(self.done.saturating_sub(1)),
            Nav::First => moves.clear(),
            _ => return false,
        }
        if moves != place.state.moves {
            let help = if self.better.is_some() { self.help } else { Help::None };
            *place = Place { state: FindRunState { moves, help }, ..Place::default() };
        }
        true
    }
}
