//! Small random models, as text, always from the same seed.

use proptest::{
    collection::vec,
    prelude::*,
    sample::select,
    test_runner::{Config, RngSeed},
};

use crate::engine::course::Course;
use crate::store::course;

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

pub(super) fn course() -> impl Strategy<Value = Course> {
    select(course::BUILT_IN.map(|known| known.name).to_vec()).prop_map(|name| course::built_in(name).unwrap())
}

pub(super) fn grammar() -> impl Strategy<Value = String> {
    (1_usize..=3).prop_flat_map(|count| {
        let names = &["S", "A", "B"][..count];
        let body = vec(select([names, &["a", "b", "a", "b"]].concat()), 0..=3)
            .prop_map(|body| if body.is_empty() { "ε".into() } else { body.join(" ") });
        vec(vec(body, 1..=3), count).prop_map(move |all| {
            names.iter().zip(all).map(|(name, bodies)| format!("{name} -> {}\n", bodies.join(" | "))).collect()
        })
    })
}

pub(super) fn pda() -> impl Strategy<Value = String> {
    let state = || select(&["p", "q"][..]);
    let (read, pop) = (select(&["a", "b", "a", "b", "ε", "ab"][..]), select(&["Z", "Z", "A", "A", "ε", "AZ"][..]));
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

/// With missing moves, ε-loops and a stack that may empty.
pub(super) fn deterministic_pda() -> impl Strategy<Value = String> {
    let target = || (select(&["p", "q", "r"][..]), 0_usize..3);
    let mode = select(&["final state", "empty stack", "both"][..]);
    (vec((select(&["ε", "a", "b", "ab", "ab"][..]), target(), target()), 6), select(&["p", "q", "q, r"][..]), mode)
        .prop_map(|(rows, finals, mode)| {
            let mut text = format!("start: p\nstack: Z\nalphabet: a, b\nfinal: {finals}\naccept: {mode}\n");
            for (index, (reads, one, other)) in rows.into_iter().enumerate() {
                let (state, top) = (["p", "q", "r"][index / 2], ["Z", "A"][index % 2]);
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
