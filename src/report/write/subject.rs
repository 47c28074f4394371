//! What a format that is nothing but a picture draws of a result.

use std::sync::Arc;

use crate::report::{
    diagram::{StateDiagram, drawing::Drawing},
    figure::Figure,
    printable::Block,
};

pub(super) enum PictureSubject<'a> {
    Trees(Vec<&'a Figure>),
    Drawn(&'a Arc<Drawing>),
    /// An automaton that has no layout yet.
    Automaton(StateDiagram),
}

/// All trees, or else the last automaton. `None` if there is nothing to draw.
pub(super) fn find<'a>(blocks: &'a [Block<'_>]) -> Option<PictureSubject<'a>> {
    let mut figures: Vec<&Figure> = Vec::new();
    for block in blocks {
        if let Block::Tree(figure) | Block::Outline(_, figure) = block {
            figures.push(figure);
        }
    }
    if !figures.is_empty() {
        return Some(PictureSubject::Trees(figures));
    }
    blocks.iter().rev().find_map(|block| match block {
        Block::Diagram(drawing) => Some(PictureSubject::Drawn(drawing)),
        Block::Graph(make) => make().map(PictureSubject::Automaton),
        Block::Model(model) => StateDiagram::from_model(model).map(PictureSubject::Automaton),
        Block::Title(_)
        | Block::Heading(_)
        | Block::Text(_)
        | Block::Comment(_)
        | Block::Code(_)
        | Block::Definition(_)
        | Block::Table(_)
        | Block::Tree(_)
        | Block::Outline(..) => None,
    })
}
