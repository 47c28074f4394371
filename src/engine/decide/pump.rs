//! The pumping lemma on a concrete word: a repeated nonterminal in its tree, and the split that this gives.

use std::ops::Range;

use crate::engine::{
    budget::{Budget, Limit, Outcome},
    grammar::{Grammar, tree::Tree},
    recognize::forest::Forest,
    symbols::{Id, Name, Word},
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
    /// The node below it, with the same nonterminal, that derives w.
    pub(crate) inner: usize,
}

/// How many trees of an ambiguous word are searched for a repetition.
pub(crate) const TREES_SEARCHED: usize = 1000;

impl PumpingSplit {
    pub(crate) fn find(grammar: &Grammar, forest: &Forest, trees: usize, budget: &Budget) -> Outcome<Option<Self>> {
        for rank in 0..trees.min(TREES_SEARCHED) {
            let tree = Tree::from_leftmost(grammar, &forest.derivation(rank, budget)?);
            budget.spend(150 * tree.nodes.len() + grammar.vars.len())?;
            if let Some((outer, inner)) = repetition(grammar, &tree) {
                return Ok(Some(Self { tree, outer, inner }));
            }
        }
        Ok(None)
    }

    /// u, v, w, x and y.
    pub(crate) fn parts(&self) -> [Range<usize>; 5] {
        let [whole, outer, inner] = [0, self.outer, self.inner].map(|node| &self.tree.nodes[node].span);
        [0..outer.start, outer.start..inner.start, inner.clone(), inner.end..outer.end, outer.end..whole.end]
    }

    /// The five parts of uvⁱwxⁱy.
    pub(crate) fn pumped(&self, word: &[Name], times: usize, budget: &Budget) -> Outcome<[Word; 5]> {
        let [u, v, w, x, y] = self.parts().map(|part| &word[part]);
        budget.allow(
            Limit::WordLength,
            (v.len() + x.len()).saturating_mul(times).saturating_add(u.len() + w.len() + y.len()),
        )?;
        let repeated = |part: &[Name]| std::iter::repeat_n(part, times).flatten().cloned().collect();
        Ok([u.to_vec(), repeated(v), w.to_vec(), repeated(x), y.to_vec()])
    }
}

/// The repetition with the shortest vwx among those with a non-empty vx.
fn repetition(grammar: &Grammar, tree: &Tree) -> Option<(usize, usize)> {
    let (mut path, mut best) = (Vec::<usize>::new(), None::<(usize, usize)>);
    let mut above = vec![Vec::<usize>::new(); grammar.vars.len()];
    let width = |node: usize| tree.nodes[node].span.len();
    for (index, node) in tree.nodes.iter().enumerate() {
        while let Some(left) = path.pop_if(|last| Some(*last) != node.parent) {
            tree.nodes[left].symbol.var().and_then(|var| above[var.index()].pop());
        }
        path.push(index);
        let Some(var) = node.symbol.var() else { continue };
        if let Some(&outer) = above[var.index()].last()
            && width(outer) > width(index)
            && best.is_none_or(|(known, _)| width(outer) < width(known))
        {
            best = Some((outer, index));
        }
        above[var.index()].push(index);
    }
    best
}
