//! Fills a CYK table column by column, with the positions of the word packed into bit sets.
//!
//! This is the Cocke–Younger–Kasami algorithm (CYK), in a bit-parallel form.
//!
//! # Idea
//!
//! Column `j` holds a set for each nonterminal: all starts `i` such that the nonterminal derives letters `i..j`. For a
//! rule `A → B C`, each member `k` of the set of `C` is a *split*, and the set of `B` in column `k` is *joined* into
//! the set of `A`. A join is a bitwise OR, so it handles a *block* of 64 starts at once. A queue holds the nonterminals
//! whose sets have grown, and the column is finished when that queue is empty.
//!
//! # Invariant
//!
//! A column depends only on its own letter and on the columns before it, and a finished column never changes. So the
//! tables of words with a common prefix share the columns of that prefix. Within a column, each rule is applied to each
//! split at most once.
//!
//! # Cost
//!
//! A word of n letters takes O(n²) joins for each rule, of at most n/64 + 1 blocks each. Empty blocks at both ends of a
//! set are skipped, and a rule stops early once it can add nothing more. `Limit::Work` bounds the time. The table has
//! about n²/2 bits for each nonterminal, which `cyk` checks against `Limit::TableBytes` beforehand.

use std::{collections::VecDeque, ops::Range, sync::Arc};

use crate::engine::{
    budget::{Budget, Outcome},
    symbols::{Id, ids},
};

ids! {
    /// A nonterminal that has rules. Only these have a set in each column, so they are numbered apart from `VarId`.
    CykVarId,
}

/// A rule `head → left C`, in the list of its `C`.
#[derive(Clone, Copy, Debug)]
pub(super) struct BinaryRule {
    pub(super) head: CykVarId,
    pub(super) left: CykVarId,
}

/// A range of the blocks of a bit set, outside of which all blocks are zero.
#[derive(Clone, Copy, Debug, Default)]
struct Extent {
    start: u16,
    end: u16,
}

impl Extent {
    fn is_empty(self) -> bool {
        self.end == 0
    }

    fn blocks(self) -> Range<usize> {
        self.start.into()..self.end.into()
    }

    /// Widens this extent to include `other`, which must not be empty.
    fn cover(&mut self, other: Self) {
        if self.is_empty() {
            *self = other;
        } else {
            self.start = self.start.min(other.start);
            self.end = self.end.max(other.end);
        }
    }
}

/// The cells of all spans that end at one position: for each nonterminal, the starts of the spans that it derives.
#[derive(Debug)]
pub(super) struct CykColumn {
    /// The number of blocks in each set.
    stride: usize,
    /// The sets, one after the other.
    bits: Vec<u64>,
    /// For each nonterminal, the extent of its set.
    extents: Vec<Extent>,
}

impl CykColumn {
    pub(super) fn has(&self, var: CykVarId, start: usize) -> bool {
        let block = self.bits[var.index() * self.stride + start / 64];
        (block >> (start % 64)) & 1 == 1
    }

    /// Whether `var` derives a span from one of `starts`, which is a bit set as long as the whole word.
    pub(super) fn has_any(&self, var: CykVarId, starts: &[u64]) -> bool {
        let extent = self.extents[var.index()];
        self.blocks(var, extent).iter().zip(&starts[extent.blocks()]).any(|(own, wanted)| own & wanted != 0)
    }

    #[inline]
    fn blocks(&self, var: CykVarId, extent: Extent) -> &[u64] {
        &self.bits[var.index() * self.stride..][extent.blocks()]
    }

    /// Adds the set of `var` to `target`, and returns whether any member was new.
    #[inline(always)]
    fn join_into(&self, var: CykVarId, target: &mut [u64]) -> bool {
        let set = &self.bits[var.index() * self.stride..];
        // A short set is joined whole. With a constant length, that takes less than to look up its extent.
        match self.stride {
            1 => join_blocks(&mut target[..1], &set[..1]),
            2 => join_blocks(&mut target[..2], &set[..2]),
            3 => join_blocks(&mut target[..3], &set[..3]),
            4 => join_blocks(&mut target[..4], &set[..4]),
            5 => join_blocks(&mut target[..5], &set[..5]),
            6 => join_blocks(&mut target[..6], &set[..6]),
            7 => join_blocks(&mut target[..7], &set[..7]),
            SHORT_SET => join_blocks(&mut target[..SHORT_SET], &set[..SHORT_SET]),
            _ => {
                let blocks = self.extents[var.index()].blocks();
                join_blocks(&mut target[blocks.clone()], &set[blocks])
            }
        }
    }

