//! What keller writes for LaTeX and Graphviz compiles. These tests need `pdflatex` with TikZ, forest and beamer, and
//! `dot`, so they run only when asked for.
#![cfg(unix)]

mod common;

use std::collections::BTreeMap;

use common::Home;

const AWKWARD: &str = r#"%symbols spaced
S -> '\\' S '%' | '&' '#' '$' '_' '{' '}' '~' '^' | <a b> '<' '>' '|' '"' '[' '*' | 'ä' '漢' 'α' '&amp;' '\\input{x}' | ε
<a b> -> X_a | '--'
X_a -> "`"
"#;

const CZECH: &str = "%symbols spaced\nVěta -> číslo Věta žluťoučký | łąka őz ğı ș đ ε";
const LONG_NAMES: &str =
    "%symbols spaced\n<a rather long name of a nonterminal> -> identifier <a rather long name of a nonterminal> | done";

/// Between them, these print every kind of block, also in sizes that pass a page.
const LATEX_COMMANDS: &[&str] = &[
    "show awkward.cfg",
    "convert cnf awkward.cfg --steps",
    "convert pda-bottom-up awkward.cfg --steps",
    "cyk awkward.cfg '\\ & # $ _ { } ~ ^ %' --course schoening",
    "tree awkward.cfg '\\ ` < > | \" [ * %' --derivation leftmost",
    "run awkward.cfg 'ä 漢 α &amp; \\input{x}'",
    "check awkward.cfg '%' ''",
    "info awkward.cfg",
    "words awkward.cfg",
    "pump awkward.cfg '\\ \\ % %'",
    "dyck example:anbn.cfg ab",
    "run example:endless.pda aa --branches 3",
    "convert minimize example:ends-in-abb.re --steps",
    "cyk example:anbn.cfg $(printf %060d 0 | tr 0 a)",
    "tree example:brackets.cfg $(printf %0200d 0 | sed 's/0/()/g')",
    "theory",
    "present cyk",
    "parse ll1 awkward.cfg '\\ %' --steps --descent",
    "parse lr1 awkward.cfg '\\ %' --steps",
    "parse bottom-up example:anbn.cfg aabb",
    "equiv awkward.cfg example:anbn.pda",
    "ambiguity example:dangling-else.cfg",
    "grade awkward.cfg awkward.cfg missing",
    "exercise cyk --course hopcroft",
    "exercise cnf --solution",
    "exercise first-follow --level 3",
    "exercise dfa --level 3",
    "exercise minimize --level 3 --solution",
    "cyk example:anbn.cfg aaabbb --blank",
    "diagram awkward.cfg",
    "diagram awkward.cfg --parser lr1",
    "diagram example:minimize.fa",
    "table awkward.cfg",
    "table example:ends-in-abb.re",
    "run example:ends-in-abb.re aabb",
    "convert regex example:minimize.fa --steps",
    "show czech.cfg",
    "tree czech.cfg 'číslo łąka őz ğı ș đ žluťoučký'",
    "convert cnf long-names.cfg --stages",
    "show example:anbn.pda",
    "show example:ends-in-abb.re",
    "convert grammar-pairs example:anbn.pda",
    "convert gnf example:greibach.cfg --steps",
    "tree example:anbn.cfg $(repeated a 37)$(repeated b 37) --derivation leftmost",
    "tree example:anbn.cfg $(repeated a 98)$(repeated b 98)",
    "run example:anbn.cfg $(repeated a 60)$(repeated b 60)",
    "run example:anbn.pda $(repeated a 250)$(repeated b 250)",
    "run example:anbn.pda aabb --triples",
    "check example:anbn.cfg $(repeated a 300)",
    "words example:anbn.cfg --max-length 200",
    "cyk example:cyk.cfg baaba --course kozen",
    "cyk example:cyk.cfg baaba --course muenster --steps",
    "parse lr1 example:expressions.cfg 'id + id * ( id + id )' --steps",
];

fn home_with_models() -> Home {
    let home = Home::new();
    home.write("awkward.cfg", AWKWARD);
    home.write("czech.cfg", CZECH);
    home.write("long-names.cfg", LONG_NAMES);
    home
}

