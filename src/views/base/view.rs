//! A result that can be printed, and also be stepped through in a pane.

use std::sync::Arc;

use super::{
    click::Pointed,
    picture::{PaneContext, Picture},
    place::{Nav, Place},
    room::Room,
    run_marks::RunMarks,
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        symbols::Word,
    },
    report::{
        diagram::drawing::KnownSeats,
        line::Line,
        look::Look,
        printable::{Printable, PrintedBy},
    },
};

pub(crate) type BoxedView<S = ()> = Box<dyn View<State = S>>;

/// A key that means something in a view, with a word or two for the row of hints.
///
/// The hints for `Forward`, `Up` and `Next` show the opposite key too, so a view has to handle both.
#[derive(Clone, Copy, Debug)]
pub(crate) struct KeyHint {
    pub(crate) nav: Nav,
    pub(crate) label: &'static str,
}

impl KeyHint {
    pub(crate) fn new(nav: Nav, label: &'static str) -> Self {
        Self { nav, label }
    }
}

/// What a view asks the explorer to do when the user presses Enter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Offer {
    /// Make this the word.
    Word(Word),
    /// Show the view with this id.
    View(String),

    /// Ask the user, and give the answer to [`View::answered`]. The draft is the text that it starts from.
    Question { prompt: Line, draft: String, form: AnswerForm },
}

/// Where an answer is typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AnswerForm {
    /// In the view's own picture, which gets it as [`PaneContext::typed`].
    InPlace,
    Line,
    Lines,
}

/// One way to print a view.
#[derive(Clone)]
pub(crate) struct Printout {
    /// A word or two, such as `all steps`.
    pub(crate) label: &'static str,
    pub(crate) printable: Arc<dyn Printable>,
}

impl Printout {
    pub(crate) fn new(label: &'static str, printable: impl Printable + 'static) -> Self {
        Self { label, printable: Arc::new(printable) }
    }
}

impl PrintedBy for Printout {
    fn printed(&self) -> &dyn Printable {
        &*self.printable
    }
}

/// A view is built once, on a worker, and never changes. All that changes is the user's [`Place`] in it.
pub(crate) trait View: Printable {
    /// The user's decisions that the view is built from, or `()` if there are none.
    type State;

    fn title(&self) -> String;

    /// The number of the last step; the first is 0.
    fn last_step(&self) -> usize {
        0
    }

    /// Called for each frame, so it has to be quick.
    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_>;

    /// Called once, on a worker.
    fn room(&self, look: Look) -> Room {
        Room::of_step(self.last_step(), look, |pane| self.picture(pane))
    }

    fn keys(&self) -> Vec<KeyHint> {
        if self.last_step() > 0 { vec![KeyHint::new(Nav::Forward, "step")] } else { Vec::new() }
    }

    /// Returns whether the key means anything here; if not, the pane scrolls. `place.step` is not past the last step.
    fn navigate(&self, place: &mut Place<Self::State>, nav: Nav) -> bool {
        place.walk(nav, self.last_step())
    }

    /// Moves a cursor that is apart from the steps, and returns whether the key is one for that. The user's keys come
    /// here before [`Self::navigate`]. Playing and a lesson's clicks do not, so that they always take a step.
    fn browse(&self, _place: &mut Place<Self::State>, _nav: Nav) -> bool {
        false
    }

    /// Selects what the user has clicked on.
    fn point(&self, place: &mut Place<Self::State>, pointed: Pointed) {
        place.point(pointed);
    }

    /// Whether each of the moves at a step can lead to acceptance. That is too slow for a picture, so the explorer
    /// asks for it on a worker.
    fn prospects(&self, _step: usize, _budget: &Budget) -> Outcome<Vec<bool>> {
        Ok(Vec::new())
    }

    /// For a stepper, what the other panes mark at a step. Called for each frame.
    fn run_marks(&self, _step: usize, _choice: Option<usize>) -> Option<RunMarks> {
        None
    }

    /// For a diagram, what the next one in this pane gets as `ViewInput::known_seats`.
    fn known_seats(&self) -> Option<KnownSeats> {
        None
    }

    /// The ways to print the view, if there are several. The shortest comes first.
    fn printouts(&self) -> Vec<Printout> {
        Vec::new()
    }

    /// The word that goes into the word field along with the view's resulting model.
    fn given_word(&self) -> Option<&Word> {
        None
    }

    fn offer(&self, _step: usize) -> Option<Offer> {
        None
    }

    /// The state after the user has answered an [`Offer::Question`].
    fn answered(&self, _answer: String) -> Option<Self::State> {
        None
    }
}
