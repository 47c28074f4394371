//! The two graph searches that the engine needs, over nodes `0..count`.
//!
//! A graph is a list of edges, each the pair `(from, to)`. Callers number their nonterminals as nodes. The components
//! then show which nonterminals depend on each other in a cycle, and give an order in which to handle them. A path is
//! the witness of such a cycle. It consists of indices into the list, so that the caller can find each edge's rule.

use std::collections::VecDeque;

use petgraph::{algo::kosaraju_scc, graph::DiGraph};

#[derive(Debug)]
pub(crate) struct Components {
    /// Each component comes after all those that it reaches.
    pub(crate) members: Vec<Vec<usize>>,
    /// For each node, the index of its component.
    pub(crate) of: Vec<usize>,
    /// For each component, whether it has a cycle.
    pub(crate) cyclic: Vec<bool>,
}

/// Finds the strongly connected components by Kosaraju's algorithm, because petgraph's version of Tarjan's recurses.
pub(crate) fn components(count: usize, edges: &[(usize, usize)]) -> Components {
    let mut graph = DiGraph::<(), ()>::with_capacity(count, edges.len());
    let nodes: Vec<_> = (0..count).map(|_| graph.add_node(())).collect();
    graph.extend_with_edges(edges.iter().map(|&(from, to)| (nodes[from], nodes[to])));
    let members: Vec<Vec<usize>> =
        kosaraju_scc(&graph).iter().map(|nodes| nodes.iter().map(|node| node.index()).collect()).collect();
    let mut of = vec![0; count];
    for (component, nodes) in members.iter().enumerate() {
        for &node in nodes {
            of[node] = component;
        }
    }
    let mut cyclic = vec![false; members.len()];
    for &(from, to) in edges {
        if of[from] == of[to] {
            cyclic[of[from]] = true;
        }
    }
    Components { members, of, cyclic }
}

/// The indices of the edges on a shortest path, if there is one.
pub(crate) fn path(count: usize, edges: &[(usize, usize)], from: usize, to: usize) -> Option<Vec<usize>> {
    let entered_by = breadth_first_tree(count, edges, from);
    let mut path = Vec::new();
    let mut node = to;
    while node != from {
        let edge = entered_by[node]?;
        let (source, _) = edges[edge];
        path.push(edge);
        node = source;
    }
    path.reverse();
    Some(path)
}

/// For each node, the index of the edge by which a breadth-first search from `root` first enters it.
fn breadth_first_tree(count: usize, edges: &[(usize, usize)], root: usize) -> Vec<Option<usize>> {
    let mut leaving: Vec<Vec<usize>> = vec![Vec::new(); count];
    for (edge, &(source, _)) in edges.iter().enumerate() {
        leaving[source].push(edge);
    }
    let mut entered_by = vec![None; count];
    let mut queue = VecDeque::from([root]);
    while let Some(node) = queue.pop_front() {
        for &edge in &leaving[node] {
            let (_, target) = edges[edge];
            if target != root && entered_by[target].is_none() {
                entered_by[target] = Some(edge);
                queue.push_back(target);
            }
        }
    }
    entered_by
}
