//! Counting and *unranking* on a shared packed parse forest (SPPF), which the module `sppf` builds.
//!
//! # Idea
//!
//! A packed node has as many trees as the product of those of its two children, and a node has the sum over its packed
//! nodes. If the root reaches a cycle, there are infinitely many trees. The number of a tree is its *rank*. To find a
//! tree, go down from the root: the rank picks a packed node, and what is left of it is split between the two children.
//!
//! # Invariant
//!
//! Different ranks below the count give different trees, and rank 0 gives a smallest tree. A child never gets a higher
//! rank than its parent, and any packed node but that of the smallest tree lowers the rank. So the descent ends even in
//! a cyclic forest.
//!
//! # Cost
//!
//! Ordering the nodes and counting in 64 bits take time and memory linear in the forest. Finding the smallest trees is
//! one more pass, which is repeated in a cyclic forest until nothing improves. Big integers are used only for counts
//! that do not fit into 64 bits, and `Limit::Chart` bounds their memory. `Limit::Steps` bounds the size of one tree,
//! and `Limit::Work` the time.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::sppf::{ChildPair, PackedNode, Sppf, SppfNodeId};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    count::{Count, multiplication_work},
    symbols::{Id, RuleId},
};

/// A number of trees that is infinite, or too large for any rank to reach.
const MANY: u64 = u64::MAX;

/// A packed node, by its children, and the rank of a tree among those of that packed node.
struct PackedRank {
    children: ChildPair,
    rank: u64,
}

/// The ranks of the two subtrees under a packed node.
struct ChildRanks {
    left: u64,
    right: u64,
}

#[derive(Debug)]
pub(super) struct PackedForest {
    sppf: Sppf,
    root: SppfNodeId,
    /// The nodes that the root reaches, without the leaf. Each comes after its children unless there is a cycle.
    postorder: Vec<SppfNodeId>,
    /// Whether the root reaches a cycle.
    cyclic: bool,
    /// For each node, its number of trees, up to [`MANY`].
    tree_counts: Vec<u64>,
    /// For each node, its children in its smallest tree. Following these never runs in a circle.
    smallest: Vec<ChildPair>,
}

impl PackedForest {
    pub(super) fn new(sppf: Sppf, root: SppfNodeId, budget: &Budget) -> Outcome<Self> {
        let mut forest =
            Self { sppf, root, postorder: Vec::new(), cyclic: false, tree_counts: Vec::new(), smallest: Vec::new() };
        forest.find_postorder(budget)?;
        forest.find_tree_counts();
        forest.find_smallest_trees(budget)?;
        Ok(forest)
    }

    /// Sets `postorder` and `cyclic`, by a depth-first search from the root.
    fn find_postorder(&mut self, budget: &Budget) -> Outcome<()> {
        let mut entered = vec![false; self.sppf.node_count()];
        let mut finished = vec![false; self.sppf.node_count()];
        entered[SppfNodeId::LEAF.index()] = true;
        finished[SppfNodeId::LEAF.index()] = true;
        entered[self.root.index()] = true;
        // Each node on the path comes with the packed node at which its search goes on.
        let mut path = vec![(self.root, self.sppf.node(self.root).last_packed)];
        while let Some((node, packed)) = path.last_mut() {
            budget.spend(1)?;
            let Some(&PackedNode { children, previous }) = self.sppf.packed_node(*packed) else {
                finished[node.index()] = true;
                self.postorder.push(*node);
                path.pop();
                continue;
            };
            let children = [children.left, children.right];
            if let Some(&child) = children.iter().find(|child| !entered[child.index()]) {
                entered[child.index()] = true;
                path.push((child, self.sppf.node(child).last_packed));
            } else {
                // A child that is entered but not finished is on the path.
                self.cyclic |= children.iter().any(|child| !finished[child.index()]);
                *packed = previous;
            }
        }
        Ok(())
    }

    /// Sets `tree_counts`. A child that is not counted before its parent lies on a cycle, so counts start at [`MANY`].
    fn find_tree_counts(&mut self) {
        self.tree_counts = vec![MANY; self.sppf.node_count()];
        self.tree_counts[SppfNodeId::LEAF.index()] = 1;
        for &node in &self.postorder {
            let mut sum: u64 = 0;
            for children in self.sppf.child_pairs(node) {
                sum = sum.saturating_add(self.packed_count(children));
            }
            self.tree_counts[node.index()] = sum;
        }
    }

    /// Sets `smallest`. The size of a tree is the number of its packed nodes.
    fn find_smallest_trees(&mut self, budget: &Budget) -> Outcome<()> {
        self.smallest = vec![ChildPair::LEAVES; self.sppf.node_count()];
        let mut sizes = vec![f64::INFINITY; self.sppf.node_count()];
        sizes[SppfNodeId::LEAF.index()] = 0.0;
        loop {
            let mut improved = false;
            for &node in &self.postorder {
                for children in self.sppf.child_pairs(node) {
                    budget.spend(1)?;
                    let size = 1.0 + sizes[children.left.index()] + sizes[children.right.index()];
                    if size < sizes[node.index()] {
                        sizes[node.index()] = size;
                        self.smallest[node.index()] = children;
                        improved = true;
                    }
                }
            }
            // Without a cycle all children come before their parents, so one pass is enough.
            if !self.cyclic || !improved {
                return Ok(());
            }
        }
    }

