//! A state diagram as a TikZ picture, in the styles of its library for automata.

use std::{fmt::Write, sync::Arc};

use crate::report::{
    diagram::{
        drawing::Drawing,
        shapes::{ArrowShape, Position, Shapes, StateShape, Stroke, TextAnchor, TextShape},
    },
    line::Line,
};

/// What a document needs for such a picture.
pub(super) const PACKAGES: &str = "\\usepackage{tikz}\n\\usetikzlibrary{automata,arrows.meta}\n";

/// The same for the comment of a fragment. `positioning` is for the user who moves a state by hand.
pub(super) const NAMED_PACKAGES: &str = ", tikz with the libraries automata, arrows.meta and positioning";

/// The points that one unit of the shapes takes. A character of the layout is then about as wide as one of the text.
const SCALE: f64 = 0.65;

fn coordinates(Position { x, y }: Position) -> String {
    format!("({x:.1},{y:.1})")
}

fn state(shape: &StateShape) -> String {
    let points = |length: f64| format!("{:.1}pt", SCALE * length);
    let width = points(2.0 * shape.half_width);
    let form = if shape.is_circle() {
        format!("minimum size={width}")
    } else {
        let height = points(2.0 * shape.half_height);
        format!("rectangle, rounded corners={}, minimum width={width}, minimum height={height}", points(shape.radius))
    };
    let doubled = if shape.is_final { ", accepting" } else { "" };
    format!("\\node[state{doubled}, {form}] at {} {{}};\n", coordinates(shape.centre))
}

fn arrow(ArrowShape { start, strokes }: &ArrowShape) -> String {
    let mut path = coordinates(*start);
    for stroke in strokes {
        let _ = match stroke {
            Stroke::Straight(end) => write!(path, " -- {}", coordinates(*end)),
            Stroke::Curve(points) => {
                let [first, second, end] = points.map(coordinates);
                write!(path, " .. controls {first} and {second} .. {end}")
            }
        };
    }
    format!("\\draw[->] {path};\n")
}

/// `typeset` turns a line into LaTeX.
pub(super) fn picture(drawing: &Arc<Drawing>, typeset: impl Fn(&Line) -> String) -> String {
    let shapes = Shapes::new(drawing);
    let mut tikz =
        format!("\\begin{{tikzpicture}}[x={SCALE}pt, y=-{SCALE}pt, >=Stealth, semithick, inner sep=1.5pt]\n");
    tikz.extend(shapes.states.iter().map(state));
    tikz.extend(shapes.arrows.iter().map(arrow));
    for TextShape { line, at, anchor, covers_arrow } in &shapes.texts {
        let anchor = match anchor {
            TextAnchor::Start => "mid west",
            TextAnchor::Middle => "mid",
            TextAnchor::End => "mid east",
        };
        let cover = if *covers_arrow { ", fill=white" } else { "" };
        let _ = writeln!(tikz, "\\node[anchor={anchor}{cover}] at {} {{{}}};", coordinates(*at), typeset(line));
    }
    tikz + "\\end{tikzpicture}"
}
