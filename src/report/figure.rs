//! Trees with labels, and where each node of a tree is drawn.

use std::ops::Range;

use super::{
    grid::Spot,
    line::{Line, Mark},
    look::Look,
    spell::Speller,
};
use crate::engine::grammar::tree::Tree;

#[derive(Clone, Debug)]
pub(crate) struct FigureNode {
    pub(crate) label: Line,
    pub(crate) parent: Option<usize>,
    pub(crate) children: Vec<usize>,
    pub(crate) depth: usize,
    /// The column of its middle.
    pub(crate) centre: usize,
    /// What it stands for: a node of the syntax tree, say. An ε stands for its parent.
    pub(crate) origin: usize,
}

/// A node before it is placed. Its fields are those of a [`FigureNode`].
pub(crate) struct FigureItem {
    pub(crate) label: Line,
    pub(crate) parent: Option<usize>,
    pub(crate) origin: usize,
}

/// A tree, or several side by side, with the root on top. Nodes are in preorder.
#[derive(Clone, Debug, Default)]
pub(crate) struct Figure {
    pub(crate) nodes: Vec<FigureNode>,
    /// For each depth, its nodes from left to right.
    levels: Vec<Vec<usize>>,
    pub(crate) width: usize,
    look: Look,
}

impl Figure {
    const GAP: usize = 2;

    /// The items are in preorder.
    pub(crate) fn new(items: impl IntoIterator<Item = FigureItem>, look: Look) -> Self {
        let mut figure = Self { look, ..Self::default() };
        for (index, FigureItem { label, parent, origin }) in items.into_iter().enumerate() {
            let depth = parent.map_or(0, |parent| figure.nodes[parent].depth + 1);
            parent.into_iter().for_each(|parent| figure.nodes[parent].children.push(index));
            figure.nodes.push(FigureNode {
                label: look.apply(label),
                parent,
                children: Vec::new(),
                depth,
                centre: 0,
                origin,
            });
            figure.levels.resize(figure.levels.len().max(depth + 1), Vec::new());
            figure.levels[depth].push(index);
        }
        figure.place();
        figure
    }

    /// Syntax trees of one grammar; `decorate` may change the label of a node.
    pub(crate) fn from_trees(
        trees: &[&Tree],
        speller: Speller<'_>,
        look: Look,
        decorate: impl Fn(usize, Line) -> Line,
    ) -> Self {
        let mut items = Vec::new();
        for tree in trees {
            let mut drawn_as = Vec::with_capacity(tree.nodes.len());
            for (index, node) in tree.nodes.iter().enumerate() {
                drawn_as.push(items.len());
                let label = decorate(index, speller.symbol(node.symbol));
                items.push(FigureItem { label, parent: node.parent.map(|parent| drawn_as[parent]), origin: index });
                if node.rule.is_some() && node.children.is_empty() {
                    items.push(FigureItem { label: "ε".into(), parent: Some(drawn_as[index]), origin: index });
                }
            }
        }
        Self::new(items, look)
    }

    /// Each subtree gets columns of its own, so the leaves read from left to right as the word does.
    fn place(&mut self) {
        let count = self.nodes.len();
        let (mut widths, mut below, mut lefts) = (vec![0; count], vec![0; count], vec![0; count]);
        for (index, node) in self.nodes.iter().enumerate().rev() {
            below[index] = node.children.iter().map(|&child| widths[child]).sum();
            widths[index] = usize::max(below[index], node.label.width() + Self::GAP);
        }
        for (index, node) in self.nodes.iter().enumerate() {
            if node.parent.is_none() {
                lefts[index] = self.width + if index > 0 { 2 * Self::GAP } else { 0 };
                self.width = lefts[index] + widths[index];
            }
            // Below a wide label, the middle of the children comes under its middle.
            let shift = (node.label.width() / 2).saturating_sub(below[index].saturating_sub(Self::GAP) / 2);
            let mut left = lefts[index] + shift.min(widths[index] - below[index]);
            for &child in &node.children {
                lefts[child] = left;
                left += widths[child];
            }
        }
        for index in (0..count).rev() {
            let (node, room) = (&self.nodes[index], widths[index] - Self::GAP);
            let (label, middle) = (node.label.width(), |child: usize| self.nodes[child].centre);
            let wish = match *node.children {
                [] => 0,
                ref all => (middle(all[(all.len() - 1) / 2]) + middle(all[all.len() / 2])) / 2,
            };
            self.nodes[index].centre = wish.clamp(lefts[index] + label / 2, lefts[index] + room - label + label / 2);
        }
    }

