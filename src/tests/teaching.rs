//! Comparison, ambiguity, renaming, the game and the exercises.

use std::{collections::HashSet, time::Duration};

use proptest::prelude::*;

use super::{
    constructions::convert,
    oracle::{self, LONGEST, language},
    random::{self, seeded},
};
use crate::{
    engine::{
        budget::{Budget, Limit, Limits, Stop},
        course::Course,
        decide::{
            ambiguity::{Ambiguity, ambiguity},
            compare::{Comparison, compare},
            game::{GameLanguage, hardest_split},
            proof::certificate::EqualityProof,
            reach::{Coverage, Reach},
            renaming::{Mismatch, mismatch},
        },
        exercise::{ExerciseKind, ExerciseRecipe, generate},
        model::Model,
        recognizer::Recognizer,
        transform::kinds::Construction,
    },
    notation::write,
    report::look::Look,
    store::course,
};

/// It is unambiguous, but neither LR(1) nor told apart by regular approximations.
const MIRRORED_OR_NOT: &str =
    "S -> A | B\nA -> aAa | bAb | c\nB -> aBa | bBb | aCb | bCa\nC -> aCa | aCb | bCa | bCb | c";

fn compared(first: &Model, second: &Model, longest: usize, budget: &Budget) -> Comparison {
    compare(&Recognizer::new(first.clone()), &Recognizer::new(second.clone()), Reach::Length(longest), budget).unwrap()
}

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn a_counterexample_is_a_shortest_one(first in random::any_model(), second in random::any_model()) {
        let first = oracle::model(&first);
        let second = oracle::model(&second);
        let one = language(&first);
        let differences = &language(&first) ^ &language(&second);
        match (compared(&first, &second, LONGEST, &Budget::default()), differences.iter().min_by_key(|word| word.len())) {
            (Comparison::Different { word, in_first }, Some(shortest)) => prop_assert_eq!((&word, in_first), (shortest, one.contains(shortest))),
            (Comparison::Different { word, .. }, None) => prop_assert!(word.len() > LONGEST),
            (_, shortest) => prop_assert_eq!(shortest, None),
        }
    }

    #[test]
    fn a_model_never_differs_from_its_normal_form(text in random::any_model()) {
        let model = oracle::model(&text);
        let comparison = compared(&model, &convert(Construction::Cnf, &model, None, &Course::polynomial()), 12, &Budget::default());
        prop_assert!(matches!(comparison, Comparison::Equal(_) | Comparison::EqualUpTo(Coverage { length: 12, cut_by: None })), "{:?}", comparison);
    }

    #[test]
    fn an_ambiguous_word_is_a_shortest_one(text in random::grammar()) {
        let grammar = oracle::grammar(&text);
        let shortest = language(&(&grammar).into()).into_iter().filter(|word| oracle::trees(&grammar, word, 2 * oracle::plain_height(&grammar, word)) > 1).min_by_key(Vec::len);
        let found = if let Ambiguity::Ambiguous(word) = ambiguity(&grammar, Reach::Length(LONGEST), &Budget::default()).unwrap() { Some(word) } else { None };
        prop_assert_eq!(found.filter(|word| word.len() <= LONGEST), shortest);
    }
}

#[test]
fn a_bounded_search_states_its_bound() {
    let [one, other, even] =
        ["S -> aSa | bSb | ε", "{ uv | u, v ∈ {a,b}*, u = v^R }", "regex: ((a|b)(a|b))*"].map(oracle::model);
    assert_eq!(
        compared(&one, &other, 9, &Budget::default()),
        Comparison::EqualUpTo(Coverage { length: 9, cut_by: None })
    );
    let small = Budget::new(Limits { chart: 20_000, ..Limits::STANDARD }, Default::default());
    assert!(matches!(
        compared(&one, &other, 1000, &small),
        Comparison::EqualUpTo(Coverage { length: 10..40, cut_by: Some(Limit::Chart) })
    ));
    assert!(matches!(
        compared(&even, &oracle::model("S -> aT | bT | ε\nT -> aS | bS"), 0, &Budget::default()),
        Comparison::Equal(EqualityProof::Regular(_))
    ));
    assert_eq!(
        ambiguity(&oracle::grammar(MIRRORED_OR_NOT), Reach::Length(9), &Budget::default()),
        Ok(Ambiguity::NoneUpTo(Coverage { length: 9, cut_by: None }))
    );
}

#[test]
fn a_proof_that_runs_out_of_time_does_not_give_way_to_a_short_search() {
    let [one, other] = ["regex: a*".into(), format!("regex: a*|b{}", "a".repeat(60))]
        .map(|text: String| Recognizer::new(oracle::model(&text)));
    let hurried = Budget::default().within(Duration::ZERO);
    assert_eq!(compare(&one, &other, Reach::Length(0), &hurried), Err(Stop::Limit(Limit::Milliseconds, 0)));
}

#[test]
fn only_new_nonterminals_may_be_renamed() {
    let expected = oracle::grammar("S -> XY | c\nY -> SZ\nX -> a\nZ -> b");
    let judge =
        |answer: &str| mismatch(&oracle::grammar(answer), &expected, &["S".into()], &Budget::default()).unwrap();
    assert_eq!(judge("S -> c | AC\nB -> b\nA -> a\nC -> SB"), None);
    assert_eq!(judge("S -> c | BC\nB -> b\nA -> a\nC -> SA"), Some(Mismatch::Wiring));
    assert_eq!(judge("C -> SB\nS -> c | AC\nB -> b\nA -> a"), Some(Mismatch::Start));
    assert!(matches!(judge("T -> c | AC\nB -> b\nA -> a\nC -> TB"), Some(Mismatch::Extra(_))));
    assert!(matches!(judge("S -> AC\nB -> b\nA -> a\nC -> SB"), Some(Mismatch::Missing(_))));
}

#[test]
fn the_game_punishes_a_poor_word_and_loses_to_a_good_one() {
    let first_winner =
        |target, word: &str| hardest_split(target, word.as_bytes()).unwrap().split.winners.first().copied();
    assert_eq!(first_winner(GameLanguage::Copy, "aaaaabaaaaab"), None);
    assert_eq!(first_winner(GameLanguage::Copy, "aaaaabbbbbaaaaabbbbb"), Some(0));
    assert_eq!(first_winner(GameLanguage::Abc, "aaaaabbbbbccccc"), Some(0));
    // 3, 5 and 7 are prime.
    assert_eq!(first_winner(GameLanguage::Primes, "aaaaa"), Some(3));
    assert_eq!(first_winner(GameLanguage::Squares, "aaaaaaaaa"), Some(2));
}

#[test]
fn exercises_differ_and_their_solutions_fit_a_page() {
    for kind in [ExerciseKind::Cyk, ExerciseKind::Cnf] {
        let mut seen = HashSet::new();
        for seed in 0..200 {
            let exercise = generate(ExerciseRecipe { kind, seed, level: None }, &Budget::default()).unwrap();
            let model = exercise.given.clone();
            assert!(
                exercise
                    .word
                    .iter()
                    .all(|word| Recognizer::new(model.clone()).accepts(word, &Budget::default()) == Ok(true))
            );
            assert!(
                kind == ExerciseKind::Cyk
                    || convert(Construction::Cnf, &model, None, &course::default()).as_grammar().unwrap().rules.len()
                        <= 36
            );
            seen.insert((write::model(&model, Look::default().style()), exercise.word));
        }
        assert!(seen.len() >= 198, "{kind:?}: {}", seen.len());
    }
}
