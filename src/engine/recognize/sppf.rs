//! Builds one graph that holds all syntax trees of a word.
//!
//! The graph is a binarised shared packed parse forest (SPPF), and an Earley parser builds it.
//!
//! # Idea
//!
//! A *symbol node* stands for a nonterminal over a span. An *intermediate node* stands for an Earley item, that is for
//! the symbols before its dot over a span. Each way to derive a node is one of its *packed nodes*, which has two
//! children. A tree picks one packed node at each node that it reaches. Unlike the recogniser in `earley`, this parser
//! does without Leo's rule, since the items that the rule skips are parts of the trees.
//!
//! # Invariant
//!
//! Each item of an Earley set has one node, and so has each prediction that is completed in that set. Finding either of
//! them again only adds a packed node, so trees share their common parts. Each node has at least one finite tree. The
//! graph may have cycles, and nodes that the root does not reach.
//!
//! # Cost
//!
//! A word of n letters has at most O(n²) nodes and O(n³) packed nodes. `Limit::Chart` bounds both numbers. The time is
//! proportional to the number of items tried, and each item and packed node counts against `Limit::Work`.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::{
    dotted::{AfterDot, DottedGrammar, LetterMask, lookahead_mask},
    earley::{EarleyItem, PredictionId},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::{Id, Letter, RuleId, VarId, ids},
};

/// What a packed node costs, in the steps in which the patience of [`SppfBuilder::parse`] is measured.
const PACKED_NODE_WORK: usize = 8;

ids! {
    /// A symbol node, an intermediate node, or the leaf.
    SppfNodeId,
    /// One way to derive a node.
    PackedNodeId,
}

impl SppfNodeId {
    /// Stands for a terminal, and for any child that is absent. It has one tree.
    pub(super) const LEAF: Self = Self(0);
}

impl PackedNodeId {
    /// Ends a list. It is past the end of any table, so `get` finds nothing there.
    const NONE: Self = Self(u32::MAX);
}

/// The children of a packed node.
///
/// - Under an intermediate node, `left` is the item with the dot one symbol earlier, and `right` is that symbol. If the
///   dot is at the start, both are the leaf.
/// - Under a symbol node, `left` is an item with the dot at the end, and `right` is the leaf.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ChildPair {
    pub(super) left: SppfNodeId,
    pub(super) right: SppfNodeId,
}

impl ChildPair {
    pub(super) const LEAVES: Self = Self { left: SppfNodeId::LEAF, right: SppfNodeId::LEAF };
}

#[derive(Clone, Copy, Debug)]
pub(super) struct PackedNode {
    pub(super) children: ChildPair,
    /// The packed node that was added to the same node before this one.
    pub(super) previous: PackedNodeId,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SppfNode {
    /// The newest entry in the linked list of the node's packed nodes.
    pub(super) last_packed: PackedNodeId,
    /// The rule, if this is the intermediate node of an item with the dot at the end.
    pub(super) rule: Option<RuleId>,
}

#[derive(Debug)]
pub(super) struct Sppf {
    nodes: Vec<SppfNode>,
    packed_nodes: Vec<PackedNode>,
}

impl Sppf {
    /// A graph with only [`SppfNodeId::LEAF`].
    fn new() -> Self {
        let mut sppf = Self { nodes: Vec::new(), packed_nodes: Vec::new() };
        sppf.add_node(None);
        sppf
    }

    fn add_node(&mut self, rule: Option<RuleId>) -> SppfNodeId {
        let id = SppfNodeId::new(self.nodes.len());
        self.nodes.push(SppfNode { last_packed: PackedNodeId::NONE, rule });
        id
    }

    fn add_packed_node(&mut self, parent: SppfNodeId, children: ChildPair) {
        let parent = &mut self.nodes[parent.index()];
        let previous = parent.last_packed;
        parent.last_packed = PackedNodeId::new(self.packed_nodes.len());
        self.packed_nodes.push(PackedNode { children, previous });
    }

    pub(super) fn node_count(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    pub(super) fn node(&self, id: SppfNodeId) -> &SppfNode {
        &self.nodes[id.index()]
    }

    /// `None` at the end of a list.
    #[inline]
    pub(super) fn packed_node(&self, id: PackedNodeId) -> Option<&PackedNode> {
        self.packed_nodes.get(id.index())
    }

    /// The children of each packed node of `parent`, from the newest to the oldest.
    pub(super) fn child_pairs(&self, parent: SppfNodeId) -> impl Iterator<Item = ChildPair> {
        let newest = self.packed_node(self.node(parent).last_packed);
        std::iter::successors(newest, move |packed| self.packed_node(packed.previous)).map(|packed| packed.children)
    }
}

pub(super) struct ParsedWord {
    pub(super) sppf: Sppf,
    /// The symbol node of the start symbol over the whole word, if there is one.
    pub(super) root: Option<SppfNodeId>,
}

/// An Earley item together with its intermediate node.
#[derive(Clone, Copy)]
struct SppfItem {
    item: EarleyItem,
    node: SppfNodeId,
}

/// An Earley parser that records every way to derive every item.
pub(super) struct SppfBuilder<'a> {
    grammar: &'a DottedGrammar,
    sppf: Sppf,
    /// For each prediction, the items that wait for it, with their dots still before its nonterminal.
    waiting: Vec<Vec<SppfItem>>,
    /// The nonterminals that have been predicted in the current Earley set.
    predicted: FxHashMap<VarId, PredictionId>,
    /// The symbol node of each prediction that has been completed in the current set.
    symbol_nodes: FxHashMap<PredictionId, SppfNodeId>,
    /// The intermediate node of each item of the current set.
    item_nodes: FxHashMap<EarleyItem, SppfNodeId>,
    /// The items of the current set that are still to be processed.
    pending: Vec<SppfItem>,
    /// The mask of the next letter.
    lookahead: LetterMask,
}

impl<'a> SppfBuilder<'a> {
    pub(super) fn new(grammar: &'a DottedGrammar) -> Self {
        Self {
            grammar,
            sppf: Sppf::new(),
            waiting: Vec::new(),
            predicted: FxHashMap::default(),
            symbol_nodes: FxHashMap::default(),
            item_nodes: FxHashMap::default(),
            pending: Vec::new(),
            lookahead: 0,
        }
    }

