//! An exercise from a seed, and its solution.

use std::sync::Arc;

use super::{bundle::Bundle, cyk, cyk_layout::CykGeometry, log, page::Page, view::Offer};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        course::Course,
        exercise::{self, Exercise, ExerciseKind},
        model::Model,
        transform::kinds::Construction,
    },
    report::{
        cached_model::{CachedModel, ViewInput},
        grid::Grid,
        json::{self, Json},
        line::Line,
        look::Look,
        printable::{Block, Printable},
        spell::{self, WHOLE},
    },
};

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
    blocks.extend(word.iter().map(|word| {
        let blank = CykGeometry { style: course.cyk, length: word.len() }.grid(word, None, |_| "_______".into());
        let cells: Vec<Vec<Line>> =
            (0..blank.rows).map(|row| (0..blank.columns).map(|column| blank.cell(row, column)).collect()).collect();
        Block::Table(
            Grid::new(blank.rows, blank.columns, move |row, column| cells[row][column].clone()).shaped(blank.shape),
        )
    }));
    let json =
        Json::default().with("exercise", if kind == ExerciseKind::Cyk { "cyk" } else { "cnf" }).with("seed", seed);
    let mut page = Page::new("Exercise", blocks, json.with_raw("given", json::model(&model).raw()).with("word", word));
    page.result = Some(model);
    page.given_word = word.clone();
    page.offer = Some((Offer::Result, "work on it"));
    page.has_variants = true;
    Ok(page)
}

pub(crate) fn solution(kind: ExerciseKind, seed: u64, course: &Course, look: Look) -> Outcome<Bundle> {
    let budget = &Budget::default();
    let exercise = exercise::generate(kind, seed, budget)?;
    let cached = &Arc::new(CachedModel::new("the exercise", (&exercise.grammar).into(), course));
    let input = ViewInput { cached, word: exercise.word.as_deref().unwrap_or_default(), look, budget };
    let solved =
        if kind == ExerciseKind::Cyk { cyk::of(input)? } else { log::stage_results(Construction::Cnf, input)? };
    let mut blocks = vec![Block::Heading(say!("Solution of exercise {}", seed.to_string()))];
    blocks.extend((kind == ExerciseKind::Cnf).then(|| Block::Model(cached.model().clone())));
    Ok(Bundle(vec![Box::new(Page::new("Solution", blocks, page(kind, seed, course)?.json(budget)?)), solved]))
}
