//! Verdicts, tables, trees and pumping, against the definitions.

use std::{collections::HashSet, sync::Arc};

use proptest::{collection::vec, prelude::*, sample::select};

use super::{
    oracle::{self, all_words, language},
    random::{self, seeded},
};
use crate::engine::{
    budget::{Budget, Limit, Limits, Outcome, Signal, Stop},
    count::Count,
    course::Course,
    decide::pump::PumpingSplit,
    grammar::{
        Grammar, Symbol,
        tree::{Order, Tree},
    },
    recognize::cyk::CykTable,
    recognizer::Recognizer,
    symbols::{Id, Name, Word},
};

/// The textbook's three loops: `cells[start][end]` has a bit for each nonterminal.
fn plain_cyk(grammar: &Grammar, word: &[Name]) -> Vec<Vec<u128>> {
    let mut cells = vec![vec![0_u128; word.len() + 1]; word.len()];
    for length in 1..=word.len() {
        for start in 0..=word.len() - length {
            let end = start + length;
            for rule in &grammar.rules {
                let holds = match *rule.body {
                    [letter] => length == 1 && *grammar.name(letter) == word[start],
                    [Symbol::Var(left), Symbol::Var(right)] => (start + 1..end)
                        .any(|split| cells[start][split] >> left.index() & cells[split][end] >> right.index() & 1 == 1),
                    _ => false,
                };
                cells[start][end] |= u128::from(holds) << rule.head.index();
            }
        }
    }
    cells
}

/// Runs of one letter keep tables dense, and mixed letters keep them sparse.
fn long_word() -> impl Strategy<Value = Word> {
    let length = select(&[1, 2, 63, 64, 65, 127, 128, 129, 150, 193][..]);
    (length, select(&["a", "ab", "aaaaaaab"][..]))
        .prop_flat_map(|(length, letters)| vec(select(oracle::word(letters)), length))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn whole_tables_equal_those_of_plain_cyk(text in random::grammar(), word in long_word(), kept in 0_usize..200) {
        let language = Recognizer::new(oracle::model(&text));
        let budget = Budget::default();
        let cnf = language.cnf_by(&Course::polynomial(), &budget).unwrap();
        let encode = |word: &[Name]| cnf.grammar.terminals.encode(word);
        let other: Word = word.iter().take(kept).cloned().chain(oracle::word("ba")).collect();
        let earlier = CykTable::new(cnf.clone(), encode(&other), None, &budget).unwrap();
        let wanted = plain_cyk(&cnf.grammar, &word);
        for earlier in [None, Some(&earlier)] {
            let table = CykTable::new(cnf.clone(), encode(&word), earlier, &budget).unwrap();
            for (start, end) in (0..word.len()).flat_map(|start| (start + 1..=word.len()).map(move |end| (start, end))) {
                prop_assert_eq!(table.cell(start..end).map(|var| 1 << var.index()).sum::<u128>(), wanted[start][end]);
            }
            let prefix = language.prefix(&word, &budget).unwrap();
            prop_assert_eq!(table.accepts(), prefix.is_word && prefix.length == word.len());
            prop_assert_eq!(table.accepts(), language.accepts(&word, &budget).unwrap());
            if table.accepts() {
                prop_assert_eq!(oracle::derive(&cnf.grammar, table.trace_back(&budget).unwrap(), true), Some(word.clone()));
            }
        }
    }

    #[test]
    fn verdicts_and_readable_prefixes_are_exact(text in random::grammar(), has_large_alphabet: bool) {
        let unused: String = (0..200).filter(|_| has_large_alphabet).map(|index| format!("U -> 't{index}'\n")).collect();
        let text = text + &unused;
        let model = oracle::model(&text);
        let budget = Budget::default();
        let wanted = language(&model);
        let language = Recognizer::new(model.clone());
        for word in all_words() {
            prop_assert_eq!(language.accepts(&word, &budget).unwrap(), wanted.contains(&word));
            let prefix = language.prefix(&word, &budget).unwrap();
            let read = &word[..prefix.length];
            let expected = model.as_grammar().unwrap().terminals.spell(&prefix.expected);
            prop_assert_eq!(prefix.is_word, wanted.contains(read));
            prop_assert!(word.get(prefix.length).is_none_or(|next| !expected.contains(next)));
            prop_assert!(wanted.contains(&word) || wanted.iter().filter_map(|known| known.strip_prefix(read)?.first()).all(|next| expected.contains(next)));
        }
    }

    #[test]
    fn trees_are_counted_and_all_differ(text in random::grammar()) {
        let grammar = oracle::grammar(&text);
        let budget = Budget::default();
        for word in language(&(&grammar).into()).iter().filter(|word| word.len() <= 4) {
            let forest = Recognizer::new((&grammar).into()).forest(word, &budget).unwrap().unwrap();
            let height = oracle::plain_height(&grammar, word);
            let low = oracle::trees(&grammar, word, height);
            let high = oracle::trees(&grammar, word, 2 * height);
            let count = forest.count(&budget).unwrap().clone();
            prop_assert_eq!(&count, &if low == high && low < u64::MAX { Count::Finite(low.into()) } else { Count::Infinite });
            let mut seen = HashSet::new();
            for rank in 0..count.saturated().min(30) {
                let rules = forest.derivation(rank, &budget).unwrap();
                let tree = Tree::from_leftmost(&grammar, &rules);
                let rightmost = tree.expansions(Order::Rightmost).into_iter().filter_map(|node| tree.nodes[node].rule);
                prop_assert_eq!(oracle::derive(&grammar, rightmost, false), Some(word.clone()));
                prop_assert_eq!(oracle::derive(&grammar, rules.clone(), true), Some(word.clone()));
                prop_assert!(seen.insert(rules));
            }
        }
    }

    #[test]
    fn pumped_words_stay_in_the_language(text in random::grammar()) {
        let grammar = oracle::grammar(&text);
        let budget = Budget::default();
        let own = Recognizer::new((&grammar).into());
        for word in language(&own.model) {
            let forest = own.forest(&word, &budget).unwrap().unwrap();
            let Some(split) = PumpingSplit::find(&grammar, &forest, forest.count(&budget).unwrap().saturated().min(20), &budget).unwrap() else { continue };
            let pumped = |times| split.pumped(&word, times, &budget).unwrap().concat();
            prop_assert!(pumped(1) == word && pumped(0).len() < word.len());
            prop_assert!([0, 2, 3].into_iter().all(|times| own.accepts(&pumped(times), &budget).unwrap()));
        }
    }
}

