//! `keller grade` with a sheet, on downloads as Moodle and Canvas name them.

mod common;

use serde_json::{Value, json};

use common::Home;

const SHEET: &str = r#"version = 1
[[task]]
name = "1a"
file = "q1*"
reference = "{ a^n b^m | n > m }"
require = ["grammar", "unambiguous"]
points = 3
[[task]]
name = "2"
file = "q2*"
reference-file = "even.re"
require = "fa"
points = 1.5
"#;
const RIGHT_1: &str = "S -> aS | aT\nT -> aTb | ε";
const AMBIGUOUS_1: &str = "S -> aSb | aS | a";
const RIGHT_2: &str = "start: e\nfinal: e\ne, a -> o\no, a -> e";

fn home() -> Home {
    let home = Home::new();
    home.write("course/sheet.toml", SHEET);
    home.write("course/even.re", "regex: (aa)*");
    home
}

fn students(home: &Home, answers: &str) -> Vec<Value> {
    home.json(&["grade", "course/sheet.toml", answers])["students"].as_array().unwrap().clone()
}

/// A line such as `Ann Lee 4.5: equal q1.cfg, missing` for each student.
fn overview(students: &[Value]) -> Vec<String> {
    let task = |task: &Value| {
        let file = task["file"].as_str().map(|file| format!(" {file}")).unwrap_or_default();
        format!("{}{file}", task["verdict"].as_str().unwrap())
    };
    let line = |student: &Value| {
        let tasks: Vec<String> = student["tasks"].as_array().unwrap().iter().map(task).collect();
        format!("{} {}: {}", student["name"].as_str().unwrap(), student["points"], tasks.join(", "))
    };
    students.iter().map(line).collect()
}

fn feedback(student: &Value, task: usize) -> &str {
    student["tasks"][task]["feedback"].as_str().unwrap()
}

fn online_text(body: &str) -> String {
    format!("<!DOCTYPE html><html><head><meta charset=\"UTF-8\"></head><body>{body}</body></html>")
}

#[test]
fn a_download_of_moodle_has_a_row_for_each_student_as_an_archive_and_as_a_folder() {
    let home = home();
    let with_headings = online_text(
        "<p><b>Task 1a:</b></p><p>S<sub>0</sub>&nbsp;-&gt; aS<sub>0</sub> | aT<br>T &rarr; aTb | &epsilon;</p>\
         <p>2) start: e</p><pre>final: e\ne, a -&gt; o\no, a -&gt; e</pre>",
    );
    let without_headings = online_text(&RIGHT_2.replace('>', "&gt;").replace('\n', "<br />"));
    let remark = online_text("<p>Sorry that this is late, I was ill.</p>");
    let entries = [
        ("Ann Lee_11_assignsubmission_file/q1.cfg", RIGHT_1),
        ("Ann Lee_11_assignsubmission_file/q1.pdf", "%PDF-1.5\n\0\0"),
        ("Ann Lee_11_assignsubmission_file/more/Q2.txt", RIGHT_2),
        ("Ann Lee_12_assignsubmission_file_/q1.cfg", AMBIGUOUS_1),
        ("Ann Lee_12_assignsubmission_onlinetext_/onlinetext.html", &remark),
        ("Jiří Dvořák_13_assignsubmission_onlinetext/onlinetext.html", &with_headings),
        ("Max Roe_14_assignsubmission_onlinetext_onlinetext.html", &without_headings),
        ("Zoe Poe_15_assignsubmission_file_notes.txt", RIGHT_1),
        ("__MACOSX/Zoe Poe_15_assignsubmission_file/._q1.cfg", "\0"),
    ];
    home.zip("answers.zip", &entries);
    for (name, text) in entries {
        home.write(&format!("unpacked/download/{name}"), text);
    }
    let rows = students(&home, "answers.zip");
    assert_eq!(
        overview(&rows),
        [
            "Ann Lee 4.5: equal q1.cfg, equal more/Q2.txt",
            "Ann Lee 0: equal q1.cfg, missing",
            "Jiří Dvořák 4.5: equal onlinetext.html, equal onlinetext.html",
            "Max Roe 1.5: missing, equal onlinetext.html",
            "Zoe Poe 0: missing, missing",
        ]
    );
    assert_eq!(overview(&students(&home, "unpacked")), overview(&rows));
    assert_eq!((&rows[0]["id"], &rows[1]["id"]), (&json!("11"), &json!("12")));
    assert!(feedback(&rows[0], 0).contains("q1.cfg was graded, and not q1.pdf"));
    assert!(
        feedback(&rows[1], 0).contains("ambiguous: aaab has two trees.\nOne leftmost derivation: S ⇒"),
        "{}",
        feedback(&rows[1], 0)
    );
    assert!(feedback(&rows[4], 0).contains("missing") && feedback(&rows[4], 0).contains("notes.txt"));
}

