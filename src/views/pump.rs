//! The pumping lemma on the word: its split, and the verdict on each pumped word.

use std::sync::Arc;

use serde::Serialize;

use super::base::{
    declaration::{Declaration, Dependency, Slot, Takes},
    input::ViewInput,
    page::Page,
    parts_json::PartsJson,
    picture::{Body, PaneContext, Picture},
    place::Nav,
    view::{BoxedView, KeyHint, Offer, View},
};
use crate::{
    engine::{
        budget::{Budget, Outcome, optional},
        decide::{
            facts::{self, Size},
            pump::{PumpingConstant, PumpingSplit, TREES_SEARCHED},
        },
        grammar::Grammar,
        symbols::{Id, Name, Word},
    },
    report::{
        figure::Figure,
        grid::Grid,
        json::Json,
        line::{Line, Mark, counted, grouped},
        printable::{Block, Printable},
        spell::{self, BRIEF, Speller},
        verdict::{ASIDE, Verdict},
    },
};

const TITLE: &str = "Pumping";
const PARTS: [&str; 5] = ["u", "v", "w", "x", "y"];

/// A step of this view is the i of uvⁱwxⁱy. The view opens at the first i that makes the word longer.
const FIRST_TIMES: usize = 2;
const MOST_TIMES: usize = 20;
/// For an i past [`FIRST_TIMES`], pumping ends as soon as the word has this many symbols.
const TOO_LONG: usize = 2000;
/// How many pumped words the printed table and the JSON hold.
const MOST_PRINTED: usize = 4;

/// How many symbols of a part are shown in the sentence about the split.
const MOST_IN_SENTENCE: usize = 12;
/// How many symbols of a part are shown in a pumped word.
const MOST_IN_WORD: usize = 24;

pub(super) fn declare() -> Declaration {
    Declaration::new("pump", "Pumping lemma on the word", Slot::Table, Takes::AnyModel, |input, ()| build(input))
        .depends_on(Dependency::Word)
        .opens_at(FIRST_TIMES)
}

struct PumpView {
    split: PumpingSplit,
    figure: Arc<Figure>,
    constant: PumpingConstant,
    /// The nonterminal that repeats.
    var: Line,
    parts: [Word; 5],
    /// The words for i = 0, 1, 2, …
    pumped: Vec<PumpedWord>,
    has_own_rules: bool,
}

/// The word uvⁱwxⁱy for one i.
struct PumpedWord {
    parts: [Word; 5],
    verdict: Verdict,
}

pub(crate) fn build(input: ViewInput<'_>) -> Outcome<BoxedView> {
    let ViewInput { cached, word, look, budget, .. } = input;
    let grammar = cached.recognizer.grammar(budget)?;
    let constant = PumpingConstant::new(grammar);
    let Some(trees) = cached.trees(word, budget)? else {
        let why = Verdict::explained(false, cached, word, budget)?.sentence(word);
        let json = Json::new(&PumpJson { accepted: false, parts: PartsJson::new(None), split: None });
        return Ok(Page::no(TITLE, say!("{} The lemma is about words of the language.", why), json));
    };
    let tree_count = trees.count.saturated();
    let Some(split) = PumpingSplit::find(grammar, &trees.forest, tree_count, budget)? else {
        let json = Json::new(&PumpJson { accepted: true, parts: PartsJson::new(None), split: None });
        return Ok(Page::no(TITLE, why_no_split(grammar, word, tree_count, constant), json));
    };
    let pumped = pumped_words(&split, input)?;
    let speller = Speller::new(grammar);
    let mark_repeated = |node: usize, label: Line| {
        if node == split.outer || node == split.inner { say!("[{}]", label).marked(Mark::Current) } else { label }
    };
    Ok(Box::new(PumpView {
        figure: Arc::new(Figure::from_trees(&[&split.tree], speller, look, mark_repeated)),
        var: speller.symbol(split.tree.nodes[split.outer].symbol),
        parts: split.parts().map(|part| word[part].to_vec()),
        has_own_rules: cached.has_own_rules(),
        split,
        constant,
        pumped,
    }))
}

/// Pumps the word for i = 0, 1, 2, … for as long as making and deciding the result is cheap.
fn pumped_words(split: &PumpingSplit, input: ViewInput<'_>) -> Outcome<Vec<PumpedWord>> {
    let ViewInput { cached, word, budget, .. } = input;
    let aside = budget.part(5 * ASIDE);
    let mut pumped = Vec::new();
    for times in 0..=MOST_TIMES {
        let Some(parts) = optional(split.pumped(word, times, budget))? else { break };
        let whole: Word = parts.concat();
        if times > FIRST_TIMES && whole.len() >= TOO_LONG {
            break;
        }
        let Some(accepted) = optional(cached.recognizer.accepts(&whole, &aside))? else { break };
        pumped.push(PumpedWord { parts, verdict: Verdict { accepted, why: None } });
    }
    Ok(pumped)
}

