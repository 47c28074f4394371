//! All syntax trees of a word in the user's own grammar, shared in one graph: counted exactly, and picked by number.

use std::collections::hash_map::Entry;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::dotted::{AfterDot, DottedGrammar, DottedRuleId, LetterMask, lookahead_mask};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::{Id, Letter, RuleId, VarId},
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Count {
    Finite(BigUint),
    Infinite,
}

impl Count {
    /// `usize::MAX` for more than anyone can step through.
    pub(crate) fn saturated(&self) -> usize {
        if let Self::Finite(count) = self { usize::try_from(count).unwrap_or(usize::MAX) } else { usize::MAX }
    }
}

/// A nonterminal over a span, or the first symbols of a rule over a span.
type NodeId = u32;

/// The node of nothing: an empty prefix of a rule, or a terminal. It has one tree.
const LEAF: NodeId = 0;
const NONE: u32 = u32::MAX;
/// A number of trees that is infinite, or as good as.
const MANY: u64 = u64::MAX;

/// One way to derive a node. For a prefix: the shorter prefix and its next symbol. For a nonterminal: a whole right
/// side, and [`LEAF`].
#[derive(Clone, Copy, Debug)]
struct Way {
    parts: [NodeId; 2],
    next: u32,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    ways: u32,
    /// Set on a whole right side.
    rule: Option<RuleId>,
}

#[derive(Debug, Default)]
struct Graph {
    nodes: Vec<Node>,
    ways: Vec<Way>,
}

impl Graph {
    fn node(&mut self, rule: Option<RuleId>) -> NodeId {
        self.nodes.push(Node { ways: NONE, rule });
        self.nodes.len() as NodeId - 1
    }

    fn link(&mut self, node: NodeId, parts: [NodeId; 2]) {
        let next = std::mem::replace(&mut self.nodes[node as usize].ways, self.ways.len() as u32);
        self.ways.push(Way { parts, next });
    }

    fn ways(&self, node: NodeId) -> impl Iterator<Item = [NodeId; 2]> {
        let first = self.ways.get(self.nodes[node as usize].ways as usize);
        std::iter::successors(first, |way| self.ways.get(way.next as usize)).map(|way| way.parts)
    }
}

#[derive(Clone, Copy)]
struct Item {
    dot: DottedRuleId,
    call: u32,
    node: NodeId,
}

/// Earley's parser without shortcuts, which writes down every way to every item.
struct Parser<'a> {
    grammar: &'a DottedGrammar,
    graph: Graph,
    /// For each call (a nonterminal predicted at a position), the items that wait for it.
    waiters: Vec<Vec<Item>>,
    // The rest is about the current position.
    calls: FxHashMap<VarId, u32>,
    completed: FxHashMap<u32, NodeId>,
    items: FxHashMap<(DottedRuleId, u32), NodeId>,
    pending: Vec<Item>,
    lookahead: LetterMask,
}

