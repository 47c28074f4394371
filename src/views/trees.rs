//! Syntax trees and their derivations, in the user's own grammar or traced back through the CYK table.

use std::{iter, ops::Range, sync::Arc};

use serde::Serialize;

use super::{
    base::{
        click::{BodyClicks, ClickSpan, Clicks, Pointed},
        declaration::{Declaration, Dependency, Slot, Takes},
        input::ViewInput,
        page::Page,
        picture::{Body, PaneContext, Picture, ShownIn},
        place::{LAST_STEP, Nav, Place},
        view::{BoxedView, KeyHint, View},
    },
    cyk::filled::FilledTable,
    derivation::Derivation,
};
use crate::{
    engine::{
        budget::{Budget, Outcome, optional},
        count::Count,
        grammar::tree::{Order, Tree},
        symbols::Id,
    },
    report::{
        figure::{Figure, FigureNode},
        grid::Spot,
        json::Json,
        line::{Line, Mark},
        look::Look,
        model_json::TreeJson,
        printable::{Block, Printable},
        spell::Speller,
        verdict::{self, Verdict},
    },
};

const TITLE: &str = "Tree";
const TRACED_BACK_TITLE: &str = "Tree from the CYK table";
const UNCOUNTED: &str = "Counting all trees of this word passes the limit, so their number is not known.";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct TreeState {
    /// Which of the word's trees is shown, from 0.
    pub(crate) rank: usize,
}

impl TreeState {
    fn ranks(&self) -> Range<usize> {
        self.rank..self.rank.saturating_add(1)
    }
}

pub(super) fn declare() -> Declaration<TreeState> {
    Declaration::new("tree", "Syntax trees of the word", Slot::Table, Takes::AnyModel, |input, state: &TreeState| {
        build(input, state.ranks(), None)
    })
    .depends_on(Dependency::Word)
    .key('t')
    .opens_at(LAST_STEP)
}

pub(super) fn declare_derivation(order: Order) -> Declaration<TreeState> {
    let declare = |id: &str, label: &str| {
        Declaration::new(id, label, Slot::Table, Takes::AnyModel, move |input, state: &TreeState| {
            build(input, state.ranks(), Some(order))
        })
        .depends_on(Dependency::Word)
        .opens_at(LAST_STEP)
    };
    match order {
        Order::Leftmost => declare("leftmost", "Leftmost derivation").key('d'),
        Order::Rightmost => declare("rightmost", "Rightmost derivation"),
    }
}

pub(super) fn declare_traced_back() -> Declaration<TreeState> {
    Declaration::new("cnf-tree", "Tree traced back through the CYK table", Slot::Table, Takes::AnyModel, |input, _| {
        traced_back(input)
    })
    .depends_on(Dependency::Word)
    .opens_at(LAST_STEP)
}

struct TreeView {
    /// There is at least one derivation. A pane shows only the first, and a command prints them all.
    derivations: Vec<Derivation>,
    /// The drawing of each derivation's tree.
    figures: Vec<Arc<Figure>>,
    /// The number of the first tree among all trees of the word, from 0.
    rank: usize,
    /// How many trees the word has; `None` if counting them passes a limit. Then more trees follow those that are shown.
    count: Option<Count>,
    /// With an order, a pane shows the derivation in that order rather than the drawing.
    order: Option<Order>,
    /// The table that the tree was traced back through.
    cyk: Option<FilledTable>,
    has_own_rules: bool,
    /// See [`Derivation::step_count`].
    step_count: Option<Line>,
}

/// Shows the trees with these numbers, as far as the word has them. If it has none of them, its last tree is shown.
pub(crate) fn build(input: ViewInput<'_>, ranks: Range<usize>, order: Option<Order>) -> Outcome<BoxedView<TreeState>> {
    let ViewInput { cached, word, budget, look, .. } = input;
    let Some(forest) = cached.forest(word, budget)? else { return rejected(TITLE, input) };
    let grammar = cached.recognizer.grammar(budget)?;
    let mut count = optional(forest.count(&budget.part(budget.limits.work)))?.cloned();
    let enough = ranks.end.saturating_add(1);
    let at_hand = forest.count_up_to(enough, budget)?;
    if at_hand < enough {
        count = Some(Count::Finite(at_hand.into()));
    }
    let first = ranks.start.min(at_hand - 1);
    let end = ranks.end.clamp(first + 1, at_hand);
    let mut derivations = Vec::new();
    let mut nodes = 0;
    for rank in first..end {
        let tree = Tree::from_leftmost(grammar, &forest.derivation(rank, budget)?);
        nodes += tree.nodes.len();
        derivations.push(Derivation::new(grammar, tree, order.unwrap_or(Order::Leftmost)));
        if nodes > budget.limits.steps / 4 {
            break;
        }
    }
    Ok(Box::new(TreeView {
        step_count: derivations[0].step_count(),
        figures: figures(&derivations, look),
        derivations,
        rank: first,
        count,
        order,
        cyk: None,
        has_own_rules: cached.has_own_rules(),
    }))
}

