//! The readers: what people paste and save, what is an error, and what must never panic.

use proptest::{collection::vec, prelude::*, sample::select};

use super::{
    oracle,
    random::{self, seeded},
};
use crate::{
    engine::budget::Budget,
    invariants,
    notation::{jflap, word::WordReader, write},
    report::look::Look,
    store::{
        encoding::{self, Decoded},
        examples::{self, EXAMPLES},
    },
};

fn rules(text: &str) -> String {
    write::model(&oracle::model(text), Look::default().style())
}

#[test]
fn every_spelling_reads_as_the_same_grammar() {
    let arrows = ["->", "-->", "→", "⟶", "=>", "::=", ":", "=", "\\to", "\\rightarrow"]
        .map(|arrow| format!("S {arrow} aSb | ε"));
    let empties = [
        "ϵ",
        "ɛ",
        "Ɛ",
        "є",
        "€",
        "λ",
        "Λ",
        "eps",
        "EPSILON",
        "Lambda",
        "\\epsilon",
        "\\varepsilon",
        "\\lambda",
        "''",
        "",
    ]
    .map(|empty| format!("S -> aSb | {empty}"));
    let others = [
        "S->aSb∣ε",
        "S -> aSb\n  | ε",
        "S -> aSb\nS -> ε",
        "S -> aSb; S -> ε",
        "S -> aSb,\nS -> ε,",
        "P = { S → aSb, S → λ }",
        "1. S -> aSb\n2. S -> ε",
        "(1) S -> aSb\n(2) S -> ε",
        "- S -> aSb\n- S -> ε",
        "• S -> aSb | ε",
        "`S -> aSb | ε`",
        "```\nS -> aSb | ε\n```",
        "$S \\to aSb \\mid \\varepsilon$",
        "\\begin{align*}\nS &\\to aSb \\\\\n  &\\mid \\varepsilon\n\\end{align*}",
        "S : 'a' S 'b'\n  |\n  ;",
        "S\t->\u{a0}a S b | ε // one more pair",
        "S -> ‘a’ S “b” | ε",
        "Exercise 3\n\nS -> aSb | ε",
        "%epsilon e\nS -> aSb | e",
    ];
    for text in arrows.iter().chain(&empties).map(String::as_str).chain(others) {
        assert_eq!(rules(text), "S -> a S b | ε\n", "{text}");
    }
}

#[test]
fn a_likely_second_reading_gets_a_warning() {
    for (text, about) in [
        ("S0 -> S\nS -> 0S0 | 1", "S0"),
        ("S -> aSb | e", "ε"),
        ("S -> aSb | #", "ε"),
        ("S -> aSb | $", "ε"),
        ("E -> E+T | TT\nT -> id", "id"),
        ("A -> a\nS -> AA", "start"),
        ("S -> (a|b)*", "EBNF"),
        ("S -> aD | a", "D"),
        ("start: p\nfinal: q\np, a -> q, A", "pop"),
        ("S -> a S b | ab", "ab"),
    ] {
        let warnings = oracle::load(text).unwrap().warnings;
        assert!(warnings.iter().any(|warning| warning.message().contains(about)), "{text}: {warnings:?}");
    }
}

#[test]
fn an_error_says_where_and_why() {
    let nested = format!("regex: {}a{}", "(".repeat(1001), ")".repeat(1001));
    for (text, line, why) in [
        ("S -> aA\nA -> b\naB -> c", 3, "context-free"),
        ("S -> a\na B -> c", 2, "context-free"),
        ("S -> a\nA b\nB -> c", 2, "arrow"),
        ("S -> a\n-> b", 2, "left"),
        ("start: p\np, a, Z -> q r, A", 2, "one state"),
        ("regex: (a|b", 1, "never closed"),
        (&nested, 1, "limit"),
        ("<structure><type>turing</type></structure>", 1, "Turing"),
    ] {
        let error = oracle::load(text).unwrap_err().first().clone();
        assert!(error.location(text).line == line && error.message().contains(why), "{text}: {error:?}");
    }
}

