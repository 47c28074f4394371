//! Small random models, as text, always from the same seed.

use std::cell::Cell;

use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
    test_runner::{Config, RngSeed, TestRunner},
};

use crate::{engine::course::Course, store::course};

/// `PROPTEST_CASES` asks for more.
pub(super) fn seeded(cases: u32) -> Config {
    let cases = if std::env::var_os("PROPTEST_CASES").is_some() { Config::default().cases } else { cases };
    Config {
        cases,
        max_global_rejects: 10 * cases,
        rng_seed: RngSeed::Fixed(1965),
        failure_persistence: None,
        ..Config::default()
    }
}

/// Runs a property, and returns for how many of a hundred cases it has answered `true`.
pub(super) fn percentage<S: Strategy>(
    cases: u32,
    strategy: S,
    property: impl Fn(S::Value) -> Result<bool, TestCaseError>,
) -> u32 {
    let config = seeded(cases);
    let cases = config.cases;
    let hits = Cell::new(0);
    TestRunner::new(config)
        .run(&strategy, |value| property(value).map(|is_hit| hits.set(hits.get() + u32::from(is_hit))))
        .unwrap();
    100 * hits.get() / cases
}

pub(super) fn course() -> impl Strategy<Value = Course> {
    select(course::BUILT_IN.map(|known| known.name).to_vec()).prop_map(|name| course::built_in(name).unwrap())
}

const NONTERMINALS: [&str; 8] = ["S", "A", "B", "C", "D", "E", "F", "G"];

/// Half of them have up to three nonterminals, and half have four to eight.
pub(super) fn grammar() -> impl Strategy<Value = String> {
    prop_oneof![small_grammar(), large_grammar()]
}