fn why_no_split(grammar: &Grammar, word: &[Name], tree_count: usize, constant: PumpingConstant) -> Line {
    let searched = if tree_count > TREES_SEARCHED {
        format!("None of the first {TREES_SEARCHED} trees")
    } else {
        "No tree".into()
    };
    let advice = match facts::size(grammar) {
        Size::Infinite(_) => "Try a longer word.",
        Size::Empty | Size::Finite(_) => {
            "The language is finite, so no word can be pumped, and none is as long as the lemma asks."
        }
    };
    say!(
        "{} of {} repeats a nonterminal with letters in between. {} {}",
        searched,
        spell::word(word, BRIEF),
        advice,
        explain_constant(constant)
    )
}

fn explain_constant(constant: PumpingConstant) -> Line {
    let power = format!("{}^{}", constant.base, constant.exponent);
    // The value is left out if it overflows.
    let value = u32::try_from(constant.exponent).ok().and_then(|exponent| constant.base.checked_pow(exponent));
    say!(
        "With k = {} and at most b = {} symbols on a right side, every word of at least b^(k+1) = {}{} symbols can be pumped.",
        counted(constant.exponent - 1, "nonterminal"),
        constant.base,
        power,
        value.map(|value| say!(" = {}", grouped(value)))
    )
}

impl PumpView {
    fn sentence(&self) -> Line {
        let parts = PARTS
            .into_iter()
            .zip(&self.parts)
            .map(|(name, part)| say!("{} = {}", name, spell::word(part, MOST_IN_SENTENCE)));
        say!("{} repeats, so {}.", self.var, Line::join(parts, ", "))
    }
}

impl PumpedWord {
    /// The parts that are not empty, with dots between them.
    fn line(&self) -> Line {
        let parts = self.parts.iter().enumerate().filter(|(_, part)| !part.is_empty()).map(|(index, part)| {
            let is_pumped = matches!(PARTS[index], "v" | "x");
            spell::word(part, MOST_IN_WORD).marked_if(is_pumped, Mark::Source)
        });
        let word = Line::join(parts, Line::faint("·"));
        if word.is_empty() { "ε".into() } else { word }
    }
}

#[derive(Serialize)]
struct PumpJson<'a> {
    accepted: bool,
    #[serde(flatten)]
    parts: PartsJson<&'a Word>,
    #[serde(flatten)]
    split: Option<SplitJson<'a>>,
}

#[derive(Serialize)]
struct SplitJson<'a> {
    nonterminal: &'a Line,
    constant: ConstantJson,
    pumped: Vec<PumpedJson>,
}

#[derive(Serialize)]
struct ConstantJson {
    base: usize,
    exponent: usize,
}

#[derive(Serialize)]
struct PumpedJson {
    word: Word,
    accepted: bool,
}

impl Printable for PumpView {
    fn blocks(&self, _: &Budget) -> Outcome<Vec<Block<'_>>> {
        let count = self.pumped.len().min(MOST_PRINTED);
        let table = Grid::records(&["i", "uvⁱwxⁱy", "verdict"], count, |times, column| match column {
            0 => say!("{}", times),
            1 => self.pumped[times].line(),
            _ => self.pumped[times].verdict.badge(),
        });
        Ok(vec![
            Block::Text(explain_constant(self.constant)),
            Block::Tree(self.figure.clone()),
            Block::Text(self.sentence()),
            Block::Table(table),
        ])
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        let pumped = self
            .pumped
            .iter()
            .take(MOST_PRINTED)
            .map(|PumpedWord { parts, verdict }| PumpedJson { word: parts.concat(), accepted: verdict.accepted });
        let constant = ConstantJson { base: self.constant.base, exponent: self.constant.exponent };
        let split = SplitJson { nonterminal: &self.var, constant, pumped: pumped.collect() };
        Ok(Json::new(&PumpJson {
            accepted: true,
            parts: PartsJson::new(Some(self.parts.each_ref())),
            split: Some(split),
        }))
    }
}

impl View for PumpView {
    type State = ();

    fn title(&self) -> String {
        TITLE.into()
    }

    fn last_step(&self) -> usize {
        self.pumped.len().saturating_sub(1)
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let figure = &self.figure;
        let outer = &self.split.tree.nodes[self.split.outer];
        let drawn_inner = figure.nodes.partition_point(|node| node.origin < self.split.inner);
        let mut below = vec![self.sentence()];
        if let Some(pumped) = self.pumped.get(pane.step) {
            below.push(say!("i = {}: {}  {}", pane.step, pumped.line(), pumped.verdict.badge()));
        }
        Picture {
            progress: format!("i = {}", pane.step),
            above: vec![explain_constant(self.constant)],
            below,
            focus: Some(figure.position(drawn_inner)),
            rule: outer.rule.map(Id::index).filter(|_| self.has_own_rules),
            letters: Some(outer.span.clone()),
            ..Picture::new(Body::figure(figure, |_| Mark::None))
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new(Nav::Forward, "change i"),
            KeyHint::new(Nav::Up, "scroll"),
            KeyHint::new(Nav::Select, "use as word"),
        ]
    }

    fn offer(&self, step: usize) -> Option<Offer> {
        self.pumped.get(step).map(|pumped| Offer::Word(pumped.parts.concat()))
    }
}
