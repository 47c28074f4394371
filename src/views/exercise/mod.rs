//! An exercise from a seed, and its solution.

use std::sync::Arc;

use serde::Serialize;

use super::{
    base::{
        bundle::Bundle,
        click::Pointed,
        declaration::{Declaration, Slot, Takes},
        input::{Detail, ViewInput},
        page::Page,
        picture::{PaneContext, Picture},
        place::{LARGEST_STORED, Nav, Place},
        view::{BoxedView, KeyHint, Offer, View},
    },
    cyk::{self, geometry::CykGeometry},
    log,
    practice::{cells, quiz::QuizState, stages},
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        course::Course,
        exercise::{self, Exercise, ExerciseKind},
        model::Model,
        symbols::{Name, Word},
        transform::kinds::Construction,
    },
    report::{
        cached_model::CachedModel,
        grid::Grid,
        json::Json,
        line::Line,
        look::Look,
        model_json::ModelJson,
        printable::{Block, Printable, PrintedBy},
        spell::{self, WHOLE},
    },
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ExerciseState {
    pub(crate) seed: u64,
    /// How far the user has come with filling it in.
    pub(crate) quiz: QuizState,
}

impl Default for ExerciseState {
    fn default() -> Self {
        Self { seed: 1, quiz: QuizState::default() }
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
    }
}

/// A practice on the exercise's own grammar, which leaves the editor alone. What is printed is the blank exercise.
struct ExerciseView {
    seed: u64,
    sheet: Page,
    word: Option<Word>,
    quiz: BoxedView<QuizState>,
}

fn build(kind: ExerciseKind, input: ViewInput<'_>, state: &ExerciseState) -> Outcome<BoxedView<ExerciseState>> {
    let course = &input.cached.course;
    let Exercise { grammar, word } = exercise::generate(kind, state.seed, &Budget::default())?;
    let cached = Arc::new(CachedModel::new("the exercise", (&grammar).into(), course));
    let own = ViewInput::new(&cached, word.as_deref().unwrap_or_default(), input.look, input.budget);
    let quiz = match kind {
        ExerciseKind::Cyk => cells::build(own, &state.quiz)?,
        ExerciseKind::Cnf => stages::build(own, &state.quiz)?,
    };
    Ok(Box::new(ExerciseView { seed: state.seed, sheet: page(kind, state.seed, course)?, word, quiz }))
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
        let task = self
            .word
            .as_ref()
            .map_or("Chomsky normal form".into(), |word| format!("is {} in the language?", word.concat()));
        format!("Exercise {}: {task}", self.seed)
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        // The letters are not those of the word at the top.
        Picture { letters: None, ..self.quiz.picture(pane) }
    }

    fn keys(&self) -> Vec<KeyHint> {
        [self.quiz.keys(), vec![KeyHint::new(Nav::Next, "task")]].concat()
    }

    fn navigate(&self, place: &mut Place<ExerciseState>, nav: Nav) -> bool {
        let seed = match nav {
            Nav::Next => (LARGEST_STORED as u64).min(self.seed + 1),
            Nav::Previous => self.seed.saturating_sub(1),
            _ => return Self::in_quiz(place, |inner| self.quiz.navigate(inner, nav)),
        };
        place.state = ExerciseState { seed, quiz: QuizState::default() };
        true
    }

    fn point(&self, place: &mut Place<ExerciseState>, pointed: Pointed) {
        Self::in_quiz(place, |inner| self.quiz.point(inner, pointed));
    }

    fn given_word(&self) -> Option<&Word> {
        self.word.as_ref()
    }

    fn offer(&self, step: usize) -> Option<Offer> {
        self.quiz.offer(step)
    }

    fn answered(&self, answer: String) -> Option<ExerciseState> {
        Some(ExerciseState { seed: self.seed, quiz: self.quiz.answered(answer)? })
    }
}

pub(crate) fn page(kind: ExerciseKind, seed: u64, course: &Course) -> Outcome<Page> {
    let Exercise { grammar, word } = &exercise::generate(kind, seed, &Budget::default())?;
    let model = Model::from(grammar);
    let question = match word {
        Some(word) => {
            say!("Fill in the CYK table of {} for this grammar. Is the word in its language?", spell::word(word, WHOLE))
        }
        None => say!(
            "Bring this grammar into Chomsky normal form, in the order of {}. Give it after each stage.",
            Line::verbatim(&course.name)
        ),
    };
    let mut blocks =
        vec![Block::Heading(say!("Exercise {}", seed.to_string())), Block::Text(question), Block::Model(model.clone())];
    if let Some(word) = word {
        blocks.push(Block::Table(blank_table(word, course)));
    }
    let json = ExerciseJson { exercise: kind.id(), seed, given: ModelJson::new(&model), word: word.as_deref() };
    let mut page = Page::new("Exercise", blocks, Json::new(&json));
    page.result = Some(model);

    Ok(page)
}

/// A CYK table to fill in. Its cells are copied, since a page cannot borrow the word.
fn blank_table(word: &[Name], course: &Course) -> Grid<'static> {
    let geometry = CykGeometry { style: course.cyk, length: word.len() };
    let blank = geometry.grid(word, None, |_| "_______".into());
    let cells: Vec<Vec<Line>> =
        (0..blank.rows).map(|row| (0..blank.columns).map(|column| blank.cell(row, column)).collect()).collect();
    Grid::new(blank.rows, blank.columns, move |row, column| cells[row][column].clone()).shaped(blank.shape)
}

pub(crate) fn solution(kind: ExerciseKind, seed: u64, course: &Course, look: Look) -> Outcome<Bundle> {
    let budget = &Budget::default();
    let exercise = exercise::generate(kind, seed, budget)?;
    let cached = &Arc::new(CachedModel::new("the exercise", (&exercise.grammar).into(), course));
    let input = ViewInput::new(cached, exercise.word.as_deref().unwrap_or_default(), look, budget);
    let mut blocks = vec![Block::Heading(say!("Solution of exercise {}", seed.to_string()))];
    let solved: Box<dyn Printable> = match kind {
        ExerciseKind::Cyk => cyk::to_print(input, Detail::ResultOnly)?,
        ExerciseKind::Cnf => {
            // The stages show only their results, so the given grammar goes before them.
            blocks.push(Block::Model(cached.model().clone()));
            log::stage_results(Construction::Cnf, input)?
        }
    };
    let heading: Page = Page::new("Solution", blocks, page(kind, seed, course)?.json(budget)?);
    Ok(Bundle { parts: vec![Box::new(heading), solved] })
}

#[derive(Serialize)]
struct ExerciseJson<'a> {
    exercise: &'static str,
    seed: u64,
    given: ModelJson,
    word: Option<&'a [Name]>,
}
