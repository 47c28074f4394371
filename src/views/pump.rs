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
    room::Room,
    view::{BoxedView, KeyHint, Offer, View},
};
use crate::{
    engine::{
        budget::{Budget, Outcome, Stop, optional},
        course::PumpingParts,
        decide::{
            facts::{self, Size},
            pump::{PumpedTree, PumpingConstant, PumpingSplit, TREES_SEARCHED},
        },
        grammar::Grammar,
        symbols::{Id, Name, Word},
    },
    report::{
        figure::Figure,
        grid::{Grid, Spot},
        json::Json,
        line::{Line, Mark, counted, grouped},
        look::Look,
        printable::{Block, Printable},
        spell::{self, BRIEF, Speller},
        verdict::{ASIDE, Verdict},
    },
};

const TITLE: &str = "Pumping";

/// A step of this view is the i of uvⁱwxⁱy. The view opens at the first i that makes the word longer.
const FIRST_TIMES: usize = 2;
pub(crate) const MOST_TIMES: usize = 20;
/// For an i past [`FIRST_TIMES`], pumping ends as soon as the word has this many symbols.
const TOO_LONG: usize = 2000;
/// How many pumped words the printed table and the JSON hold.
const MOST_PRINTED: usize = 4;

/// How many symbols of a part are shown in the sentence about the split.
const MOST_IN_SENTENCE: usize = 12;
/// How many symbols of a part are shown in a pumped word.
const MOST_IN_WORD: usize = 24;

/// A lower pane keeps its rows for the tree.
const HEIGHT_FOR_CONSTANT: usize = 14;

pub(super) fn declare() -> Declaration {
    Declaration::new("pump", "Pumping lemma on the word", Slot::Table, Takes::AnyModel, |input, ()| build(input, None))
        .depends_on(Dependency::Word)
        .opens_at(FIRST_TIMES)
}

struct PumpView {
    split: PumpingSplit,
    own_tree: DrawnTree,
    constant: PumpingConstant,
    /// The nonterminal that repeats.
    var: Line,
    names: PumpingParts,
    parts: [Word; 5],
    /// The start symbol.
    start: Line,
    /// The words for i = 0, 1, 2, …
    pumped: Vec<PumpedWord>,
    /// The trees for i = 0, 1, 2, …, for as long as they are cheap to make.
    trees: Vec<DrawnTree>,
    /// The i whose tree is printed in place of the word's own.
    printed_times: Option<usize>,
    has_own_rules: bool,
}

struct DrawnTree {
    figure: Arc<Figure>,
    /// Where the lowest node of the repeated nonterminal is.
    innermost: Spot,
}

/// The word uvⁱwxⁱy for one i.
struct PumpedWord {
    parts: [Word; 5],
    verdict: Verdict,
}

pub(crate) fn build(input: ViewInput<'_>, printed_times: Option<usize>) -> Outcome<BoxedView> {
    let ViewInput { cached, word, look, budget, .. } = input;
    let grammar = cached.recognizer.grammar(budget)?;
    let constant = PumpingConstant::new(grammar);
    let Some(forest) = cached.forest(word, budget)? else {
        let why = Verdict::explained(false, cached, word, budget)?.sentence(word);
        let json = Json::new(&PumpJson { accepted: false, parts: PartsJson::new(None), split: None });
        return Ok(Page::no(TITLE, say!("{} The lemma is about words of the language.", why), json));
    };
    let tree_count = forest.count_up_to(TREES_SEARCHED + 1, budget)?;
    let Some(split) = PumpingSplit::find(grammar, &forest, tree_count, budget)? else {
        let json = Json::new(&PumpJson { accepted: true, parts: PartsJson::new(None), split: None });
        return Ok(Page::no(TITLE, why_no_split(grammar, word, tree_count, constant), json));
    };
    let pumped = pumped_words(&split, input)?;
    let speller = Speller::new(grammar);
    let own_tree = draw(&split.pumped_tree(grammar, 1, budget)?, speller, look);
    // A tree that a command has asked for is no aside.
    let aside = budget.part(if printed_times.is_some() { budget.limits.work } else { ASIDE });
    let mut trees = Vec::new();
    for times in 0..printed_times.map_or(pumped.len(), |times| times + 1) {
        match split.pumped_tree(grammar, times, &aside) {
            Ok(tree) => trees.push(draw(&tree, speller, look)),
            Err(Stop::Limit(..)) if printed_times.is_none() => break,
            Err(stop) => return Err(stop),
        }
    }
    Ok(Box::new(PumpView {
        own_tree,
        trees,
        printed_times,
        var: speller.symbol(split.tree.nodes[split.outer].symbol),
        names: look.notation.pumping,
        start: speller.var(grammar.start),
        parts: split.parts().map(|part| word[part].to_vec()),
        has_own_rules: cached.has_own_rules(),
        split,
        constant,
        pumped,
    }))
}

