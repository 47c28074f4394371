//! SVG, for trees and automata: black on white, with no script, style sheet or link.

use std::{fmt::Write, sync::Arc};

use quick_xml::escape::escape;

use super::subject::PictureSubject;
use crate::{
    engine::{
        budget::{Budget, Limit, Outcome},
        layout::geometry::Point,
    },
    report::{
        diagram::{
            drawing::Drawing,
            shapes::{
                ArrowShape, CELL_HEIGHT, CELL_WIDTH, Position, Shapes, StateShape, Stroke, TextAnchor, TextShape,
            },
        },
        figure::Figure,
        grid::Spot,
        look::Look,
    },
};

const MARGIN: f64 = 12.0;

/// The distance between the two borders of a final state.
const DOUBLING: f64 = 4.0;

/// From the middle of a line of text down to its baseline.
const BASELINE: f64 = 5.0;

/// A branch ends this far from the middle of a label.
const BRANCH_CLEARANCE: f64 = 11.0;

/// One node of a tree counts as so many entries against [`Limit::Output`].
const ENTRIES_PER_NODE: usize = 16;

const ARROW_HEAD: &str = r#"<defs><marker id="head" viewBox="0 0 10 8" refX="9" refY="4" markerWidth="10" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0L10 4L0 8L2.5 4z"/></marker></defs>"#;

pub(super) fn write(subject: PictureSubject<'_>, look: Look, budget: &Budget) -> Outcome<String> {
    match subject {
        PictureSubject::Trees(figures) => trees(&figures, budget),
        PictureSubject::Drawn(drawing) => Ok(automaton(drawing)),
        PictureSubject::Automaton(diagram) => Ok(automaton(&Arc::new(Drawing::for_print(diagram, look, budget)?))),
    }
}

fn document(size: Position, content: &str) -> String {
    let Position { x: width, y: height } = size.moved(2.0 * MARGIN, 2.0 * MARGIN);
    let frame = format!(r#"width="{width:.0}" height="{height:.0}""#);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {frame} viewBox=\"-{MARGIN} -{MARGIN} {width:.0} {height:.0}\" \
         font-family=\"DejaVu Sans, Helvetica, Arial, sans-serif\" font-size=\"14\">\n\
         <rect x=\"-{MARGIN}\" y=\"-{MARGIN}\" {frame} fill=\"white\"/>\n{content}</svg>\n"
    )
}

fn coordinates(Position { x, y }: Position) -> String {
    format!("{x:.1} {y:.1}")
}

fn text(TextShape { line, at, anchor, covers_arrow }: &TextShape) -> String {
    let mut svg = String::new();
    if *covers_arrow {
        let width = CELL_WIDTH * (line.width() + 1) as f64;
        let Position { x, y } = at.moved(-width / 2.0, -BASELINE);
        let height = 2.0 * BASELINE;
        let _ = write!(svg, r#"<rect x="{x:.1}" y="{y:.1}" width="{width}" height="{height}" fill="white"/>"#);
    }
    let anchor = match anchor {
        TextAnchor::Start => "start",
        TextAnchor::Middle => "middle",
        TextAnchor::End => "end",
    };
    let weight = if line.has_marks() { r#" font-weight="bold""# } else { "" };
    let Position { x, y } = at.moved(0.0, BASELINE);
    // XML has no way to write these two characters.
    let content = line.to_string().replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    let _ = writeln!(svg, r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}"{weight}>{}</text>"#, escape(&content));
    svg
}

fn border(state: &StateShape, inset: f64) -> String {
    let half_width = state.half_width - inset;
    let half_height = state.half_height - inset;
    let radius = state.radius - inset;
    if state.is_circle() {
        return format!("<circle cx=\"{:.1}\" cy=\"{:.1}\" r=\"{radius}\"/>\n", state.centre.x, state.centre.y);
    }
    let Position { x, y } = state.centre.moved(-half_width, -half_height);
    let size = format!(r#"width="{}" height="{}""#, 2.0 * half_width, 2.0 * half_height);
    format!("<rect x=\"{x:.1}\" y=\"{y:.1}\" {size} rx=\"{radius}\"/>\n")
}

fn path(ArrowShape { start, strokes }: &ArrowShape) -> String {
    let mut data = format!("M{}", coordinates(*start));
    for stroke in strokes {
        data += &match stroke {
            Stroke::Straight(end) => format!("L{}", coordinates(*end)),
            Stroke::Curve(points) => format!("C{}", points.map(coordinates).join(" ")),
        };
    }
    format!("<path d=\"{data}\" marker-end=\"url(#head)\"/>\n")
}

fn automaton(drawing: &Arc<Drawing>) -> String {
    let shapes = Shapes::new(drawing);
    let mut svg = format!("{ARROW_HEAD}\n<g fill=\"none\" stroke=\"black\" stroke-width=\"1.2\">\n");
    for state in &shapes.states {
        svg += &border(state, 0.0);
        if state.is_final {
            svg += &border(state, DOUBLING);
        }
    }
    svg.extend(shapes.arrows.iter().map(path));
    svg += "</g>\n";
    svg.extend(shapes.texts.iter().map(text));
    document(shapes.size, &svg)
}

/// The trees stand side by side.
fn trees(figures: &[&Figure], budget: &Budget) -> Outcome<String> {
    /// A tree is drawn wider than in a terminal, since its branches slant.
    const STRETCH: f64 = 1.3;
    budget.allow(Limit::Output, ENTRIES_PER_NODE * figures.iter().map(|figure| figure.nodes.len()).sum::<usize>())?;
    let mut svg = String::new();
    let mut size = Position { x: 0.0, y: 0.0 };
    for figure in figures {
        let left = if size.x > 0.0 { size.x + 2.0 * MARGIN } else { 0.0 };
        let position = |node: usize| {
            let Spot { row, column } = figure.position(node);
            let Position { x, y } = Position::of_cell(Point { x: column as i32, y: row as i32 });
            Position { x: left + STRETCH * x, y }
        };
        for (index, node) in figure.nodes.iter().enumerate() {
            let at = position(index);
            if let Some(parent) = node.parent {
                let top = coordinates(position(parent).moved(0.0, BRANCH_CLEARANCE));
                let bottom = coordinates(at.moved(0.0, -BRANCH_CLEARANCE));
                let _ = write!(svg, r#"<path d="M{top}L{bottom}" stroke="black"/>"#);
            }
            svg += &text(&TextShape { line: node.label.clone(), at, anchor: TextAnchor::Middle, covers_arrow: false });
        }
        size.x = left + STRETCH * CELL_WIDTH * figure.width as f64;
        size.y = size.y.max(CELL_HEIGHT * figure.height() as f64);
    }
    Ok(document(size, &svg))
}
