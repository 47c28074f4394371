//! Hopcroft's partition refinement, which finds the equivalent states of a complete DFA without a quadratic table.
//!
//! All states start in one block. A *splitter* is the final states, or all states that one letter leads into one block.
//! Equivalent states are both inside a splitter or both outside, so each block that lies across it is split. Only the
//! smaller half has to give new splitters, so each state does so a logarithmic number of times.

use crate::engine::{
    budget::{Budget, Outcome},
    regular::Fa,
    symbols::{Id, OrderedSet, StateId, TermId},
};

/// For each state, the number of its class. Classes are numbered as their first members appear.
pub(super) fn classes(dfa: &Fa, budget: &Budget) -> Outcome<Vec<usize>> {
    let mut entering = vec![Vec::<IncomingTransition>::new(); dfa.states.len()];
    for transition in &dfa.transitions {
        entering[transition.to.index()].push(IncomingTransition { letter: transition.read[0], from: transition.from });
    }
    let mut partition = StatePartition {
        blocks: vec![dfa.states.ids().collect()],
        block_of: vec![0; dfa.states.len()],
        unused: Vec::new(),
    };
    partition.split_by(dfa.finals.iter().copied().collect(), budget)?;
    while let Some(block) = partition.unused.pop() {
        let mut incoming: Vec<IncomingTransition> =
            partition.blocks[block].iter().flat_map(|state| &entering[state.index()]).copied().collect();
        incoming.sort_unstable();
        for same_letter in incoming.chunk_by(|one, next| one.letter == next.letter) {
            partition.split_by(same_letter.iter().map(|transition| transition.from).collect(), budget)?;
        }
    }
    Ok(partition.into_classes())
}

/// A transition as its target sees it. The letter comes first, so that sorting groups by letter.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct IncomingTransition {
    letter: TermId,
    from: StateId,
}

struct StatePartition {
    blocks: Vec<OrderedSet<StateId>>,
    /// For each state, the index of its block.
    block_of: Vec<usize>,
    /// The blocks that have yet to give their splitters.
    unused: Vec<usize>,
}

impl StatePartition {
    /// Splits each block that has states both inside and outside `splitter`.
    fn split_by(&mut self, mut splitter: Vec<StateId>, budget: &Budget) -> Outcome<()> {
        budget.spend(100 * splitter.len())?;
        let block_of = &self.block_of;
        splitter.sort_unstable_by_key(|state| block_of[state.index()]);
        let groups: Vec<&[StateId]> =
            splitter.chunk_by(|one, next| block_of[one.index()] == block_of[next.index()]).collect();
        for group in groups {
            self.split_off(group);
        }
        Ok(())
    }

    /// Separates some states of one block from the rest of it, if there is a rest.
    fn split_off(&mut self, group: &[StateId]) {
        let old = self.block_of[group[0].index()];
        if group.len() == self.blocks[old].len() {
            return;
        }
        for state in group {
            self.blocks[old].swap_remove(state);
        }
        // The smaller half gets the new number, and only it needs to split others.
        let mut half: OrderedSet<StateId> = group.iter().copied().collect();
        if half.len() > self.blocks[old].len() {
            std::mem::swap(&mut half, &mut self.blocks[old]);
        }
        let new = self.blocks.len();
        for state in &half {
            self.block_of[state.index()] = new;
        }
        self.unused.push(new);
        self.blocks.push(half);
    }

    fn into_classes(self) -> Vec<usize> {
        let mut seen = OrderedSet::<usize>::default();
        let number = |block: usize| {
            let (index, _) = seen.insert_full(block);
            index
        };
        self.block_of.into_iter().map(number).collect()
    }
}