/// The repeated nonterminal is in brackets, and the letters of the copies of v and x stand out.
fn draw(PumpedTree { tree, repeated }: &PumpedTree, speller: Speller<'_>, look: Look) -> DrawnTree {
    let innermost = repeated[repeated.len() - 1];
    let [outer, inner] = [repeated[0], innermost].map(|node| &tree.nodes[node].span);
    let decorate = |index: usize, label: Line| {
        let node = &tree.nodes[index];
        let is_pumped = node.rule.is_none() && outer.contains(&node.span.start) && !inner.contains(&node.span.start);
        if repeated.contains(&index) {
            say!("[{}]", label).marked(Mark::Current)
        } else {
            label.marked_if(is_pumped, Mark::Source)
        }
    };
    let figure = Figure::from_trees(&[tree], speller, look, decorate);
    DrawnTree {
        innermost: figure.position(figure.nodes.partition_point(|node| node.origin < innermost)),
        figure: Arc::new(figure),
    }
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
        let parts = self
            .names
            .names()
            .into_iter()
            .zip(&self.parts)
            .map(|(name, part)| say!("{} = {}", name, spell::word(part, MOST_IN_SENTENCE)));
        say!("{} repeats, so {}.", self.var, Line::join(parts, ", "))
    }

    /// `S ⇒* uAy ⇒* uvAxy ⇒* uvwxy`, with these five parts and `gap` between those that are not empty.
    fn derivation(&self, parts: [Line; 5], gap: &str) -> Line {
        let [u, v, w, x, y] = &parts;
        let var = &self.var;
        let forms: [&[&Line]; 4] = [&[&self.start], &[u, var, y], &[u, v, var, x, y], &[u, v, w, x, y]];
        Line::join(forms.map(|form| Line::join(form.iter().filter(|part| !part.is_empty()), gap)), " ⇒* ")
    }

    fn derivation_by_names(&self) -> Line {
        self.derivation(self.names.names().map(Line::from), "")
    }

    fn derivation_in_letters(&self) -> Line {
        let spelled = |part: &Word| if part.is_empty() { Line::default() } else { spell::word(part, MOST_IN_SENTENCE) };
        self.derivation(self.parts.each_ref().map(spelled), " ")
    }
}

impl PumpedWord {
    /// The parts that are not empty, with dots between them.
    fn line(&self) -> Line {
        let parts = self.parts.iter().enumerate().filter(|(_, part)| !part.is_empty()).map(|(index, part)| {
            spell::word(part, MOST_IN_WORD).marked_if(PumpingParts::is_pumped(index), Mark::Source)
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
        let [u, v, w, x, y] = self.names.names();
        let table =
            Grid::records(&["i", &format!("{u}{v}ⁱ{w}{x}ⁱ{y}"), "verdict"], count, |times, column| match column {
                0 => say!("{}", times),
                1 => self.pumped[times].line(),
                _ => self.pumped[times].verdict.badge(),
            });
        let mut blocks = vec![Block::Text(explain_constant(self.constant))];
        match self.printed_times {
            Some(times) => blocks.extend([
                Block::Heading(say!("The tree for i = {}", times)),
                Block::Tree(self.trees[times].figure.clone()),
            ]),
            None => blocks.push(Block::Tree(self.own_tree.figure.clone())),
        }
        let derivation = say!("{}, which is {}.", self.derivation_by_names(), self.derivation_in_letters());
        let moral = "Its middle step can be left out, or taken any number of times.";
        blocks.extend([self.sentence(), derivation, moral.into()].map(Block::Text));
        blocks.push(Block::Table(table));
        Ok(blocks)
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
        let drawn = self.trees.get(pane.step).unwrap_or(&self.own_tree);
        let outer = &self.split.tree.nodes[self.split.outer];

        let mut below = vec![self.sentence(), self.derivation_by_names()];
        if let Some(pumped) = self.pumped.get(pane.step) {
            below.push(say!("i = {}: {}  {}", pane.step, pumped.line(), pumped.verdict.badge()));
        }
        if self.trees.len() <= pane.step {
            below.push(Line::faint("This tree is too large to draw, so that for i = 1 is shown."));
        }
        Picture {
            progress: format!("i = {}", pane.step),
            above: (pane.height >= HEIGHT_FOR_CONSTANT).then(|| explain_constant(self.constant)).into_iter().collect(),
            below,
            focus: Some(drawn.innermost),
            rule: outer.rule.map(Id::index).filter(|_| self.has_own_rules),
            letters: Some(outer.span.clone()),
            ..Picture::new(Body::figure(&drawn.figure, |_| Mark::None))
        }
    }

    /// The trees grow without end, so the room is that for the first few.
    fn room(&self, look: Look) -> Room {
        Room::of_step(self.last_step().min(FIRST_TIMES + 1), look, |pane| self.picture(pane))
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