pub(crate) fn traced_back(input: ViewInput<'_>) -> Outcome<BoxedView<TreeState>> {
    let cyk = FilledTable::new(input)?;
    if !cyk.verdict.accepted {
        return rejected(TRACED_BACK_TITLE, input);
    }
    if input.word.is_empty() {
        let blocks = vec![Block::Text("The empty word has no table to trace back through.".into())];
        let json =
            Json::new(&TreesJson { accepted: true, count: CountJson::NotAsked, trees: Vec::new(), derivations: None });
        return Ok(Box::new(Page::new(TRACED_BACK_TITLE, blocks, json)));
    }
    let grammar = &cyk.table.cnf.grammar;
    let tree = Tree::from_leftmost(grammar, &cyk.table.trace_back(input.budget)?);
    let derivations = vec![Derivation::new(grammar, tree, Order::Leftmost)];
    Ok(Box::new(TreeView {
        step_count: derivations[0].step_count(),
        figures: figures(&derivations, input.look),
        derivations,
        rank: 0,
        count: Some(Count::Finite(1_u8.into())),
        order: None,
        cyk: Some(cyk),
        has_own_rules: false,
    }))
}

fn rejected(title: &str, input: ViewInput<'_>) -> Outcome<BoxedView<TreeState>> {
    let why = Verdict::explained(false, input.cached, input.word, input.budget)?.sentence(input.word);
    let json = Json::new(&TreesJson {
        accepted: false,
        count: CountJson::Known("0".into()),
        trees: Vec::new(),
        derivations: None,
    });
    Ok(Page::no(title, say!("{} So it has no tree.", why), json))
}

fn figures(derivations: &[Derivation], look: Look) -> Vec<Arc<Figure>> {
    derivations
        .iter()
        .map(|one| Arc::new(Figure::from_trees(&[&one.tree], Speller::new(&one.grammar), look, |_, label| label)))
        .collect()
}

impl TreeView {
    fn heading(&self, index: usize, shown_in: ShownIn) -> Line {
        let number = self.rank + index + 1;
        match (&self.cyk, &self.count) {
            (Some(_), _) => "Traced back from the top cell, in Chomsky normal form".into(),
            (None, Some(count)) if shown_in == ShownIn::Pane => {
                say!("Tree {} of {}", number, verdict::brief_number_of_trees(count))
            }
            (None, Some(count)) => say!("Tree {} of {}", number, verdict::number_of_trees(count)),
            (None, None) => say!("Tree {} of too many to count", number),
        }
    }

    /// The number of trees that can be stepped through.
    fn saturated_count(&self) -> usize {
        self.count.as_ref().map_or(usize::MAX, Count::saturated)
    }

    fn why(&self, step: usize) -> Line {
        let derivation = &self.derivations[0];
        let Some(node) = derivation.node(step).map(|node| &derivation.tree.nodes[node]) else {
            return Line::faint("A derivation begins with the start symbol. Press → to expand it.");
        };
        let symbol = Speller::new(&derivation.grammar).symbol(node.symbol);
        if let Some(cyk) = &self.cyk
            && let Some(var) = node.symbol.var()
            && let Some(witness) = cyk.table.witness(var, &node.span)
        {
            return say!("{} is in {} by {}.", symbol, cyk.layout.name(&node.span), cyk.why(witness, &node.span));
        }
        let side = if self.order == Some(Order::Rightmost) { "rightmost" } else { "leftmost" };
        say!("The {} nonterminal is {}, and {} replaces it.", side, symbol, derivation.rule(step))
    }

    /// The sentential forms up to the pane's step.
    fn derivation_picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let step = pane.step;
        let most_symbols = (pane.width / 3).max(4);
        Picture {
            below: iter::once(self.why(step))
                .chain(self.step_count.clone().filter(|_| step == self.last_step()))
                .collect(),
            focus: Some(Spot::new(step + 1, 1)),
            clicks: Clicks::in_body(BodyClicks::Steps),
            ..Picture::new(Body::Grid(self.derivations[0].grid(step, most_symbols, Some(step))))
        }
    }

    /// The drawing of the whole tree, in which the nodes that later steps add are dimmed.
    fn drawing_picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let step = pane.step;
        let derivation = &self.derivations[0];
        let figure = &self.figures[0];
        // The finished tree has no current node, so it is shown from its root.
        let current = if step == derivation.last_step() { None } else { derivation.node(step) };
        let drawn_current = figure.nodes.partition_point(|node| node.origin < current.unwrap_or(0));
        let mark = move |drawn: usize| {
            let node = &figure.nodes[drawn];
            let added_at = node.parent.map_or(0, |parent| derivation.step_of(figure.nodes[parent].origin));
            // An ε has the same origin as its parent, but it has no children.
            let is_current = Some(node.origin) == current && !node.children.is_empty();
            if added_at > step {
                Mark::Dimmed
            } else if is_current {
                Mark::Current
            } else {
                Mark::None
            }
        };
        let expansions = move |row: usize, columns: Range<usize>| {
            let inner = figure.labels_in(row, columns).filter(|node| !node.children.is_empty());
            let span = |node: &FigureNode| ClickSpan {
                columns: node.label_columns(),
                pointed: Pointed::Step(derivation.step_of(node.origin)),
            };
            inner.map(span).collect()
        };
        let form = pane.look.apply(say!("⇒ {}", derivation.form(step, pane.width / 2)));
        Picture {
            below: vec![self.why(step), form.clipped(pane.width, pane.look.ellipsis())],
            focus: Some(figure.position(drawn_current)),
            clicks: Clicks::in_body(BodyClicks::Spans(Box::new(expansions))),
            ..Picture::new(Body::figure(figure, mark))
        }
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum CountJson {
    /// The number of trees is a string, since it can be huge or infinite.
    Known(String),
    /// This is written as `null`.
    PastLimit,
    /// The field is left out, as it is for a tree from the CYK table.
    NotAsked,
}

