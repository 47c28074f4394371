//! Parser tables of real grammars, as whole commands: beside bison, and as text beside JSON.
//!
//! `KELLER_PARSERS` names a folder of yacc files, which are not ours to ship.

mod support;

use std::{
    env, fs,
    path::{Path, PathBuf},
};

use support::{
    best,
    common::{Done, Home, KELLER},
    milliseconds, report,
};

const TIMES_BISON: f64 = 1.5;
const TIMES_JSON: f64 = 3.0;
const MOST_MEGABYTES: f64 = 100.0;
/// The canonical automaton of a larger grammar is past the limit.
const MOST_RULES_FOR_LR1: usize = 300;

/// The number before a kind of conflict, in a line of bison's report such as `State 7 conflicts: 2 shift/reduce`.
fn conflicts_of_kind(line: &str, kind: &str) -> u64 {
    let Some((before, _)) = line.split_once(kind) else { return 0 };
    before.split_whitespace().last().and_then(|number| number.parse().ok()).unwrap_or(0)
}

fn beside_bison(home: &Home, name: &str) {
    let arguments = ["parse", "lalr1", "grammar.y", "--only", "conflicts"];
    let (ours, _) = best(|| home.keller(&arguments));
    let answer = home.json(&arguments);
    let work = format!("`parse lalr1 --only conflicts`, {name}, {} states", answer["states"]);
    let bison = |options: &[&str]| home.command("bison").args(options).arg("grammar.y").output().map(Done::from);
    let Ok(reported) = bison(&["--report=states", "--report-file=report", "--output=parser.c"]) else {
        return println!("| {work} | {} | bison is not installed | |", milliseconds(ours));
    };
    assert_eq!(reported.status, Some(0), "{}", reported.err);
    let bisons_report = home.read("report");
    let is_heading = |line: &&str| line.strip_prefix("State ").is_some_and(|rest| rest.parse::<usize>().is_ok());
    // bison has one more state, in which it has read the end of the input.
    assert_eq!(answer["states"], bisons_report.lines().filter(is_heading).count() - 1, "{name}");
    for (field, kind) in [("shift_reduce", "shift/reduce"), ("reduce_reduce", "reduce/reduce")] {
        let of_states = bisons_report.lines().filter(|line| line.starts_with("State "));
        assert_eq!(answer[field], of_states.map(|line| conflicts_of_kind(line, kind)).sum::<u64>(), "{name}");
    }
    let (theirs, _) = best(|| bison(&["-fsyntax-only"]));
    let ratio = theirs.as_secs_f64() / ours.as_secs_f64();
    let measured = format!("{}; bison {}: {ratio:.1}×", milliseconds(ours), milliseconds(theirs));
    report(&work, &measured, &format!("{TIMES_BISON}×"), ratio >= TIMES_BISON);
}

/// The most memory of a command in MB, if GNU time is there to tell.
fn peak_memory(home: &Home, arguments: &[&str]) -> Option<f64> {
    let done = Done::from(home.command("time").args(["--format=%M", KELLER]).args(arguments).output().ok()?);
    Some(done.err.lines().last()?.parse::<f64>().ok()? * 1024.0 / 1e6)
}

fn text_beside_json(home: &Home, name: &str) {
    let arguments = ["parse", "lr1", "grammar.y"];
    let (as_text, text) = best(|| home.command(KELLER).args(arguments).output().unwrap().stdout);
    let (as_json, _) = best(|| home.command(KELLER).args(arguments).args(["--format", "json"]).output().unwrap());
    let states = home.json(&arguments)["states"].as_u64().unwrap();
    let text = String::from_utf8(text).unwrap();
    let (_, table) = text.split_once("LR(1) table\n").unwrap();
    let rows = table.lines().take_while(|line| !line.is_empty()).filter(|line| line.starts_with(char::is_numeric));
    assert_eq!(rows.count() as u64, states, "{name}");

    let ratio = as_text.as_secs_f64() / as_json.as_secs_f64();
    let work = format!("`parse lr1` as text, {name}, {states} states and {} MB", text.len() / 1_000_000);
    let measured = format!("{}; JSON {}: {ratio:.1} times that", milliseconds(as_text), milliseconds(as_json));
    report(&work, &measured, &format!("{TIMES_JSON} times"), ratio <= TIMES_JSON);
    if let Some(memory) = peak_memory(home, &arguments) {
        report("Its memory", &format!("{memory:.0} MB"), &format!("{MOST_MEGABYTES} MB"), memory < MOST_MEGABYTES);
    }
}

fn measure(path: &Path) {
    let home = Home::new();
    home.write("grammar.y", fs::read(path).unwrap());
    let rules = home.json(&["show", "grammar.y"])["rules"].as_array().unwrap().len();
    let name = format!("{} ({rules} rules)", path.file_name().unwrap().display());
    beside_bison(&home, &name);
    if rules <= MOST_RULES_FOR_LR1 {
        text_beside_json(&home, &name);
    }
}

fn main() {
    let Some(folder) = env::var_os("KELLER_PARSERS") else {
        return println!("(The parser tables are skipped: KELLER_PARSERS names no folder.)");
    };
    let mut paths: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    for path in paths.iter().filter(|path| path.extension().is_some_and(|extension| extension == "y")) {
        measure(path);
    }
}
