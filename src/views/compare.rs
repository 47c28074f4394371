//! Whether two models have the same language, and whether a grammar is ambiguous.

use std::sync::Arc;

use super::{
    base::{
        declaration::{Declaration, Dependency, Slot, Takes},
        input::ViewInput,
        page::Page,
        view::{BoxedView, Offer},
    },
    run::RunView,
    trees::Derivation,
};
use crate::{
    engine::{
        budget::{Impossible, Limit, Outcome, Stop, optional},
        decide::{
            ambiguity::{self, Ambiguity, UnambiguityProof},
            compare::{self, Comparison, EqualityProof},
            reach::{Coverage, Reach},
        },
        grammar::tree::{Order, Tree},
        transform::kinds::PdaKind,
    },
    report::{
        figure::Figure,
        json::{self, Json},
        line::{Line, Role, counted},
        printable::Block,
        spell::{self, Speller},
    },
};

pub(super) const ID: &str = "compare";

pub(super) fn declare() -> Declaration {
    let label = "Compare with another model: are they equivalent?";
    Declaration::new(ID, label, Slot::Table, Takes::AnyModel, |input, ()| build(input, LIVE))
        .depends_on(Dependency::SecondModel)
        .depends_on(Dependency::ReferenceAlphabet)
}

pub(super) fn declare_ambiguity() -> Declaration {
    let label = "Ambiguity: a word with two trees, or a proof";
    Declaration::new("ambiguity", label, Slot::Table, Takes::AnyModel, |input, ()| ambiguity(input, LIVE))
}

/// As far as a search goes while the user types.
pub(crate) const LIVE: Reach = Reach::Effort { work: 3_000_000, longest: 100 };

/// The fields that `equiv` and `grade` share.
pub(crate) fn fields(comparison: &Comparison) -> Json {
    let json = Json::default();
    match comparison {
        Comparison::Different { word, in_first } => json
            .with("verdict", "different")
            .with("length", word.len())
            .with("word", word)
            .with("in", if *in_first { "first" } else { "second" }),
        Comparison::Equal(_) => json.with("verdict", "equal").with("length", ()),
        Comparison::EqualUpTo(coverage) => json.with("verdict", "equal-up-to").and(coverage_fields(*coverage)),
    }
}

fn coverage_fields(Coverage { length, cut_by }: Coverage) -> Json {
    let cause = cut_by.map(|limit| if limit == Limit::Milliseconds { "time" } else { "size" });
    Json::default().with("length", length).with("cut_by", cause)
}

fn agreement(comparison: &Comparison, reach: Reach) -> Line {
    let why = match comparison {
        Comparison::Different { .. } => return Line::default(),
        Comparison::EqualUpTo(coverage) => {
            let heading = match shortfall(reach, *coverage) {
                Some(_) => Line::styled("? Not compared as far as asked.", Role::Strong),
                None => Line::styled("✓ No difference found.", Role::Good),
            };
            return say!(
                "{} They agree on all words of up to {}. Longer words have not been compared.",
                heading,
                counted(coverage.length, "symbol")
            );
        }
        Comparison::Equal(EqualityProof::Regular) => "both are regular, and their DFAs accept the same words",
        Comparison::Equal(EqualityProof::Finite) => "both are finite, and all their words agree",
        Comparison::Equal(EqualityProof::SameRules) => "they have the same rules",
    };
    say!("{} {}.", Line::styled("✓ The languages are equal:", Role::Good), why)
}

/// A derivation or a run of a word that the model has, unless that is too large.
pub(crate) fn witness(input: ViewInput<'_>) -> Outcome<Option<Line>> {
    let (cached, budget) = (input.cached, input.budget);
    let Some(grammar) = cached.model().as_grammar() else {
        return Ok(optional(RunView::new(input, PdaKind::TopDown, &[]))?.map(|run| run.chain()));
    };
    let Some(forest) = optional(cached.recognizer.forest(input.word, budget))?.flatten() else { return Ok(None) };
    Ok(optional(forest.derivation(0, budget))?
        .map(|rules| Derivation::new(grammar, Tree::from_leftmost(grammar, &rules), Order::Leftmost).chain(60)))
}

/// Says so if a search has not come to the length that was asked for.
fn shortfall(reach: Reach, coverage: Coverage) -> Option<Line> {
    let Reach::Length(asked) = reach else { return None };
    coverage.cut_by?;
    Some(say!(
        "The search ended at length {} of {}: going further would pass the limit on memory or work.",
        coverage.length,
        asked
    ))
}

/// A page about a search that has found nothing, which says what has ended it.
fn fruitless(title: &str, mut blocks: Vec<Block<'static>>, json: Json, reach: Reach, coverage: Coverage) -> Page {
    if coverage.cut_by == Some(Limit::Milliseconds) {
        blocks.push(Block::Text(
            "Time ended the search, so its length varies from run to run; --max-length sets it.".into(),
        ));
    }
    let mut page = Page::new(title, blocks, json);
    page.notes.extend(shortfall(reach, coverage));
    page
}

