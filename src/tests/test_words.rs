//! The lines of tests in a model's text.

use std::collections::BTreeMap;

use proptest::{collection::vec, prelude::*};

use super::{
    oracle, pasted,
    random::{self, seeded},
};
use crate::{
    engine::{
        budget::Budget,
        symbols::{Name, Word},
    },
    invariants::essence,
    notation::{
        test_words::{self, Expectation, PlannedTest, TestWord},
        word::WordReader,
    },
};

/// Each test as `+a b` or `-a b`.
fn tests_of(text: &str) -> Vec<String> {
    let reader = WordReader::new(&oracle::model(text).alphabet());
    let tests = test_words::read(text, &reader, &Budget::default()).unwrap();
    assert_eq!(test_words::are_in(text, &reader), !tests.is_empty());
    let spelled = |test: &TestWord| {
        format!("{}{}", if test.expected == Expectation::Accept { '+' } else { '-' }, test.word.join(" "))
    };
    tests.iter().map(spelled).collect()
}

#[test]
fn lists_are_read_as_people_write_them() {
    let cases: [(&str, &[&str]); 14] = [
        ("# reject: abb b  ε\tba, a a\nS -> aSb | ε", &["-a b b", "-b", "-", "-b a", "-a a"]),
        ("# accept: a + a*a, \"aa a\"\nS -> S+S | S*S | a", &["+a + a * a", "+a a a"]),
        ("# accept: ε, ab\n# reject: ba\nS -> aSb | ε", &["+", "+a b", "-b a"]),
        (
            "S -> aSb | ε\r\n  #ACCEPT :eps,ab,, a a b b,\r\n# Reject: \"\" // empty\r\n",
            &["+", "+a b", "+a a b b", "-"],
        ),
        ("\u{feff}# accept: \"ab\", 'a', c\nS -> aSb | ε", &["+a b", "+a", "+c"]),
        ("# accept:\n# acceptance: ab\n# word: ab\nS -> aSb | ε", &[]),
        ("# Accepts: all words that end in b\n# rejects: a, ba\nS -> aSb | ε", &["-a", "-b a"]),
        ("# accept: empty stack\nstart: p\nfinal: p\np, a, ε -> p, A", &[]),
        ("# accept: id + id, id\nE -> E + id | id", &["+id + id", "+id"]),
        (
            "# accept: (a,a), ( a , a ), \"(a, a)\", a\nS -> (S,S) | a",
            &["+( a , a )", "+( a , a )", "+( a , a )", "+a"],
        ),
        ("# reject: ,, a,\nS -> (S,S) | a", &["-,", "-a ,"]),
        ("# accept: a//a\nS -> S/S | a", &["+a / / a"]),
        ("# accept: #a#\nS -> '#' S '#' | a", &["+# a #"]),
        ("# accept: ab, λ\n(ab)*", &["+a b", "+"]),
    ];
    for (text, wanted) in cases {
        assert_eq!(tests_of(text), wanted, "{text}");
    }
}

#[test]
fn adding_a_test_changes_no_pasted_model() {
    let mut tried = 0;
    for case in pasted::FRONT_ENDS.into_iter().flat_map(pasted::cases).filter(|case| !case.is_refused) {
        let model = oracle::model(&case.text);
        let reader = WordReader::new(&model.alphabet());
        let word: Word = model.alphabet().into_iter().take(2).collect();
        let planned = [PlannedTest { word: word.clone(), expected: Expectation::Reject }];
        let Ok(tested) = test_words::with_tests(&case.text, &planned, &reader, "ε") else { continue };
        assert_eq!(essence(&oracle::model(&tested)), essence(&model), "{tested}");
        assert_eq!(test_words::expectation_of(&tested, &word, &reader), Some(Expectation::Reject), "{tested}");
        tried += 1;
    }
    assert!(tried > 100, "{tried}");
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_last_expectation_for_each_word_is_the_only_one(
        alphabet in vec(random::awkward_symbol(), 1..4),
        additions in vec((vec(0_usize..3, 0..30), any::<bool>()), 1..12),
        batch_size in 1_usize..6,
    ) {
        let alphabet: Vec<Name> = alphabet.iter().map(|symbol| symbol.as_str().into()).collect();
        let reader = WordReader::new(&alphabet);
        let mut text = String::from("# Title\nS -> a");
        let mut wanted = BTreeMap::new();
        let plan = |(letters, accepted): &(Vec<usize>, bool)| PlannedTest {
            word: letters.iter().map(|letter| alphabet[letter % alphabet.len()].clone()).collect(),
            expected: Expectation::met_by(*accepted),
        };
        for batch in additions.chunks(batch_size) {
            let planned: Vec<PlannedTest> = batch.iter().map(plan).collect();
            if let Ok(longer) = test_words::with_tests(&text, &planned, &reader, "ε") {
                text = longer;
                wanted.extend(planned.into_iter().map(|test| (test.word, test.expected == Expectation::Accept)));
            }
        }
        let tests = test_words::read(&text, &reader, &Budget::default()).unwrap();
        let mut found: Vec<(Word, bool)> = tests.into_iter().map(|test| (test.word, test.expected == Expectation::Accept)).collect();
        found.sort();
        prop_assert_eq!(found, wanted.into_iter().collect::<Vec<_>>(), "{}", text);
        prop_assert!(text.starts_with("# Title\n") && text.ends_with("\nS -> a"));
    }
}
