//! The sentences of steps on the edge cases of their constructions.

mod common;

use std::fmt::Write;

use common::Home;

const POPS_AND_READS: &str = "start: p\nstack: Z\np, ab, Z -> p, AZ\np, b, AZ -> q, ε\nq, a, ε -> q, ε";
const WITH_MARKER: &str = "start: p\nstack: Z\nfinal: f\nend: ⊣\np, a, Z -> p, Z\np, ⊣, Z -> f, Z";

/// The arguments of `convert`, in which `m` is the model.
const CASES: &[(&str, &str)] = &[
    ("remove-units m --course schoening", "S -> S | a"),
    ("remove-units m --course schoening", "%nonterminals C\nS -> A | C\nA -> S | aA"),
    ("remove-units m", "%nonterminals A\nS -> A | a"),
    ("cnf m --course kozen", "S -> A\nA -> ε | a"),
    ("remove-epsilon m", "S -> A\nA -> ε | a\nB -> ε"),
    ("remove-epsilon m", "S -> aA | B\nB -> A\nA -> ε"),
    ("shorten m", "S -> abcdefghij"),
    ("gnf m", "S -> Sa | bb"),
    ("gnf2 m", "S -> SS | ε"),
    ("reverse m", "S -> ab | ba"),
    ("pda-top-down m", "S -> aS | ε"),
    ("pda-bottom-up m", "S -> aS | a | ε"),
    ("pda-gnf m", "S -> aA | ε\nA -> b"),
    ("grammar m", "start: p\nstack: Z\np, a, Z -> p, ε"),
    ("grammar m", "start: p\nstack: Z\np, a, Z -> p, Z\np, b, Z -> q, ZZZ"),
    ("grammar m --course kozen", "start: p\nstack: Z\np, a, Z -> p, Z\np, ε, Z -> p, ε"),
    ("new-start m", "start: p\nstack: Z\np, a, Z -> p, Z"),
    ("empty-stack m", "start: p\nfinal: p\np, a, ε -> p, A"),
    ("complement m", POPS_AND_READS),
    ("complement m", WITH_MARKER),
    ("complement m", "start: p\nstack: Z\np, a, Z -> p, AZ\np, b, AZ -> p, ε\np, c, A -> p, ε"),
    ("gnf m --course kozen", "%nonterminals C\nS -> aC | b"),
    ("empty-stack m", "start: p\nstack: Z\naccept: final state\np, a, Z -> p, Z"),
    ("intersect m example:even-as", "S -> ε"),
    ("nfa m", "S -> aS | A | ab | ε\nA -> b"),
    ("minimize m", "start: p\nfinal: q\np, ab -> q\np, ε -> q"),
    ("minimize m", "start: p\nfinal: p\np, a -> p"),
    ("intersect m example:ends-in-abb", "S -> c | a"),
    ("intersect example:even-as m", "start: p\nfinal: q\np, a -> p\np, a -> q"),
    ("cnf m --course muenster", "S -> aS | A\nA -> S | ε"),
    ("remove-units m --course sipser3", "S -> S | A\nA -> S | a"),
    ("pda-three-states m", "S -> aS | ε"),
    ("pda-top-down m --course trier", "S -> aS | ε"),
    ("pda-bottom-up m --course trier", "S -> aS | ε"),
    ("grammar-pairs m", "start: p\nfinal: q\np, a, ε -> p, A\np, b, A -> q, ε"),
    ("final-state m", "%top right\nstart: p\naccept: stack A\np, a, ε -> p, A"),
    ("intersect example:anbn.pda m --course trier", "start: p\nfinal: q\np, a -> p\np, a -> q\nq, b -> q"),
];

#[test]
fn each_step_says_what_it_does_here() {
    let home = Home::new();
    let mut all = String::new();
    for (arguments, model) in CASES {
        home.write("m", model);
        let arguments: Vec<&str> = ["convert", "--steps"].into_iter().chain(arguments.split(' ')).collect();
        writeln!(all, "# {}: {}", arguments[2..].join(" "), model.replace('\n', "; ")).unwrap();
        for stage in home.json(&arguments)["stages"].as_array().unwrap() {
            for step in stage["steps"].as_array().unwrap().iter().take(12) {
                writeln!(all, "{}: {}", stage["name"].as_str().unwrap(), step["text"].as_str().unwrap()).unwrap();
            }
        }
        writeln!(all, "{}", home.keller(&arguments).err).unwrap();
    }
    expect_test::expect_file!["expected/sentences.txt"].assert_eq(&all);
}

#[test]
fn numbers_are_explained_and_counted_in_english() {
    let home = Home::new();
    let pump = home.keller(&["pump", "example:anbn.cfg", "aabb"]).out;
    assert!(pump.starts_with("With k = 1 nonterminal and at most b = 3 symbols on a right side,"), "{pump}");
    assert!(home.keller(&["game", "abc", "abb"]).out.contains("it has one a, 2 b's and no c."));
}