    /// How many blocks [`Self::join_into`] handles.
    #[inline(always)]
    fn blocks_to_join(&self, var: CykVarId) -> usize {
        if self.stride <= SHORT_SET { self.stride } else { self.extents[var.index()].blocks().len() }
    }

    #[inline]
    fn set_mut(&mut self, var: CykVarId) -> &mut [u64] {
        &mut self.bits[var.index() * self.stride..][..self.stride]
    }
}

/// The most blocks of a set that counts as short.
const SHORT_SET: usize = 8;
/// After so many joins in a row that add nothing, it pays to ask whether any join still can add something.
const IDLE_JOINS: usize = 6;
/// The cost of trying a rule, as the number of blocks that could be joined in that time.
const RULE_WORK: usize = 24;
/// The cost of starting a join, in the same unit. A join mostly waits for memory.
const JOIN_WORK: usize = 30;
/// Joining runs on vector instructions, so several blocks make one step of the budget.
const BLOCKS_PER_STEP: usize = 5;

/// One block of a set of splits.
#[derive(Clone, Copy)]
struct SplitBlock {
    index: usize,
    bits: u64,
}

/// What the joins of one rule have done to the set of its head.
struct JoinResult {
    /// Covers the new members of the set.
    grown: Extent,
    /// The work, in blocks.
    cost: usize,
}

pub(super) struct ColumnFiller<'a> {
    /// For each `C`, all rules `A → B C`.
    by_right: &'a [Vec<BinaryRule>],
    /// The finished columns: `columns[j - 1]` is column `j`.
    pub(super) columns: Vec<Arc<CykColumn>>,
    /// The number of blocks for each nonterminal in `starts`, `ends` and `done`.
    stride: usize,
    /// For each nonterminal, the starts of all spans that it derives in the finished columns.
    starts: Vec<u64>,
    /// For each nonterminal, the ends of those spans.
    ends: Vec<u64>,
    /// For each nonterminal, the members of its set in the current column that have been used as splits.
    done: Vec<u64>,
    /// The nonterminals whose sets have members that are not in `done`.
    queue: VecDeque<CykVarId>,
    /// For each nonterminal, the extent of those members. It is empty unless the nonterminal is in the queue.
    fresh: Vec<Extent>,
}

impl<'a> ColumnFiller<'a> {
    /// Goes on from the finished `columns`, up to a word of `length` letters.
    pub(super) fn new(by_right: &'a [Vec<BinaryRule>], columns: Vec<Arc<CykColumn>>, length: usize) -> Self {
        let var_count = by_right.len();
        let stride = length / 64 + 1;
        let mut filler = Self {
            by_right,
            columns: Vec::with_capacity(length),
            stride,
            starts: vec![0; stride * var_count],
            ends: vec![0; stride * var_count],
            done: vec![0; stride * var_count],
            queue: VecDeque::new(),
            fresh: vec![Extent::default(); var_count],
        };
        for column in columns {
            filler.finish_column(column, (0..var_count).map(CykVarId::new));
        }
        filler
    }

    /// Fills the column of the next letter. `heads` are the nonterminals that derive that letter.
    pub(super) fn add_column(&mut self, heads: &[CykVarId], budget: &Budget) -> Outcome<()> {
        let mut column = self.start_column(heads);
        let mut present = Vec::new();
        let mut splits = Vec::new();
        while let Some(right) = self.queue.pop_front() {
            let fresh = std::mem::take(&mut self.fresh[right.index()]);
            if column.extents[right.index()].is_empty() {
                present.push(right);
            }
            column.extents[right.index()].cover(fresh);
            self.take_new_splits(&column, right, fresh, &mut splits);

            let mut work = RULE_WORK + fresh.blocks().len();
            for &BinaryRule { head, left } in &self.by_right[right.index()] {
                let JoinResult { grown, cost } = self.join(column.set_mut(head), left, &splits);
                if !grown.is_empty() {
                    if self.fresh[head.index()].is_empty() {
                        self.queue.push_back(head);
                    }
                    self.fresh[head.index()].cover(grown);
                }
                work += RULE_WORK + cost;
            }
            budget.spend(work / BLOCKS_PER_STEP + 1)?;
        }
        self.finish_column(Arc::new(column), present);
        Ok(())
    }

