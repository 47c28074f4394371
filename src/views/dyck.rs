//! The Chomsky-Schützenberger theorem: the brackets, R, h, and the bracket word of the word.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::Serialize;

use super::{
    base::{
        declaration::{Declaration, Dependency, Slot, Takes},
        input::ViewInput,
        page::Page,
        view::BoxedView,
    },
    log,
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        grammar::{Grammar, tree::Tree},
        model::Model,
        recognizer::Recognizer,
        symbols::{Name, Word},
        transform::{Builder, dyck::Dyck, kinds::StageKind},
    },
    report::{
        grid::Grid,
        json::Json,
        line::Line,
        model_json::ModelJson,
        printable::Block,
        spell::{self, BRIEF, Speller},
        titles,
    },
};

const STEPS_ID: &str = "dyck-steps";

/// How many symbols of the bracket word are shown.
const MOST_BRACKETS: usize = 2000;

pub(super) fn declare_steps() -> Declaration {
    Declaration::new(
        STEPS_ID,
        "Chomsky-Schützenberger: building the language R",
        Slot::Log,
        Takes::AnyModel,
        |input, ()| steps(input),
    )
    .changes_language()
}

pub(super) fn declare() -> Declaration {
    let label = "Chomsky-Schützenberger: brackets, h and the bracket word";
    Declaration::new("dyck", label, Slot::Table, Takes::AnyModel, |input, ()| build(input, Some(input.word)))
        .depends_on(Dependency::Word)
        .companions([STEPS_ID])
        .changes_language()
}

pub(crate) fn steps(input: ViewInput<'_>) -> Outcome<BoxedView> {
    let dyck = Builder::recording(&input.cached.course, input.budget).dyck(input.cached.model())?;
    Ok(log::of_conversion(titles::stage(StageKind::Dyck).long, dyck.conversion, input.cached))
}

/// With a word, the page shows its bracket word too.
pub(crate) fn build(ViewInput { cached, budget, .. }: ViewInput<'_>, word: Option<&[Name]>) -> Outcome<BoxedView> {
    let dyck = Arc::new(Builder::quiet(&cached.course, budget).dyck(cached.model())?);
    let regular = Model::from(&dyck.regular);
    let mut json = DyckJson::new(&dyck, &regular);
    let mut blocks = vec![Block::Text(
        "The language is h(Dyck ∩ R). In its Chomsky normal form, each rule but an ε-rule has two pairs of brackets."
            .into(),
    )];
    if let Some(word) = word {
        let bracket_word = bracket_word(&dyck, word, budget)?;
        blocks.push(Block::Text(match &bracket_word {
            Some(brackets) => {
                say!("{} is the image of {}", spell::word(word, BRIEF), spell::word(brackets, MOST_BRACKETS))
            }
            None => say!("{} is not in the language, so it has no bracket word.", spell::word(word, BRIEF)),
        }));
        json.word = Some(BracketWordJson { accepted: bracket_word.is_some(), bracket_word });
    }
    let rest = if dyck.rules.is_empty() {
        "There is no such rule, so there are no brackets."
    } else {
        "h maps every other bracket to ε."
    };
    blocks.extend([
        Block::Table(table(dyck.clone())),
        Block::Text(rest.into()),
        Block::Heading("The Dyck language".into()),
        Block::Text(bracket_rules(&dyck.bracket_grammar())),
        Block::Heading("The regular language R".into()),
        Block::Model(regular.clone()),
    ]);
    let mut page = Page::new("Chomsky-Schützenberger", blocks, Json::new(&json));
    page.result = Some(regular);
    Ok(Box::new(page))
}

/// The Dyck grammar in one line. Of its rules for brackets, only the first and the last few are listed.
fn bracket_rules(grammar: &Grammar) -> Line {
    const MOST_AT_EACH_END: usize = 4;
    let speller = Speller::new(grammar);
    let mut bodies: Vec<Line> = grammar.rules.iter().map(|rule| speller.body(rule)).collect();
    if bodies.len() > 2 * MOST_AT_EACH_END + 1 {
        bodies.splice(MOST_AT_EACH_END..bodies.len() - MOST_AT_EACH_END, ["…".into()]);
    }
    say!("{} {} {}", speller.var(grammar.start), spell::arrow(), Line::join(bodies, " | "))
}

/// `None` if the word is not in the language.
fn bracket_word(dyck: &Dyck, word: &[Name], budget: &Budget) -> Outcome<Option<Word>> {
    let recognizer = Recognizer::new((&dyck.cnf).into());
    let Some(forest) = recognizer.forest(word, budget)? else { return Ok(None) };
    let tree = Tree::from_leftmost(&dyck.cnf, &forest.derivation(0, budget)?);
    Ok(Some(dyck.regular.alphabet.spell(&dyck.bracket_word(&tree))))
}

fn table(dyck: Arc<Dyck>) -> Grid<'static> {
    Grid::records(&["rule", "brackets", "h"], dyck.rules.len(), move |index, column| {
        let speller = Speller::new(&dyck.cnf);
        let brackets = Dyck::brackets(index);
        let bracket = |id| spell::letter(dyck.regular.alphabet.name(id));
        match column {
            0 => speller.rule_at(dyck.rules[index]),
            1 => Line::join(brackets.map(bracket), " "),
            _ => match dyck.image(brackets[0]) {
                Some(letter) => say!("{} → {}", bracket(brackets[0]), speller.term(letter)),
                None => Line::default(),
            },
        }
    })
}

#[derive(Serialize)]
struct DyckJson<'a> {
    pairs: Vec<Word>,
    regular: ModelJson,
    homomorphism: IndexMap<&'a Name, Word>,
    grammar: ModelJson,
    dyck_grammar: ModelJson,
    /// These fields are there only if a word is given.
    #[serde(flatten)]
    word: Option<BracketWordJson>,
}

impl<'a> DyckJson<'a> {
    /// `regular` is the language R of `dyck`, as a model.
    fn new(dyck: &'a Dyck, regular: &Model) -> Self {
        let brackets = &dyck.regular.alphabet;
        let names: Word = brackets.iter().cloned().collect();
        let image = |bracket| dyck.cnf.terminals.spell(dyck.image(bracket).as_slice());
        Self {
            pairs: names.chunks(2).map(<[_]>::to_vec).collect(),
            regular: ModelJson::new(regular),
            homomorphism: brackets.ids().map(|bracket| (brackets.name(bracket), image(bracket))).collect(),
            grammar: ModelJson::new(&(&dyck.cnf).into()),
            dyck_grammar: ModelJson::new(&Arc::new(dyck.bracket_grammar()).into()),
            word: None,
        }
    }
}

#[derive(Serialize)]
struct BracketWordJson {
    accepted: bool,
    bracket_word: Option<Word>,
}
