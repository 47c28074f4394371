//! Graphviz DOT, for trees and automata.

use std::fmt::Write;

use super::subject::PictureSubject;
use crate::report::{
    diagram::{DiagramState, StateDiagram},
    figure::Figure,
    line::Line,
    look::Look,
};

pub(super) fn write(subject: &PictureSubject<'_>, look: Look) -> String {
    match subject {
        PictureSubject::Trees(figures) => trees(figures, look),
        PictureSubject::Drawn(drawing) => automaton(&drawing.diagram, look),
        PictureSubject::Automaton(diagram) => automaton(diagram, look),
    }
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
    let mut text = String::from("digraph automaton {\n  rankdir=LR;\n");
    if graph.start.is_some() {
        text.push_str("  start [shape=point];\n");
    }
    let has_boxes = graph.states.iter().any(|state| state.lines.len() > 1);
    let shape = if has_boxes { "box" } else { "ellipse" };
    // In a label, `\l` ends a line and aligns it on the left.
    let line_end = if has_boxes { "\\l" } else { "" };
    for (index, DiagramState { lines, is_final, .. }) in graph.states.iter().enumerate() {
        let label: String = lines.iter().map(|line| escaped(line, look) + line_end).collect();
        let borders = if *is_final { 2 } else { 1 };
        let _ = writeln!(text, "  s{index} [label=\"{label}\", shape={shape}, peripheries={borders}];");
    }
    if let Some(start) = graph.start {
        let _ = writeln!(text, "  start -> s{start};");
    }
    for ((from, to), edges) in graph.arrows() {
        let labels: Vec<String> = edges.iter().map(|&edge| escaped(&graph.edges[edge].label, look)).collect();
        let _ = writeln!(text, "  s{from} -> s{to} [label=\"{}\"];", labels.join("\\n"));
    }
    text + "}\n"
}
