//! Inputs and measures that the benchmarks share.
// Each benchmark uses another part of this.
#![allow(dead_code)]

#[path = "../../tests/common/mod.rs"]
pub mod common;
pub mod plain;

use std::{
    env, fs,
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

pub const EXPRESSIONS: &str = "E -> E+T | T\nT -> T*F | F\nF -> (E) | a";

/// The same numbers on every machine.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    pub fn word(&mut self, letters: &[&str], length: usize) -> String {
        (0..length).map(|_| letters[self.below(letters.len())]).collect()
    }

    /// 50 rules for 10 nonterminals, which derive nearly every word over a and b in very many ways.
    pub fn ambiguous_grammar(&mut self) -> String {
        let names = ["S", "A", "B", "C", "D", "E", "F", "G", "H", "I"];
        let rules = names.map(|name| {
            format!(
                "{name} -> {} | {} | a{} | {}b | {}",
                self.word(&names, 2),
                self.word(&names, 3),
                self.word(&names, 1),
                self.word(&names, 1),
                self.word(&["a", "b"], 1)
            )
        });
        rules.join("\n")
    }

    /// A complete DFA over a and b in which each state can be reached.
    pub fn dfa(&mut self, states: usize) -> String {
        let mut targets: Vec<Option<usize>> = vec![None; 2 * states];
        for state in 1..states {
            let free: Vec<usize> = (0..2 * state).filter(|&slot| targets[slot].is_none()).collect();
            targets[free[self.below(free.len())]] = Some(state);
        }
        let mut text = format!("start: q0\nfinal: q{}\n", states - 1);
        for (slot, target) in targets.into_iter().enumerate() {
            let target = target.unwrap_or_else(|| self.below(states));
            text += &format!("q{}, {} -> q{target}\n", slot / 2, ["a", "b"][slot % 2]);
        }
        text
    }

    /// A sum or product of about this length. One operand in eight opens a bracket, and one in six closes one.
    pub fn expression(&mut self, length: usize) -> String {
        let mut word = String::new();
        let mut open = 0;
        loop {
            if self.below(8) == 0 {
                (word, open) = (word + "(", open + 1);
            }
            word.push('a');
            if open > 0 && self.below(6) == 0 {
                (word, open) = (word + ")", open - 1);
            }
            if word.len() + open + 4 > length {
                return word + &")".repeat(open);
            }
            word.push(['+', '*'][self.below(2)]);
        }
    }
}

/// The best time of as many runs as fit into two seconds, and their result.
pub fn best<T>(mut work: impl FnMut() -> T) -> (Duration, T) {
    let begun = Instant::now();
    let mut best = Duration::MAX;
    loop {
        let start = Instant::now();
        let result = work();
        best = best.min(start.elapsed());
        if begun.elapsed().as_secs() >= 2 {
            return (best, result);
        }
    }
}

pub fn milliseconds(time: Duration) -> String {
    format!("{:.2} ms", time.as_secs_f64() * 1000.0)
}

pub fn report(work: &str, measured: &str, target: &str, is_met: bool) {
    println!("| {work} | {measured} | {target} | {} |", if is_met { "met" } else { "MISSED" });
}

/// `beside` is what else has been measured, with its own punctuation.
pub fn report_time(work: &str, time: Duration, beside: &str, target: Duration) {
    report(work, &(milliseconds(time) + beside), &format!("{} ms", target.as_millis()), time < target);
}

/// The most memory that a process has had, in MB. `process` is its id, or `self`.
pub fn peak_memory(process: &str) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<f64>().ok()? * 1024.0 / 1e6)
}

/// The folder with `atis.cfg` and `atis_sentences.txt` of nltk_data, which are not ours to ship.
pub fn atis() -> Option<PathBuf> {
    let folder = env::var_os("KELLER_ATIS").and_then(|folder| fs::canonicalize(folder).ok());
    if folder.is_none() {
        println!("(ATIS is skipped: KELLER_ATIS names no folder.)");
    }
    folder
}

/// The sentences in that folder, without their numbers of trees.
pub fn atis_sentences(folder: &Path) -> Vec<String> {
    let text = latin1(fs::read(folder.join("atis_sentences.txt")).unwrap());
    text.lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| Some(line.split_once(" : ")?.1.into()))
        .collect()
}

pub fn latin1(bytes: Vec<u8>) -> String {
    bytes.into_iter().map(char::from).collect()
}
