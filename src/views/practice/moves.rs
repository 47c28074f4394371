//! Find the accepting run, with the marks hidden.

use super::{HINT, SOLUTION, labelled, more_help, right, wrong};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        symbols::Id,
        transform::kinds::PdaKind,
    },
    report::{
        cached_model::ViewInput,
        json::Json,
        line::{Line, counted},
        printable::{Block, Printable},
    },
    views::{
        page::Page,
        run::RunView,
        view::{Nav, PaneContext, Picture, Place, Route, View},
    },
};

const TITLE: &str = "Practice: find the run";

struct FindRunView {
    /// The user's moves, and then the best that can follow.
    stepper: RunView,
    /// The number of the user's moves.
    done: usize,
    /// If the last one is a dead end, the best run without it.
    better: Option<RunView>,
    help: u8,
}

pub(crate) fn of(input: ViewInput<'_>, route: &Route) -> Outcome<Box<dyn View>> {
    let stepper = RunView::new(input, PdaKind::TopDown, &route.path)?;
    let done = route.path.len().min(stepper.run.moves.len());
    let better = (!stepper.run.accepts())
        .then(|| RunView::new(input, PdaKind::TopDown, &route.path[..done.saturating_sub(1)]))
        .transpose()?;
    if better.as_ref().is_some_and(|better| !better.run.accepts()) {
        return Ok(Page::no(
            TITLE,
            "No run accepts this word. Press w, and type one of the language.".into(),
            Json::default(),
        ));
    }
    Ok(Box::new(FindRunView { stepper, done, better, help: route.help }))
}

impl FindRunView {
    fn why(&self) -> Line {
        // After a mistake, the help is about the move that should have been made instead.
        let (best, step) = self.better.as_ref().map_or((&self.stepper, self.done), |better| (better, self.done - 1));
        let Some(&id) = best.run.moves.get(step) else { return right("You have found an accepting run.") };
        let (next, instead) = (best.narrator.pda().get(id), self.better.as_ref().map(|_| "go back with ←. "));
        match self.help {
            HINT => {
                let reads = if next.read.is_empty() { "nothing".into() } else { counted(next.read.len(), "symbol") };
                let pushes = if next.push.is_empty() { "nothing".into() } else { counted(next.push.len(), "symbol") };
                let left = counted(best.run.moves.len() - step, "move");
                labelled(
                    "Hint:",
                    say!("{}A right move reads {} and pushes {}, with {} to go.", instead, reads, pushes, left),
                )
            }
            SOLUTION.. => labelled("Solution:", say!("{}Take {}.", instead, best.narrator.step(id))),
            _ if self.better.is_some() && self.stepper.run.moves.len() == self.done => {
                wrong(say!("After this move no run accepts. {}", self.stepper.ending()))
            }
            _ if self.better.is_some() => wrong(say!(
                "After this move no run accepts. At best, {} later: {}",
                counted(self.stepper.run.moves.len() - self.done, "move"),
                self.stepper.ending()
            )),
            _ => "Choose a move with ↑ ↓, and make it with →.".into(),
        }
    }
}

impl Printable for FindRunView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        Ok(vec![Block::Table(self.stepper.trace(self.done, 60, false)), Block::Text(self.why())])
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        Ok(Json::default().with("text", self.why().to_string()))
    }
}

impl View for FindRunView {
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

    fn keys(&self) -> Vec<(Nav, &'static str)> {
        vec![
            (Nav::Up, "choose"),
            (Nav::Forward, "undo/move"),
            (Nav::Hint, if self.help == 0 { "hint" } else { "solution" }),
        ]
    }

    fn navigate(&self, place: &mut Place, nav: Nav) -> bool {
        let (possible, choice, mut path) =
            (self.stepper.possible(self.done), place.choice.unwrap_or(0), place.route.path.clone());
        match nav {
            Nav::Up | Nav::Down => place.cycle(choice, possible.len(), nav == Nav::Down),
            Nav::Hint => place.route.help = more_help(self.help),
            // A dead end has to be taken back first.
            Nav::Forward | Nav::Select => {
                path.extend(possible.get(choice).filter(|_| self.better.is_none()).map(|id| id.index()))
            }
            Nav::Back => path.truncate(self.done.saturating_sub(1)),
            Nav::First => path.clear(),
            _ => return false,
        }
        if path != place.route.path {
            let help = if self.better.is_some() { self.help } else { 0 };
            *place = Place { route: Route { path, help, ..Route::default() }, ..Place::default() };
        }
        true
    }
}
