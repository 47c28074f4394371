//! `gearley-peer GRAMMAR.json WORDS.json` prints its best time in seconds, set-up included, and a digit for each verdict.

use std::{collections::HashMap, env, error::Error, fs, time::Instant};

use gearley::{
    forest::NullForest,
    grammar::{Grammar, InternalGrammar},
    recognizer::Recognizer,
};
use serde_json::Value;

fn verdicts(model: &Value, words: &[Vec<String>]) -> Option<String> {
    let (mut grammar, mut symbols) = (Grammar::new(), HashMap::new());
    for (kind, list) in [("n", "nonterminals"), ("t", "terminals")] {
        for name in model[list].as_array()? {
            symbols.insert((kind, name.as_str()?), grammar.sym());
        }
    }
    for rule in model["rules"].as_array()? {
        let symbol =
            |symbol: &Value| ["n", "t"].into_iter().find_map(|kind| Some(symbols[&(kind, symbol[kind].as_str()?)]));
        let body: Option<Vec<_>> = rule["rhs"].as_array()?.iter().map(symbol).collect();
        grammar.rule(symbols[&("n", rule["lhs"].as_str()?)]).rhs(body?);
    }
    grammar.set_start(symbols[&("n", model["start"].as_str()?)]);
    let grammar = InternalGrammar::from_grammar(&grammar);
    let accepts = |word: &Vec<String>| {
        let letters: Option<Vec<_>> = word.iter().map(|name| symbols.get(&("t", name.as_str())).copied()).collect();
        let (Some(letters), mut recognizer) = (letters, Recognizer::new(&grammar, NullForest)) else { return false };
        letters.iter().enumerate().all(|(index, &letter)| {
            recognizer.begin_earleme();
            recognizer.scan(letter, ());
            recognizer.lookahead_hint(letters.get(index + 1).copied());
            recognizer.end_earleme()
        }) && recognizer.is_finished()
    };
    Some(words.iter().map(|word| if accepts(word) { '1' } else { '0' }).collect())
}

fn main() -> Result<(), Box<dyn Error>> {
    let read = |index| fs::read_to_string(env::args().nth(index).unwrap_or_default());
    let (model, words): (Value, Vec<Vec<String>>) =
        (serde_json::from_str(&read(1)?)?, serde_json::from_str(&read(2)?)?);
    let (begun, mut best, mut answer) = (Instant::now(), f64::MAX, String::new());
    while begun.elapsed().as_secs() < 2 {
        let start = Instant::now();
        answer = verdicts(&model, &words).ok_or("this is not the JSON of a grammar")?;
        best = best.min(start.elapsed().as_secs_f64());
    }
    println!("{best} {answer}");
    Ok(())
}
