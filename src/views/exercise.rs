//! An exercise from a seed, and its solution.

use std::sync::Arc;

use serde::Serialize;

use super::{
    base::{
        bundle::Bundle,
        declaration::{Declaration, Slot, Takes},
        input::{Detail, ViewInput},
        page::Page,
        place::{LARGEST_STORED, Nav},
        view::{BoxedView, KeyHint, Offer},
    },
    cyk,
    cyk::geometry::CykGeometry,
    log,
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        course::Course,
        exercise::{self, Exercise, ExerciseKind},
        model::Model,
        symbols::Name,
        transform::kinds::Construction,
    },
    report::{
        cached_model::CachedModel,
        grid::Grid,
        json::Json,
        line::Line,
        look::Look,
        model_json::ModelJson,
        printable::{Block, Printable},
        spell::{self, WHOLE},
    },
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ExerciseState {
    pub(crate) seed: u64,
}

impl Default for ExerciseState {
    fn default() -> Self {
        Self { seed: 1 }
    }
}

impl ExerciseState {
    fn on_key(&mut self, nav: Nav) -> bool {
        match nav {
            Nav::Next => self.seed = (LARGEST_STORED as u64).min(self.seed + 1),
            Nav::Previous => self.seed = self.seed.saturating_sub(1),
            _ => return false,
        }
        true
    }
}

pub(super) fn declare(kind: ExerciseKind) -> Declaration<ExerciseState> {
    let build = move |input: ViewInput<'_>, state: &ExerciseState| -> Outcome<BoxedView<ExerciseState>> {
        Ok(Box::new(page(kind, state.seed, &input.cached.course)?))
    };
    let declare = |id: &str, label: &str| {
        Declaration::new(id, label, Slot::Table, Takes::AnyModel, build)
            .outlasts_model()
            .hides_verdict()
            .changes_language()
    };
    match kind {
        ExerciseKind::Cyk => declare("exercise-cyk", "A fresh exercise on CYK"),
        ExerciseKind::Cnf => declare("exercise-cnf", "A fresh exercise on Chomsky normal form"),
    }
}

pub(crate) fn page(kind: ExerciseKind, seed: u64, course: &Course) -> Outcome<Page<ExerciseState>> {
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
    page.given_word = word.clone();
    page.set_offer(Offer::Result, "work on it");
    page.set_keys(&[KeyHint::new(Nav::Next, "task")], ExerciseState::on_key);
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
