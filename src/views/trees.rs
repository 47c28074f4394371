//! Syntax trees and their derivations, in the user's own grammar or traced back through the CYK table.

use std::{ops::Range, sync::Arc};

use serde::Serialize;

use super::{
    base::{
        declaration::{Declaration, Dependency, Slot, Takes},
        input::ViewInput,
        page::Page,
        picture::{Body, PaneContext, Picture},
        place::{LAST_STEP, Nav, Place},
        view::{BoxedView, KeyHint, View},
    },
    cyk::CykView,
    derivation::Derivation,
};
use crate::{
    engine::{
        budget::{Budget, Outcome},
        grammar::tree::{Order, Tree},
        recognize::forest::Count,
        symbols::Id,
    },
    report::{
        figure::Figure,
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
    /// The pane shows the first.
    derivations: Vec<Derivation>,
    figures: Vec<Arc<Figure>>,
    /// The number of the first, from 0.
    rank: usize,
    count: Count,
    /// Shows the derivation rather than the drawing.
    order: Option<Order>,
    /// The table that the tree was traced back through.
    cyk: Option<CykView>,
    has_own_rules: bool,
}

fn rejected(title: &str, input: ViewInput<'_>) -> Outcome<BoxedView<TreeState>> {
    let why = Verdict::explained(false, input.cached, input.word, input.budget)?.sentence(input.word);
    Ok(Page::no(
        title,
        say!("{} So it has no tree.", why),
        Json::new(&TreesJson { accepted: false, count: Some("0".into()), trees: Vec::new(), derivations: None }),
    ))
}

fn figures(derivations: &[Derivation], look: Look) -> Vec<Arc<Figure>> {
    derivations
        .iter()
        .map(|one| Arc::new(Figure::from_trees(&[&one.tree], Speller::new(&one.grammar), look, |_, label| label)))
        .collect()
}

/// The trees with these numbers, as far as there are any; at least one.
pub(crate) fn build(input: ViewInput<'_>, ranks: Range<usize>, order: Option<Order>) -> Outcome<BoxedView<TreeState>> {
    let (ViewInput { cached, word, budget, look, .. }, last) = (input, ranks.end);
    let Some(trees) = cached.trees(word, budget)? else { return rejected("Tree", input) };
    let (grammar, rank) = (cached.recognizer.grammar(budget)?, ranks.start.min(trees.count.saturated() - 1));
    let (mut derivations, mut nodes) = (Vec::new(), 0);
    for rank in rank..last.clamp(rank + 1, trees.count.saturated()) {
        let tree = Tree::from_leftmost(grammar, &trees.forest.derivation(rank, budget)?);
        nodes += tree.nodes.len();
        derivations.push(Derivation::new(grammar, tree, order.unwrap_or(Order::Leftmost)));
        if nodes > budget.limits.steps / 4 {
            break;
        }
    }
    let (figures, has_own_rules) = (figures(&derivations, look), cached.has_own_rules());
    Ok(Box::new(TreeView { derivations, figures, rank, count: trees.count.clone(), order, cyk: None, has_own_rules }))
}

pub(crate) fn traced_back(input: ViewInput<'_>) -> Outcome<BoxedView<TreeState>> {
    const TITLE: &str = "Tree from the CYK table";
    let cyk = CykView::new(input)?;
    if !cyk.verdict.accepted {
        return rejected(TITLE, input);
    }
    if input.word.is_empty() {
        let page = Page::new(
            TITLE,
            vec![Block::Text("The empty word has no table to trace back through.".into())],
            Json::new(&TreesJson { accepted: true, count: None, trees: Vec::new(), derivations: None }),
        );
        return Ok(Box::new(page));
    }
    let grammar = &cyk.table.cnf.grammar;
    let derivations = vec![Derivation::new(
        grammar,
        Tree::from_leftmost(grammar, &cyk.table.trace_back(input.budget)?),
        Order::Leftmost,
    )];
    let (figures, count) = (figures(&derivations, input.look), Count::Finite(1_u8.into()));
    Ok(Box::new(TreeView { derivations, figures, rank: 0, count, order: None, cyk: Some(cyk), has_own_rules: false }))
}

impl TreeView {
    fn heading(&self, index: usize) -> Line {
        match self.cyk {
            Some(_) => "Traced back from the top cell, in Chomsky normal form".into(),
            None => say!("Tree {} of {}", self.rank + index + 1, verdict::number_of_trees(&self.count)),
        }
    }

    fn why(&self, step: usize) -> Line {
        let derivation = &self.derivations[0];
        let Some(node) = derivation.node(step).map(|node| &derivation.tree.nodes[node]) else {
            return Line::faint("A derivation begins with the start symbol. Press → to expand it.");
        };
        let (speller, side) = (
            Speller::new(&derivation.grammar),
            if self.order == Some(Order::Rightmost) { "rightmost" } else { "leftmost" },
        );
        match self.cyk.as_ref().and_then(|cyk| Some((cyk, cyk.table.witness(node.symbol.var()?, &node.span)?))) {
            Some((cyk, witness)) => say!(
                "{} is in {} by {}.",
                speller.symbol(node.symbol),
                cyk.layout.name(&node.span),
                cyk.why(witness, &node.span)
            ),
            None => say!(
                "The {} nonterminal is {}, and {} replaces it.",
                side,
                speller.symbol(node.symbol),
                derivation.rule(step)
            ),
        }
    }
}

#[derive(Serialize)]
struct TreesJson {
    accepted: bool,
    /// A string, since it can be huge or infinite. A tree from the CYK table has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<String>,
    trees: Vec<TreeJson>,
    /// For each tree, the numbers of its rules in the order that was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    derivations: Option<Vec<Vec<usize>>>,
}

impl Printable for TreeView {
    fn blocks(&self, budget: &Budget) -> Outcome<Vec<Block<'_>>> {
        let mut blocks = Vec::new();
        for (index, (derivation, figure)) in self.derivations.iter().zip(&self.figures).enumerate() {
            blocks.extend([Block::Heading(self.heading(index)), Block::Tree(figure.clone())]);
            if self.order.is_some() {
                blocks.push(derivation.table(budget)?);
            }
        }
        Ok(blocks)
    }

    fn json(&self, _: &Budget) -> Outcome<Json> {
        let count = match &self.count {
            Count::Finite(count) => count.to_string(),
            Count::Infinite => "infinite".into(),
        };
        let rules = |one: &Derivation| -> Vec<usize> { one.rules().map(|rule| rule.index() + 1).collect() };
        Ok(Json::new(&TreesJson {
            accepted: true,
            count: self.cyk.is_none().then_some(count),
            trees: self.derivations.iter().map(|one| TreeJson::new(&one.grammar, &one.tree)).collect(),
            derivations: self.order.map(|_| self.derivations.iter().map(rules).collect()),
        }))
    }
}

