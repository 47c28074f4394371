//! The pumping lemma on a concrete word: a repeated nonterminal in its tree, and the split that this gives.

use std::{iter, ops::Range};

use crate::engine::{
    budget::{Budget, Limit, Outcome},
    grammar::{Grammar, tree::Tree},
    recognize::forest::Forest,
    symbols::{Id, Name, RuleId, Word},
};

/// A word of at least `base` to the power of `exponent` letters repeats a nonterminal on a path of its smallest tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PumpingConstant {
    /// The length of the longest right side, and at least 2.
    pub(crate) base: usize,
    /// One more than there are nonterminals.
    pub(crate) exponent: usize,
}

impl PumpingConstant {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let base = grammar.rules.iter().map(|rule| rule.body.len()).fold(2, usize::max);
        Self { base, exponent: grammar.nonterminals().len() + 1 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct PumpingSplit {
    pub(crate) tree: Tree,
    /// The node that derives vwx.
    pub(crate) outer: usize,
    /// The node below `outer`, with the same nonterminal, that derives w.
    pub(crate) inner: usize,
}

pub(crate) struct PumpedTree {
    pub(crate) tree: Tree,
    /// The nodes of the nonterminal that repeats, from the one that derives vⁱwxⁱ down to the one that derives w.
    pub(crate) repeated: Vec<usize>,
}

/// The work of making a node of a tree, and of drawing it.
const WORK_PER_NODE: usize = 150;
/// How many trees of an ambiguous word are searched for a repetition.
pub(crate) const TREES_SEARCHED: usize = 1000;

impl PumpingSplit {
    pub(crate) fn find(grammar: &Grammar, forest: &Forest, trees: usize, budget: &Budget) -> Outcome<Option<Self>> {
        for rank in 0..trees.min(TREES_SEARCHED) {
            let tree = Tree::from_leftmost(grammar, &forest.derivation(rank, budget)?);
            budget.spend(WORK_PER_NODE * tree.nodes.len() + grammar.vars.len())?;
            if let Some(VarRepetition { outer, inner }) = repetition(grammar, &tree) {
                return Ok(Some(Self { tree, outer, inner }));
            }
        }
        Ok(None)
    }

    /// The spans of u, v, w, x and y in the word.
    pub(crate) fn parts(&self) -> [Range<usize>; 5] {
        let [whole, outer, inner] = [0, self.outer, self.inner].map(|node| &self.tree.nodes[node].span);
        [0..outer.start, outer.start..inner.start, inner.clone(), inner.end..outer.end, outer.end..whole.end]
    }

    /// The tree of uvⁱwxⁱy, in which the part between the two nodes stands `times` times.
    pub(crate) fn pumped_tree(&self, grammar: &Grammar, times: usize, budget: &Budget) -> Outcome<PumpedTree> {
        let nodes = &self.tree.nodes;
        let after = |node: usize| {
            (node..nodes.len()).skip(1).find(|&later| nodes[later].parent < Some(node)).unwrap_or(nodes.len())
        };
        let before_inner = self.outer..self.inner;
        let after_inner = after(self.inner)..after(self.outer);
        budget.spend(WORK_PER_NODE * (nodes.len() + times * (before_inner.len() + after_inner.len())))?;

        // The nodes are in preorder, so their rules in that order are a leftmost derivation.
        let mut order: Vec<usize> = (0..self.outer).collect();
        order.extend(iter::repeat_n(before_inner.clone(), times).flatten());
        order.extend(self.inner..after_inner.start);
        order.extend(iter::repeat_n(after_inner.clone(), times).flatten());
        order.extend(after_inner.end..nodes.len());
        let rules: Vec<RuleId> = order.into_iter().filter_map(|node| nodes[node].rule).collect();
        let repeated = (0..=times).map(|copy| self.outer + copy * before_inner.len()).collect();
        Ok(PumpedTree { tree: Tree::from_leftmost(grammar, &rules), repeated })
    }

    /// The five parts of uvⁱwxⁱy.
    pub(crate) fn pumped(&self, word: &[Name], times: usize, budget: &Budget) -> Outcome<[Word; 5]> {
        let [u, v, w, x, y] = self.parts().map(|part| &word[part]);
        let pumped_length = (v.len() + x.len()).saturating_mul(times);
        budget.allow(Limit::WordLength, pumped_length.saturating_add(u.len() + w.len() + y.len()))?;
        let repeated = |part: &[Name]| std::iter::repeat_n(part, times).flatten().cloned().collect();
        Ok([u.to_vec(), repeated(v), w.to_vec(), repeated(x), y.to_vec()])
    }
}

/// Two nodes of a tree with the same nonterminal, one below the other.
#[derive(Clone, Copy)]
struct VarRepetition {
    outer: usize,
    inner: usize,
}

/// The repetition with the shortest vwx among those with a non-empty vx.
fn repetition(grammar: &Grammar, tree: &Tree) -> Option<VarRepetition> {
    let mut best: Option<VarRepetition> = None;
    // The nodes come in preorder, so a stack can hold the path from the root to the current one.
    let mut path = Vec::<usize>::new();
    // For each nonterminal, its nodes on that path.
    let mut above = vec![Vec::<usize>::new(); grammar.vars.len()];
    let width = |node: usize| tree.nodes[node].span.len();
    for (index, node) in tree.nodes.iter().enumerate() {
        while let Some(finished) = path.pop_if(|last| Some(*last) != node.parent) {
            if let Some(var) = tree.nodes[finished].symbol.var() {
                above[var.index()].pop();
            }
        }
        path.push(index);
        let Some(var) = node.symbol.var() else { continue };
        if let Some(&outer) = above[var.index()].last()
            && width(outer) > width(index)
            && best.is_none_or(|best| width(outer) < width(best.outer))
        {
            best = Some(VarRepetition { outer, inner: index });
        }
        above[var.index()].push(index);
    }
    best
}