impl Parser<'_> {
    /// Adds an item, or one more way to it.
    fn add(&mut self, dot: DottedRuleId, call: u32, parts: [NodeId; 2]) {
        let info = self.grammar.dotted_rule(dot);
        if info.lookahead & self.lookahead == 0 {
            return;
        }
        let node = *self.items.entry((dot, call)).or_insert_with(|| {
            let node = self.graph.node(if let AfterDot::End(rule) = info.after_dot { Some(rule) } else { None });
            self.pending.push(Item { dot, call, node });
            node
        });
        self.graph.link(node, parts);
    }

    fn call(&mut self, var: VarId) -> u32 {
        let fresh = self.waiters.len() as u32;
        let call = *self.calls.entry(var).or_insert(fresh);
        if call == fresh {
            self.waiters.push(Vec::new());
            self.grammar.initial_rules[var.index()].iter().for_each(|&dot| self.add(dot, call, [LEAF; 2]));
        }
        call
    }

    fn complete(&mut self, item: Item) {
        let node = match self.completed.entry(item.call) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(slot) => {
                let node = *slot.insert(self.graph.node(None));
                for index in 0..self.waiters[item.call as usize].len() {
                    let waiter = self.waiters[item.call as usize][index];
                    self.add(waiter.dot.advanced(), waiter.call, [waiter.node, node]);
                }
                node
            }
        };
        self.graph.link(node, [item.node, LEAF]);
    }

    /// The node of the start symbol over the whole word.
    fn parse(&mut self, word: &[Letter], budget: &Budget) -> Outcome<Option<NodeId>> {
        let mut scanned = Vec::<Item>::new();
        for position in 0..=word.len() {
            self.calls.clear();
            self.completed.clear();
            self.items.clear();
            self.lookahead = lookahead_mask(word.get(position));
            if position == 0 {
                self.call(self.grammar.start);
            }
            scanned.drain(..).for_each(|item| self.add(item.dot.advanced(), item.call, [item.node, LEAF]));
            while let Some(item) = self.pending.pop() {
                let before = self.graph.ways.len();
                match self.grammar.dotted_rule(item.dot).after_dot {
                    AfterDot::Term(letter) => {
                        scanned.extend((word.get(position) == Some(&Some(letter))).then_some(item))
                    }
                    AfterDot::End(_) => self.complete(item),
                    AfterDot::Var(var) => {
                        let call = self.call(var);
                        self.waiters[call as usize].push(item);
                        if let Some(&empty) = self.completed.get(&call) {
                            self.add(item.dot.advanced(), item.call, [item.node, empty]);
                        }
                    }
                }
                budget.spend(1 + self.graph.ways.len() - before)?;
                budget.allow(Limit::Chart, (self.graph.ways.len() / 2).max(self.graph.nodes.len() * 2))?;
            }
        }
        Ok(self.completed.get(&0).copied())
    }
}

#[derive(Debug)]
pub(crate) struct Forest {
    graph: Graph,
    root: NodeId,
    /// The nodes that the root uses, each after its parts unless there is a cycle.
    order: Vec<NodeId>,
    cyclic: bool,
    /// For each node, its number of trees, up to [`MANY`].
    trees: Vec<u64>,
    /// For each node, the way of its smallest tree. Following these never runs in a circle.
    smallest: Vec<[NodeId; 2]>,
}

impl Forest {
    /// `None` if the word has no tree.
    pub(crate) fn new(grammar: &DottedGrammar, word: &[Letter], budget: &Budget) -> Outcome<Option<Self>> {
        budget.allow(Limit::WordLength, word.len())?;
        let mut parser = Parser {
            grammar,
            graph: Graph::default(),
            waiters: Vec::new(),
            calls: FxHashMap::default(),
            completed: FxHashMap::default(),
            items: FxHashMap::default(),
            pending: Vec::new(),
            lookahead: 0,
        };
        parser.graph.node(None);
        let Some(root) = parser.parse(word, budget)? else { return Ok(None) };
        let graph = parser.graph;
        let mut forest =
            Self { graph, root, order: Vec::new(), cyclic: false, trees: Vec::new(), smallest: Vec::new() };
        forest.sort(budget)?;
        forest.measure(budget)?;
        Ok(Some(forest))
    }

    /// Depth-first search, which finds `order` and `cyclic`.
    fn sort(&mut self, budget: &Budget) -> Outcome<()> {
        let (mut entered, mut left) = (vec![false; self.graph.nodes.len()], vec![false; self.graph.nodes.len()]);
        (entered[LEAF as usize], left[LEAF as usize], entered[self.root as usize]) = (true, true, true);
        let mut path = vec![(self.root, self.graph.nodes[self.root as usize].ways)];
        while let Some((node, way)) = path.last_mut() {
            budget.spend(1)?;
            let Some(Way { parts, next }) = self.graph.ways.get(*way as usize) else {
                left[*node as usize] = true;
                self.order.push(*node);
                path.pop();
                continue;
            };
            if let Some(&part) = parts.iter().find(|&&part| !entered[part as usize]) {
                entered[part as usize] = true;
                path.push((part, self.graph.nodes[part as usize].ways));
            } else {
                self.cyclic |= parts.iter().any(|&part| !left[part as usize]);
                *way = *next;
            }
        }
        Ok(())
    }

