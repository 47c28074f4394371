//! Whole commands, from starting the process to its end.

mod support;

use std::time::Duration;

use support::{Random, best, common::Home, report_time};

fn timed(
    home: &Home,
    work: &str,
    arguments: &str,
    target: Duration,
    describe: impl Fn(&serde_json::Value) -> (String, bool),
) {
    let arguments: Vec<&str> = arguments.split(' ').chain(["--format", "json"]).collect();
    let (time, done) = best(|| home.keller(&arguments));
    let (found, is_right) =
        describe(&serde_json::from_str(&done.out).unwrap_or_else(|_| panic!("{work}: {}", done.err)));
    assert!(is_right, "{work}: {found}");
    report_time(work, time, &format!("; {found}"), target);
}

/// Each time is that of the whole command, of which the layout is a part.
fn diagrams(home: &Home) {
    for (states, target) in [(12, 16), (100, 200)] {
        for seed in 1..=3 {
            home.write("dfa", Random(seed).dfa(states));
            timed(
                home,
                &format!("`diagram` of a random DFA of {states} states"),
                "diagram dfa",
                Duration::from_millis(target),
                |json| {
                    let drawn = json["states"].as_array().unwrap().len();
                    (
                        format!("{}×{} characters", json["width"], json["height"]),
                        drawn == states && json["whole"] == true,
                    )
                },
            );
        }
    }
}

fn main() {
    let home = Home::new();
    diagrams(&home);
    let second = Duration::from_secs(1);
    let names: Vec<String> = (1..=30).map(|index| format!("A{index}")).collect();
    home.write(
        "nullable",
        names.iter().fold(format!("S -> {}\n", names.join(" ")), |text, name| {
            format!("{text}{name} -> '{}' | ε\n", name.to_lowercase())
        }),
    );
    timed(
        &home,
        "CNF of 30 nullable symbols by `compact`, in under 2,000 rules",
        "convert cnf nullable --course compact",
        second / 100,
        |json| {
            let rules = json["result"]["rules"].as_array().unwrap().len();
            (format!("{rules} rules"), rules < 2000)
        },
    );

    // 100 kinds of statement around 100 levels of precedence, each with three operators.
    let level = |i: usize| {
        format!("E{i} -> E{i} p{i} E{0} | E{i} q{i} E{0} | r{i} E{0} | E{0}\nS -> k{i} E0 do S end\n", i + 1)
    };
    home.write(
        "large",
        format!("%symbols spaced\nS -> id\n{}E100 -> id | ( E0 )", (0..100).map(level).collect::<String>()),
    );
    timed(&home, "LALR(1) of 503 rules, with its table as JSON", "parse lalr1 large", second, |json| {
        (format!("{} states", json["states"]), json["conflict_count"] == 0)
    });

    // No method proves these two equal, so their words are compared.
    let equal_counts = "S -> aSbS | bSaS | ε";
    home.write("one", equal_counts);
    home.write("other", "S -> aBS | bAS | ε\nA -> a | bAA\nB -> b | aBB");
    timed(&home, "`equiv` to length 100 without a proof", "equiv one other --max-length 100", second, |json| {
        (format!("length {}", json["length"]), json["length"] == 100)
    });
    println!(
        "| `equiv` without a length or a proof | length {} | | |",
        home.json(&["equiv", "one", "other"])["length"]
    );

    // Half are right, which is the costly case; the rest have the usual mistakes, or do not parse.
    let answers = [
        "S -> aSb | bSa | SS | ε",
        "S -> aB | bA | ε\nA -> aS | bAA\nB -> bS | aBB",
        "S -> SaSbS | SbSaS | ε",
        "S -> aAbS | bBaS | ε\nA -> aAbA | ε\nB -> bBaB | ε",
        "start: q\nstack: Z\nq, a, Z -> q, AZ\nq, b, Z -> q, BZ\nq, a, A -> q, AA\nq, b, B -> q, BB\nq, a, B -> q, ε\nq, b, A -> q, ε\nq, ε, Z -> q, ε",
        "S -> aSb | bSa | ε",
        "S -> aSb | bSa | abS | baS | Sab | Sba | ε",
        "S -> aSbS | bSaS",
        "S -> aSb | bSa | SS | ab | ba",
        "S -> aSb\nbS -> Sb",
    ];
    (0..200).for_each(|index| _ = home.write(&format!("answers/{index}.cfg"), answers[index % answers.len()]));
    home.write("reference", equal_counts);
    timed(&home, "`grade` on 200 answers", "grade reference answers", 10 * second, |json| {
        let passed = json["submissions"].as_array().unwrap().iter().filter(|row| row["passed"] == true).count();
        (format!("{passed} pass"), passed == 100)
    });
}