    /// Gives up, with `None`, if the forest grows faster than the word and has taken more than `patience` steps.
    pub(super) fn parse(mut self, word: &[Letter], patience: u64, budget: &Budget) -> Outcome<Option<ParsedWord>> {
        let mut scanned = Vec::<SppfItem>::new();
        for position in 0..=word.len() {
            let next_letter = word.get(position);
            self.predicted.clear();
            self.symbol_nodes.clear();
            self.item_nodes.clear();
            self.lookahead = lookahead_mask(next_letter);
            if position == 0 {
                self.predict(self.grammar.start);
            }
            for item in scanned.drain(..) {
                self.advance(item, SppfNodeId::LEAF);
            }
            self.close_set(next_letter, &mut scanned, budget)?;
            let packed_count = self.sppf.packed_nodes.len();
            let is_dense = packed_count > 2 * self.grammar.size() * (position + 1);
            if is_dense && (PACKED_NODE_WORK * packed_count) as u64 > patience {
                return Ok(None);
            }
        }
        Ok(Some(ParsedWord { root: self.symbol_nodes.get(&PredictionId::START).copied(), sppf: self.sppf }))
    }

    /// Predicts and completes until the current set is closed. The items that read the next letter go to `scanned`.
    fn close_set(&mut self, next_letter: Option<&Letter>, scanned: &mut Vec<SppfItem>, budget: &Budget) -> Outcome<()> {
        while let Some(current) = self.pending.pop() {
            let packed_before = self.sppf.packed_nodes.len();
            match self.grammar.dotted_rule(current.item.dotted).after_dot {
                AfterDot::Term(terminal) => {
                    if next_letter == Some(&Some(terminal)) {
                        scanned.push(current);
                    }
                }
                AfterDot::Var(var) => {
                    let prediction = self.predict(var);
                    self.waiting[prediction.index()].push(current);
                    // A nullable nonterminal may have been completed in this set before the item began to wait.
                    if let Some(&empty) = self.symbol_nodes.get(&prediction) {
                        self.advance(current, empty);
                    }
                }
                AfterDot::End(_) => self.complete(current),
            }
            let packed_count = self.sppf.packed_nodes.len();
            budget.spend(1 + packed_count - packed_before)?;
            budget.allow(Limit::Chart, (packed_count / 2).max(self.sppf.node_count() * 2))?;
        }
        Ok(())
    }

    /// Adds an item to the current set, or one more packed node to it, unless the next letter rules the item out.
    fn add(&mut self, item: EarleyItem, children: ChildPair) {
        let dotted = self.grammar.dotted_rule(item.dotted);
        if dotted.lookahead & self.lookahead == 0 {
            return;
        }
        let node = *self.item_nodes.entry(item).or_insert_with(|| {
            let rule = match dotted.after_dot {
                AfterDot::End(rule) => Some(rule),
                AfterDot::Term(_) | AfterDot::Var(_) => None,
            };
            let node = self.sppf.add_node(rule);
            self.pending.push(SppfItem { item, node });
            node
        });
        self.sppf.add_packed_node(node, children);
    }

    /// Adds the item that results from moving the dot of `from` over a symbol, whose node is `over`.
    #[inline]
    fn advance(&mut self, from: SppfItem, over: SppfNodeId) {
        self.add(from.item.advanced(), ChildPair { left: from.node, right: over });
    }

    /// The prediction of `var` in the current set. If it is new, the rules of `var` are added to the set.
    fn predict(&mut self, var: VarId) -> PredictionId {
        let unused = PredictionId::new(self.waiting.len());
        let origin = *self.predicted.entry(var).or_insert(unused);
        if origin == unused {
            self.waiting.push(Vec::new());
            for &dotted in &self.grammar.initial_rules[var.index()] {
                self.add(EarleyItem { dotted, origin }, ChildPair::LEAVES);
            }
        }
        origin
    }

    /// Puts an item with the dot at the end under the symbol node of its origin. Only the first such item advances the
    /// waiting items, since the later ones share that symbol node.
    fn complete(&mut self, finished: SppfItem) {
        let origin = finished.item.origin;
        let symbol_node = match self.symbol_nodes.entry(origin) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(vacant) => {
                let symbol_node = self.sppf.add_node(None);
                vacant.insert(symbol_node);
                for index in 0..self.waiting[origin.index()].len() {
                    let waiting = self.waiting[origin.index()][index];
                    self.advance(waiting, symbol_node);
                }
                symbol_node
            }
        };
        self.sppf.add_packed_node(symbol_node, ChildPair { left: finished.node, right: SppfNodeId::LEAF });
    }
}