    /// The number of trees of a packed node with these children, up to [`MANY`].
    fn packed_count(&self, children: ChildPair) -> u64 {
        self.tree_counts[children.left.index()].saturating_mul(self.tree_counts[children.right.index()])
    }

    /// The number of trees, or `usize::MAX` if that is less.
    pub(super) fn saturated_count(&self) -> usize {
        usize::try_from(self.tree_counts[self.root.index()]).unwrap_or(usize::MAX)
    }

    /// The exact number of trees.
    pub(super) fn count(&self, budget: &Budget) -> Outcome<Count> {
        if self.cyclic {
            return Ok(Count::Infinite);
        }
        let mut large_counts = FxHashMap::<SppfNodeId, BigUint>::default();
        // Each 256 bits of a large count are taken as one entry of a chart.
        let mut chart_entries = 0;
        for &node in &self.postorder {
            if self.tree_counts[node.index()] != MANY {
                continue;
            }
            let mut sum = BigUint::ZERO;
            for children in self.sppf.child_pairs(node) {
                let left = self.exact_count(children.left, &large_counts);
                let right = self.exact_count(children.right, &large_counts);
                budget.spend(multiplication_work(&left, &right))?;
                sum += left * right;
            }
            chart_entries += sum.bits() as usize / 256;
            budget.allow(Limit::Chart, chart_entries)?;
            large_counts.insert(node, sum);
        }
        Ok(Count::Finite(self.exact_count(self.root, &large_counts)))
    }

    /// The number of trees of a node. If `tree_counts` only has [`MANY`] for it, it must be in `large_counts`.
    fn exact_count(&self, node: SppfNodeId, large_counts: &FxHashMap<SppfNodeId, BigUint>) -> BigUint {
        match large_counts.get(&node) {
            Some(count) => count.clone(),
            None => self.tree_counts[node.index()].into(),
        }
    }

    /// The leftmost derivation of tree number `rank`, which must be less than the count. Tree 0 is a smallest one.
    pub(super) fn derivation(&self, rank: usize, budget: &Budget) -> Outcome<Vec<RuleId>> {
        let mut rules = Vec::new();
        let mut pending = vec![(self.root, rank as u64)];
        let mut node_count = 0;
        while let Some((node, rank)) = pending.pop() {
            node_count += 1;
            budget.allow(Limit::Steps, node_count / 3)?;
            budget.spend(1)?;
            if let Some(rule) = self.sppf.node(node).rule {
                rules.push(rule);
            }
            let PackedRank { children, rank } = self.choose_packed_node(node, rank);
            let ranks = self.split_rank(children, rank);
            // The left child is pushed last, so that it is expanded first.
            if children.right != SppfNodeId::LEAF {
                pending.push((children.right, ranks.right));
            }
            if children.left != SppfNodeId::LEAF {
                pending.push((children.left, ranks.left));
            }
        }
        Ok(rules)
    }

    /// The packed node that the tree number `rank` of a node uses. After the smallest tree come the packed nodes with
    /// few trees, one after the other. Those with [`MANY`] trees then take turns, so that each of them is reached.
    fn choose_packed_node(&self, node: SppfNodeId, mut rank: u64) -> PackedRank {
        let smallest = self.smallest[node.index()];
        if rank == 0 {
            return PackedRank { children: smallest, rank: 0 };
        }
        let others = self.sppf.child_pairs(node).filter(|&children| children != smallest);
        let all = std::iter::once(smallest).chain(others);
        let (with_many, with_few): (Vec<_>, Vec<_>) = all.partition(|&children| self.packed_count(children) == MANY);

        // If the packed node of the smallest tree is among those that take turns, rank 0 was its first turn.
        let turns_taken = u64::from(self.packed_count(smallest) == MANY);
        rank -= turns_taken;
        for children in with_few {
            let count = self.packed_count(children);
            if rank < count {
                return PackedRank { children, rank };
            }
            rank -= count;
        }
        let turn = rank + turns_taken;
        let turns_per_round = with_many.len().max(1) as u64;
        let children = with_many.get((turn % turns_per_round) as usize).copied().unwrap_or(smallest);
        PackedRank { children, rank: turn / turns_per_round }
    }

    /// Splits the rank of a tree of a packed node between its children, like a number into two digits. The low digit
    /// goes to a child with few trees, and to the right one if both have few.
    fn split_rank(&self, children: ChildPair, rank: u64) -> ChildRanks {
        let left_count = self.tree_counts[children.left.index()];
        let right_count = self.tree_counts[children.right.index()];
        if right_count != MANY {
            ChildRanks { left: rank / right_count, right: rank % right_count }
        } else if left_count != MANY {
            ChildRanks { left: rank % left_count, right: rank / left_count }
        } else {
            unpair(rank)
        }
    }
}

/// The inverse of Cantor's pairing function, which enumerates all pairs of numbers diagonal by diagonal.
fn unpair(rank: u64) -> ChildRanks {
    let diagonal = ((8 * u128::from(rank) + 1).isqrt() - 1) / 2;
    let right = u128::from(rank) - diagonal * (diagonal + 1) / 2;
    ChildRanks { left: (diagonal - right) as u64, right: right as u64 }
}
