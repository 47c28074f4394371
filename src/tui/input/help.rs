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

/// The columns for the names of a command's keys.
const KEYS_WIDTH: usize = 13;

struct NotationSample {
    heading: &'static str,
    lines: &'static [&'static str],
}

const NOTATION: [NotationSample; 5] = [
    NotationSample {
        heading: "A grammar",
        lines: &[
            "S -> aSb | ε          eps or nothing is the empty word too",
            "Expr -> Expr + id     with spaces, words are symbols",
        ],
    },
    NotationSample {
        heading: "A PDA",
        lines: &[
            "start: p",
            "stack: Z",
            "final: f              without it, the empty stack accepts",
            "p, a, Z -> f, AZ      state, read, pop -> state, push",
        ],
    },
    NotationSample { heading: "A finite automaton", lines: &["start: p", "final: q", "p, a -> q"] },
    NotationSample {
        heading: "A regular expression",
        lines: &["a*c(b|ε)*             regex: before it leaves no doubt"],
    },
    NotationSample {
        heading: "What you can paste",
        lines: &[
            "δ(p, a, Z) = {(q, AZ)}     with its tuple, F = {q} or headers in words",
            "p -> q: a, ε -> X          edges, also as p --a--> q",
            "| →p | q | {p, q} |        a table under a row of letters; * is final",
            "list = item {\",\" item}     EBNF; %ebnf asks for it. yacc files too",
        ],
    },
];

const INTRODUCTION: &str = "Type a model in pane 1 and a word at the top, and the other panes follow. \
    Press : for every construction and view, by name.";

pub(crate) fn page(guest: bool) -> Page {
    let listed = COMMANDS.iter().filter(|command| !command.keys.is_empty() && (command.is_for_guests || !guest));
    // A key that works anywhere is listed once, with those for navigating.
    let (editing, navigating): (Vec<&Command>, Vec<&Command>) =
        listed.partition(|command| command.scope == Scope::Editing);
    let mut blocks = vec![
        Block::Text(INTRODUCTION.into()),
        Block::Heading("Keys".into()),
        key_table(navigating),
        Block::Heading("While editing".into()),
        key_table(editing),
    ];
    for NotationSample { heading, lines } in NOTATION {
        blocks.push(Block::Heading(heading.into()));
        blocks.push(Block::Code(lines.iter().map(|&line| line.into()).collect()));
    }
    blocks.extend(theory::blocks());
    Page::new("Help", blocks, Json::default())
}

/// The commands that show a topic come last.
fn key_table(mut commands: Vec<&Command>) -> Block<'static> {
    commands.sort_by_key(|command| command.shows_a_topic());
    let row = |command: &Command| {
        let keys = Line::styled(&command.key_names(), Role::Syntax).padded(KEYS_WIDTH);
        say!("{} {}", keys, command.label)
    };
    Block::Code(commands.into_iter().map(row).collect())
}
