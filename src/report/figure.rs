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
    /// The column of the label's middle.
    pub(crate) centre: usize,
    /// The index of what the node stands for, such as a node of the syntax tree. An ε has the origin of its parent.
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

/// The columns that a subtree has to itself.
#[derive(Clone, Copy, Default)]
struct SubtreeColumns {
    left: usize,
    /// This includes the gap to the next subtree.
    width: usize,
    /// The widths of the children's subtrees together.
    children_width: usize,
}

impl FigureNode {
    pub(crate) fn label_columns(&self) -> Range<usize> {
        let width = self.label.width();
        self.centre - width / 2..self.centre + width.div_ceil(2)
    }
}

impl Figure {
    /// The columns between neighbouring subtrees.
    const GAP: usize = 2;

    /// The items are in preorder.
    pub(crate) fn new(items: impl IntoIterator<Item = FigureItem>, look: Look) -> Self {
        let mut figure = Self { look, ..Self::default() };
        for (index, FigureItem { label, parent, origin }) in items.into_iter().enumerate() {
            let depth = parent.map_or(0, |parent| figure.nodes[parent].depth + 1);
            if let Some(parent) = parent {
                figure.nodes[parent].children.push(index);
            }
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
            // The index of each node's item. It differs from the node's own, as each ε is an item too.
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
        let mut subtrees = self.measure_subtrees();
        self.line_up(&mut subtrees);
        self.centre_labels(&subtrees);
    }

    /// Finds the widths, from the leaves up.
    fn measure_subtrees(&self) -> Vec<SubtreeColumns> {
        let mut subtrees = vec![SubtreeColumns::default(); self.nodes.len()];
        for (index, node) in self.nodes.iter().enumerate().rev() {
            let children_width: usize = node.children.iter().map(|&child| subtrees[child].width).sum();
            subtrees[index].children_width = children_width;
            subtrees[index].width = children_width.max(node.label.width() + Self::GAP);
        }
        subtrees
    }

    /// Finds where each subtree starts, from the roots down, and with that the width of the figure.
    fn line_up(&mut self, subtrees: &mut [SubtreeColumns]) {
        for (index, node) in self.nodes.iter().enumerate() {
            if node.parent.is_none() {
                let gap_between_trees = if index > 0 { 2 * Self::GAP } else { 0 };
                subtrees[index].left = self.width + gap_between_trees;
                self.width = subtrees[index].left + subtrees[index].width;
            }
            let own = subtrees[index];
            // Children that are narrower than the label above them move right, to stand under the label's middle.
            let shift = (node.label.width() / 2).saturating_sub(own.children_width.saturating_sub(Self::GAP) / 2);
            let mut left = own.left + shift.min(own.width - own.children_width);
            for &child in &node.children {
                subtrees[child].left = left;
                left += subtrees[child].width;
            }
        }
    }

    /// Puts each label above its middle child, as far as the columns of its subtree allow.
    fn centre_labels(&mut self, subtrees: &[SubtreeColumns]) {
        for (index, subtree) in subtrees.iter().enumerate().rev() {
            let node = &self.nodes[index];
            let label_width = node.label.width();
            let leftmost = subtree.left + label_width / 2;
            let rightmost = leftmost + (subtree.width - Self::GAP - label_width);
            let centre = self.middle_of_children(node).unwrap_or(leftmost).clamp(leftmost, rightmost);
            self.nodes[index].centre = centre;
        }
    }

    /// The column of the middle child, or the column between the two middle children. `None` for a leaf.
    fn middle_of_children(&self, node: &FigureNode) -> Option<usize> {
        let count = node.children.len();
        let centre = |position: usize| self.nodes[node.children[position]].centre;
        if count == 0 { None } else { Some((centre((count - 1) / 2) + centre(count / 2)) / 2) }
    }

    /// A row of labels and a row of branches for each level.
    pub(crate) fn height(&self) -> usize {
        (2 * self.levels.len()).saturating_sub(1)
    }

    pub(crate) fn position(&self, node: usize) -> Spot {
        Spot::new(2 * self.nodes[node].depth, self.nodes[node].centre)
    }

    /// The nodes whose labels reach into some columns of a row.
    pub(crate) fn labels_in(&self, row: usize, columns: Range<usize>) -> impl Iterator<Item = &FigureNode> {
        let level: &[usize] = if row.is_multiple_of(2) { &self.levels[row / 2] } else { &[] };
        let first = level.partition_point(|&index| self.nodes[index].label_columns().end <= columns.start);
        level[first..]
            .iter()
            .map(|&index| &self.nodes[index])
            .take_while(move |node| node.label_columns().start < columns.end)
    }

    /// The columns that the branches below a node take.
    fn reach(&self, node: &FigureNode) -> Range<usize> {
        let first = node.children.first().map_or(node.centre, |&child| self.nodes[child].centre);
        let last = node.children.last().map_or(node.centre, |&child| self.nodes[child].centre);
        first.min(node.centre)..last.max(node.centre) + 1
    }

    /// Draws only what lies in `columns`. The branches below a node are dimmed if its first child is.
    pub(crate) fn row(&self, row: usize, columns: Range<usize>, mark: impl Fn(usize) -> Mark) -> Line {
        let has_labels = row.is_multiple_of(2);
        let extent = |node: &FigureNode| if has_labels { node.label_columns() } else { self.reach(node) };
        let level = &self.levels[row / 2];
        let first = level.partition_point(|&index| extent(&self.nodes[index]).end <= columns.start);
        let mut line = Line::default();
        let mut at = columns.start;
        for &index in &level[first..] {
            let node = &self.nodes[index];
            let whole = extent(node);
            if whole.start >= columns.end {
                break;
            }
            let shown = whole.start.max(columns.start)..whole.end.min(columns.end);
            let piece = if has_labels {
                let label = node.label.window(shown.start - whole.start..shown.end - whole.start);
                let own_mark = mark(index);
                label.marked_if(own_mark != Mark::None, own_mark)
            } else if let Some(&child) = node.children.first() {
                let branches: String = shown.clone().map(|column| self.branch(node, column, &whole)).collect();
                self.look.apply(branches.as_str().into()).marked_if(mark(child) == Mark::Dimmed, Mark::Dimmed)
            } else {
                continue;
            };
            line.add(" ".repeat(shown.start - at));
            line.add(piece);
            at = shown.end;
        }
        line
    }

    /// The sign in one column of the branches below `node`.
    fn branch(&self, node: &FigureNode, column: usize, reach: &Range<usize>) -> char {
        let goes_up = column == node.centre;
        let goes_down = node.children.binary_search_by_key(&column, |&child| self.nodes[child].centre).is_ok();
        let [at_left_end, in_between, at_right_end] = if goes_up && goes_down {
            ['├', '┼', '┤']
        } else if goes_up {
            ['└', '┴', '┘']
        } else if goes_down {
            ['┌', '┬', '┐']
        } else {
            return '─';
        };
        let goes_left = column > reach.start;
        let goes_right = column + 1 < reach.end;
        if goes_left && goes_right {
            in_between
        } else if goes_right {
            at_left_end
        } else if goes_left {
            at_right_end
        } else {
            '│'
        }
    }

    /// `S(a S(ε) b)`, for a tree too large to draw.
    pub(crate) fn brackets(&self) -> Line {
        let mut line = Line::default();
        let mut depth = 0;
        for node in &self.nodes {
            if node.depth > depth {
                line.add("(");
            } else if !line.is_empty() {
                line.add(")".repeat(depth - node.depth) + " ");
            }
            line.add(&node.label);
            depth = node.depth;
        }
        say!("{}{}", line, ")".repeat(depth))
    }
}