    /// A row of labels and a row of branches for each level.
    pub(crate) fn height(&self) -> usize {
        (2 * self.levels.len()).saturating_sub(1)
    }

    pub(crate) fn position(&self, node: usize) -> Spot {
        Spot::new(2 * self.nodes[node].depth, self.nodes[node].centre)
    }

    /// The columns that the branches below a node take.
    fn reach(&self, node: &FigureNode) -> Range<usize> {
        let ends = [node.children.first(), node.children.last()]
            .map(|child| child.map_or(node.centre, |&child| self.nodes[child].centre));
        ends[0].min(node.centre)..ends[1].max(node.centre) + 1
    }

    /// Draws only what lies in `columns`. Branches get the mark of the node below them.
    pub(crate) fn row(&self, row: usize, columns: Range<usize>, mark: impl Fn(usize) -> Mark) -> Line {
        let extent = |&index: &usize| match &self.nodes[index] {
            node if row % 2 == 1 => self.reach(node),
            node => node.centre - node.label.width() / 2..node.centre + node.label.width().div_ceil(2),
        };
        let level = &self.levels[row / 2];
        let first = level.partition_point(|index| extent(index).end <= columns.start);
        let (mut line, mut at) = (Line::default(), columns.start);
        for index in level[first..].iter().take_while(|index| extent(index).start < columns.end) {
            let (node, whole) = (&self.nodes[*index], extent(index));
            let shown = whole.start.max(columns.start)..whole.end.min(columns.end);
            let (piece, mark) = match node.children.first() {
                _ if row.is_multiple_of(2) => {
                    (node.label.window(shown.start - whole.start..shown.end - whole.start), mark(*index))
                }
                Some(&child) => {
                    let branches: String = shown.clone().map(|column| self.branch(node, column, &whole)).collect();
                    (
                        self.look.apply(branches.as_str().into()),
                        if mark(child) == Mark::Dimmed { Mark::Dimmed } else { Mark::None },
                    )
                }
                None => continue,
            };
            line.add(" ".repeat(shown.start - at));
            line.add(piece.marked_if(mark != Mark::None, mark));
            at = shown.end;
        }
        line
    }

    fn branch(&self, node: &FigureNode, column: usize, reach: &Range<usize>) -> char {
        let down = node.children.binary_search_by_key(&column, |&child| self.nodes[child].centre).is_ok();
        let signs = match (column == node.centre, down) {
            (true, true) => ['│', '├', '┤', '┼'],
            (true, false) => ['│', '└', '┘', '┴'],
            (false, true) => ['│', '┌', '┐', '┬'],
            (false, false) => ['─'; 4],
        };
        signs[usize::from(column + 1 < reach.end) + 2 * usize::from(column > reach.start)]
    }

    /// `S(a S(ε) b)`, for a tree too large to draw.
    pub(crate) fn brackets(&self) -> Line {
        let (mut line, mut depth) = (Line::default(), 0_usize);
        for node in &self.nodes {
            match depth.checked_sub(node.depth) {
                Some(closed) => line.add((!line.is_empty()).then(|| ")".repeat(closed) + " ")),
                None => line.add("("),
            }
            line.add(&node.label);
            depth = node.depth;
        }
        say!("{}{}", line, ")".repeat(depth))
    }
}
