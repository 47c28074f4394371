//! The help: the keys from the table of commands, the notation in brief, and the tables of the theory.

use super::commands::{COMMANDS, Command, Scope};
use crate::{
    report::{
        json::Json,
        line::{Line, Role},
        printable::Block,
    },
    views::{base::page::Page, theory},
};

const NOTATION: [(&str, &[&str]); 5] = [
    (
        "A grammar",
        &[
            "S -> aSb | ε          eps or nothing is the empty word too",
            "Expr -> Expr + id     with spaces, words are symbols",
        ],
    ),
    (
        "A PDA",
        &[
            "start: p",
            "stack: Z",
            "final: f              without it, the empty stack accepts",
            "p, a, Z -> f, AZ      state, read, pop -> state, push",
        ],
    ),
    ("A finite automaton", &["start: p", "final: q", "p, a -> q"]),
    ("A regular expression", &["a*c(b|ε)*             regex: before it leaves no doubt"]),
    (
        "What you can paste",
        &[
            "δ(p, a, Z) = {(q, AZ)}     with its tuple, F = {q} or headers in words",
            "p -> q: a, ε -> X          edges, also as p --a--> q",
            "| →p | q | {p, q} |        a table under a row of letters; * is final",
            "list = item {\",\" item}     EBNF; %ebnf asks for it. yacc files too",
        ],
    ),
];

pub(crate) fn page(guest: bool) -> Page {
    let keys = |scope: Scope| {
        let is_listed = |command: &&Command| {
            !command.keys.is_empty()
                && (command.scope == Scope::Editing) == (scope == Scope::Editing)
                && (command.is_for_guests || !guest)
        };
        let (views, others): (Vec<&Command>, Vec<&Command>) =
            COMMANDS.iter().filter(is_listed).partition(|command| command.shows_a_topic());
        let row = |command: &Command| {
            say!("{} {}", Line::styled(&command.key_names(), Role::Syntax).padded(13), command.label)
        };
        Block::Code(others.into_iter().chain(views).map(row).collect())
    };
    let mut blocks = vec![
        Block::Text("Type a model in pane 1 and a word at the top, and the other panes follow. Press : for every construction and view, by name.".into()),
        Block::Heading("Keys".into()),
        keys(Scope::Navigating),
        Block::Heading("While editing".into()),
        keys(Scope::Editing),
    ];
    for (name, lines) in NOTATION {
        blocks.extend([Block::Heading(name.into()), Block::Code(lines.iter().map(|&line| line.into()).collect())]);
    }
    blocks.extend(theory::blocks());
    Page::new("Help", blocks, Json::default())
}
