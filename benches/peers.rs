//! Recognition beside the peers, in one run. Each time includes setting the model up, and all verdicts must agree.

mod support;

use std::{env, fs, time::Duration};

use keller::Language;
use support::{EXPRESSIONS, Random, best, common::Home, milliseconds, report};

/// The variable that names a peer's program, and its name.
const GEARLEY: (&str, &str) = ("KELLER_GEARLEY", "gearley");
const PYFORMLANG: (&str, &str) = ("KELLER_PYTHON", "pyformlang");
const AUTOMATA_LIB: (&str, &str) = ("KELLER_PYTHON", "automata-lib");

fn decide(model: &str, words: &[String]) -> Vec<bool> {
    let language = Language::parse(model).unwrap();
    words.iter().map(|word| language.accepts(word).unwrap()).collect()
}

fn compare(
    work: &str,
    model: &str,
    words: &[String],
    (ours, verdicts): (Duration, Vec<bool>),
    peers: &[((&str, &str), f64)],
) {
    let home = Home::new();
    home.write("model", model);
    home.write("words", words.join("\n"));
    home.write("model.json", home.json(&["show", "model"]).to_string());
    let results = home.json(&["check", "model", "--words", "words"]);
    home.write(
        "words.json",
        results["results"]
            .as_array()
            .unwrap()
            .iter()
            .map(|result| result["word"].clone())
            .collect::<serde_json::Value>()
            .to_string(),
    );
    for &((variable, peer), target) in peers {
        let Ok(program) = env::var(variable) else {
            println!("| {work} | {} | {peer} is not installed | |", milliseconds(ours));
            continue;
        };
        let script = (variable != GEARLEY.0).then_some(concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/peers.py"));
        let output = home.command(&program).args(script).args(["model.json", "words.json"]).output().unwrap();
        let answer = String::from_utf8_lossy(&output.stdout);
        let (seconds, digits) = answer
            .trim()
            .split_once(' ')
            .unwrap_or_else(|| panic!("{peer}: {}", String::from_utf8_lossy(&output.stderr)));
        assert_eq!(
            digits.chars().map(|digit| digit == '1').collect::<Vec<_>>(),
            verdicts,
            "{peer} disagrees on {work}"
        );
        let theirs = Duration::from_secs_f64(seconds.parse().unwrap());
        let ratio = theirs.as_secs_f64() / ours.as_secs_f64();
        report(
            work,
            &format!("{}; {peer} {}: {ratio:.1}×", milliseconds(ours), milliseconds(theirs)),
            &format!("{target}×"),
            ratio >= target,
        );
    }
}

/// The memory that deciding an expression adds, in a process of its own.
fn memory_for(length: usize) -> Option<f64> {
    let output = Home::new()
        .command(env::current_exe().ok()?.to_str()?)
        .env("KELLER_MEASURE", length.to_string())
        .output()
        .ok()?;
    String::from_utf8_lossy(&output.stdout).trim().parse().ok()
}

fn main() {
    if let Some(length) = env::var("KELLER_MEASURE").ok().and_then(|length| length.parse().ok()) {
        decide(EXPRESSIONS, &[Random(3).expression(100)]);
        let word = Random(3).expression(length);
        let before = support::peak_memory("self");
        assert_eq!(decide(EXPRESSIONS, &[word]), [true]);
        return println!(
            "{}",
            support::peak_memory("self").zip(before).map_or(f64::NAN, |(after, before)| after - before)
        );
    }
    let mut time = Duration::ZERO;
    for (work, model, word, target) in [
        ("`S -> SS \\| a`, 500 symbols", "S -> SS | a", "a".repeat(500), 1000.0),
        (
            "`grammars/cyk.cfg`, a random word of 500",
            include_str!("../grammars/cyk.cfg"),
            Random(1).word(&["a", "b"], 500),
            200.0,
        ),
        ("ambiguous expressions, 2,000 symbols", "S -> S+S | S*S | (S) | a", Random(2).expression(2000), 6.0),
        ("E/T/F, 100,000 symbols", EXPRESSIONS, Random(3).expression(100_000), 1.0),
    ] {
        let words = [word];
        let ours = best(|| decide(model, &words));
        time = ours.0;
        compare(work, model, &words, ours, &[(GEARLEY, target)]);
    }
    let short = [Random(3).expression(10_000)];
    let growth = |what: &str, ratio: f64| {
        report(&format!("E/T/F, {what} at 100,000 over 10,000"), &format!("{ratio:.1}×"), "at most 15×", ratio <= 15.0)
    };
    growth("time", time.as_secs_f64() / best(|| decide(EXPRESSIONS, &short)).0.as_secs_f64());
    memory_for(100_000).zip(memory_for(10_000)).into_iter().for_each(|(long, short)| growth("memory", long / short));

    let pda = include_str!("../grammars/even-palindromes.pda");
    let words = ["a".repeat(1000)];
    let ours = best(|| vec![Language::parse(pda).unwrap().accepting_run_length(&words[0]).unwrap().is_some()]);
    compare("even-palindrome PDA, 1,000 a's, with the run", pda, &words, ours, &[(AUTOMATA_LIB, 20.0)]);

    if let Some(folder) = support::atis() {
        let read = |name: &str| support::latin1(fs::read(folder.join(name)).unwrap());
        let words = support::atis_sentences(&folder);
        let ours = best(|| decide(&read("atis.cfg"), &words));
        compare(
            &format!("ATIS, from the file to {} verdicts", words.len()),
            &read("atis.cfg"),
            &words,
            ours,
            &[(GEARLEY, 100.0), (PYFORMLANG, 100.0)],
        );
    }
}