#[test]
fn numbers_in_an_online_text_are_told_from_the_names_of_tasks() {
    let home = Home::new();
    let task = |number: usize, letter: char| {
        format!("[[task]]\nname = '{number}'\nfile = 'q{number}*'\nreference = 'regex: {letter}+'\n")
    };
    home.write("sheet.toml", format!("version = 1\n{}{}{}", task(1, 'a'), task(2, 'b'), task(3, 'c')));
    for (body, passed) in [
        ("<ol><li><p>S -> aS<br>S -> a</p></li><li>bb*</li></ol>", [true, true, false]),
        ("<ol start=2><li>bb*<li>cc*</ol>", [false, true, true]),
        ("<p>Q1<p>1. S -> aT<p>2. T -> aT<p>3. T -> ε<p>Q2<p>bb*", [true, true, false]),
        ("<p>1)</p><ol><li>S -> aS<li>S -> a</ol><p>2) bb*<p>3. cc*", [true, true, true]),
        ("<p>Task 2:</p><ol><li>S -> bT<li>T -> bT<li>T -> ε</ol>", [false, true, false]),
        ("<ol><li>S -> cT<li>T -> cT<li>T -> ε</ol>", [false, false, true]),
        ("<p>1. aa*<p>2. b<p>3. cc*", [true, false, true]),
    ] {
        home.zip("answers.zip", &[("Ann_1_assignsubmission_onlinetext/onlinetext.html", online_text(body))]);
        let marks = home.json(&["grade", "sheet.toml", "answers.zip"]);
        assert_eq!(
            [0, 1, 2].map(|task| marks["students"][0]["tasks"][task]["passed"] == true),
            passed,
            "{body}: {marks}"
        );
    }
}

