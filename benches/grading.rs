//! A whole class: 300 students hand in five tasks, in an archive as Moodle makes it.

mod support;

use std::time::Duration;

use support::{Random, best, common::Home, milliseconds, report};

const STUDENTS: usize = 300;

struct BenchTask {
    reference: &'static str,
    require: &'static str,
    right: &'static [&'static str],
    wrong: &'static [&'static str],
}

/// Two thirds of the answers are right. Those of the first task cost most, as some have no proof and are compared word
/// by word.
const TASKS: [BenchTask; 5] = [
    BenchTask {
        reference: "S -> aSbS | bSaS | ε",
        require: "grammar",
        right: &[
            "S -> aSb | bSa | SS | ε",
            "S -> aB | bA | ε\nA -> aS | bAA\nB -> bS | aBB",
            "S -> SaSbS | SbSaS | ε",
            "S -> aBS | bAS | ε\nA -> a | bAA\nB -> b | aBB",
        ],
        wrong: &["S -> aSb | bSa | abS | baS | Sab | Sba | ε", "S -> aSb\nbS -> Sb"],
    },
    BenchTask {
        reference: "{ a^n b^m | n > m }",
        require: "unambiguous",
        right: &["S -> aS | aA\nA -> aAb | ε", "S -> AB\nA -> aA | a\nB -> aBb | ε"],
        wrong: &["S -> aSb | aS | a", "S -> aSb | aS | ε"],
    },
    BenchTask {
        reference: "{ w w^R | w in {a,b}* }",
        require: "pda",
        right: &[
            "start: p\nstack: Z\np, a, ε -> p, A\np, b, ε -> p, B\np, ε, ε -> q, ε\nq, a, A -> q, ε\nq, b, B -> q, ε\nq, ε, Z -> q, ε",
        ],
        wrong: &[
            "start: p\nstack: Z\np, a, ε -> p, A\np, b, ε -> p, B\np, ε, ε -> q, ε\nq, a, B -> q, ε\nq, b, A -> q, ε\nq, ε, Z -> q, ε",
        ],
    },
    BenchTask {
        reference: "regex: (a|b)*abb",
        require: "fa",
        right: &["start: p\nfinal: s\np, a -> p\np, b -> p\np, a -> q\nq, b -> r\nr, b -> s"],
        wrong: &["start: p\nfinal: s\np, b -> p\np, a -> q\nq, a -> q\nq, b -> r\nr, b -> s\nr, a -> q"],
    },
    BenchTask {
        reference: "S -> S+A | A\nA -> A*B | B\nB -> (S) | a",
        require: "ll1",
        right: &[
            "S -> AC\nC -> +AC | ε\nA -> BD\nD -> *BD | ε\nB -> (S) | a",
            "S -> BC\nC -> +S | *S | ε\nB -> (S) | a",
        ],
        wrong: &["S -> S+S | S*S | (S) | a", "S -> aC | (S)\nC -> +S | *S | ε"],
    },
];

fn main() {
    let home = Home::new();
    let mut sheet = String::from("version = 1\n");
    for (number, BenchTask { reference, require, .. }) in TASKS.iter().enumerate() {
        sheet += &format!(
            "[[task]]\nname = '{number}'\nfile = 'q{number}*'\nreference = {reference:?}\nrequire = '{require}'\n"
        );
    }
    home.write("sheet.toml", sheet);

    let mut random = Random(1);
    let mut entries = Vec::new();
    let mut right = 0;
    for student in 0..STUDENTS {
        for (number, task) in TASKS.iter().enumerate() {
            let is_right = random.below(3) > 0;
            right += usize::from(is_right);
            let answers = if is_right { task.right } else { task.wrong };
            // The comment makes each text one of its own.
            let text = format!("# student {student}\n{}", answers[random.below(answers.len())]);
            entries.push((format!("Student {student}_{student}_assignsubmission_file/q{number}.txt"), text));
        }
    }
    home.zip("answers.zip", &entries);

    let (time, marks) = best(|| home.json(&["grade", "sheet.toml", "answers.zip"]));
    let students = marks["students"].as_array().unwrap();
    let passed: u64 = students.iter().map(|student| student["points"].as_u64().unwrap()).sum();
    report(
        "`grade` on an archive of 300 students with five tasks",
        &format!("{}; {passed} of {right} right answers pass", milliseconds(time)),
        "30 s",
        time < Duration::from_secs(30) && students.len() == STUDENTS && passed == right as u64,
    );
}
