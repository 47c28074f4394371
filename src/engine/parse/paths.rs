//! Dijkstra's algorithm on a graph whose edges stand for sequences of grammar symbols.

use std::{cmp::Reverse, collections::BinaryHeap};

use crate::engine::{
    budget::Outcome,
    grammar::Symbol,
    symbols::{Id, ids},
};

ids! {
    /// A node of the graph in which shortest paths are searched.
    PathNodeId,
}

pub(super) struct PathEdge<Label> {
    pub(super) to: PathNodeId,
    /// The length of the shortest word that the edge's symbols derive.
    pub(super) length: usize,
    /// Stands for the edge's symbols, which are spelled out only if the edge ends a shortest path.
    pub(super) label: Label,
}

/// A path in the queue, by its last edge. The order of the fields decides between paths of equal length.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct QueuedPath<Label> {
    length: usize,
    to: PathNodeId,
    from: PathNodeId,
    /// `None` for the empty path to the start.
    label: Option<Label>,
}

/// The last edge on a shortest path. For the start it leads from the start itself, and has no symbols.
#[derive(Clone)]
struct LastEdge {
    from: PathNodeId,
    symbols: Vec<Symbol>,
}

/// A shortest path from the start to each node that can be reached.
pub(super) struct ShortestPaths {
    last_edges: Vec<Option<LastEdge>>,
}

impl ShortestPaths {
    /// Searches a graph of `count` nodes. `edges` gives the edges that leave a node, and `spell` a label's symbols.
    pub(super) fn search<Label: Ord>(
        count: usize,
        start: PathNodeId,
        edges: impl Fn(PathNodeId) -> Outcome<Vec<PathEdge<Label>>>,
        spell: impl Fn(Label) -> Vec<Symbol>,
    ) -> Outcome<Self> {
        let mut last_edges: Vec<Option<LastEdge>> = vec![None; count];
        let mut shortest_queued = vec![usize::MAX; count];
        let empty_path: QueuedPath<Label> = QueuedPath { length: 0, to: start, from: start, label: None };
        let mut queue = BinaryHeap::from([Reverse(empty_path)]);
        while let Some(Reverse(path)) = queue.pop() {
            let node = path.to;
            if last_edges[node.index()].is_some() {
                continue;
            }
            let symbols = path.label.map(&spell).unwrap_or_default();
            last_edges[node.index()] = Some(LastEdge { from: path.from, symbols });
            for edge in edges(node)? {
                let length = path.length.saturating_add(edge.length);
                if length < shortest_queued[edge.to.index()] {
                    shortest_queued[edge.to.index()] = length;
                    queue.push(Reverse(QueuedPath { length, to: edge.to, from: node, label: Some(edge.label) }));
                }
            }
        }
        Ok(Self { last_edges })
    }

    /// The symbols along the shortest path to a node; `None` if there is no path.
    pub(super) fn symbols_to(&self, mut node: PathNodeId) -> Option<Vec<Symbol>> {
        let mut symbols: Vec<Symbol> = Vec::new();
        loop {
            let edge = self.last_edges[node.index()].as_ref()?;
            symbols.extend(edge.symbols.iter().rev());
            if edge.from == node {
                symbols.reverse();
                return Some(symbols);
            }
            node = edge.from;
        }
    }
}