    /// Finds `trees` and `smallest`. A part that is not counted yet lies on a cycle, and so has many trees.
    fn measure(&mut self, budget: &Budget) -> Outcome<()> {
        let count = self.graph.nodes.len();
        (self.trees, self.smallest) = (vec![MANY; count], vec![[LEAF; 2]; count]);
        let mut sizes = vec![f64::INFINITY; count];
        (self.trees[LEAF as usize], sizes[LEAF as usize]) = (1, 0.0);
        for &node in &self.order {
            self.trees[node as usize] = self.graph.ways(node).fold(0, |sum, way| self.product(way).saturating_add(sum));
        }
        let mut improved = true;
        while std::mem::take(&mut improved) {
            for &node in &self.order {
                for way in self.graph.ways(node) {
                    budget.spend(1)?;
                    let size = 1.0 + sizes[way[0] as usize] + sizes[way[1] as usize];
                    if size < sizes[node as usize] {
                        (sizes[node as usize], self.smallest[node as usize], improved) = (size, way, self.cyclic);
                    }
                }
            }
        }
        Ok(())
    }

    fn product(&self, [left, right]: [NodeId; 2]) -> u64 {
        self.trees[left as usize].saturating_mul(self.trees[right as usize])
    }

    pub(crate) fn count(&self, budget: &Budget) -> Outcome<Count> {
        if self.cyclic {
            return Ok(Count::Infinite);
        }
        let mut large = FxHashMap::<NodeId, BigUint>::default();
        let mut words = 0;
        let exact = |large: &FxHashMap<NodeId, BigUint>, node: NodeId| match large.get(&node) {
            Some(count) => count.clone(),
            None => self.trees[node as usize].into(),
        };
        for &node in self.order.iter().filter(|&&node| self.trees[node as usize] == MANY) {
            let mut sum = BigUint::ZERO;
            for [left, right] in self.graph.ways(node) {
                let (left, right) = (exact(&large, left), exact(&large, right));
                budget.spend(8 + (left.bits() / 64 + 1).saturating_mul(right.bits() / 64 + 1) as usize / 8)?;
                sum += left * right;
            }
            words += sum.bits() as usize / 256;
            budget.allow(Limit::Chart, words)?;
            large.insert(node, sum);
        }
        Ok(Count::Finite(exact(&large, self.root)))
    }

    /// The leftmost derivation of tree number `rank`, which must be less than the count. Tree 0 is a smallest one.
    pub(crate) fn derivation(&self, rank: usize, budget: &Budget) -> Outcome<Vec<RuleId>> {
        let (mut rules, mut pending) = (Vec::new(), vec![(self.root, rank as u64)]);
        let mut visited = 0;
        while let Some((node, rank)) = pending.pop() {
            visited += 1;
            budget.allow(Limit::Steps, visited / 3)?;
            budget.spend(1)?;
            rules.extend(self.graph.nodes[node as usize].rule);
            let ([left, right], rank) = self.choose(node, rank);
            let ranks = match (self.trees[left as usize], self.trees[right as usize]) {
                (MANY, MANY) => unpair(rank),
                (count, MANY) => (rank % count, rank / count),
                (_, count) => (rank / count, rank % count),
            };
            pending.extend([(right, ranks.1), (left, ranks.0)].into_iter().filter(|&(part, _)| part != LEAF));
        }
        Ok(rules)
    }

    /// The way of a node's tree number `rank`, and its number within that way. Ways with few trees come first, and
    /// those with many take turns. Any way but the smallest lowers the number, so even a cyclic forest gives a tree.
    fn choose(&self, node: NodeId, mut rank: u64) -> ([NodeId; 2], u64) {
        let smallest = self.smallest[node as usize];
        if rank == 0 {
            return (smallest, 0);
        }
        let ways = [smallest].into_iter().chain(self.graph.ways(node).filter(|&way| way != smallest));
        let (many, few): (Vec<_>, Vec<_>) = ways.partition(|&way| self.product(way) == MANY);
        let taken = u64::from(self.product(smallest) == MANY);
        rank -= taken;
        for way in few {
            if rank < self.product(way) {
                return (way, rank);
            }
            rank -= self.product(way);
        }
        let (rank, turns) = (rank + taken, many.len().max(1) as u64);
        (many.get((rank % turns) as usize).copied().unwrap_or(smallest), rank / turns)
    }
}

/// Cantor's enumeration of all pairs of numbers.
fn unpair(rank: u64) -> (u64, u64) {
    let diagonal = ((8 * u128::from(rank) + 1).isqrt() - 1) / 2;
    let second = u128::from(rank) - diagonal * (diagonal + 1) / 2;
    ((diagonal - second) as u64, second as u64)
}