impl CountJson {
    fn is_not_asked(&self) -> bool {
        matches!(self, Self::NotAsked)
    }
}

#[derive(Serialize)]
struct TreesJson {
    accepted: bool,
    #[serde(skip_serializing_if = "CountJson::is_not_asked")]
    count: CountJson,
    trees: Vec<TreeJson>,
    /// For each tree, the numbers of its rules in the order that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    derivations: Option<Vec<Vec<usize>>>,
}

impl Printable for TreeView {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks = Vec::new();
        for (index, (derivation, figure)) in self.derivations.iter().zip(&self.figures).enumerate() {
            blocks.extend([Block::Heading(self.heading(index, ShownIn::Print)), Block::Tree(figure.clone())]);
            if self.order.is_some() {
                blocks.push(derivation.table(budget)?);
            }
        }
        if self.order.is_some() || self.cyk.is_some() {
            blocks.extend(self.step_count.clone().map(Block::Text));
        }
        Ok(blocks)
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        let count = match &self.count {
            _ if self.cyk.is_some() => CountJson::NotAsked,
            Some(Count::Finite(count)) => CountJson::Known(count.to_string()),
            Some(Count::Infinite) => CountJson::Known("infinite".into()),
            None => CountJson::PastLimit,
        };
        let rules = |one: &Derivation| -> Vec<usize> { one.rules().map(|rule| rule.index() + 1).collect() };
        Ok(Json::new(&TreesJson {
            accepted: true,
            count,
            trees: self.derivations.iter().map(|one| TreeJson::new(&one.grammar, &one.tree)).collect(),
            derivations: self.order.map(|_| self.derivations.iter().map(rules).collect()),
        }))
    }

    fn notes(&self) -> Vec<Line> {
        self.count.is_none().then(|| UNCOUNTED.into()).into_iter().collect()
    }
}

impl View for TreeView {
    type State = TreeState;

    fn title(&self) -> String {
        let title = match self.order {
            Some(Order::Leftmost) => "Leftmost derivation",
            Some(Order::Rightmost) => "Rightmost derivation",
            None if self.cyk.is_some() => TRACED_BACK_TITLE,
            None => TITLE,
        };
        title.into()
    }

    fn last_step(&self) -> usize {
        self.derivations[0].last_step()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let derivation = &self.derivations[0];
        let node = derivation.node(pane.step).map(|node| &derivation.tree.nodes[node]);
        let mut picture = if self.order.is_some() { self.derivation_picture(pane) } else { self.drawing_picture(pane) };
        picture.progress = format!("step {}/{}", pane.step, self.last_step());
        picture.above = vec![pane.look.apply(self.heading(0, ShownIn::Pane)).clipped(pane.width, pane.look.ellipsis())];
        picture.rows_above = 1;
        // A sentence about the CYK table is longer, so it gets a second row.
        picture.rows_below = picture.below.len() + usize::from(self.cyk.is_some());
        if self.has_own_rules {
            picture.rule = node.and_then(|node| node.rule).map(Id::index);
        }
        picture.letters = node.map(|node| node.span.clone());
        picture
    }

    fn keys(&self) -> Vec<KeyHint> {
        let mut keys = vec![KeyHint::new(Nav::Forward, "step"), KeyHint::new(Nav::Up, "scroll")];
        if self.saturated_count() > 1 {
            keys.push(KeyHint::new(Nav::Next, "tree"));
        }
        keys
    }

    fn navigate(&self, place: &mut Place<TreeState>, nav: Nav) -> bool {
        let last_rank = self.saturated_count() - 1;
        place.state.rank = match nav {
            Nav::Next if self.rank < last_rank => self.rank + 1,
            Nav::Next => 0,
            Nav::Previous => self.rank.saturating_sub(1),
            _ => return place.walk(nav, self.last_step()),
        };
        place.go_to(LAST_STEP);
        true
    }
}