#[test]
fn entities_are_not_expanded() {
    let xml = "<?xml version=\"1.0\"?><!DOCTYPE structure [<!ENTITY a \"aaaa\"><!ENTITY b \"&a;&a;\">]><structure><type>re</type><expression>&b;</expression></structure>";
    assert!(oracle::load(xml).unwrap_err().first().message().to_lowercase().contains("entit"));
}

#[test]
fn files_are_saved_as_they_were_stored() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    for bytes in [
        "\u{feff}S -> ä\r\n".into(),
        b"S -> \xe4\r".to_vec(),
        utf16("\u{feff}S -> ä\r\n", u16::to_le_bytes),
        utf16("\u{feff}S -> ä\n", u16::to_be_bytes),
        utf16("S -> ä\n", u16::to_le_bytes),
    ] {
        let Decoded { text, storage } = encoding::decode(&bytes);
        assert_eq!((text.as_str(), storage.encode(&text)), ("S -> ä\n", bytes));
    }
}

#[test]
fn a_stray_byte_does_not_spoil_the_rest_of_a_file() {
    let Decoded { text, storage } = encoding::decode(&[&b"# \xdcbung\n"[..], "S -> ε".as_bytes()].concat());
    assert!(text == "# Übung\nS -> ε" && storage.doubt("g").is_some());
}

#[test]
fn words_split_into_the_terminals() {
    let reader = WordReader::new(&["id", "+", "i", "if"].map(Into::into));
    for (text, wanted) in [
        ("id+id", "id + id"),
        (" id + if ", "id + if"),
        ("iif", "i if"),
        ("iif + id+id", "iif + id + id"),
        ("ε", ""),
        ("", ""),
        ("id - x", "id - x"),
    ] {
        assert_eq!(reader.read(text).join(" "), wanted);
    }
}

#[test]
fn a_long_terminal_is_found_inside_a_word_and_after_a_space() {
    for (length, gap) in [(10_000, ""), (100_000, " ")] {
        let long = "b".repeat(length);
        let reader = WordReader::new(&["a".into(), long.as_str().into()]);
        let lengths: Vec<usize> = reader.read(&["a", &long, "a"].join(gap)).iter().map(|symbol| symbol.len()).collect();
        assert_eq!(lengths, [1, length, 1]);
    }
}

#[test]
fn each_example_reads_without_a_warning_and_accepts_its_word() {
    for example in EXAMPLES {
        assert_eq!(oracle::load(example.text).unwrap().warnings, [], "{}", example.name);
        let word = examples::suggested_word(example.text).unwrap();
        let is_accepted = crate::Language::parse(example.text).unwrap().accepts(word).unwrap();
        assert!(is_accepted, "{}", example.name);
    }
}

#[test]
fn invisible_characters_alone_make_no_name() {
    for text in ["<\u{ad}>=", "[\u{200b}] -> a", "<\u{ad} a> -> a"] {
        invariants::check(text.as_bytes());
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn arbitrary_bytes_never_panic_a_reader(bytes in vec(any::<u8>(), 0..200)) {
        invariants::check(&bytes);
    }

    #[test]
    fn damaged_models_never_panic_a_reader(example in select(EXAMPLES.iter().collect::<Vec<_>>()), as_xml: bool, edits in vec((any::<usize>(), 0_usize..4, random::awkward_symbol()), 1..5)) {
        let xml = jflap::write(&oracle::model(example.text), &|_, _| None, &Budget::default()).ok().filter(|_| as_xml);
        let mut bytes = xml.map_or(example.text.into(), |written| written.xml.into_bytes());
        for (at, removed, inserted) in edits {
            let at = at % bytes.len();
            bytes.splice(at..bytes.len().min(at + removed), inserted.bytes());
        }
        invariants::check(&bytes);
    }
}
