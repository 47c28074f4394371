//! Walks a tree out of a table of costs, by its number, without a forest and without counting all trees.
//!
//! # Idea
//!
//! The number of a tree is its *rank*. The expansions of a cell take turns, the cheapest one first: round `t` has the
//! tree of rank `t` of each expansion that has so many. That rank is then split between the two children, like a number
//! into two digits. To find rank `r`, it is enough to count trees up to `r + 1`, and on an ambiguous word that stops at
//! once.
//!
//! # Invariant
//!
//! Different ranks give different trees, and rank 0 gives a cheapest one. A child never gets a higher rank than its
//! parent, and any expansion but the cheapest lowers the rank. So the walk ends even if the rules have cycles.
//!
//! # Cost
//!
//! Each node of the tree looks at each split of its span. `Limit::Work` bounds the time, and `Limit::Steps` the size of
//! the tree.

use super::{
    costs::{CostTable, Expansion, SymbolSpan},
    counter::TreeCounter,
    grammar::RuleLabel,
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::Id,
};

/// What is left to do in the walk through a tree.
enum WalkTask {
    Expand { cell: SymbolSpan, rank: usize },
    Emit(RuleLabel),
}

struct RankedExpansion {
    expansion: Expansion,
    /// Among the trees that start with this expansion.
    rank: usize,
}

impl CostTable {
    /// The labels of a tree of `root`, from left to right. A label comes before the children of its rule, but after an
    /// anchored child. `rank` has to be less than the number of trees.
    pub(crate) fn derivation<Label: Id>(&self, root: SymbolSpan, rank: usize, budget: &Budget) -> Outcome<Vec<Label>> {
        let mut counter = TreeCounter::up_to(self, rank.saturating_add(1));
        let mut labels = Vec::new();
        let mut pending = vec![WalkTask::Expand { cell: root, rank }];
        while let Some(task) = pending.pop() {
            let (cell, rank) = match task {
                WalkTask::Expand { cell, rank } => (cell, rank),
                WalkTask::Emit(label) => {
                    labels.push(Label::new(label.index()));
                    continue;
                }
            };
            // This also keeps the walk away from the costs that are too high to be exact.
            budget.allow(Limit::Steps, labels.len() + pending.len() / 2 + self.cost(cell).unwrap_or(0))?;
            let RankedExpansion { expansion, rank } = self.choose(cell, rank, &mut counter, budget)?;
            let mut left_rank = rank;
            if let Some(right) = expansion.right {
                let right_count = if rank == 0 { 1 } else { counter.count(right, budget)?.saturated() };
                pending.push(WalkTask::Expand { cell: right, rank: rank % right_count });
                left_rank = rank / right_count;
            }
            let left = expansion.left.map(|cell| WalkTask::Expand { cell, rank: left_rank });
            let label = expansion.label.map(WalkTask::Emit);
            // The task that is pushed last is done first.
            if expansion.left.is_some_and(|left| self.grammar.is_anchored(left.symbol)) {
                pending.extend(label.into_iter().chain(left));
            } else {
                pending.extend(left.into_iter().chain(label));
            }
        }
        Ok(labels)
    }

    fn cheapest_expansion(&self, cell: SymbolSpan, budget: &Budget) -> Outcome<Expansion> {
        let cost = self.cost(cell);
        let mut expansions = self.expansions(cell);
        loop {
            let expansion = expansions.next(budget)?.expect("the cost of a cell is that of one of its expansions");
            if self.cost_of(expansion) == cost {
                return Ok(expansion);
            }
        }
    }

    /// The expansion with which tree number `rank` of a cell starts.
    fn choose(
        &self,
        cell: SymbolSpan,
        mut rank: usize,
        counter: &mut TreeCounter<'_>,
        budget: &Budget,
    ) -> Outcome<RankedExpansion> {
        let cheapest = self.cheapest_expansion(cell, budget)?;
        let mut in_turn = vec![cheapest];
        let mut expansions = self.expansions(cell);
        while in_turn.len() <= rank
            && let Some(expansion) = expansions.next(budget)?
        {
            in_turn.extend((expansion != cheapest).then_some(expansion));
        }
        // Each expansion has a tree for the first round, so that round needs no counts.
        if let Some(&expansion) = in_turn.get(rank) {
            return Ok(RankedExpansion { expansion, rank: 0 });
        }
        let mut round = 0;
        loop {
            // All expansions take part in the rounds up to the least of their counts.
            let counts: Vec<usize> =
                in_turn.iter().map(|&expansion| trees_of(expansion, counter, budget)).collect::<Outcome<_>>()?;
            let least = *counts.iter().min().expect("the rank is less than the number of trees");
            if rank / in_turn.len() < least - round {
                return Ok(RankedExpansion {
                    expansion: in_turn[rank % in_turn.len()],
                    rank: round + rank / in_turn.len(),
                });
            }
            rank -= (least - round) * in_turn.len();
            round = least;
            in_turn = in_turn.into_iter().zip(counts).filter(|&(_, count)| count > least).map(|(own, _)| own).collect();
        }
    }
}

/// The number of trees that start with an expansion. It is exact as far as the counter's cap goes.
fn trees_of(expansion: Expansion, counter: &mut TreeCounter<'_>, budget: &Budget) -> Outcome<usize> {
    let mut product: usize = 1;
    for child in expansion.children() {
        product = product.saturating_mul(counter.count(child, budget)?.saturated());
    }
    Ok(product)
}
