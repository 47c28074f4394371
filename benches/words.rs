//! Runs, trees and reasons for long words, as whole commands, each beside a peer that has to give the same answer.

mod support;

use std::time::Duration;

use num_bigint::BigUint;
use serde_json::Value;
use support::{
    Random, best,
    common::{Done, Home},
    milliseconds, plain, report, report_time,
};

const SECOND: Duration = Duration::from_secs(1);
const TIMES_MARPA: f64 = 100.0;

/// The best time of a command that prints text, and what it printed.
fn timed(home: &Home, arguments: &[&str]) -> (Duration, Done) {
    let (time, done) = best(|| home.keller(arguments));
    assert!(matches!(done.status, Some(0 | 1)), "{}", done.err);
    (time, done)
}

/// The number of trees in the first heading of `keller tree`, unless they were too many to count.
fn printed_count(done: &Done) -> Option<BigUint> {
    done.out.lines().next()?.strip_prefix("Tree 1 of ")?.replace(',', "").parse().ok()
}

fn random_grammar(home: &Home, length: usize, run_target: Duration, tree_target: Duration) {
    home.write("random.cfg", Random(5).ambiguous_grammar());
    let word = Random(9).word(&["a", "b"], length);
    let model = home.json(&["show", "random.cfg"]);
    let (plain_time, wanted) = best(|| plain::solve(&model, &word));
    let beside = format!("; plain table {}", milliseconds(plain_time));

    let (time, _) = timed(home, &["run", "random.cfg", &word]);
    let configurations = home.json(&["run", "random.cfg", &word])["run"].as_array().unwrap().len();
    assert_eq!(configurations, 1 + length + wanted.fewest_rules as usize);
    report_time(&format!("`run`, random grammar, {length} symbols"), time, &beside, run_target);

    let (time, done) = timed(home, &["tree", "random.cfg", &word]);
    // The tree is nested too deeply for serde_json, but each field of the JSON has a line of its own.
    let first =
        home.keller(&["tree", "random.cfg", &word, "--trees", "1", "--derivation", "leftmost", "--format", "json"]);
    let rules = first.out.lines().find(|line| line.contains("\"derivations\"")).unwrap();
    assert_eq!(rules.split(',').count(), wanted.fewest_rules as usize);
    let count = printed_count(&done);
    assert!(count.as_ref().is_none_or(|count| count.iter_u64_digits().next() == Some(wanted.count)));
    let digits = count.map_or("not counted".into(), |count| format!("a count of {} digits", count.to_string().len()));
    report_time(&format!("`tree`, the same ({digits})"), time, &beside, tree_target);
}

/// The trees of (ab)ⁿ are as many as the nth Catalan number says.
fn equal_counts(home: &Home) {
    const PAIRS: u32 = 250;
    home.write("equal.cfg", "S -> aSbS | bSaS | ε");
    let (time, done) = timed(home, &["tree", "equal.cfg", &"ab".repeat(PAIRS as usize)]);
    let catalan = (1..=PAIRS).fold(BigUint::from(1_u8), |number, n| number * (4 * n - 2) / (n + 1));
    assert_eq!(printed_count(&done), Some(catalan));
    report_time("`tree` of (ab)²⁵⁰ for `S -> aSbS \\| bSaS \\| ε`", time, "", SECOND / 5);

    // This word is nearly as ambiguous, but does not repeat one piece.
    let half = "ab".repeat(PAIRS as usize / 2);
    let (time, done) = timed(home, &["tree", "equal.cfg", &format!("{half}ba{}", &half[2..])]);
    assert!(printed_count(&done).is_some());
    report_time("The same with one pair turned round", time, "", SECOND);
}

fn rows_for_marpa(rows: impl Iterator<Item = Vec<String>>) -> String {
    rows.map(|row| row.join(" ") + "\n").collect()
}

/// The tag lets a terminal and a nonterminal share a name.
fn tagged(tag: &str, name: &Value) -> String {
    format!("{tag}:{}", name.as_str().unwrap())
}

/// Times `keller check` on the files `model` and `words`. Each rejection has to come with its reason.
fn beside_marpa(home: &Home, work: &str) {
    let arguments = ["check", "model", "--words", "words"];
    let (ours, _) = timed(home, &arguments);
    let answer = home.json(&arguments);
    let results = answer["results"].as_array().unwrap();
    assert!(results.iter().all(|result| result["accepted"] == true || result["reason"].is_string()));
    if !home.command("perl").args(["-MMarpa::R2", "-e1"]).output().is_ok_and(|output| output.status.success()) {
        return println!("| {work} | {} | Marpa is not installed | |", milliseconds(ours));
    }

    let model = home.json(&["show", "model"]);
    let mut rules: Vec<&Value> = model["rules"].as_array().unwrap().iter().collect();
    rules.sort_by_key(|rule| rule["lhs"] != model["start"]);
    let symbol = |own: &Value| own.get("n").map_or_else(|| tagged("t", &own["t"]), |name| tagged("n", name));
    let row = |rule: &&Value| {
        [tagged("n", &rule["lhs"])].into_iter().chain(rule["rhs"].as_array().unwrap().iter().map(symbol)).collect()
    };
    home.write("marpa-rules", rows_for_marpa(rules.iter().map(row)));
    let letters =
        |result: &Value| result["word"].as_array().unwrap().iter().map(|letter| tagged("t", letter)).collect();
    home.write("marpa-words", rows_for_marpa(results.iter().map(letters)));

    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/marpa.pl");
    let (theirs, done) =
        best(|| Done::from(home.command("perl").args([script, "marpa-rules", "marpa-words"]).output().unwrap()));
    let verdicts: String = results.iter().map(|result| if result["accepted"] == true { '1' } else { '0' }).collect();
    assert_eq!(done.out.trim(), verdicts, "Marpa disagrees on {work}: {}", done.err);
    let ratio = theirs.as_secs_f64() / ours.as_secs_f64();
    let measured = format!("{}; Marpa {}: {ratio:.0}×", milliseconds(ours), milliseconds(theirs));
    report(work, &measured, &format!("{TIMES_MARPA}×"), ratio >= TIMES_MARPA);
}

fn rejected_words(home: &Home) {
    home.write("model", include_str!("../grammars/cyk.cfg"));
    for length in [500, 2000] {
        let mut random = Random(1);
        let mut words = std::iter::repeat_with(|| random.word(&["a", "b"], length));
        home.write("words", words.find(|word| home.keller(&["check", "model", word]).status == Some(1)).unwrap());
        beside_marpa(home, &format!("`check` of a rejected word of {length}, `grammars/cyk.cfg`"));
    }
}

fn main() {
    let home = Home::new();
    random_grammar(&home, 200, Duration::from_millis(24), SECOND);
    random_grammar(&home, 1000, 2 * SECOND, 2 * SECOND);
    equal_counts(&home);
    rejected_words(&home);
    if let Some(folder) = support::atis() {
        home.write("model", std::fs::read(folder.join("atis.cfg")).unwrap());
        home.write("words", support::atis_sentences(&folder).join("\n"));
        beside_marpa(&home, "`check` of the 98 ATIS sentences");
    }
}
