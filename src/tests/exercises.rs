//! The exercises of a level differ, are of like size, and have both answers.

use std::{collections::HashSet, sync::Arc};

use super::constructions::convert;
use crate::{
    engine::{
        budget::{Budget, Limits},
        exercise::{Exercise, ExerciseKind, ExerciseRecipe, Level, generate},
        model::Model,
        parse::{Method, conflicts},
        recognize::cyk::CykTable,
        recognizer::Recognizer,
        transform::kinds::Construction,
    },
    notation::write,
    report::{cached_model::CachedModel, look::Look},
    store::course,
};

const SEEDS: u64 = 100;

/// The tight limits of a guest catch a level that takes too many draws, for which the explorer would wait at each answer.
fn drawn(kind: ExerciseKind, level: Level) -> Vec<Exercise> {
    let draw = |seed| {
        generate(ExerciseRecipe { kind, seed, level: Some(level) }, &Budget::new(Limits::GUEST, Arc::default()))
            .unwrap()
    };
    (0..SEEDS).map(draw).collect()
}

/// The size of the solution, by keller's own constructions rather than by the measures that the draw uses.
fn solution_size(kind: ExerciseKind, Exercise { given, word }: &Exercise) -> usize {
    let budget = &Budget::default();
    let cached = CachedModel::new("", given.clone(), &course::default());
    let converted = |construction| match convert(construction, given, None, &course::default()) {
        Model::Grammar(grammar) => grammar.rules.len(),
        Model::Fa(fa) => fa.states.len(),
        _ => unreachable!(),
    };
    match kind {
        ExerciseKind::Cyk => {
            let word = word.as_ref().unwrap();
            let table: &CykTable = &cached.table(word, budget).unwrap();
            (0..word.len())
                .flat_map(|start| (start + 1..=word.len()).map(move |end| table.cell(start..end).count()))
                .sum()
        }
        ExerciseKind::Cnf => converted(Construction::Cnf),
        ExerciseKind::Dfa => converted(Construction::Dfa),
        ExerciseKind::Minimize => converted(Construction::Minimize),
        ExerciseKind::FirstFollow => {
            let parser = cached.parser(Method::Ll1, budget).unwrap();
            parser
                .grammar
                .vars
                .ids()
                .map(|var| parser.sets.first(var).iter().chain(parser.sets.follow(var).iter()).count())
                .sum()
        }
    }
}

#[test]
fn the_variants_of_a_level_differ_and_are_of_like_size() {
    for kind in ExerciseKind::ALL {
        let mut largest_before = 0;
        for level in Level::ALL {
            let exercises = drawn(kind, level);
            let text =
                |exercise: &Exercise| (write::model(&exercise.given, Look::default().style()), exercise.word.clone());
            let different = exercises.iter().map(text).collect::<HashSet<_>>().len();
            let sizes: Vec<usize> = exercises.iter().map(|exercise| solution_size(kind, exercise)).collect();
            let smallest = *sizes.iter().min().unwrap();
            let largest = *sizes.iter().max().unwrap();
            let about = format!("{kind:?} {level:?}: {different} different, of size {smallest} to {largest}");
            println!("{about}");
            assert!(different >= 85 && 4 * largest <= 5 * smallest && smallest > largest_before, "{about}");
            largest_before = largest;
        }
    }
}

#[test]
fn both_answers_are_about_as_frequent() {
    let budget = &Budget::default();
    let is_yes = |Exercise { given, word }: &&Exercise| match word {
        Some(word) => Recognizer::new(given.clone()).accepts(word, budget).unwrap(),
        None => conflicts::is_in_class(given.as_grammar().unwrap(), Method::Ll1, budget).unwrap(),
    };
    for kind in [ExerciseKind::Cyk, ExerciseKind::FirstFollow] {
        for level in Level::ALL {
            let yes = drawn(kind, level).iter().filter(is_yes).count();
            assert!((35..=65).contains(&yes), "{kind:?} {level:?}: {yes}");
        }
    }
}
