//! Whether two models have the same language.

use serde::Serialize;

use super::{
    base::{
        declaration::{Declaration, Dependency, Slot, Takes},
        input::ViewInput,
        page::Page,
        view::{BoxedView, Offer},
    },
    coverage::{CoverageJson, fruitless, shortfall},
    run::RunView,
    trees::Derivation,
};
use crate::{
    engine::{
        budget::{Impossible, Outcome, Stop, optional},
        decide::{
            compare::{self, Comparison, EqualityProof},
            reach::Reach,
        },
        grammar::tree::{Order, Tree},
        symbols::Name,
        transform::kinds::PdaKind,
    },
    report::{
        json::Json,
        line::{Line, Role, counted},
        printable::Block,
        spell,
    },
};

pub(super) const ID: &str = "compare";

pub(super) fn declare() -> Declaration {
    let label = "Compare with another model: are they equivalent?";
    Declaration::new(ID, label, Slot::Table, Takes::AnyModel, |input, ()| build(input, LIVE))
        .depends_on(Dependency::SecondModel)
        .depends_on(Dependency::ReferenceAlphabet)
}

/// As far as a search goes while the user types.
pub(crate) const LIVE: Reach = Reach::Effort { work: 3_000_000, longest: 100 };

/// The fields that `equiv` and `grade` share.
#[derive(Serialize)]
#[serde(tag = "verdict", rename_all = "kebab-case")]
pub(super) enum ComparisonJson<'a> {
    Different {
        length: usize,
        word: &'a [Name],
        #[serde(rename = "in")]
        side: &'static str,
    },
    /// The length is null, as a proof covers all lengths.
    Equal {
        length: (),
    },
    EqualUpTo(CoverageJson),
}

impl<'a> ComparisonJson<'a> {
    pub(super) fn new(comparison: &'a Comparison) -> Self {
        match comparison {
            Comparison::Different { word, in_first } => {
                Self::Different { length: word.len(), word, side: if *in_first { "first" } else { "second" } }
            }
            Comparison::Equal(_) => Self::Equal { length: () },
            Comparison::EqualUpTo(coverage) => Self::EqualUpTo(CoverageJson::new(*coverage)),
        }
    }
}

#[derive(Serialize)]
struct DifferenceJson<'a> {
    #[serde(flatten)]
    comparison: ComparisonJson<'a>,
    witness: Option<&'a Line>,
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

pub(crate) fn build(input: ViewInput<'_>, reach: Reach) -> Outcome<BoxedView> {
    let second = input.second.ok_or(Stop::Impossible(Impossible::NeedsSecondModel))?;
    let comparison = compare::compare(&input.cached.recognizer, &second.recognizer, reach, input.budget)?;
    let title = format!("Compared with {}", second.name);
    let Comparison::Different { word, in_first } = &comparison else {
        let blocks = vec![Block::Text(agreement(&comparison, reach))];
        let json = Json::new(&ComparisonJson::new(&comparison));
        return Ok(Box::new(match comparison {
            Comparison::EqualUpTo(coverage) => fruitless(&title, blocks, json, reach, coverage),
            _ => Page::new(&title, blocks, json),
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
    let json = Json::new(&DifferenceJson { comparison: ComparisonJson::new(&comparison), witness: witness.as_ref() });
    blocks.extend(
        witness.into_iter().flat_map(|witness| [Block::Heading(say!("In {}", with_name)), Block::Text(witness)]),
    );
    let mut page = Page::new(&title, blocks, json);
    page.is_yes = false;
    page.set_offer(Offer::Word(word.clone()), "use as word");
    Ok(Box::new(page))
}
