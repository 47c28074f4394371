//! Past a limit, keller refuses. The system caps its memory at 500 MB and its processor time, so it fails otherwise.
#![cfg(target_os = "linux")]

mod common;

use common::Home;

#[track_caller]
fn is_refused(model: &str, arguments: &str, advice: &str) {
    let home = Home::new();
    home.write("m", model);
    home.write("long", "a".repeat(100_001));
    // The cap on time is far above what a refusal takes, because tests run unoptimised on busy machines.
    let done = home.shell(&format!("ulimit -v 512000; ulimit -t 30; keller {arguments}"));
    assert!(
        done.status == Some(2) && done.err.contains("limit") && done.err.contains(advice),
        "{:?}: {}",
        done.status,
        done.err
    );
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn a_file_that_is_too_large() {
    is_refused(&"# padding\n".repeat(1_700_000), "show m", "16 MiB");
    is_refused("", "show /dev/zero", "16 MiB");
}

#[test]
fn too_many_rules_or_moves_to_read() {
    is_refused(&lines(250_001, |index| format!("S -> t{index} S")), "show m", "rules");
    is_refused(
        &format!("start: q0\n{}", lines(250_001, |index| format!("q{index}, a, Z -> q0, ZZ"))),
        "show m",
        "moves",
    );
}

#[test]
fn too_many_rules_to_construct() {
    let nullable = |count: usize| {
        format!(
            "S -> {}\n{}",
            lines(count, |index| format!("A{index}")).replace('\n', " "),
            lines(count, |index| format!("A{index} -> a | ε"))
        )
    };
    is_refused(&nullable(40), "convert cnf m", "--course compact");
    is_refused(&nullable(17), "convert cnf m --steps", "--course compact");
    is_refused(
        &(lines(25, |index| format!("A{index} -> A{0} a | A{0} b", index + 1)) + "A25 -> a"),
        "convert gnf m",
        "--course compact",
    );
    is_refused(
        &format!("start: q0\nstack: Z\n{}", lines(90, |index| format!("q{index}, a, Z -> q{}, ZZ", index + 1))),
        "convert grammar m",
        "rules",
    );
}

#[test]
fn the_subset_construction_blows_up() {
    is_refused(&format!("regex: (a|b)*a{}", "(a|b)".repeat(30)), "convert dfa m", "smaller");
    is_refused(&format!("regex: (a|b)*a{}", "(a|b)".repeat(30)), "convert minimize m --steps", "smaller");
}

#[test]
fn a_word_or_its_table_is_too_large() {
    is_refused("S -> aS | a", "check m --words long", "shorter word");
    is_refused("S -> SS | AS | SA | a\nA -> AA | a", "check m $(head -c 100000 long)", "shorter word");
    is_refused("S -> SS | AA | a\nA -> a", "cyk m $(head -c 100000 long)", "check");
    is_refused("S -> SS | a", "cyk m $(head -c 3000 long) --format json", "shorter word");
    is_refused("S -> SS | a", "tree m $(head -c 30000 long)", "shorter word");
    is_refused("S -> SS | a", "run m $(head -c 30000 long)", "shorter word");
}

#[test]
fn a_huge_word_that_does_not_split() {
    is_refused(&("id+".repeat(1_000_000) + "x"), "check example:expressions.cfg --words m", "shorter word");
}

#[test]
fn millions_of_words_fit_and_a_word_of_millions_is_refused() {
    let home = Home::new();
    home.write("lines", "ab\n".repeat(3_000_000));
    let done = home.shell("ulimit -v 512000; keller check example:anbn.cfg --words lines -f csv | wc -l");
    assert_eq!((done.out.trim(), done.err.as_str()), ("3000001", ""));
    is_refused(&"c".repeat(16_000_000), "check example:anbn.cfg --words m", "shorter word");
    is_refused(&format!("[[{}\"a\"]]", "\"a\",".repeat(4_000_000)), "check example:anbn.cfg --words m", "shorter word");
}

#[test]
fn a_shortest_run_is_too_long() {
    is_refused(
        &(lines(40, |index| format!("A{index} -> A{0} A{0}", index + 1)) + "A40 -> ε"),
        "run m ''",
        "smaller model",
    );
    is_refused(
        &(lines(40, |index| format!("A{index} -> A{0} A{0}", index + 1)) + "A40 -> ε"),
        "tree m ''",
        "smaller model",
    );
}

#[test]
fn nesting_is_too_deep() {
    is_refused(&format!("regex: {}a{}", "(".repeat(100_000), ")".repeat(100_000)), "show m", "1000");
    is_refused(&format!("<?xml version=\"1.0\"?><structure>{}", "<a>".repeat(1_000_000)), "show m", "1000");
}