#[test]
fn the_longest_word_needs_no_table_and_no_deep_stack() {
    let word = oracle::word(&format!("{}{}", "a".repeat(50_000), "b".repeat(50_000)));
    for text in ["S -> aSb | ε", "S -> aS | bS | ε", "S -> Sa | Sb | ε", "start: p\np, a, ε -> p, A\np, b, A -> p, ε"]
    {
        assert_eq!(Recognizer::new(oracle::model(text)).accepts(&word, &Budget::default()), Ok(true), "{text}");
    }
    let forest = Recognizer::new(oracle::model("S -> aSb | ε")).forest(&word, &Budget::default()).unwrap().unwrap();
    assert_eq!(forest.derivation(0, &Budget::default()).unwrap().len(), 50_001);
}

/// The work of a verdict, with that of all its parts.
fn work(text: &str, word: &str) -> Outcome<u64> {
    let signal = Arc::<Signal>::default();
    Recognizer::new(oracle::model(text))
        .accepts(&oracle::word(word), &Budget::new(Limits::STANDARD, signal.clone()))?;
    Ok(signal.work())
}

#[test]
fn right_recursion_stays_linear_behind_a_nullable_tail() {
    for tail in ["B -> ε", "B -> CC\nC -> ε", "B -> b | ε"] {
        let text = format!("S -> aSB | ε\n{tail}\nU -> Sa");
        let [short, long] = [10_000, 100_000].map(|length| work(&text, &"a".repeat(length)).unwrap());
        assert!(long < 11 * short, "{tail}: {short}, {long}");
    }
}

#[test]
fn a_table_spends_its_budget() {
    let cnf = Recognizer::new(oracle::model("S -> aSa | aa | SaS"))
        .cnf_by(&Course::polynomial(), &Budget::default())
        .unwrap();
    let letters = cnf.grammar.terminals.encode(&oracle::word(&"a".repeat(2000)));
    let table = CykTable::new(cnf, letters, None, &Budget::default().part(100_000));
    assert_eq!(table.err(), Some(Stop::Limit(Limit::Work, 100_000)));
}
