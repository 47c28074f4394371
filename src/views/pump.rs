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
        symbols::{Id, Word},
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

/// A step is the i of uvⁱwxⁱy, and this is the first that makes the word longer.
const FIRST_TIMES: usize = 2;

pub(super) fn declare() -> Declaration {
    Declaration::new("pump", "Pumping lemma on the word", Slot::Table, Takes::AnyModel, |input, ()| build(input))
        .depends_on(Dependency::Word)
        .opens_at(FIRST_TIMES)
}

const TITLE: &str = "Pumping";
const PARTS: [&str; 5] = ["u", "v", "w", "x", "y"];
const MOST_TIMES: usize = 20;

struct PumpView {
    split: PumpingSplit,
    figure: Arc<Figure>,
    constant: PumpingConstant,
    var: Line,
    parts: [Word; 5],
    /// For i = 0, 1, 2, …, the parts of uvⁱwxⁱy and its verdict, for as long as that is cheap.
    pumped: Vec<([Word; 5], Verdict)>,
    has_own_rules: bool,
}

fn value(constant: PumpingConstant) -> Option<usize> {
    constant.base.checked_pow(u32::try_from(constant.exponent).ok()?)
}

fn about(constant: PumpingConstant) -> Line {
    let power = format!("{}^{}", constant.base, constant.exponent);
    say!(
        "With k = {} and at most b = {} symbols on a right side, every word of at least b^(k+1) = {}{} symbols can be pumped.",
        counted(constant.exponent - 1, "nonterminal"),
        constant.base,
        power,
        value(constant).map(|value| say!(" = {}", grouped(value)))
    )
}

pub(crate) fn build(ViewInput { cached, word, look, budget, .. }: ViewInput<'_>) -> Outcome<BoxedView> {
    let grammar = cached.recognizer.grammar(budget)?;
    let constant = PumpingConstant::new(grammar);
    let nothing = |accepted: bool| Json::new(&PumpJson { accepted, parts: PartsJson::new(None), split: None });
    let Some(trees) = cached.trees(word, budget)? else {
        let why = Verdict::explained(false, cached, word, budget)?.sentence(word);
        return Ok(Page::no(TITLE, say!("{} The lemma is about words of the language.", why), nothing(false)));
    };
    let Some(split) = PumpingSplit::find(grammar, &trees.forest, trees.count.saturated(), budget)? else {
        let searched = if trees.count.saturated() > TREES_SEARCHED {
            format!("None of the first {TREES_SEARCHED} trees")
        } else {
            "No tree".into()
        };
        let advice = if matches!(facts::size(grammar), Size::Infinite(_)) {
            "Try a longer word."
        } else {
            "The language is finite, so no word can be pumped, and none is as long as the lemma asks."
        };
        let why = say!(
            "{} of {} repeats a nonterminal with letters in between. {} {}",
            searched,
            spell::word(word, BRIEF),
            advice,
            about(constant)
        );
        return Ok(Page::no(TITLE, why, nothing(true)));
    };
    let (mut pumped, aside) = (Vec::new(), budget.part(5 * ASIDE));
    for times in 0..=MOST_TIMES {
        let Some(parts) =
            optional(split.pumped(word, times, budget))?.filter(|parts| times < 3 || parts.concat().len() < 2000)
        else {
            break;
        };
        let Some(accepted) = optional(cached.recognizer.accepts(&parts.concat(), &aside))? else { break };
        pumped.push((parts, Verdict { accepted, why: None }));
    }
    let speller = Speller::new(grammar);
    let repeated = |node: usize, label: Line| {
        if node == split.outer || node == split.inner { say!("[{}]", label).marked(Mark::Current) } else { label }
    };
    Ok(Box::new(PumpView {
        figure: Arc::new(Figure::from_trees(&[&split.tree], speller, look, repeated)),
        var: speller.symbol(split.tree.nodes[split.outer].symbol),
        parts: split.parts().map(|part| word[part].to_vec()),
        has_own_rules: cached.has_own_rules(),
        split,
        constant,
        pumped,
    }))
}

impl PumpView {
    fn sentence(&self) -> Line {
        let parts = PARTS.into_iter().zip(&self.parts).map(|(name, part)| say!("{} = {}", name, spell::word(part, 12)));
        say!("{} repeats, so {}.", self.var, Line::join(parts, ", "))
    }

    fn word(&self, times: usize) -> Line {
        let parts = self.pumped[times].0.iter().enumerate().filter(|(_, part)| !part.is_empty());
        let word = Line::join(
            parts.map(|(index, part)| spell::word(part, 24).marked_if(index % 2 == 1, Mark::Source)),
            Line::faint("·"),
        );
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
        let table =
            Grid::records(&["i", "uvⁱwxⁱy", "verdict"], self.pumped.len().min(4), |times, column| match column {
                0 => say!("{}", times),
                1 => self.word(times),
                _ => self.pumped[times].1.badge(),
            });
        Ok(vec![
            Block::Text(about(self.constant)),
            Block::Tree(self.figure.clone()),
            Block::Text(self.sentence()),
            Block::Table(table),
        ])
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        let pumped = self
            .pumped
            .iter()
            .take(4)
            .map(|(parts, verdict)| PumpedJson { word: parts.concat(), accepted: verdict.accepted });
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
        let (figure, outer) = (&self.figure, &self.split.tree.nodes[self.split.outer]);
        let pumped = self
            .pumped
            .get(pane.step)
            .map(|(_, verdict)| say!("i = {}: {}  {}", pane.step, self.word(pane.step), verdict.badge()));
        let body = Body::figure(figure, |_| Mark::None);
        Picture {
            progress: format!("i = {}", pane.step),
            above: vec![about(self.constant)],
            below: [self.sentence()].into_iter().chain(pumped).collect(),
            focus: Some(figure.position(figure.nodes.partition_point(|node| node.origin < self.split.inner))),
            rule: outer.rule.map(Id::index).filter(|_| self.has_own_rules),
            letters: Some(outer.span.clone()),
            ..Picture::new(body)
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
        self.pumped.get(step).map(|(parts, _)| Offer::Word(parts.concat()))
    }
}
