//! Trees: in `forest` for a fragment, and for a document in the `picture` environment, which needs no package.

use std::fmt::{self, Write};

use super::typesetter::{LatexScope, TALLEST, Typesetter, WIDEST};
use crate::report::figure::{Figure, FigureNode};

/// A larger tree is written with brackets.
const MOST_DRAWN_NODES: usize = 300;
// The sizes of a tree in a picture, in points.
const COLUMN_POINTS: usize = 6;
const ROW_POINTS: usize = 15;
/// A branch ends this far from the middle of a label.
const LABEL_CLEARANCE: usize = 7;

pub(super) fn tree(setter: &Typesetter, figure: &Figure) -> String {
    if figure.width > WIDEST || figure.height() > TALLEST / 2 || figure.nodes.len() > MOST_DRAWN_NODES {
        return setter.ragged(&setter.breakable(&figure.brackets()).replace(' ', "\n").replace("\n\n", "\n"));
    }
    let drawn = match setter.scope {
        LatexScope::Document => picture(setter, figure),
        LatexScope::Fragment => forests(setter, figure),
    };
    setter.fitted(&drawn, figure.height())
}

fn label(setter: &Typesetter, node: &FigureNode) -> String {
    let label = setter.line(&node.label);
    if node.label.has_marks() { format!("\\textbf{{{label}}}") } else { label }
}

/// A `forest` for each root. The braces around a label hide its commas and brackets from the package.
///
/// In bands, the leaves read from left to right. The package's tighter packing also takes minutes on a deep tree.
fn forests(setter: &Typesetter, figure: &Figure) -> String {
    let forest = |nodes: &[FigureNode]| {
        let mut text = String::from("\\begin{forest} for tree={fit=band}");
        for (index, node) in nodes.iter().enumerate() {
            let next_depth = nodes.get(index + 1).map_or(0, |next| next.depth);
            let closed = "]".repeat(node.depth + 1 - next_depth);
            let _ = write!(text, "\n{}[{{{}}}{closed}", " ".repeat(node.depth), label(setter, node));
        }
        text + "\n\\end{forest}"
    };
    figure.nodes.chunk_by(|_, next| next.parent.is_some()).map(forest).collect::<Vec<_>>().join("\\qquad\n")
}

fn picture(setter: &Typesetter, figure: &Figure) -> String {
    let width = COLUMN_POINTS * (figure.width + 1);
    let height = ROW_POINTS * (figure.height() + 1);
    let point = |node: usize| {
        let spot = figure.position(node);
        PicturePoint { x: COLUMN_POINTS * (spot.column + 1), y: height - ROW_POINTS * (spot.row + 1) }
    };
    let mut text = format!("\\begin{{picture}}({width},{height})\n");
    for (index, node) in figure.nodes.iter().enumerate() {
        let own = point(index);
        let _ = writeln!(text, "\\put{own}{{\\makebox(0,0){{{}}}}}", label(setter, node));
        if let Some(parent) = node.parent {
            text += &branch(point(parent), own);
        }
    }
    text + "\\end{picture}"
}

/// A place in a `picture`, in points from its lower left corner.
#[derive(Clone, Copy)]
struct PicturePoint {
    x: usize,
    y: usize,
}

impl fmt::Display for PicturePoint {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "({},{})", self.x, self.y)
    }
}

/// A branch is a rule that is turned about its end. The lines of a `picture` have only a few slopes, and its curves are
/// made of dots, which fill TeX's memory.
fn branch(parent: PicturePoint, child: PicturePoint) -> String {
    let top = PicturePoint { x: parent.x, y: parent.y - LABEL_CLEARANCE };
    let across = child.x as f64 - top.x as f64;
    let up = (child.y + LABEL_CLEARANCE) as f64 - top.y as f64;
    let angle = up.atan2(across).to_degrees();
    let length = across.hypot(up);
    format!("\\put{top}{{\\rotatebox{{{angle:.2}}}{{\\smash{{\\rlap{{\\rule[-.2pt]{{{length:.1}pt}}{{.4pt}}}}}}}}}}\n")
}
