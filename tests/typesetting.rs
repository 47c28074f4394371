//! What keller writes for LaTeX and Graphviz compiles. These need `pdflatex` with TikZ and `dot`, so they run only when asked for.
#![cfg(unix)]

mod common;

use common::Home;

const AWKWARD: &str = r#"%symbols spaced
S -> '\\' S '%' | '&' '#' '$' '_' '{' '}' '~' '^' | <a b> '<' '>' '|' '"' '[' '*' | 'ä' '漢' 'α' '&amp;' '\\input{x}' | ε
<a b> -> X_a | '--'
X_a -> "`"
"#;

fn compiles(format: &str, compiler: &str, commands: &[&str]) {
    let home = Home::new();
    home.write("awkward.cfg", AWKWARD);
    for command in commands {
        let done = home.shell(&format!("set -f; keller {command} --format {format} > out; [ $? -lt 2 ] && {compiler}"));
        assert!(
            done.status == Some(0) && !done.out.contains("Missing character"),
            "{command}:\n{}{}",
            done.out,
            done.err
        );
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn latex_compiles() {
    let commands = [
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
        "parse ll1 awkward.cfg '\\ %' --steps --descent",
        "parse lr1 awkward.cfg '\\ %' --steps",
        "parse bottom-up example:anbn.cfg aabb",
        "equiv awkward.cfg example:anbn.pda",
        "ambiguity example:dangling-else.cfg",
        "grade awkward.cfg awkward.cfg missing",
        "exercise cyk --course hopcroft",
        "exercise cnf --solution",
        "diagram awkward.cfg",
        "diagram awkward.cfg --parser lr1",
        "diagram example:minimize.fa",
        "table awkward.cfg",
        "table example:ends-in-abb.re",
        "run example:ends-in-abb.re aabb",
        "convert regex example:minimize.fa --steps",
    ];
    compiles(
        "latex",
        "mv out out.tex && pdflatex -interaction=nonstopmode -halt-on-error -no-shell-escape out.tex && cat out.log",
        &commands,
    );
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
    compiles("dot", "dot -Tsvg out 2> warnings && [ ! -s warnings ]", &commands);
}
