//! Whether two models have the same language.

use std::sync::Arc;

use serde::Serialize;

use super::{
    base::{
        declaration::{Declaration, Dependency, Slot, Takes},
        input::ViewInput,
        page::Page,
        view::{BoxedView, Offer},
    },
    coverage::{CoverageJson, fruitless, shortfall},
    derivation::Derivation,
    run::RunView,
};
use crate::{
    engine::{
        budget::{Budget, Impossible, Outcome, Stop, optional},
        decide::{
            compare::{self, Comparison},
            reach::{Coverage, Reach},
        },
        grammar::{
            Grammar,
            tree::{Order, Tree},
        },
        model::ModelKind,
        recognize::forest::Forest,
        symbols::Name,
        transform::kinds::PdaKind,
    },
    report::{
        cached_model::CachedModel,
        description,
        json::Json,
        line::{Line, Role, counted},
        printable::Block,
        proof::{self, ProofJson, ProofText},
        set_matches::SetMatches,
        spell,
        verdict::Verdict,
    },
};

pub(super) const ID: &str = "compare";

/// How many sentential forms of that word's derivation are shown.
const MOST_FORMS: usize = 60;

pub(super) fn declare() -> Declaration {
    let label = "Compare with another model: are they equivalent?";
    Declaration::new(ID, label, Slot::Table, Takes::AnyModel, |input, ()| build(input, Reach::LIVE))
        .depends_on(Dependency::SecondModel)
        .depends_on(Dependency::ReferenceAlphabet)
}

pub(crate) fn build(input: ViewInput<'_>, reach: Reach) -> Outcome<BoxedView> {
    let second = input.second.ok_or(Stop::Impossible(Impossible::NeedsSecondModel))?;
    Ok(Box::new(page(&format!("Compared with {}", second.name), input, second, reach)?))
}

pub(super) fn page(title: &str, input: ViewInput<'_>, second: &Arc<CachedModel>, reach: Reach) -> Outcome<Page> {
    let pair = [&input.cached.recognizer, &second.recognizer];
    let comparison = compare::compare(pair[0], pair[1], reach, input.budget)?;
    let sides = |in_first: bool| if in_first { [input.cached, second] } else { [second, input.cached] };
    Ok(match &comparison {
        Comparison::Equal(proof) => {
            let proof = ProofText::new(proof, pair, input.budget)?;
            let json = Json::new(&ComparisonJson::new(&comparison, Some(&proof)));
            let verdict = say!("{} {}.", Line::styled("✓ The languages are equal:", Role::Good), proof.summary);
            let mut blocks = vec![Block::Text(verdict)];
            if !proof.blocks.is_empty() {
                let [first, second] = sides(true).map(|side| Line::verbatim(&side.name));
                blocks.push(Block::Heading(say!("Proof, with {} as the first and {} as the second", first, second)));
            }
            Page::new(title, [blocks, proof.blocks].concat(), json)
        }
        Comparison::EqualUpTo(coverage) => {
            let blocks = vec![Block::Text(agreement(reach, *coverage))];
            fruitless(title, blocks, Json::new(&ComparisonJson::new(&comparison, None)), reach, *coverage)
        }
        Comparison::Different { word, in_first } => {
            let mut page = difference(
                title,
                &comparison,
                spell::counterexample(word),
                sides(*in_first),
                ViewInput { word, ..input },
            )?;
            page.set_offer(Offer::Word(word.clone()), "use as word");
            page
        }
        Comparison::DifferentPastLimit(long) => {
            difference(title, &comparison, proof::powers(long), sides(long.in_first), input)?
        }
    })
}

fn agreement(reach: Reach, coverage: Coverage) -> Line {
    let heading = match shortfall(reach, coverage) {
        Some(_) => Line::styled("? Not compared as far as asked.", Role::Strong),
        None => Line::styled("✓ No difference found.", Role::Good),
    };
    say!(
        "{} They agree on all words of up to {}. Longer words have not been compared, and no proof was found.",
        heading,
        counted(coverage.length, "symbol")
    )
}