impl View for TreeView {
    type State = TreeState;

    fn title(&self) -> String {
        match (self.order, &self.cyk) {
            (Some(Order::Leftmost), _) => "Leftmost derivation",
            (Some(Order::Rightmost), _) => "Rightmost derivation",
            (None, Some(_)) => "Tree from the CYK table",
            (None, None) => "Tree",
        }
        .into()
    }

    fn last_step(&self) -> usize {
        self.derivations[0].last_step()
    }

    fn picture(&self, pane: PaneContext<'_>) -> Picture<'_> {
        let (step, derivation, figure) = (pane.step, &self.derivations[0], &self.figures[0]);
        let (current, is_done) = (derivation.node(step), step == self.last_step());
        let mut below = vec![self.why(step)];
        let (body, focus) = if self.order.is_some() {
            (Body::Grid(derivation.grid(step, (pane.width / 3).max(4), Some(step))), Spot::new(step + 1, 1))
        } else {
            let mark = move |node: usize| match figure.nodes[node]
                .parent
                .map(|parent| derivation.step_of(figure.nodes[parent].origin))
            {
                Some(born) if born > step => Mark::Dimmed,
                _ if Some(figure.nodes[node].origin) == current
                    && !figure.nodes[node].children.is_empty()
                    && !is_done =>
                {
                    Mark::Current
                }
                _ => Mark::None,
            };
            below.push(
                pane.look
                    .apply(say!("⇒ {}", derivation.form(step, pane.width / 2)))
                    .clipped(pane.width, pane.look.ellipsis()),
            );
            // The finished tree is shown from its root.
            let focus = figure.nodes.partition_point(|node| node.origin < current.filter(|_| !is_done).unwrap_or(0));
            (Body::figure(figure, mark), figure.position(focus))
        };
        let node = current.map(|node| &derivation.tree.nodes[node]);
        Picture {
            progress: format!("step {step}/{}", self.last_step()),
            above: vec![pane.look.apply(self.heading(0)).clipped(pane.width, pane.look.ellipsis())],
            rows_above: 1,
            rows_below: below.len() + usize::from(self.cyk.is_some()),
            below,
            focus: Some(focus),
            rule: node.and_then(|node| Some(node.rule?.index())).filter(|_| self.has_own_rules),
            letters: node.map(|node| node.span.clone()),
            ..Picture::new(body)
        }
    }

    fn keys(&self) -> Vec<KeyHint> {
        [KeyHint::new(Nav::Forward, "step"), KeyHint::new(Nav::Up, "scroll")]
            .into_iter()
            .chain((self.count.saturated() > 1).then_some(KeyHint::new(Nav::Next, "tree")))
            .collect()
    }

    fn navigate(&self, place: &mut Place<TreeState>, nav: Nav) -> bool {
        let last = self.count.saturated() - 1;
        place.state.rank = match nav {
            Nav::Next => {
                if self.rank < last {
                    self.rank + 1
                } else {
                    0
                }
            }
            Nav::Previous => self.rank.saturating_sub(1),
            _ => return place.walk(nav, self.last_step()),
        };
        place.go_to(LAST_STEP);
        true
    }
}
