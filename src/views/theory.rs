//! Which classes of languages are closed under what, and what is decidable.

use super::base::page::Page;
use crate::report::{
    grid::Grid,
    json::Json,
    line::{Line, Role},
    printable::Block,
};

const CLASSES: [&str; 5] = ["", "regular", "det. CF", "context-free", "context-sens."];

/// One letter for each class: yes or no.
const CLOSURE: [(&str, &str); 7] = [
    ("union", "ynyy"),
    ("concatenation", "ynyy"),
    ("star", "ynyy"),
    ("reversal", "ynyy"),
    ("intersection", "ynny"),
    ("∩ with regular", "yyyy"),
    ("complement", "yyny"),
];

const DECIDABLE: [(&str, &str); 7] = [
    ("w in L", "yyyy"),
    ("L is empty", "yyyn"),
    ("L is finite", "yyyn"),
    ("L is Σ*", "yynn"),
    ("L = L′", "yynn"),
    ("L ∩ L′ is empty", "ynnn"),
    ("L is regular", "yynn"),
];

fn table(rows: &[(&str, &str)]) -> Block<'static> {
    let answer =
        |letter: char| if letter == 'y' { Line::styled("yes", Role::Good) } else { Line::styled("no", Role::Bad) };
    let records =
        rows.iter().map(|&(name, answers)| [name.into()].into_iter().chain(answers.chars().map(answer)).collect());
    Block::Table(Grid::from_rows(&CLASSES, records.collect()))
}

fn facts(rows: &[(&str, &str)]) -> serde_json::Value {
    let classes = ["regular", "deterministic", "context-free", "context-sensitive"];
    let row = |answers: &str| {
        classes.into_iter().zip(answers.chars().map(|letter| letter == 'y')).collect::<serde_json::Value>()
    };
    rows.iter().map(|&(name, answers)| (name, row(answers))).collect()
}

pub(crate) fn blocks() -> Vec<Block<'static>> {
    vec![
        Block::Heading("Closed under".into()),
        table(&CLOSURE),
        Block::Text("aⁿbⁿcᵐ and aᵐbⁿcⁿ are deterministic, but meet in aⁿbⁿcⁿ, which is not context-free. The words that are not of the form ww are context-free, but ww is not.".into()),
        Block::Heading("Decidable".into()),
        table(&DECIDABLE),
        Block::Text("Whether a context-free grammar is ambiguous is undecidable too. Where a question is undecidable, keller states how far it has looked.".into()),
    ]
}

pub(crate) fn page() -> Page {
    Page::new(
        "Closure and decidability",
        blocks(),
        Json::default().with("closure", facts(&CLOSURE)).with("decidable", facts(&DECIDABLE)),
    )
}
