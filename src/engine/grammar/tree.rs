//! Syntax trees, and the derivations that they stand for.
//!
//! A tree is a flat list of nodes, so that a deep one cannot overflow the call stack.

use std::ops::Range;

use super::{Grammar, Symbol};
use crate::engine::symbols::RuleId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub(crate) symbol: Symbol,
    /// The rule applied here; `None` at a terminal.
    pub(crate) rule: Option<RuleId>,
    pub(crate) parent: Option<usize>,
    pub(crate) children: Vec<usize>,
    /// The letters of the word below this node.
    pub(crate) span: Range<usize>,
}

/// Nodes are in preorder, so the root is node 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Tree {
    pub(crate) nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    Leftmost,
    Rightmost,
}

/// A rule that a bottom-up parser has applied.
struct Subtree {
    rule: RuleId,
    /// The indices of the subtrees of the nonterminals in its body.
    children: Vec<usize>,
}

impl Tree {
    /// The tree of a complete leftmost derivation.
    pub(crate) fn from_leftmost(grammar: &Grammar, rules: &[RuleId]) -> Self {
        let mut nodes: Vec<Node> = Vec::new();
        let mut rules = rules.iter().copied();
        let mut position = 0;
        let mut pending = vec![(Symbol::Var(grammar.start), None::<usize>)];
        while let Some((symbol, parent)) = pending.pop() {
            let index = nodes.len();
            let start = position;
            let rule = symbol.var().and_then(|_| rules.next());
            match rule {
                Some(rule) => pending.extend(grammar.rule(rule).body.iter().rev().map(|&child| (child, Some(index)))),
                None => position += 1,
            }
            nodes.push(Node { symbol, rule, parent, children: Vec::new(), span: start..position });
            if let Some(parent) = parent {
                nodes[parent].children.push(index);
            }
        }
        // Children come after their parent, so going backwards completes their spans first.
        for index in (0..nodes.len()).rev() {
            if let Some(&last) = nodes[index].children.last() {
                nodes[index].span.end = nodes[last].span.end;
            }
        }
        Self { nodes }
    }

    /// The tree of a complete rightmost derivation, given backwards as a bottom-up parser finds it.
    pub(crate) fn from_reductions(grammar: &Grammar, rules: impl Iterator<Item = RuleId>) -> Self {
        let mut subtrees: Vec<Subtree> = Vec::new();
        // The subtrees that have no parent yet, as on the parser's stack.
        let mut roots: Vec<usize> = Vec::new();
        for rule in rules {
            let children = roots.split_off(roots.len() - grammar.rule(rule).vars().count());
            roots.push(subtrees.len());
            subtrees.push(Subtree { rule, children });
        }
        let mut leftmost = Vec::new();
        let mut pending = roots;
        while let Some(index) = pending.pop() {
            let subtree = &subtrees[index];
            leftmost.push(subtree.rule);
            pending.extend(subtree.children.iter().rev());
        }
        Self::from_leftmost(grammar, &leftmost)
    }

    /// The inner nodes, in the order in which a derivation expands them.
    pub(crate) fn expansions(&self, order: Order) -> Vec<usize> {
        self.preorder(order).into_iter().filter(|&index| self.nodes[index].rule.is_some()).collect()
    }

    /// All nodes, each before its children. `order` says which child comes first.
    pub(crate) fn preorder(&self, order: Order) -> Vec<usize> {
        let mut visited = Vec::new();
        let mut pending = vec![0];
        while let Some(index) = pending.pop() {
            let node = &self.nodes[index];
            visited.push(index);
            match order {
                Order::Leftmost => pending.extend(node.children.iter().rev()),
                Order::Rightmost => pending.extend(&node.children),
            }
        }
        visited
    }

    /// The sentential form, as nodes, once the nodes for which `expanded` holds have been expanded.
    pub(crate) fn frontier(&self, expanded: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut form = Vec::new();
        let mut pending = vec![0];
        while let Some(index) = pending.pop() {
            if self.nodes[index].rule.is_some() && expanded(index) {
                pending.extend(self.nodes[index].children.iter().rev());
            } else {
                form.push(index);
            }
        }
        form
    }
}
