//! The commands, as scripts use them.

mod common;

use std::collections::BTreeSet;

use serde_json::json;

use common::Home;

#[test]
fn the_exit_status_is_the_answer() {
    let home = Home::new();
    home.write("bad.cfg", "S -> a\nA b\n");
    let run = |arguments: &[&str]| home.keller(arguments);
    assert_eq!(run(&["check", "example:anbn.cfg", "ab", ""]).status, Some(0));
    assert_eq!(run(&["check", "example:anbn.cfg", "ab", "a"]).status, Some(1));
    for (arguments, message) in [
        (&["check", "bad.cfg", "a"][..], "bad.cfg:2:1: This line has no arrow"),
        (&["show", "missing.cfg"], "Cannot read missing.cfg"),
        (&["cyk", "example:anbn.cfg", "ab", "--format", "dot"], "DOT and SVG draw trees and automata"),
        (&["convert", "union", "example:anbn.cfg"], "two files"),
        (&["convert", "intersect", "example:anbncm.cfg", "example:ambncn.cfg"], "aⁿbⁿcⁿ"),
        (&["convert", "complement", "example:even-palindromes.pda"], "compete"),
        (&["show", "example:anbn.cfg", "--course", "nobody"], "sipser"),
        (&[], "keller check"),
    ] {
        let done = run(arguments);
        assert!(
            done.status == Some(2) && done.out.is_empty() && done.err.contains(message),
            "{arguments:?}: {}",
            done.err
        );
    }
}

#[test]
fn a_word_may_look_like_a_flag_and_options_may_come_first() {
    let home = Home::new();
    home.write("g.cfg", "S -> -S | a");
    let results = &home.json(&["--ascii", "--course", "kozen", "check", "g.cfg", "-a", "--a", "-c"])["results"];
    assert_eq!(
        [0, 1, 2].map(|index| results[index]["accepted"].clone()),
        [true, true, false].map(|verdict| json!(verdict))
    );
    assert!(home.keller(&["check", "g.cfg", "c"]).err.contains("The symbol c"));
}

#[test]
fn a_value_may_be_attached_to_its_option() {
    let home = Home::new();
    home.write("g.cfg", "S -> -S | f | o | fS | oS");
    let check = |arguments: &[&str]| home.keller(&[&["check", "g.cfg", "f"], arguments].concat());
    let json = check(&["--format", "json"]).out;
    assert_eq!([check(&["-fjson"]).out, check(&["-f=json"]).out], [json.clone(), json.clone()]);
    assert_eq!((check(&["-oout.json"]).out.as_str(), home.read("out.json")), ("", json.clone()));
    assert_eq!((check(&["-o", "-x.json"]).out.as_str(), home.read("-x.json")), ("", json));
    assert_eq!(check(&["-of", "-foo", "--", "-fjson"]).out.matches("ed  -").count(), 3);
    assert!(home.keller(&["check", "example:anbn.cfg", "-oout"]).err.contains("write -o out."));
}

#[test]
fn text_is_never_written_under_the_name_of_another_format() {
    let home = Home::new();
    for (command, name) in [("show", "m.png"), ("show", "m.PDF"), ("info", "m.xlsx"), ("examples", "m.jff")] {
        let done =
            home.keller(&[command, if command == "examples" { "anbn.pda" } else { "example:anbn.pda" }, "-o", name]);
        assert!(done.status == Some(2) && !home.path().join(name).exists(), "{name}: {}", done.err);
    }
    home.keller(&["show", "example:anbn.pda", "-o", "m.gv"]);
    assert!(home.read("m.gv").starts_with("digraph"));
}

