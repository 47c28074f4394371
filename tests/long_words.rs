//! Commands on words that are too ambiguous for a chart or a forest, and on outputs that are too long to hold.

mod common;

use num_bigint::BigUint;
use serde_json::{Value, json};

use common::Home;

const ALL_WORDS: &str = "S -> SS | SSS | a | b";

/// The word of Thue and Morse, which repeats no piece three times in a row.
fn irregular_word(length: usize) -> String {
    (0..length).map(|index| if index.count_ones() % 2 == 0 { 'a' } else { 'b' }).collect()
}

fn length(list: &Value) -> usize {
    list.as_array().unwrap().len()
}

#[test]
fn each_pda_of_a_grammar_has_a_shortest_run() {
    const LETTERS: usize = 401;
    let home = Home::new();
    home.write("m.cfg", ALL_WORDS);
    home.write("m.pda", home.keller(&["convert", "pda-top-down", "m.cfg"]).out);
    let word = irregular_word(LETTERS);
    // A smallest tree has a rule for each letter and joins them in threes, and the run reads each letter too.
    let moves = 2 * LETTERS + LETTERS / 2;
    for (file, kind, extra) in
        [("m.cfg", "top-down", 0), ("m.pda", "top-down", 0), ("m.cfg", "bottom-up", 1), ("m.cfg", "three-states", 2)]
    {
        let answer = home.json(&["run", file, &word, "--pda", kind]);
        assert_eq!((&answer["accepted"], length(&answer["run"])), (&json!(true), 1 + moves + extra), "{file} {kind}");
    }
    let rejected = home.json(&["run", "m.cfg", &format!("{word}ca")]);
    let last = rejected["run"].as_array().unwrap().last().unwrap();
    assert_eq!((&rejected["accepted"], &last["input"]), (&json!(false), &json!(["c", "a"])));
}

#[test]
fn the_count_is_exact() {
    const LETTERS: u32 = 260;
    let home = Home::new();
    home.write("m", "S -> SS | a | b");
    let catalan = (1..LETTERS).fold(BigUint::from(1_u8), |number, n| number * (4 * n - 2) / (n + 1));
    for word in [irregular_word(LETTERS as usize), "a".repeat(LETTERS as usize)] {
        let out = home.keller(&["tree", "m", &word]).out;
        let headings: Vec<&str> = out.lines().filter(|line| line.starts_with("Tree ")).collect();
        assert_eq!(headings, [1, 2, 3].map(|number| format!("Tree {number} of {catalan}")));
    }
}

#[test]
fn trees_that_are_too_many_to_count_are_shown_all_the_same() {
    let home = Home::new();
    home.write("m", ALL_WORDS);
    let word = irregular_word(1200);
    let done = home.keller(&["tree", "m", &word, "--from", "5", "--trees", "1"]);
    assert_eq!((done.status, done.out.lines().next()), (Some(0), Some("Tree 5 of too many to count")));
    assert!(done.err.contains("passes the limit"), "{}", done.err);
    let json = home.keller(&["tree", "m", &word, "--format", "json"]).out;
    assert!(json.contains("\"count\": null") && json.contains("\"accepted\": true"));
}

#[test]
fn a_long_rejected_word_gets_its_reason() {
    let home = Home::new();
    home.write("m", "S -> SS | a | b | (S)");
    let word = irregular_word(2000);
    let answer = home.json(&["check", "m", &format!("({word}"), &format!("{word})a"), &word]);
    let results = answer["results"].as_array().unwrap();
    assert_eq!(results[0]["reason"], "It ends too soon; next could come a, b, ( or ).");
    let reason = results[1]["reason"].as_str().unwrap();
    assert!(reason.ends_with("(2,000 symbols) could come a, b, ( or the end, but not )."), "{reason}");
    assert_eq!(results[2]["accepted"], true);
}

#[test]
fn a_list_that_is_shared_out_keeps_its_order() {
    let home = Home::new();
    home.write("m", "S -> SaS | SbS | a | b");
    home.write("words", (200..240).map(|length| irregular_word(length) + "\n").collect::<String>());
    let answer = home.json(&["check", "m", "--words", "words"]);
    let found: Vec<Value> = answer["results"]
        .as_array()
        .unwrap()
        .iter()
        .map(|row| json!([length(&row["word"]), row["accepted"]]))
        .collect();
    assert_eq!(found, (200..240).map(|length| json!([length, length % 2 == 1])).collect::<Vec<_>>());
}

/// A grammar whose canonical LR automaton has long sets of lookaheads, in thousands of items.
fn levels_of_precedence(count: usize) -> String {
    let level = |index: usize| format!("E{index} -> E{index} p{index} E{0} | E{0}\n", index + 1);
    format!("%symbols spaced\n{}E{count} -> 'ä' | ( E0 ) | [ E0 ] | ε", (0..count).map(level).collect::<String>())
}

#[test]
fn the_text_of_the_item_sets_has_the_lines_of_their_json() {
    let home = Home::new();
    home.write("m", levels_of_precedence(3));
    let text = home.keller(&["parse", "lr1", "m", "--only", "sets"]).out;
    let printed: Vec<&str> = text.lines().filter(|line| line.contains('•')).map(str::trim_start).collect();
    let answer = home.json(&["parse", "lr1", "m", "--only", "sets", "--steps"]);
    let wanted: Vec<&Value> =
        answer["item_sets"].as_array().unwrap().iter().flat_map(|set| set.as_array().unwrap()).collect();
    assert_eq!(json!(printed), json!(wanted));
}

#[test]
#[cfg(target_os = "linux")]
fn a_long_output_needs_little_memory_and_no_temporary_folder() {
    let home = Home::new();
    home.write("m", levels_of_precedence(100));
    for format in ["text", "markdown", "csv"] {
        let command = format!("keller parse lr1 m --only sets --format {format}");
        let capped = home.shell(&format!("ulimit -v 100000; {command}"));
        assert!(capped.out.len() > 5_000_000, "{format}: {} bytes; {}", capped.out.len(), capped.err);
        assert!(capped.out == home.shell(&format!("export TMPDIR=missing; {command}")).out, "{format}");
    }
}
