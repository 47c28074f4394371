//! The state of any view, for those who hold a view without knowing which one it is.

use super::{
    base::{
        click::Pointed,
        picture::{PaneContext, Picture},
        place::{Nav, Place},
        room::Room,
        run_marks::RunMarks,
        view::{BoxedView, KeyHint, Offer, Printout, View},
    },
    branches::BranchesState,
    elimination::EliminationState,
    exercise::ExerciseState,
    grades::GradesState,
    parser::tracing::TraceState,
    practice::{game::GameState, languages::WriteGrammarState, moves::FindRunState, quiz::QuizState},
    run::RunState,
    slide::SlideState,
    trees::TreeState,
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        symbols::Word,
    },
    report::{
        diagram::drawing::KnownSeats,
        look::Look,
        printable::{Printable, PrintedBy},
    },
};

/// A view's own state type, which is one variant of [`ViewState`].
pub(super) trait OwnState: Default + Into<ViewState> + 'static {
    /// The state of another view counts as the default.
    fn from_any(state: &ViewState) -> Self;
}

macro_rules! view_states {
    ($($variant:ident($state:ty)),* $(,)?) => {
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub(crate) enum ViewState {
            $($variant($state)),*
        }

        $(
            impl From<$state> for ViewState {
                fn from(state: $state) -> Self {
                    Self::$variant(state)
                }
            }

            impl OwnState for $state {
                fn from_any(state: &ViewState) -> Self {
                    if let ViewState::$variant(own) = state { Clone::clone(own) } else { Self::default() }
                }
            }
        )*
    };
}

view_states! {
    Stateless(()),
    Tree(TreeState),
    Run(RunState),
    Branches(BranchesState),
    Trace(TraceState),
    Grades(GradesState),
    Exercise(ExerciseState),
    Quiz(QuizState),
    FindRun(FindRunState),
    WriteGrammar(WriteGrammarState),
    Game(GameState),
    Elimination(EliminationState),
    Slide(SlideState),
}

/// A view with its state type erased.
pub(crate) type AnyView = dyn View<State = ViewState>;

/// Makes an [`AnyView`] of a view, by converting its state on the way in and out.
pub(super) struct Erased<S>(pub(super) BoxedView<S>);

fn with_own_state<S: OwnState, T>(place: &mut Place<ViewState>, change: impl FnOnce(&mut Place<S>) -> T) -> T {
    let mut own = Place { step: place.step, choice: place.choice, state: S::from_any(&place.state) };
    let result = change(&mut own);
    *place = Place { step: own.step, choice: own.choice, state: own.state.into() };
    result
}

impl<S> PrintedBy for Erased<S> {
    fn printed(&self) -> &dyn Printable {
        &*self.0
    }
}

impl<S: OwnState> View for Erased<S> {
    type State = ViewState;

    fn title(&self) -> String {
        self.0.title()
    }

    fn last_step(&self) -> usize {
        self.0.last_step()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        self.0.picture(pane)
    }

    fn keys(&self) -> Vec<KeyHint> {
        self.0.keys()
    }

    fn navigate(&self, place: &mut Place<ViewState>, nav: Nav) -> bool {
        with_own_state(place, |own| self.0.navigate(own, nav))
    }

    fn browse(&self, place: &mut Place<ViewState>, nav: Nav) -> bool {
        with_own_state(place, |own| self.0.browse(own, nav))
    }

    fn point(&self, place: &mut Place<ViewState>, pointed: Pointed) {
        with_own_state(place, |own| self.0.point(own, pointed));
    }

    fn room(&self, look: Look) -> Room {
        self.0.room(look)
    }

    fn prospects(&self, step: usize, budget: &Budget) -> Outcome<Vec<bool>> {
        self.0.prospects(step, budget)
    }

    fn run_marks(&self, step: usize, choice: Option<usize>) -> Option<RunMarks> {
        self.0.run_marks(step, choice)
    }

    fn known_seats(&self) -> Option<KnownSeats> {
        self.0.known_seats()
    }

    fn printouts(&self) -> Vec<Printout> {
        self.0.printouts()
    }

    fn given_word(&self) -> Option<&Word> {
        self.0.given_word()
    }

    fn offer(&self, step: usize) -> Option<Offer> {
        self.0.offer(step)
    }

    fn answered(&self, answer: String) -> Option<ViewState> {
        self.0.answered(answer).map(Into::into)
    }
}