pub(crate) fn build(input: ViewInput<'_>, reach: Reach) -> Outcome<BoxedView> {
    let second = input.second.ok_or(Stop::Impossible(Impossible::NeedsSecondModel))?;
    let comparison = compare::compare(&input.cached.recognizer, &second.recognizer, reach, input.budget)?;
    let title = format!("Compared with {}", second.name);
    let Comparison::Different { word, in_first } = &comparison else {
        let blocks = vec![Block::Text(agreement(&comparison, reach))];
        return Ok(Box::new(match comparison {
            Comparison::EqualUpTo(coverage) => fruitless(&title, blocks, fields(&comparison), reach, coverage),
            _ => Page::new(&title, blocks, fields(&comparison)),
        }));
    };
    let (with, without) = if *in_first { (input.cached, second) } else { (second, input.cached) };
    let (witness, [with_name, without_name]) =
        (witness(ViewInput { cached: with, word, ..input })?, [with, without].map(|side| Line::verbatim(&side.name)));
    let mut blocks = vec![Block::Text(say!(
        "{} {} is in {}, but not in {}.",
        Line::styled("✗ They differ:", Role::Bad),
        spell::word(word, 200),
        with_name,
        without_name
    ))];
    blocks.extend((!word.is_empty()).then(|| Block::Text("No shorter word tells them apart.".into())));
    let json = fields(&comparison).with("witness", witness.as_ref().map(Line::to_string));
    blocks.extend(
        witness.into_iter().flat_map(|witness| [Block::Heading(say!("In {}", with_name)), Block::Text(witness)]),
    );
    let mut page = Page::new(&title, blocks, json);
    page.is_yes = false;
    page.set_offer(Offer::Word(word.clone()), "use as word");
    Ok(Box::new(page))
}

/// The answer is yes unless a word with two trees is found.
pub(crate) fn ambiguity(ViewInput { cached, budget, look, .. }: ViewInput<'_>, reach: Reach) -> Outcome<BoxedView> {
    const TITLE: &str = "Ambiguity";
    let grammar = cached.recognizer.grammar(budget)?;
    let subject = cached.model().as_grammar().is_none().then(|| {
        Block::Text("This is about the useful rules of the grammar that convert grammar makes of the model.".into())
    });
    let page =
        |blocks: Vec<Block<'static>>, json| Page::new(TITLE, subject.iter().cloned().chain(blocks).collect(), json);
    let verdict = |name: &str| Json::default().with("verdict", name);
    Ok(Box::new(match ambiguity::ambiguity(grammar, reach, budget)? {
        Ambiguity::Unambiguous(proof) => {
            let why = match proof {
                UnambiguityProof::Lr1 => "the useful rules are LR(1), so a parser without choices finds each tree",
                UnambiguityProof::MirrorLr1 => "the useful rules are LR(1) when read from right to left",
                UnambiguityProof::Finite => "the language is finite, and each of its words has one tree",
            };
            page(
                vec![Block::Text(say!("{} {}.", Line::styled("✓ Unambiguous:", Role::Good), why))],
                verdict("unambiguous").with("length", ()).with("proof", why),
            )
        }
        Ambiguity::NoneUpTo(coverage) => {
            let text = say!(
                "No word of up to {} has two trees. That is no proof: a longer one may, and the question is undecidable.",
                counted(coverage.length, "symbol")
            );
            let blocks = subject.iter().cloned().chain([Block::Text(text)]).collect();
            fruitless(TITLE, blocks, verdict("none-up-to").and(coverage_fields(coverage)), reach, coverage)
        }
        Ambiguity::Ambiguous(word) => {
            let forest = cached.recognizer.forest(&word, budget)?.expect("a word with two trees has a forest");
            let [one, other] = [forest.derivation(0, budget)?, forest.derivation(1, budget)?]
                .map(|rules| Tree::from_leftmost(grammar, &rules));
            let text = say!(
                "{} {} has at least two trees{}.",
                Line::styled("✗ Ambiguous:", Role::Bad),
                spell::word(&word, 200),
                (!word.is_empty()).then_some(", and no shorter word has")
            );
            let figure = Arc::new(Figure::from_trees(&[&one, &other], Speller::new(grammar), look, |_, label| label));
            let json = verdict("ambiguous")
                .with("length", word.len())
                .with("word", &word)
                .with_raw("trees", json::list([&one, &other].map(|tree| json::tree(grammar, tree))));
            let mut page = page(vec![Block::Text(text), Block::Tree(figure)], json);
            page.is_yes = false;
            page.set_offer(Offer::Word(word), "use as word");
            page
        }
    }))
}