#[test]
fn the_feedback_fits_what_was_handed_in() {
    let home = home();
    home.write("class/doubt/q1.txt", "S -> aS | aT\nT -> aTb | e");
    home.write("class/doubt/q2.txt", "start: p\nfinal: p\np, a -> q\nq, a -> r");
    home.write("class/empty/q1.txt", " \n");
    home.write("class/empty/q2.txt", "I did not manage this one, sorry");
    home.write("class/photo/q1.jpg", b"\xff\xd8\xff\xe0\x00\x10JFIF\x00\x01");
    home.write("class/photo/q2.png", b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR");
    let [doubt, empty, photo] = &students(&home, "class")[..] else { panic!() };
    assert_eq!([0, 1].map(|task| &doubt["tasks"][task]["doubtful"]), [true, false]);
    assert!(feedback(doubt, 1).contains("does not accept: (p, aa) ⊢ (q, a) ⊢ (r, ε)"), "{}", feedback(doubt, 1));
    assert_eq!(feedback(empty, 0), "Your file cannot be read: it is empty.");
    assert!(feedback(empty, 1).contains("The task asks for an automaton."), "{}", feedback(empty, 1));
    for task in [0, 1] {
        assert!(feedback(photo, task).ends_with("Type the model into keller or a text file."), "{photo}");
    }
}

#[test]
fn a_minimal_dfa_may_have_a_dead_state_or_be_partial() {
    let home = Home::new();
    home.write("reference.re", "regex: ab*");
    for (moves, passed) in [
        ("", true),
        ("p, b -> d\nq, a -> d\nd, a -> d\nd, b -> d", true),
        ("p, b -> d\nq, a -> e\nd, a -> d\nd, b -> d\ne, a -> d\ne, b -> d", false),
        ("unreached, a -> q", false),
        ("p, a -> other", false),
    ] {
        home.write("answer.fa", format!("start: p\nfinal: q\np, a -> q\nq, b -> q\n{moves}"));
        let row = &home.json(&["grade", "reference.re", "answer.fa", "--require", "minimal"])["submissions"][0];
        assert_eq!((&row["verdict"], &row["passed"]), (&json!("equal"), &json!(passed)), "{moves}");
    }
    home.write("answer.fa", "start: p\nfinal: q, r\np, a -> q\nq, b -> r\nr, b -> r");
    let row = &home.json(&["grade", "reference.re", "answer.fa", "--require", "minimal"])["submissions"][0];
    assert_eq!(row["form_error"], "not minimal: it has 3 states, and the minimal DFA has 2");
}

#[test]
fn for_gradescope_the_folders_of_a_submission_are_no_students() {
    let home = home();
    home.write("submission/first/q1.cfg", RIGHT_1);
    home.write("submission/second/q2.fa", RIGHT_2);
    let done = home.shell("keller grade course/sheet.toml submission --format gradescope");
    let results: Value = serde_json::from_str(&done.out).unwrap();
    assert_eq!((done.status, &*done.err), (Some(0), ""));
    assert_eq!((&results["score"], &results["tests"][1]["name"]), (&json!(4.5), &json!("2")));
}

#[test]
fn of_a_download_of_canvas_the_latest_upload_counts() {
    let home = home();
    let typed = "<html><head><title>Sheet 1: Max Roe</title></head><body><h1>Sheet 1: Max Roe</h1>\
                 <div><p>S -&gt; aS | aT</p><p>T -&gt; aTb | eps</p></div></body></html>";
    home.zip(
        "submissions.zip",
        &[
            ("leeann_LATE_11_900_q1.cfg", "S -> a"),
            ("leeann_LATE_11_901_q1-1.cfg", RIGHT_1),
            ("leeann_LATE_11_902_q2_final.fa", RIGHT_2),
            ("roemax_12_text.html", typed),
        ],
    );
    let wanted = ["leeann 4.5: equal q1-1.cfg, equal q2_final.fa", "roemax 3: equal text.html, missing"];
    assert_eq!(overview(&students(&home, "submissions.zip")), wanted);
}

#[test]
fn without_such_names_a_student_is_a_folder() {
    let home = home();
    home.write("class/ann/q1.cfg", RIGHT_1);
    home.write("class/ann/scans/page.txt", "");
    home.write("class/max/q1.cfg", RIGHT_1);
    home.write("class/max/q2.fa", RIGHT_2);
    home.write("class/q1-solution.cfg", RIGHT_1);
    assert_eq!(
        overview(&students(&home, "class")),
        ["ann 3: equal q1.cfg, missing", "max 4.5: equal q1.cfg, equal q2.fa"]
    );
    assert_eq!(overview(&students(&home, "class/ann")), ["ann 3: equal q1.cfg, missing"]);
    let done = home.keller(&["grade", "course/sheet.toml", "class"]);
    assert!(done.status == Some(1) && done.err.contains("q1-solution.cfg"), "{}", done.err);
    assert_eq!(home.keller(&["grade", "course/sheet.toml", "class/max"]).status, Some(0));
    assert!(home.keller(&["grade", "course/sheet.toml", "klass"]).err.contains("Cannot read klass"));
}

#[test]
fn a_file_goes_to_the_task_with_the_narrower_pattern() {
    let home = home();
    home.write("course/sheet.toml", SHEET.replace("q2*", "q10*"));
    home.write("ann/q10.fa", RIGHT_2);
    assert_eq!(overview(&students(&home, "ann")), ["ann 1.5: missing, equal q10.fa"]);
}

#[test]
fn feedback_says_how_an_answer_is_wrong_and_keeps_the_reference_to_itself() {
    let home = home();
    home.write("course/even.re", "Secret -> a a Secret | ε");
    home.write("class/a/q1", "S -> aSb | aS | ε");
    home.write("class/a/q2", "start: e\nfinal: e, o\ne, a -> o\no, a -> e");
    home.write("class/b/q1", "S -> aSb | a");
    home.write("class/b/q2", "start: e\nfinal: f\ne, a -> o\no, a -> f");
    home.write("class/c/q1", "S -> aSb | aS | a | e");
    home.write("class/c/q2", "S -> aSb\nbS -> Sb");
    let rows = students(&home, "class");
    for (student, task, wanted) in [
        (0, 0, "generates ε, but that word is not in the language.\nIts derivation: S ⇒ ε"),
        (0, 0, "What it generates is { aⁿbᵐ | n ≥ m }"),
        (0, 1, "accepts a, but that word is not in the language.\nIts run: (e, a) ⊢ (o, ε)"),
        (1, 0, "does not generate aa, but that word is in the language."),
        (1, 1, "does not accept ε"),
        (2, 0, "A doubt about line 1"),
        (2, 1, "could not be read, because of line 2"),
    ] {
        let text = feedback(&rows[student], task);
        assert!(text.contains(wanted) && !text.contains("Secret"), "{text}");
    }
}

#[test]
fn the_marks_come_as_csv_and_as_the_results_of_gradescope() {
    let home = home();
    home.write("submission/q1.cfg", RIGHT_1);
    let printed = |format: &str| home.keller(&["grade", "course/sheet.toml", "submission", "--format", format]).out;
    let csv = printed("csv");
    let records: Vec<csv::StringRecord> =
        csv::Reader::from_reader(csv.as_bytes()).records().map(Result::unwrap).collect();
    assert!(csv.starts_with("name,id,points,1a points,1a verdict,1a file,1a feedback,2 points,"), "{csv}");
    assert_eq!((records.len(), &records[0][2], &records[0][8]), (1, "3", "missing"));
    let results: Value = serde_json::from_str(&printed("gradescope")).unwrap();
    let test = |index: usize| {
        ["name", "score", "max_score", "status", "output_format"].map(|key| &results["tests"][index][key])
    };
    assert_eq!(
        json!([results["score"], test(0), test(1)]),
        json!([3, ["1a", 3, 3, "passed", "text"], ["2", 0, 1.5, "failed", "text"]])
    );
    assert_eq!(home.keller(&["info", "example:anbn.cfg", "--format", "gradescope"]).status, Some(2));
}

#[test]
fn each_requirement_passes_one_answer_and_fails_another() {
    let home = Home::new();
    home.write("reference", "regex: a*");
    let pda = "start: q\nstack: Z\nq, a, Z -> q, Z\nq, ε, Z -> q, ε";
    let fa = "start: q\nfinal: q\nq, a -> q";
    for (required, right, wrong, why) in [
        ("grammar", "S -> aS | ε", fa, "not a grammar, but a DFA"),
        ("pda", pda, fa, "not a PDA"),
        ("fa", fa, pda, "not a finite automaton"),
        ("regex", "regex: a*a*", "{ a^n | n >= 0 }", "not a regular expression, but a set"),
        ("unambiguous", "S -> Sa | ε", "S -> aS | Sa | ε", "ambiguous: a has two trees"),
        ("ll1", "S -> aS | ε", "S -> Sa | ε", "not LL(1): S → Sa and S → ε compete before a"),
        ("right-linear,ll1", "S -> aS | ε", "S -> Sa | ε", "not right-linear: S → Sa; not LL(1)"),
        ("fa,deterministic", fa, "start: q\nfinal: q\nq, a -> q\nq, a -> p", "not deterministic"),
    ] {
        home.write("right", right);
        home.write("wrong", wrong);
        let rows = home.json(&["grade", "reference", "right", "wrong", "--require", required])["submissions"].clone();
        assert_eq!(
            json!([rows[0]["passed"], rows[1]["passed"], rows[1]["verdict"]]),
            json!([true, false, "equal"]),
            "{required}"
        );
        assert!(rows[1]["form_error"].as_str().unwrap().starts_with(why), "{}", rows[1]);
    }
}

#[test]
fn a_search_that_finds_no_second_tree_is_not_called_a_proof() {
    let home = Home::new();
    home.write("hard", "S -> A | B\nA -> aAa | bAb | c\nB -> aBa | bBb | aCb | bCa\nC -> aCa | aCb | bCa | bCb | c");
    let row = home.json(&["grade", "hard", "hard", "--require", "unambiguous", "--max-length", "9"])["submissions"][0]
        .clone();
    assert!(row["passed"] == true && row["unproved"][0].as_str().unwrap().contains("up to 9 symbols"), "{row}");
}

#[test]
fn an_archive_is_read_within_its_limits_and_nothing_is_unpacked() {
    let home = home();
    let huge = " ".repeat(5 << 20);
    home.zip(
        "odd.zip",
        &[("ann/q1.cfg", &*huge), ("ann/q2.fa", RIGHT_2), ("../../max/q1.cfg", RIGHT_1), ("/zoe\\q1.cfg", RIGHT_1)],
    );
    let before = home.shell("find .").out;
    let rows = students(&home, "odd.zip");
    assert_eq!(
        overview(&rows),
        ["ann 1.5: error q1.cfg, equal q2.fa", "max 3: equal q1.cfg, missing", "zoe 3: equal q1.cfg, missing"]
    );
    assert!(feedback(&rows[0], 0).contains("limit of 4 MiB"));
    assert_eq!(home.shell("find .").out, before);

    let many: Vec<(String, &str)> = (0..=50_000).map(|number| (number.to_string(), "")).collect();
    let whole = std::fs::read(home.zip("many.zip", &many)).unwrap();
    home.write("cut.zip", &whole[..1000]);
    for (archive, wanted) in [("many.zip", "limit of 50,000 entries"), ("cut.zip", "damaged")] {
        let done = home.keller(&["grade", "course/sheet.toml", archive]);
        assert!(done.status == Some(2) && done.err.contains(wanted), "{}", done.err);
    }
}

#[test]
fn an_entry_that_lies_about_its_size_is_cut_off() {
    let home = home();
    let size: u32 = 5 << 20;
    let mut bytes = std::fs::read(home.zip("lie.zip", &[("ann/q1.cfg", " ".repeat(size as usize))])).unwrap();
    let places: Vec<usize> = (0..bytes.len()).filter(|&at| bytes[at..].starts_with(&size.to_le_bytes())).collect();
    assert_eq!(places.len(), 2);
    for at in places {
        bytes[at..at + 4].copy_from_slice(&10_u32.to_le_bytes());
    }
    home.write("lie.zip", bytes);
    assert!(feedback(&students(&home, "lie.zip")[0], 0).starts_with("Your file cannot be read"));
}

#[test]
fn an_error_in_a_sheet_names_its_task_and_its_key() {
    let home = home();
    home.write("ann/q1.cfg", RIGHT_1);
    for (old, new, wanted) in [
        ("version = 1", "version = 2", "key `version`"),
        ("points = 3", "pionts = 3", "line 7"),
        ("points = 3", "points = -3", "task 1a: key `points`"),
        ("\"fa\"", "\"dfa\"", "task 2: key `require`: there is no `dfa`"),
        ("n > m }", "n > }", "task 1a: reference:1:"),
        ("even.re", "odd.re", "task 2: Cannot read course/odd.re"),
        ("name = \"2\"", "name = \"1a\"", "an earlier task"),
        ("file = \"q1*\"", "", "task 1a: it needs the key `file`"),
        ("q1*", "q[1", "task 1a: key `file`"),
    ] {
        home.write("course/sheet.toml", SHEET.replace(old, new));
        let done = home.keller(&["grade", "course/sheet.toml", "ann"]);
        assert!(done.status == Some(2) && done.err.contains(wanted), "{}", done.err);
    }
}

#[test]
fn the_sheet_of_the_manual_is_one() {
    let home = Home::new();
    let manual = include_str!("../docs/grading.md").split_once("```toml\n").unwrap().1;
    home.write("course/sheet.toml", manual.split_once("```").unwrap().0);
    home.write("ann/q1.cfg", RIGHT_1);
    assert_eq!(overview(&students(&home, "ann")), ["ann 3: equal q1.cfg, missing"]);
}