/// Up to three symbols, of which about half are terminals.
fn right_side(nonterminals: &[&'static str]) -> impl Strategy<Value = Vec<&'static str>> + use<> {
    let terminals = ["a", "b"].repeat(nonterminals.len().div_ceil(2).max(2));
    vec(select([nonterminals, &terminals].concat()), 0..=3)
}

fn rules_text(right_sides: Vec<Vec<Vec<&str>>>) -> String {
    let mut text = String::new();
    for (head, own) in NONTERMINALS.iter().zip(right_sides) {
        let own: Vec<String> =
            own.iter().map(|side| if side.is_empty() { "ε".into() } else { side.join(" ") }).collect();
        text += &format!("{head} -> {}\n", own.join(" | "));
    }
    text
}

/// Anything goes, so many have useless rules or an empty language.
pub(super) fn small_grammar() -> impl Strategy<Value = String> {
    (1_usize..=3).prop_flat_map(|count| vec(vec(right_side(&NONTERMINALS[..count]), 1..=3), count)).prop_map(rules_text)
}

/// With so many nonterminals, rules that are drawn freely would leave most of them useless. So each one's first right side
/// has only later nonterminals, which makes it generating, and each but the start is put into a rule of an earlier one.
pub(super) fn large_grammar() -> impl Strategy<Value = String> {
    (4..=NONTERMINALS.len()).prop_flat_map(|count| {
        let all = &NONTERMINALS[..count];
        let rules_of = |head: usize| {
            (right_side(&all[head + 1..]), vec(right_side(all), 0..=2))
                .prop_map(|(first, others)| [vec![first], others].concat())
        };
        let rules: Vec<_> = (0..count).map(rules_of).collect();
        (rules, vec(any::<[Index; 3]>(), count)).prop_map(|(mut rules, places)| {
            for (var, [head, side, at]) in places.into_iter().enumerate().skip(1) {
                let side = side.get_mut(head.get_mut::<Vec<_>>(&mut rules[..var]));
                side.insert(at.index(side.len() + 1), NONTERMINALS[var]);
            }
            rules_text(rules)
        })
    })
}

pub(super) fn pda() -> impl Strategy<Value = String> {
    let state = || select(&["p", "q"][..]);
    let read = select(&["a", "b", "a", "b", "ε", "ab"][..]);
    let pop = select(&["Z", "Z", "A", "A", "ε", "AZ"][..]);
    let step = (state(), read, pop, state(), select(&["ε", "ε", "ε", "A", "Z", "AZ", "AA", "AAZ"][..]));
    let mode = select(&["final state", "empty stack", "both"][..]);
    (vec(step, 3..8), select(&["stack: Z\n", "stack: AZ\n", ""][..]), state(), mode, any::<bool>()).prop_map(
        |(moves, stack, last, mode, has_end)| {
            let moves: String = moves.iter().map(|(p, a, x, q, y)| format!("{p}, {a}, {x} -> {q}, {y}\n")).collect();
            format!(
                "start: p\n{stack}final: {last}\naccept: {mode}\n{}{moves}",
                if has_end { "end: ⊣\nq, ⊣, ε -> p, ε\np, ⊣, Z -> q, ε\n" } else { "" }
            )
        },
    )
}

/// A PDA that accepts with something left on its stack, which may be written with its top on the right.
pub(super) fn pda_with_final_stack() -> impl Strategy<Value = String> {
    (pda(), select(&["Z", "A", "AZ"][..]), select(&["", "%top right\n"][..])).prop_map(|(text, stack, top)| {
        let kept = text.lines().filter(|line| !line.starts_with("accept:") && !line.starts_with("final:"));
        format!("{top}accept: stack {stack}\n{}", kept.collect::<Vec<_>>().join("\n"))
    })
}

/// With missing moves, ε-loops and a stack that may empty.
pub(super) fn deterministic_pda() -> impl Strategy<Value = String> {
    let target = || (select(&["p", "q", "r"][..]), 0_usize..3);
    let mode = select(&["final state", "empty stack", "both"][..]);
    (vec((select(&["ε", "a", "b", "ab", "ab"][..]), target(), target()), 6), select(&["p", "q", "q, r"][..]), mode)
        .prop_map(|(rows, finals, mode)| {
            let mut text = format!("start: p\nstack: Z\nalphabet: a, b\nfinal: {finals}\naccept: {mode}\n");
            for (index, (reads, one, other)) in rows.into_iter().enumerate() {
                let state = ["p", "q", "r"][index / 2];
                let top = ["Z", "A"][index % 2];
                for (read, (to, push)) in reads.chars().zip([one, other]) {
                    text += &format!(
                        "{state}, {read}, {top} -> {to}, {}\n",
                        ["ε".into(), top.to_owned(), format!("A{top}")][push]
                    );
                }
            }
            text
        })
}

pub(super) fn automaton() -> impl Strategy<Value = String> {
    (vec((0..4, select(&["a", "b", "a", "b", "ε", "ba"][..]), 0..4), 1..10), 0..4, 0..4).prop_map(
        |(transitions, one, other)| {
            let transitions: String =
                transitions.iter().map(|(from, read, to)| format!("q{from}, {read} -> q{to}\n")).collect();
            format!("start: q0\nalphabet: a, b\nfinal: q{one}, q{other}\n{transitions}")
        },
    )
}

pub(super) fn expression() -> impl Strategy<Value = String> {
    let leaf = select(&["a", "b", "a", "b", "ε", "∅"][..]).prop_map(String::from);
    let nested = leaf.prop_recursive(4, 12, 2, |inner| {
        prop_oneof![
            (inner.clone(), select(&["|", ""][..]), inner.clone())
                .prop_map(|(left, sign, right)| format!("({left}{sign}{right})")),
            (inner, select(&["*", "+", "?"][..])).prop_map(|(inner, sign)| format!("({inner}){sign}")),
        ]
    });
    nested.prop_map(|expression| format!("regex: {expression}"))
}

pub(super) fn any_model() -> impl Strategy<Value = String> {
    prop_oneof![3 => grammar(), 2 => pda(), 1 => automaton(), 1 => expression()]
}

/// Names that mean something to a reader or to a format.
pub(super) fn awkward_symbol() -> impl Strategy<Value = String> {
    const AWKWARD: &[&str] = &[
        "|",
        "ε",
        "λ",
        "eps",
        "e",
        "->",
        "→",
        "::=",
        ":",
        "=",
        "#",
        "//",
        "%",
        "'",
        "\"",
        "\\",
        " ",
        "\t",
        "\n",
        ",",
        ";",
        ".",
        "$",
        "&",
        "{",
        "}",
        "(",
        ")",
        "[",
        "]",
        "<",
        ">",
        "*",
        "+",
        "-",
        "_",
        "^",
        "~",
        "`",
        "@",
        "A",
        "S",
        "Z0",
        "a",
        "b",
        "ab",
        "a b",
        "1",
        "10",
        "1.",
        "\\to",
        "\u{1b}[31m",
        "\u{9b}",
        "\u{202e}",
        "\u{a0}",
        "漢",
        "e\u{301}",
        "=1+1",
        "<b>",
        "&amp;",
        "start",
        "regex",
        "∅",
        "⊥",
        "⊣",
        "’",
        "“",
        "[p,X,q]",
        "<x>",
        "S′",
    ];
    prop_oneof![4 => select(AWKWARD).prop_map(String::from), 2 => vec(select(AWKWARD), 2).prop_map(|parts| parts.concat()), 1 => any::<char>().prop_map(String::from)]
}