#[test]
fn the_csv_for_spreadsheets_keeps_words_as_text_and_lengths_as_numbers() {
    let home = Home::new();
    home.write("g", "%symbols glued\nS -> ε | 001 | '='1'\"'");
    assert_eq!(home.keller(&["words", "g", "-f", "csv"]).out, "length,word\n0,ε\n3,001\n3,\"'=1\"\"\"\n");
    home.keller(&["words", "g", "-o", "words.sheet.csv"]);
    let rows = [r#"3,"=""001""""#, r#"3,"=""=1""""""""#];
    assert_eq!(home.read("words.sheet.csv"), format!("\u{feff}length,word\n0,ε\n{}\n", rows.join("\n")));
}

#[test]
fn a_list_of_words_is_json_only_where_its_lines_are_no_words() {
    let home = Home::new();
    home.write("brackets", "S -> [S]S | ε");
    let words = |model: &str, name: &str, list: &str| {
        home.write(name, list);
        let results = home.json(&["check", model, "--words", name])["results"].clone();
        results.as_array().unwrap().iter().map(|result| result["word"].clone()).collect::<serde_json::Value>()
    };
    assert_eq!(words("brackets", "list", "[[]]\n"), json!([["[", "[", "]", "]"]]));
    assert_eq!(words("brackets", "list", "[]"), json!([["[", "]"]]));
    assert_eq!(words("brackets", "list", "[\n[]\n]"), json!([["["], ["[", "]"], ["]"]]));
    assert_eq!(words("brackets", "list", r#"[["[", "]"], []]"#), json!([["[", "]"], []]));
    assert_eq!(words("brackets", "list.json", "[[]]"), json!([[]]));
    assert_eq!(words("example:anbn.cfg", "list", "[[]]"), json!([[]]));
    for (list, message) in [("[]", "has no words"), (r#"[["a"], "b"]"#, "Entry 2"), ("length,word\n0,ε", "a table")] {
        home.write("list", list);
        assert!(home.keller(&["check", "example:anbn.cfg", "--words", "list"]).err.contains(message), "{list}");
    }
}

#[test]
fn the_words_that_keller_lists_are_a_list_that_it_reads() {
    let home = Home::new();
    for model in ["S -> aSb | ε", "S -> [S]S | []", "S -> 'ab' S | a b | ε", "S -> e p s | 'ε' | 'λ' | ''"] {
        home.write("g", model);
        let listed = home.json(&["words", "g"])["words"].clone();
        for options in [&["-o", "list"][..], &["-o", "list", "--ascii"], &["-o", "list.json"]] {
            assert_eq!(home.keller(&[&["words", "g"], options].concat()).status, Some(0));
            let results = home.json(&["check", "g", "--words", options[1]])["results"].clone();
            let read: serde_json::Value = results.as_array().unwrap().iter().map(|row| row["word"].clone()).collect();
            assert_eq!(read, listed, "{model} {options:?}");
        }
    }
    home.write("g", "S -> ' '");
    assert!(home.keller(&["words", "g"]).err.contains("does not read back"));
}

#[test]
fn a_list_of_several_batches_is_one_table() {
    let home = Home::new();
    home.write("list", "ab\n".repeat(60_000) + "b\n");
    let check = |format: &str| home.keller(&["check", "example:anbn.cfg", "--words", "list", "--format", format]);
    for (format, header_lines) in [("text", 2), ("csv", 1), ("markdown", 2)] {
        let done = check(format);
        assert_eq!((done.status, done.out.lines().count()), (Some(1), 60_001 + header_lines), "{format}");
    }
    let json: serde_json::Value = serde_json::from_str(&check("json").out).unwrap();
    assert_eq!((&json["results"][60_000]["accepted"], &json["results"][60_001]), (&json!(false), &json!(null)));
    if cfg!(unix) {
        assert_eq!(home.shell("{ keller check example:anbn.cfg --words list; echo $? >&2; } | head -n 1").err, "1\n");
    }
}

#[test]
fn the_configuration_sets_the_course_and_a_flag_overrides_it() {
    let home = Home::new();
    home.write("config/keller/mine.toml", home.keller(&["courses", "schoening"]).out.replace("X_{}", "T_{}"));
    home.write("config/keller/config.toml", "version = 1\ncourse = \"mine.toml\"\n");
    let own = home.keller(&["convert", "cnf", "example:anbn.cfg"]).out;
    assert!(own.contains("T_a -> a") && own.contains('λ'), "{own}");
    let kozen = home.keller(&["convert", "cnf", "example:anbn.cfg", "--course", "kozen"]);
    assert!(!kozen.out.contains('ε') && kozen.err.contains("without ε"));
}

#[test]
fn a_bad_configuration_stops_only_the_commands_that_need_it() {
    let home = Home::new();
    for config in ["= =", "course = \"gone.toml\""] {
        home.write("config/keller/config.toml", config);
        for command in [&["man"][..], &["completions", "zsh"], &["courses", "sipser"], &["examples"], &["theory"]] {
            let done = home.keller(command);
            assert!(done.status == Some(0) && !done.out.is_empty(), "{command:?}: {}", done.err);
        }
        assert!(home.keller(&["show", "example:anbn.cfg"]).err.contains("config.toml"));
    }
}

#[test]
fn each_pattern_that_an_error_recommends_is_taken() {
    let home = Home::new();
    for key in ["start", "terminal", "tail"] {
        let convert = |pattern: &str| {
            let stages = r#"["new-start", "remove-epsilon", "remove-units", "shorten", "isolate-terminals"]"#;
            home.write("c.toml", format!("name = \"c\"\nstages = {stages}\nnames.{key} = \"{pattern}\""));
            home.keller(&["convert", "cnf", "example:anbn.cfg", "--course", "c.toml"])
        };
        let error = convert("{}{}′").err;
        let advice = error.split_once("looks like").unwrap().1.split(':').next().unwrap();
        for pattern in advice.split('`').skip(1).step_by(2) {
            assert_eq!(convert(pattern).status, Some(0), "{key} = {pattern}");
        }
    }
}

#[test]
fn an_example_needs_its_extension_only_where_that_tells_two_apart() {
    let show = |name: &str| Home::new().keller(&["show", &format!("example:{name}")]);
    assert_eq!((show("cyk").status, show("cyk").out), (Some(0), show("cyk.cfg").out));
    assert!(
        show("anbn").err.contains("one of anbn.cfg, anbn.pda.") && show("cyk.pda").err.contains("There is cyk.cfg.")
    );
}

/// JFLAP follows no ε-transition right after the range that spells a `[`.
#[test]
fn a_jflap_file_needs_no_epsilon_transition_after_a_bracket() {
    let home = Home::new();
    home.write("m.fa", "start: p\nfinal: s\np, '[' -> q\nq, ε -> r\nr, ε -> s");
    assert!(home.keller(&["show", "m.fa", "-o", "m.jff"]).err.contains("right after reading ["));
    assert!(home.read("m.jff").contains("<from>0</from><to>1</to><read>[[-[]</read>"));
    assert_eq!(home.read("m.jff").matches("[[-[]").count(), 3);
    assert_eq!(home.json(&["equiv", "m.fa", "m.jff"])["verdict"], "equal");
}

#[test]
fn tables_have_the_layout_of_the_course() {
    let home = Home::new();
    let tables = ["sipser", "schoening", "kozen", "hopcroft"]
        .map(|course| home.keller(&["cyk", "example:cyk.cfg", "baab", "--course", course]).out);
    expect_test::expect_file!["expected/cyk.txt"].assert_eq(&tables.join("\n"));
}

#[cfg(unix)]
#[test]
fn commands_pipe_into_each_other_and_a_closed_pipe_ends_quietly() {
    let home = Home::new();
    let done = home.shell("keller convert pda-bottom-up example:anbn.cfg | keller convert grammar - | keller convert cnf - --course compact | keller words - --max-length 4");
    assert_eq!((done.out.as_str(), done.err.as_str()), ("ε\nab\naabb\n", ""));
    let done = home.shell("keller words example:ends-in-abb.re --max-length 200 | head -n 2");
    assert_eq!((done.out.as_str(), done.err.as_str()), ("abb\naabb\n", ""));
}

#[cfg(unix)]
#[test]
fn each_command_has_an_example_in_its_help_that_works() {
    let home = Home::new();
    std::os::unix::fs::symlink(concat!(env!("CARGO_MANIFEST_DIR"), "/grammars"), home.path().join("grammars")).unwrap();
    let help = home.keller(&["--help"]).out;
    let listed = help
        .split_once("Commands:\n")
        .unwrap()
        .1
        .lines()
        .take_while(|line| !line.is_empty())
        .filter(|line| !line.starts_with("   "));
    for name in
        listed.filter_map(|line| line.split_whitespace().next()).filter(|&name| !matches!(name, "help" | "present"))
    {
        let help = home.keller(&[name, "--help"]).out;
        let example =
            help.split_once("Example:\n").unwrap_or_else(|| panic!("{name} has no example")).1.lines().next().unwrap();
        let done = home.shell(&format!("set -f; {example}"));
        assert!(matches!(done.status, Some(0 | 1)) && done.err.is_empty(), "{example}: {}", done.err);
        assert!(include_str!("../docs/commands.md").contains(&format!("`{name}")), "{name} is not in the manual");
    }
}

#[test]
fn a_broken_or_explosive_answer_gets_its_own_row() {
    let home = Home::new();
    home.write("answers/right.cfg", "S -> aT | ε\nT -> Sb");
    home.write("answers/deeper/wrong.cfg", "S -> aSb | ab");
    home.write("answers/binary", [0xff, 0, 1, 2, 0x1b]);
    home.write("answers/.hidden", "");
    let moves: String = (0..400)
        .map(|index| {
            format!("q{index}, ε, Z -> q{}, ZZ\nq{index}, a, Z -> q{}, ε\n", (index + 1) % 400, index * 7 % 400)
        })
        .collect();
    home.write("answers/explosive.pda", format!("start: q0\nstack: Z\n{moves}"));
    let rows = home.json(&["grade", "example:anbn.cfg", "answers", "--max-length", "20"])["submissions"].clone();
    assert_eq!(
        [0, 1, 2, 3].map(|row| rows[row]["verdict"].as_str().unwrap()),
        ["error", "different", "error", "equal"]
    );
    assert_eq!(
        (&rows[1]["word"], &rows[1]["in"], &rows[3]["method"], &rows[4]),
        (&json!([]), &json!("first"), &json!("exponents"), &json!(null))
    );
    let run = |flags: &[&str]| home.keller(&[&["grade", "example:anbn.cfg", "answers/right.cfg"], flags].concat());
    assert_eq!((run(&[]).status, run(&["--require", "cnf"]).status), (Some(0), Some(1)));
}

/// Palindromes of length 40 are out of reach on any machine, so one of the two limits always comes first.
#[test]
fn an_answer_that_was_not_checked_as_far_as_asked_does_not_pass() {
    let home = Home::new();
    home.write("reference", "S -> aSa | bSb | ε");
    home.write("answer", format!("S -> aSa | bSb | ε | {}", "a".repeat(39)));
    for (time, cause) in [("0", "time limit of 0 ms"), ("600000", "limit on memory or work")] {
        let arguments = ["grade", "reference", "answer", "--max-length", "40", "--time-limit", time];
        let done = home.keller(&arguments);
        assert!(done.status == Some(1) && done.out.contains(cause) && done.out.contains("0 of 1"), "{}", done.out);
        assert_eq!(done.err.contains("depend on the machine"), time == "0");
        let row = &home.json(&arguments)["submissions"][0];
        assert!(row["passed"] == false && row["unfinished"].as_str().unwrap().contains(cause), "{row}");
    }
    let done = home.keller(&["equiv", "reference", "answer", "--max-length", "40"]);
    assert!(done.out.starts_with("? Not compared as far as asked") && done.err.contains("of 40"), "{}", done.out);
}

/// Teachers hand out seeds, so these must never change.
#[test]
fn a_seed_always_gives_the_same_exercise() {
    let home = Home::new();
    let given = |kind, seed| {
        let json = home.json(&["exercise", kind, "--seed", seed]);
        format!("{} {}\n", json["given"]["rules"], json["word"])
    };
    let all = [("cyk", "1"), ("cyk", "2"), ("cyk", "18446744073709551615"), ("cnf", "1"), ("cnf", "2"), ("cnf", "0")]
        .map(|(kind, seed)| given(kind, seed));
    assert_eq!(all.concat(), include_str!("expected/exercises.txt"));
}

#[test]
fn a_diagram_has_the_same_layout_in_json_and_in_a_jflap_file() {
    let home = Home::new();
    let diagram = home.json(&["diagram", "example:minimize.fa"]);
    let xml = home.keller(&["show", "example:minimize.fa", "--format", "jff"]).out;
    for state in diagram["states"].as_array().unwrap() {
        let [x, y, width] = ["x", "y", "width"].map(|field| state[field].as_i64().unwrap());
        let position = format!(
            "name={}><x>{}.0</x><y>{}.0</y>",
            state["name"],
            40 + 10 * (x + (width - 1) / 2),
            40 + 24 * (y + 1)
        );
        assert!(xml.contains(&position), "{position} is not in {xml}");
    }
    assert_eq!(diagram["arrows"].as_array().unwrap().len(), 9);
    assert_eq!(home.json(&["diagram", "example:minimize.fa", "--around", "z4"])["whole"], false);
    assert!(home.keller(&["diagram", "example:minimize.fa", "--around", "z9"]).err.contains("no state z9"));
}

#[test]
fn a_diagram_past_its_limit_is_a_neighbourhood_and_says_so() {
    let home = Home::new();
    home.write(
        "long.fa",
        (0..200).fold("start: q0\nfinal: q200".to_owned(), |text, i| format!("{text}\nq{i}, a -> q{}", i + 1)),
    );
    let done = home.keller(&["diagram", "long.fa"]);
    assert!(
        done.out.contains("2 of 201 states") && done.err.contains("limit of 200 states"),
        "{}{}",
        done.out,
        done.err
    );
    let refused = home.keller(&["show", "long.fa", "--format", "svg"]);
    assert!(refused.status == Some(2) && refused.err.contains("limit of 200 states"), "{}", refused.err);
}

#[test]
fn an_nfa_runs_in_sets_except_for_scripts() {
    let home = Home::new();
    let run = ["run", "example:third-last.fa", "babb"];
    let with = |more: &[&'static str]| [&run[..], more].concat();
    assert!(home.keller(&run).out.contains("{p, s}"));
    assert!(home.keller(&with(&["--path"])).out.contains("(s, ε)"));
    assert_eq!(home.json(&run)["run"][4]["state"], "s");
    assert_eq!(home.json(&with(&["--sets"]))["sets"][4]["closure"], serde_json::json!(["p", "s"]));
}

#[test]
fn a_rejection_keeps_a_reason_when_the_best_run_is_too_costly() {
    let word = "a".repeat(3000) + "b";
    let checked = Home::new().keller(&["check", "example:even-palindromes.pda", &word]);
    assert!(checked.out.contains("It ends too soon"), "{}", checked.out);
}

#[test]
fn an_expression_is_made_in_the_order_that_is_asked_for() {
    let home = Home::new();
    let steps = |order: &str| {
        home.json(&["convert", "regex", "example:minimize.fa", "--steps", "--order", order])["stages"][0]["steps"]
            .clone()
    };
    assert!(steps("z4,z0")[1]["text"].as_str().unwrap().starts_with("z4 goes"));
    assert!(steps("z4,z0")[2]["text"].as_str().unwrap().starts_with("z0 goes"));
    assert!(home.keller(&["convert", "regex", "example:minimize.fa", "--order", "z4,z4"]).err.contains("twice"));
    home.write("subsets.fa", &home.keller(&["convert", "dfa", "example:third-last.fa"]).out);
    let of_subsets = home.json(&["convert", "regex", "subsets.fa", "--steps", "--order", "[p,q], [p]"]);
    assert!(of_subsets["stages"][0]["steps"][2]["text"].as_str().unwrap().starts_with("[p] goes"));
    assert!(home.keller(&["convert", "regex", "example:anbn.cfg"]).err.contains("needs a regular model"));
}

#[test]
fn check_without_words_runs_the_tests_of_the_file() {
    let home = Home::new();
    home.write("g.cfg", "# accept: ε, ab\n# reject: ba\nS -> aSb | ab");
    let done = home.keller(&["check", "g.cfg"]);
    assert!(done.status == Some(1) && done.out.ends_with("tests 2/3   ✗ ε should be accepted\n"), "{}", done.out);
    let json = home.json(&["check", "g.cfg"]);
    let first = json!({"word": [], "accepted": false, "reason": "Every word starts with a.", "expected": "accept", "passed": false, "line": 1});
    assert_eq!([&json["results"][0], &json["passed"], &json["total"]], [&first, &json!(2), &json!(3)]);
    assert_eq!(home.keller(&["check", "g.cfg", "ab"]).status, Some(0));

    home.write("endless.cfg", "# accept: a, bc\nS -> a | Y\nY -> bYc");
    assert!(home.keller(&["check", "endless.cfg"]).err.contains("No derivation from Y ever ends"));

    let untested = home.keller(&["check", "example:anbn.cfg"]);
    assert!(untested.status == Some(2) && untested.err.contains("has no test words"), "{}", untested.err);
    for kind in ["grammar", "pda", "fa", "table", "regex"] {
        let done = home.shell(&format!("\"$KELLER\" examples --template {kind} | \"$KELLER\" check -"));
        assert!(done.status == Some(0) && done.err.is_empty(), "{kind}: {}{}", done.out, done.err);
    }
}

#[test]
fn cyk_prints_every_split_with_the_rules_that_it_uses() {
    let home = Home::new();
    let text = home.keller(&["cyk", "example:anbn.cfg", "aabb", "--steps"]).out;
    assert!(text.starts_with("Given: a grammar of 2 rules\n") && text.contains("X₁ stands for Sb."), "{text}");
    assert!(text.contains("a·bb: V(2,2) × V(3,4) = {V_a} × ∅ gives nothing\n"), "{text}");
    assert!(text.contains("ab·b: V(2,3) × V(4,4) = {S′, S} × {V_b} gives X₁, by X₁ → S V_b\n"), "{text}");

    // The rules of all splits of a cell give just the nonterminals of that cell.
    let json = home.json(&["cyk", "example:cyk.cfg", "baaba", "--steps"]);
    for cell in json["cells"].as_array().unwrap() {
        let splits = cell["splits"].as_array().unwrap();
        assert_eq!(splits.len() as u64, (cell["to"].as_u64().unwrap() - cell["from"].as_u64().unwrap()).max(1));
        let rules = splits.iter().flat_map(|split| split["rules"].as_array().unwrap());
        let head = |rule: &serde_json::Value| {
            json["grammar"]["rules"][rule.as_u64().unwrap() as usize - 1]["lhs"].as_str().unwrap()
        };
        let symbols = cell["symbols"].as_array().unwrap().iter().map(|symbol| symbol.as_str().unwrap());
        assert_eq!(rules.map(head).collect::<BTreeSet<_>>(), symbols.collect::<BTreeSet<_>>());
    }
    let csv = home.keller(&["cyk", "example:anbn.cfg", "aabb", "-f", "csv"]).out;
    assert!(csv.contains("1,V_a,·,·,S′ S\n"), "{csv}");
}

#[test]
fn a_new_nonterminal_is_explained_in_the_given_symbols_in_every_course() {
    let home = Home::new();
    home.write("g.cfg", "S -> aSbc | d");
    for course in ["sipser", "schoening", "kozen", "hopcroft", "compact"] {
        let text = home.keller(&["cyk", "g.cfg", "d", "--course", course]).out;
        assert!(text.contains(" stands for Sbc, ") && text.contains(" stands for bc.\n"), "{course}: {text}");
    }
}

#[test]
fn stages_and_steps_start_with_the_given_models_and_a_bare_result_does_not() {
    let home = Home::new();
    let convert = |more: &[&str]| {
        home.keller(&[&["convert", "union", "example:anbn.cfg", "example:brackets.cfg"], more].concat()).out
    };
    assert!(!convert(&[]).contains("Given") && !convert(&["--steps", "-f", "csv"]).contains("Given"));
    for (flag, has_steps) in [("--stages", false), ("--steps", true)] {
        let text = convert(&[flag]);
        assert!(text.starts_with("Given: ") && text.matches("Given: ").count() == 2, "{text}");
        assert_eq!(text.contains("  1. "), has_steps, "{text}");
    }
}

#[test]
fn the_game_takes_powers_of_p() {
    let home = Home::new();
    for (language, typed, word) in [
        ("abc", "a^p b^p c^p", "aaaaabbbbbccccc"),
        ("abc", "aᵖbᵖcᵖ", "aaaaabbbbbccccc"),
        ("abc", "$a^{p+1}b^(p+1)c^p+1$", "aaaaaabbbbbbcccccc"),
        ("abc", "a2 b^{2}c²", "aabbcc"),
        ("ww", "(ab)^2p", "abababababababababab"),
        ("ww", "(a^2(b)^{p-4})^2", "aabaab"),
        ("squares", "a^{p^2}", "aaaaaaaaaaaaaaaaaaaaaaaaa"),
        ("squares", "a^{(p-2)!}", "aaaaaa"),
    ] {
        let letters: Vec<String> = word.chars().map(String::from).collect();
        assert_eq!(home.json(&["game", language, typed])["word"], json!(letters), "{typed}");
    }
    let huge = home.keller(&["game", "abc", &format!("{}a^99999999999999999999999!", "(".repeat(10_000))]);
    assert!(huge.out.contains("passes the limit"), "{}", huge.out);
}

#[test]
fn the_leaves_of_a_pumped_tree_are_the_pumped_word() {
    let home = Home::new();
    home.write("g.cfg", "S -> xAy\nA -> BAC | m\nB -> b\nC -> cD\nD -> d");
    for (times, word) in [("0", "xmy"), ("1", "xbmcdy"), ("3", "xbbbmcdcdcdy")] {
        let text = home.keller(&["pump", "g.cfg", "xbmcdy", "--times", times]).out;
        let tree = text.split("\n\n").find(|block| block.starts_with("The tree for i")).unwrap();
        let mut leaves: Vec<(usize, char)> = tree.lines().skip(1).flat_map(|line| line.chars().enumerate()).collect();
        leaves.retain(|(_, c)| c.is_ascii_lowercase());
        leaves.sort_unstable();
        assert_eq!(leaves.iter().map(|&(_, c)| c).collect::<String>(), word, "{text}");
    }
}

/// Teachers hand out seeds, so this file never changes.
#[test]
fn a_seed_and_a_level_always_give_the_same_exercise() {
    let home = Home::new();
    let mut all = String::new();
    for kind in ["cyk", "cnf", "dfa", "minimize", "first-follow"] {
        for level in ["1", "2", "3"] {
            let arguments = ["exercise", kind, "--seed", "7", "--level", level];
            all += &home.keller(&arguments).out;
            assert_eq!(home.keller(&[&arguments[..], &["--solution"]].concat()).status, Some(0));
        }
    }
    expect_test::expect_file!["expected/levels.txt"].assert_eq(&all);
}

#[test]
fn a_blank_table_gives_nothing_away() {
    let home = Home::new();
    let blank = |word: &str| home.keller(&["cyk", "example:cyk.cfg", word, "--blank"]);
    let rejected = blank("bbb");
    let table = rejected.out.split_once("1:b").unwrap().1;
    assert!(rejected.status == Some(0) && !table.contains(['B', '∅', '✗']), "{}", rejected.out);
    assert_eq!(table.matches("_______").count(), 6);
    assert_eq!(home.json(&["cyk", "example:cyk.cfg", "bbb", "--blank"])["accepted"], serde_json::Value::Null);
}

#[test]
fn each_built_in_lesson_is_a_handout_with_all_its_scenes() {
    let home = Home::new();
    for lesson in home.json(&["present"])["lessons"].as_array().unwrap() {
        let name = lesson["name"].as_str().unwrap();
        let scenes = home.json(&["present", name])["scenes"].as_array().unwrap().clone();
        let handout = home.keller(&["present", name, "--handout"]).out;
        assert!(scenes.iter().all(|scene| handout.contains(scene["caption"].as_str().unwrap())), "{name}");
        assert!(scenes.iter().any(|scene| scene["result"].is_object()), "{name}");
    }
    assert!(home.keller(&["present", "tour", "--scene", "9"]).err.contains("Its scenes are 1 to 8."));
}
