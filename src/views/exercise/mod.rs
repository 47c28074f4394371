//! An exercise from a seed: printed as a [`sheet`], or filled in in the explorer.

pub(crate) mod sheet;

use self::sheet::ExerciseSheet;
use super::{
    base::{
        click::Pointed,
        declaration::{Declaration, Slot, Takes},
        input::ViewInput,
        picture::{PaneContext, Picture},
        place::{LARGEST_STORED, Nav, Place},
        view::{BoxedView, KeyHint, Offer, View},
    },
    practice::{cells, quiz::QuizState, set_questions, stages},
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        exercise::{ExerciseKind, ExerciseRecipe, Level},
        symbols::Word,
    },
    report::printable::{Printable, PrintedBy},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ExerciseState {
    pub(crate) seed: u64,
    pub(crate) level: Option<Level>,
    /// How far the user has come with filling it in.
    pub(crate) quiz: QuizState,
}

impl Default for ExerciseState {
    fn default() -> Self {
        Self { seed: 1, level: None, quiz: QuizState::default() }
    }
}

pub(super) fn declare(kind: ExerciseKind) -> Declaration<ExerciseState> {
    let declare = |id: &str, label: &str| {
        Declaration::new(id, label, Slot::Table, Takes::AnyModel, move |input, state| build(kind, input, state))
            .sets_task()
            .hides_verdict()
            .changes_language()
    };
    match kind {
        ExerciseKind::Cyk => declare("exercise-cyk", "A fresh exercise on CYK").takes_typing(),
        ExerciseKind::Cnf => declare("exercise-cnf", "A fresh exercise on Chomsky normal form"),
        ExerciseKind::Dfa => declare("exercise-dfa", "A fresh exercise on the subset construction"),
        ExerciseKind::Minimize => declare("exercise-minimize", "A fresh exercise on minimization"),
        ExerciseKind::FirstFollow => declare("exercise-first-follow", "A fresh exercise on FIRST and FOLLOW"),
    }
}

/// A practice on the exercise's own model, which leaves the editor alone. What is printed is the blank exercise.
struct ExerciseView {
    sheet: ExerciseSheet,
    quiz: BoxedView<QuizState>,
}

fn build(kind: ExerciseKind, input: ViewInput<'_>, state: &ExerciseState) -> Outcome<BoxedView<ExerciseState>> {
    let recipe = ExerciseRecipe { kind, seed: state.seed, level: state.level };
    // The draws must not depend on the limits, or a guest would get another exercise.
    let sheet = ExerciseSheet::new(recipe, &input.cached.course, input.look, &Budget::default())?;
    let own = sheet.input(input.budget);
    let quiz = match kind {
        ExerciseKind::Cyk => cells::build(own, &state.quiz)?,
        ExerciseKind::Cnf => stages::build(own, &state.quiz)?,
        ExerciseKind::Dfa => set_questions::subsets(own)?.into_quiz(&state.quiz, input.budget)?,
        ExerciseKind::Minimize => set_questions::equivalent_states(own)?.into_quiz(&state.quiz, input.budget)?,
        ExerciseKind::FirstFollow => set_questions::first_and_follow(own)?.into_quiz(&state.quiz, input.budget)?,
    };
    Ok(Box::new(ExerciseView { sheet, quiz }))
}

impl ExerciseView {
    fn in_quiz<T>(place: &mut Place<ExerciseState>, change: impl FnOnce(&mut Place<QuizState>) -> T) -> T {
        let mut inner = Place { state: place.state.quiz.clone(), ..Place::default() };
        let result = change(&mut inner);
        place.state.quiz = inner.state;
        result
    }
}

impl PrintedBy for ExerciseView {
    fn printed(&self) -> &dyn Printable {
        &self.sheet
    }
}

impl View for ExerciseView {
    type State = ExerciseState;

    fn title(&self) -> String {
        let task = match self.sheet.recipe.kind {
            ExerciseKind::Cyk => {
                format!("is {} in the language?", self.sheet.word.as_deref().unwrap_or_default().concat())
            }
            ExerciseKind::Cnf => "Chomsky normal form".into(),
            ExerciseKind::Dfa => "subset construction".into(),
            ExerciseKind::Minimize => "minimization".into(),
            ExerciseKind::FirstFollow => "FIRST and FOLLOW".into(),
        };
        format!("Exercise {}: {task}", self.sheet.number())
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        // The letters are not those of the word at the top.
        Picture { letters: None, ..self.quiz.picture(pane) }
    }

    fn keys(&self) -> Vec<KeyHint> {
        [self.quiz.keys(), vec![KeyHint::new(Nav::Next, "task"), KeyHint::new(Nav::Level, "level")]].concat()
    }

    fn navigate(&self, place: &mut Place<ExerciseState>, nav: Nav) -> bool {
        let ExerciseRecipe { mut seed, mut level, .. } = self.sheet.recipe;
        match nav {
            Nav::Next => seed = (LARGEST_STORED as u64).min(seed + 1),
            Nav::Previous => seed = seed.saturating_sub(1),
            Nav::Level => level = Level::numbered(level.map_or(0, Level::number) % Level::ALL.len() + 1),
            _ => return Self::in_quiz(place, |inner| self.quiz.navigate(inner, nav)),
        }
        place.state = ExerciseState { seed, level, quiz: QuizState::default() };
        true
    }

    fn point(&self, place: &mut Place<ExerciseState>, pointed: Pointed) {
        Self::in_quiz(place, |inner| self.quiz.point(inner, pointed));
    }

    fn given_word(&self) -> Option<&Word> {
        self.sheet.word.as_ref()
    }

    fn offer(&self, step: usize) -> Option<Offer> {
        self.quiz.offer(step)
    }

    fn answered(&self, answer: String) -> Option<ExerciseState> {
        let ExerciseRecipe { seed, level, .. } = self.sheet.recipe;
        Some(ExerciseState { seed, level, quiz: self.quiz.answered(answer)? })
    }
}
