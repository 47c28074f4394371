//! The two graph searches that the engine needs, over nodes `0..count`.

use std::collections::VecDeque;

use petgraph::{algo::kosaraju_scc, graph::DiGraph};

pub(crate) struct Components {
    /// Each component comes after all those that it reaches.
    pub(crate) members: Vec<Vec<usize>>,
    /// For each node, the index of its component.
    pub(crate) of: Vec<usize>,
    /// For each component, whether it has a cycle.
    pub(crate) cyclic: Vec<bool>,
}

/// Strongly connected components. Kosaraju's algorithm, because petgraph's Tarjan recurses.
pub(crate) fn components(count: usize, edges: &[(usize, usize)]) -> Components {
    let mut graph = DiGraph::<(), ()>::with_capacity(count, edges.len());
    let nodes: Vec<_> = (0..count).map(|_| graph.add_node(())).collect();
    graph.extend_with_edges(edges.iter().map(|&(from, to)| (nodes[from], nodes[to])));
    let members: Vec<Vec<usize>> =
        kosaraju_scc(&graph).iter().map(|nodes| nodes.iter().map(|node| node.index()).collect()).collect();
    let mut of = vec![0; count];
    for (component, nodes) in members.iter().enumerate() {
        nodes.iter().for_each(|&node| of[node] = component);
    }
    let mut cyclic = vec![false; members.len()];
    for &(from, to) in edges {
        cyclic[of[from]] |= of[from] == of[to];
    }
    Components { members, of, cyclic }
}

/// The indices of the edges on a shortest path, if there is one.
pub(crate) fn path(count: usize, edges: &[(usize, usize)], from: usize, to: usize) -> Option<Vec<usize>> {
    let mut leaving = vec![Vec::new(); count];
    edges.iter().enumerate().for_each(|(index, edge)| leaving[edge.0].push(index));
    let mut entered_by = vec![None; count];
    let mut queue = VecDeque::from([from]);
    while let Some(node) = queue.pop_front() {
        for &edge in &leaving[node] {
            let next = edges[edge].1;
            if next != from && entered_by[next].is_none() {
                entered_by[next] = Some(edge);
                queue.push_back(next);
            }
        }
    }
    let (mut path, mut node) = (Vec::new(), to);
    while node != from {
        let edge = entered_by[node]?;
        path.push(edge);
        node = edges[edge].0;
    }
    path.reverse();
    Some(path)
}
