//! Graphviz DOT, for trees and automata.

use std::fmt::Write;

use indexmap::IndexMap;

use crate::report::{
    diagram::{DiagramEdge, DiagramState, StateDiagram},
    figure::Figure,
    line::Line,
    look::Look,
    printable::Block,
};

/// One graph: all trees side by side, or else the last automaton. `None` if there is nothing to draw.
pub(super) fn write(blocks: &[Block<'_>], look: Look) -> Option<String> {
    let mut figures: Vec<&Figure> = Vec::new();
    for block in blocks {
        if let Block::Tree(figure) | Block::Outline(_, figure) = block {
            figures.push(figure);
        }
    }
    if !figures.is_empty() {
        return Some(trees(&figures, look));
    }
    blocks.iter().rev().find_map(|block| match block {
        Block::Graph(graph) => Some(automaton(graph, look)),
        Block::Model(model) => Some(automaton(&StateDiagram::from_model(model)?, look)),
        Block::Heading(_)
        | Block::Text(_)
        | Block::Comment(_)
        | Block::Code(_)
        | Block::Table(_)
        | Block::Tree(_)
        | Block::Outline(..) => None,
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
            let shape = if node.label.has_marks() { ", shape=box" } else { "" };
            let _ = writeln!(text, "  t{tree}n{index} [label=\"{}\"{shape}];", escaped(&node.label, look));
            if let Some(parent) = node.parent {
                let _ = writeln!(text, "  t{tree}n{parent} -> t{tree}n{index};");
            }
        }
    }
    text + "}\n"
}

fn automaton(graph: &StateDiagram, look: Look) -> String {
    let mut text = String::from("digraph automaton {\n  rankdir=LR;\n  start [shape=point];\n");
    let has_boxes = graph.states.iter().any(|state| state.lines.len() > 1);
    let shape = if has_boxes { "box" } else { "ellipse" };
    // In a label, `\l` ends a line and aligns it on the left.
    let line_end = if has_boxes { "\\l" } else { "" };
    for (index, DiagramState { lines, is_final }) in graph.states.iter().enumerate() {
        let label: String = lines.iter().map(|line| escaped(line, look) + line_end).collect();
        let borders = if *is_final { 2 } else { 1 };
        let _ = writeln!(text, "  s{index} [label=\"{label}\", shape={shape}, peripheries={borders}];");
    }
    let _ = writeln!(text, "  start -> s{};", graph.start);
    // All edges from one state to another share an arrow.
    let mut labels = IndexMap::<(usize, usize), Vec<String>>::new();
    for DiagramEdge { from, to, label } in &graph.edges {
        labels.entry((*from, *to)).or_default().push(escaped(label, look));
    }
    for ((from, to), labels) in labels {
        let _ = writeln!(text, "  s{from} -> s{to} [label=\"{}\"];", labels.join("\\n"));
    }
    text + "}\n"
}