    /// A new column in which only `heads` derive anything, namely the last letter. They are put into the queue.
    fn start_column(&mut self, heads: &[CykVarId]) -> CykColumn {
        let var_count = self.by_right.len();
        let last_letter = self.columns.len();
        let stride = last_letter / 64 + 1;
        let mut column =
            CykColumn { stride, bits: vec![0; stride * var_count], extents: vec![Extent::default(); var_count] };
        for &head in heads {
            column.set_mut(head)[last_letter / 64] = 1 << (last_letter % 64);
            self.fresh[head.index()] = Extent { start: stride as u16 - 1, end: stride as u16 };
            self.queue.push_back(head);
        }
        column
    }

    /// Appends a column, notes its spans in `starts` and `ends`, and clears `done` for the next column. `vars` must
    /// include each nonterminal whose set in the column is not empty.
    fn finish_column(&mut self, column: Arc<CykColumn>, vars: impl IntoIterator<Item = CykVarId>) {
        let end = self.columns.len() + 1;
        for var in vars {
            let extent = column.extents[var.index()];
            if extent.is_empty() {
                continue;
            }
            let base = var.index() * self.stride;
            let starts = &mut self.starts[base..][extent.blocks()];
            for (all, own) in starts.iter_mut().zip(column.blocks(var, extent)) {
                *all |= own;
            }
            self.ends[base + end / 64] |= 1 << (end % 64);
            self.done[base..][extent.blocks()].fill(0);
        }
        self.columns.push(column);
    }

    /// Replaces `splits` by the members of the set of `right` that are not done yet, and marks those as done.
    #[inline]
    fn take_new_splits(&mut self, column: &CykColumn, right: CykVarId, fresh: Extent, splits: &mut Vec<SplitBlock>) {
        splits.clear();
        let members = column.blocks(right, fresh);
        let done = &mut self.done[right.index() * self.stride..][fresh.blocks()];
        for (index, (&members, done)) in fresh.blocks().zip(members.iter().zip(done)) {
            let bits = members & !*done;
            *done = members;
            if bits != 0 {
                splits.push(SplitBlock { index, bits });
            }
        }
    }

    /// Joins the set of `left` in the column of each split into `target`, from the last split to the first.
    #[inline]
    fn join(&self, target: &mut [u64], left: CykVarId, splits: &[SplitBlock]) -> JoinResult {
        let mut grown = Extent::default();
        let mut cost = 2 * splits.len();
        let mut idle_joins = 0;
        let mut patience = IDLE_JOINS;
        // No start below this one is missing from the target.
        let mut lowest_missing = 0;
        for block in splits.iter().rev() {
            let mut remaining = block.bits & self.ends[left.index() * self.stride + block.index];
            while remaining != 0 {
                let split = 64 * block.index + remaining.ilog2() as usize;
                remaining ^= 1 << (split % 64);
                // A column has only starts below its own position, so no further split can add anything.
                if split <= lowest_missing {
                    return JoinResult { grown, cost };
                }
                let source = &*self.columns[split - 1];
                cost += JOIN_WORK + source.blocks_to_join(left);
                if source.join_into(left, target) {
                    idle_joins = 0;
                    grown.cover(source.extents[left.index()]);
                } else {
                    idle_joins += 1;
                    if idle_joins == patience {
                        lowest_missing = self.lowest_missing_start(target, left);
                        patience *= 2;
                        cost += target.len();
                    }
                }
            }
        }
        JoinResult { grown, cost }
    }

    /// The lowest start that `left` has in some finished column and that `target` lacks, or else `usize::MAX`.
    #[inline]
    fn lowest_missing_start(&self, target: &[u64], left: CykVarId) -> usize {
        let starts = &self.starts[left.index() * self.stride..];
        for (index, (&possible, &present)) in starts.iter().zip(target).enumerate() {
            let missing = possible & !present;
            if missing != 0 {
                return 64 * index + missing.trailing_zeros() as usize;
            }
        }
        usize::MAX
    }
}

/// Adds the members of `source` to `target`, and returns whether any of them was new.
#[inline(always)]
fn join_blocks(target: &mut [u64], source: &[u64]) -> bool {
    let mut new_bits = 0;
    for (to, &from) in target.iter_mut().zip(source) {
        new_bits |= from & !*to;
        *to |= from;
    }
    new_bits != 0
}