/// The page for a word that only the model `with` has. That is the word of `input`, unless it is past the limit.
fn difference(
    title: &str,
    comparison: &Comparison,
    spelled: Line,
    [with, without]: [&Arc<CachedModel>; 2],
    input: ViewInput<'_>,
) -> Outcome<Page> {
    let ViewInput { word, budget, .. } = input;
    let has_word = matches!(comparison, Comparison::Different { .. });
    let [with_name, without_name] = [with, without].map(|side| Line::verbatim(&side.name));
    let verdict = Line::styled("✗ They differ:", Role::Bad);
    let mut blocks =
        vec![Block::Text(say!("{} {} is in {}, but not in {}.", verdict, spelled, with_name, without_name))];
    if !has_word || !word.is_empty() {
        blocks.push(Block::Text("No shorter word tells them apart.".into()));
    }
    for side in [with, without].into_iter().filter(|side| side.model().kind() != ModelKind::Regex) {
        if let Some(own) = side.description(budget)? {
            blocks.push(Block::Text(say!(
                "The language of {} is {}.",
                Line::verbatim(&side.name),
                description::bare(&own)
            )));
        }
    }
    let mut how = None;
    if has_word {
        how = witness(ViewInput { cached: with, ..input })?;
        let why_not = Verdict::explained(false, without, word, budget)?.why;
        for (heading, reason) in [(say!("In {}", with_name), how.clone()), (say!("Not in {}", without_name), why_not)] {
            blocks.extend(reason.into_iter().flat_map(|reason| [Block::Heading(heading.clone()), Block::Text(reason)]));
        }
    }
    let json = Json::new(&DifferenceJson { comparison: ComparisonJson::new(comparison, None), witness: how.as_ref() });
    let mut page = Page::new(title, blocks, json);
    page.is_yes = false;
    Ok(page)
}

/// A derivation, a run or the values for a word that the model accepts. `None` if finding one would pass a limit.
pub(crate) fn witness(input: ViewInput<'_>) -> Outcome<Option<Line>> {
    let ViewInput { cached, word, budget, .. } = input;
    if let Some(set) = cached.model().as_set() {
        return Ok(optional(SetMatches::new(set, word, budget))?.map(|matches| matches.sentence()));
    }
    let Some(grammar) = cached.model().as_grammar() else {
        let run = optional(RunView::new(input, PdaKind::TopDown, &[]))?;
        return Ok(run.map(|run| run.chain()));
    };
    let Some(forest) = optional(cached.recognizer.forest(word, budget))?.flatten() else { return Ok(None) };
    leftmost_chain(grammar, &forest, 0, budget)
}

/// The leftmost derivation of the tree with this rank, in one line. `None` past a limit.
pub(super) fn leftmost_chain(
    grammar: &Arc<Grammar>,
    forest: &Forest,
    rank: usize,
    budget: &Budget,
) -> Outcome<Option<Line>> {
    let Some(rules) = optional(forest.derivation(rank, budget))? else { return Ok(None) };
    let derivation = Derivation::new(grammar, Tree::from_leftmost(grammar, &rules), Order::Leftmost);
    Ok(Some(derivation.chain(MOST_FORMS)))
}

/// The fields that `equiv` and `grade` share.
#[derive(Serialize)]
#[serde(tag = "verdict", rename_all = "kebab-case")]
pub(super) enum ComparisonJson<'a> {
    Different {
        length: usize,
        /// Null if it is past the limit on words. `powers` then describes it.
        word: Option<&'a [Name]>,
        #[serde(skip_serializing_if = "Option::is_none")]
        powers: Option<Line>,
        #[serde(rename = "in")]
        side: &'static str,
    },
    /// The length is null, as a proof covers all lengths.
    Equal {
        length: (),
        #[serde(flatten)]
        proof: Option<ProofJson>,
    },
    EqualUpTo(CoverageJson),
}

impl<'a> ComparisonJson<'a> {
    pub(super) fn new(comparison: &'a Comparison, proof: Option<&ProofText>) -> Self {
        let side = |in_first: bool| if in_first { "first" } else { "second" };
        match comparison {
            Comparison::Different { word, in_first } => {
                Self::Different { length: word.len(), word: Some(word), powers: None, side: side(*in_first) }
            }
            Comparison::DifferentPastLimit(long) => Self::Different {
                length: long.length(),
                word: None,
                powers: Some(proof::powers(long)),
                side: side(long.in_first),
            },
            Comparison::Equal(_) => Self::Equal { length: (), proof: proof.map(ProofText::json) },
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
