//! Write a grammar for a language whose own grammar is hidden. The editor holds the answer.

use std::sync::Arc;

use serde::Serialize;

use super::{Help, labelled, right, wrong};
use crate::{
    engine::{
        budget::Outcome,
        decide::compare::{Comparison, compare},
    },
    notation::loader::Loader,
    report::{
        cached_model::CachedModel,
        json::Json,
        line::counted,
        printable::Block,
        spell::{self, BRIEF},
        verdict::{self, Verdict},
    },
    views::{
        base::{
            declaration::{Declaration, Slot, Takes},
            input::ViewInput,
            page::Page,
            place::Nav,
            view::{BoxedView, KeyHint, Offer},
        },
        compare::{LIVE, witness},
    },
};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct WriteGrammarState {
    /// From 0. After the last task, the count goes on with the first.
    pub(crate) task: usize,
    pub(crate) help: Help,
}

impl WriteGrammarState {
    /// A larger number would not fit into the TOML integer of a lesson.
    const LARGEST_TASK: usize = i64::MAX as usize;

    fn on_key(&mut self, nav: Nav) -> bool {
        match nav {
            Nav::Hint => self.help = self.help.more(),
            Nav::Next => *self = Self { task: Self::LARGEST_TASK.min(self.task + 1), help: Help::None },
            Nav::Previous => *self = Self { task: self.task.saturating_sub(1), help: Help::None },
            _ => return false,
        }
        true
    }
}

pub(in crate::views) fn declare() -> Declaration<WriteGrammarState> {
    let label = "Practice: write a grammar for a hidden language";
    Declaration::new("practice-grammar", label, Slot::Table, Takes::AnyModel, build).outlasts_model()
}

/// What the language is, a hint, and a solution; easier ones first.
pub(crate) const TASKS: [(&str, &str, &str); 10] = [
    ("some a's, and then twice as many b's", "Each a on the left brings its two b's on the right.", "S -> aSbb | ε"),
    (
        "the palindromes over a and b",
        "Put the same letter on both sides; the middle is a letter or nothing.",
        "S -> aSa | bSb | a | b | ε",
    ),
    (
        "some a's, and then more b's than that",
        "Pair a's with b's, and leave at least one b in the middle.",
        "S -> aSb | Sb | b",
    ),
    (
        "words over a and b of odd length with a in the middle",
        "Grow outwards from the a, by any letter on each side.",
        "S -> XSX | a\nX -> a | b",
    ),
    ("balanced round brackets", "A word is empty, or its first bracket closes somewhere.", "S -> (S)S | ε"),
    (
        "some a's, some b's, and then as many c's as both together",
        "Pair a's with c's on the outside, and b's with c's inside.",
        "S -> aSc | B\nB -> bBc | ε",
    ),
    (
        "some a's, then b's, then c's, with as many b's as a's and c's together",
        "It is two languages in a row.",
        "S -> AC\nA -> aAb | ε\nC -> bCc | ε",
    ),
    (
        "words with equally many a's and b's",
        "The first letter has a partner, with a balanced part before and after it.",
        "S -> aSbS | bSaS | ε",
    ),
    (
        "words over a and b in which no prefix has more b's than a's",
        "Think of brackets of which some are never closed.",
        "S -> aS | aSbS | ε",
    ),
    (
        "words over a and b that are no palindromes",
        "Equal letters on the outside, until a pair differs; then anything.",
        "S -> aSa | bSb | aXb | bXa\nX -> aX | bX | ε",
    ),
];

#[derive(Serialize)]
struct TaskJson {
    task: &'static str,
}

fn build(input: ViewInput<'_>, state: &WriteGrammarState) -> Outcome<BoxedView<WriteGrammarState>> {
    let (index, budget) = (state.task % TASKS.len(), input.budget);
    let (description, hint, solution) = TASKS[index];
    let model = Loader::default().load(solution, budget)?.result.expect("the solutions are grammars").reading.model;
    let hidden = Arc::new(CachedModel::new("the hidden language", model.clone(), &input.cached.course));
    let comparison = compare(&input.cached.recognizer, &hidden.recognizer, LIVE, budget)?;
    let feedback = match &comparison {
        Comparison::Different { word, in_first: true } => wrong(say!(
            "Your model has {}, which the language does not. {}",
            spell::word(word, BRIEF),
            witness(ViewInput { word, ..input })?
        )),
        Comparison::Different { word, in_first: false } => wrong(say!(
            "Your model lacks {}. {}",
            spell::word(word, BRIEF),
            Verdict::explained(false, input.cached, word, budget)?.why
        )),
        Comparison::Equal(_) => right("Right."),
        Comparison::EqualUpTo(coverage) => right(&format!(
            "Right on all words of up to {}; longer ones are not compared.",
            counted(coverage.length, "symbol")
        )),
    };
    let task = say!("Task {} of {}. In the editor, write a grammar for {}.", index + 1, TASKS.len(), description);
    let words = verdict::first_words(&hidden, budget)?.clipped(70, "…");
    let mut blocks = vec![Block::Heading(task), Block::Text(words), Block::Text(feedback)];
    match state.help {
        Help::None => {}
        Help::Hint => blocks.push(Block::Text(labelled("Hint:", hint.into()))),
        Help::Solution => blocks.extend([Block::Heading("A solution".into()), Block::Model(model)]),
    }
    let mut page = Page::new("Practice: write a grammar", blocks, Json::new(&TaskJson { task: description }));
    page.set_keys(&[KeyHint::new(Nav::Hint, "hint"), KeyHint::new(Nav::Next, "task")], WriteGrammarState::on_key);
    if let Comparison::Different { word, .. } = comparison {
        page.set_offer(Offer::Word(word), "use as word");
    }
    Ok(Box::new(page))
}