/// In a command, `$(repeated a 3)` is `aaa`.
fn print(home: &Home, command: &str, options: &str) -> String {
    let repeated = "repeated() { printf \"%0$2d\" 0 | tr 0 $1; }";
    let done = home.shell(&format!("set -f; {repeated}; keller {command} {options}"));
    assert!(matches!(done.status, Some(0 | 1)), "{command}: {}", done.err);
    done.out
}

/// Fails if the document has an error, lacks a character, or has something that stands out of the page. The result is
/// the log.
fn typeset(home: &Home, document: &str, about: &str) -> String {
    home.write("out.tex", document);
    let done = home.shell("pdflatex -interaction=nonstopmode -halt-on-error -no-shell-escape out.tex");
    assert_eq!(done.status, Some(0), "{about}:\n{}", done.out);
    let log = home.shell("cat out.log").out;
    for fault in ["Missing character", "Overfull \\hbox"] {
        assert!(!log.contains(fault), "{about}:\n{}", done.out);
    }
    log
}

#[test]
#[ignore = "needs pdflatex"]
fn a_document_compiles_with_base_packages_and_stays_on_its_pages() {
    let home = home_with_models();
    for command in LATEX_COMMANDS {
        let document = print(&home, command, "--format latex");
        let log = typeset(&home, &document, command);
        assert!(!log.contains("Overfull \\vbox"), "{command}");
        assert!(
            !log.contains("forest.sty") && log.contains("tikz.sty") == document.contains("tikzpicture"),
            "{command}"
        );
    }
}

/// The preamble that the comment of a fragment asks for.
fn packages_of(fragment: &str) -> String {
    let named = fragment.lines().next().unwrap().strip_prefix("% Packages: ").unwrap();
    match named.split_once(" with the libraries ") {
        Some((packages, libraries)) => {
            format!("\\usepackage{{{packages}}}\\usetikzlibrary{{{}}}", libraries.replace(" and", ","))
        }
        None => format!("\\usepackage{{{named}}}"),
    }
}

#[test]
#[ignore = "needs pdflatex with forest and beamer"]
fn a_fragment_compiles_in_two_columns_and_on_a_slide() {
    let home = home_with_models();
    let mut by_packages = BTreeMap::<String, Vec<String>>::new();
    for command in LATEX_COMMANDS {
        let fragment = print(&home, command, "--fragment");
        by_packages.entry(packages_of(&fragment)).or_default().push(fragment);
    }
    assert!(by_packages.len() >= 3);
    for (packages, fragments) in by_packages {
        let document = |class: &str, body: String| {
            format!("\\documentclass{class}\n{packages}\n\\begin{{document}}\n{body}\n\\end{{document}}")
        };
        let log = typeset(&home, &document("[twocolumn]{article}", fragments.join("\n")), &packages);
        assert!(!log.contains("Overfull \\vbox"), "{packages}");
        // Each is pasted into a frame that is not fragile, where a macro with a parameter would break.
        // A frame does not break, and beamer cannot measure one of many pages.
        let frames = fragments
            .iter()
            .filter(|fragment| fragment.lines().count() < 700)
            .flat_map(|fragment| ["\\begin{frame}{Title}\n", fragment, "\\end{frame}\n"]);
        typeset(&home, &document("{beamer}", frames.collect()), &packages);
    }
}

#[test]
#[ignore = "needs Graphviz"]
fn dot_compiles() {
    let commands = [
        "convert pda-top-down awkward.cfg",
        "tree awkward.cfg '\\ ` < > | \" [ * %'",
        "show example:ends-in-abb.re",
        "run example:endless.pda aa --branches 3",
        "pump example:anbn.cfg aabb",
        "dyck example:anbn.cfg",
        "parse lalr1 awkward.cfg",
        "ambiguity example:dangling-else.cfg",
        "diagram example:third-last.fa --around r",
    ];
    let home = home_with_models();
    for command in commands {
        home.write("out.dot", print(&home, command, "--format dot"));
        let done = home.shell("dot -Tsvg out.dot");
        assert!(done.status == Some(0) && done.err.is_empty(), "{command}: {}", done.err);
    }
}
