//! Graphviz DOT, for trees and automata.

use std::fmt::Write;

use indexmap::IndexMap;

use crate::report::{
    diagram::{DiagramEdge, DiagramState, StateDiagram},
    figure::Figure,
    line::{Line, Mark},
    look::Look,
    models,
    printable::Block,
};

/// One graph: all trees side by side, or else the last automaton. `None` if there is nothing to draw.
pub(super) fn write(blocks: &[Block<'_>], look: Look) -> Option<String> {
    let figures: Vec<&Figure> = blocks
        .iter()
        .filter_map(
            |block| if let Block::Tree(figure) | Block::Outline(_, figure) = block { Some(&**figure) } else { None },
        )
        .collect();
    if !figures.is_empty() {
        return Some(trees(&figures, look));
    }
    blocks.iter().rev().find_map(|block| match block {
        Block::Graph(graph) => Some(automaton(graph, look)),
        Block::Model(model) => Some(automaton(&models::graph(model)?, look)),
        _ => None,
    })
}

/// Graphviz reads entities and backslash escapes even in a quoted label.
fn escaped(line: &Line, look: Look) -> String {
    look.apply(line.clone()).to_string().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

fn trees(figures: &[&Figure], look: Look) -> String {
    let mut text =
        String::from("digraph tree {\n  ordering=out;\n  node [shape=plaintext];\n  edge [arrowhead=none];\n");
    for (tree, figure) in figures.iter().enumerate() {
        for (index, node) in figure.nodes.iter().enumerate() {
            let is_marked = node.label.fragments.iter().any(|fragment| fragment.mark != Mark::None);
            let shape = if is_marked { ", shape=box" } else { "" };
            let _ = writeln!(text, "  t{tree}n{index} [label=\"{}\"{shape}];", escaped(&node.label, look));
            node.parent.into_iter().for_each(|parent| _ = writeln!(text, "  t{tree}n{parent} -> t{tree}n{index};"));
        }
    }
    text + "}\n"
}

fn automaton(graph: &StateDiagram, look: Look) -> String {
    let mut text = String::from("digraph automaton {\n  rankdir=LR;\n  start [shape=point];\n");
    let has_boxes = graph.states.iter().any(|state| state.lines.len() > 1);
    for (index, DiagramState { lines, is_final }) in graph.states.iter().enumerate() {
        let (shape, end) = if has_boxes { ("box", "\\l") } else { ("ellipse", "") };
        let label: String = lines.iter().map(|line| escaped(line, look) + end).collect();
        let _ = writeln!(
            text,
            "  s{index} [label=\"{label}\", shape={shape}, peripheries={}];",
            1 + usize::from(*is_final)
        );
    }
    let _ = writeln!(text, "  start -> s{};", graph.start);
    let mut labels = IndexMap::<(usize, usize), Vec<String>>::new();
    graph
        .edges
        .iter()
        .for_each(|DiagramEdge { from, to, label }| labels.entry((*from, *to)).or_default().push(escaped(label, look)));
    for ((from, to), labels) in labels {
        let _ = writeln!(text, "  s{from} -> s{to} [label=\"{}\"];", labels.join("\\n"));
    }
    text + "}\n"
}
