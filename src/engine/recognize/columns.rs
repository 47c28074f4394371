//! Fills a CYK table column by column, with the positions of the word packed into machine words.
//!
//! Column `j` holds, for each nonterminal (its *slot*), the set of all `i` such that it derives letters `i..j`. For a
//! rule `A → B C` and each `k` in that set of `C`, the set of `B` in column `k` is joined into that of `A`. A column
//! depends only on those before it, so tables of words with a common prefix share theirs.

use std::{collections::VecDeque, ops::Range, sync::Arc};

use crate::engine::budget::{Budget, Outcome};

/// The machine words of a set that may be other than zero.
#[derive(Clone, Copy, Debug, Default)]
struct Extent {
    start: u16,
    end: u16,
}

impl Extent {
    fn words(self) -> Range<usize> {
        self.start.into()..self.end.into()
    }

    fn cover(&mut self, other: Self) {
        *self = if self.end == 0 {
            other
        } else {
            Self { start: self.start.min(other.start), end: self.end.max(other.end) }
        };
    }
}

#[derive(Debug)]
pub(super) struct Column {
    /// Machine words for each slot.
    stride: usize,
    bits: Vec<u64>,
    extents: Vec<Extent>,
}

impl Column {
    pub(super) fn has(&self, slot: usize, start: usize) -> bool {
        self.bits[slot * self.stride + start / 64] >> (start % 64) & 1 == 1
    }

    #[inline]
    fn part(&self, slot: usize, extent: Extent) -> &[u64] {
        &self.bits[slot * self.stride..][extent.words()]
    }
}

/// After so many joins in a row that add nothing, it pays to ask whether any still can.
const IDLE_JOINS: usize = 6;
/// What trying a rule and starting a join cost, in machine words that could be joined instead. A join mostly waits
/// for memory.
const RULE_WORK: usize = 24;
const JOIN_WORK: usize = 30;
/// Joining runs on vector instructions, so several machine words make one step of the budget.
const WORDS_PER_STEP: usize = 5;

pub(super) struct Filler<'a> {
    /// For the slot of each `C`, the slots `(A, B)` of all `A → B C`.
    by_right: &'a [Vec<(u32, u32)>],
    pub(super) columns: Vec<Arc<Column>>,
    /// Machine words for each slot in the three sets below.
    stride: usize,
    /// Where the parts that a slot derives in earlier columns start, and where they end.
    starts: Vec<u64>,
    ends: Vec<u64>,
    /// The members of the current column whose rules have been applied.
    done: Vec<u64>,
    /// The slots that have other members, and where those are.
    queue: VecDeque<u32>,
    fresh: Vec<Extent>,
}

impl<'a> Filler<'a> {
    /// Goes on from `columns`, up to a word of `length` letters.
    pub(super) fn new(by_right: &'a [Vec<(u32, u32)>], columns: Vec<Arc<Column>>, length: usize) -> Self {
        let stride = length / 64 + 1;
        let [starts, ends, done] = [(); 3].map(|()| vec![0; stride * by_right.len()]);
        let (queue, fresh) = (VecDeque::new(), vec![Extent::default(); by_right.len()]);
        let mut filler =
            Self { by_right, columns: Vec::with_capacity(length), stride, starts, ends, done, queue, fresh };
        columns.into_iter().for_each(|column| filler.push(column, 0..by_right.len()));
        filler
    }

    /// `slots` has at least those whose sets are not empty.
    fn push(&mut self, column: Arc<Column>, slots: impl IntoIterator<Item = usize>) {
        let end = self.columns.len() + 1;
        for (slot, extent) in
            slots.into_iter().map(|slot| (slot, column.extents[slot])).filter(|(_, extent)| extent.end > 0)
        {
            let base = slot * self.stride;
            self.starts[base..][extent.words()]
                .iter_mut()
                .zip(column.part(slot, extent))
                .for_each(|(all, own)| *all |= own);
            self.ends[base + end / 64] |= 1 << (end % 64);
            self.done[base..][extent.words()].fill(0);
        }
        self.columns.push(column);
    }

    /// `heads` are the slots that derive the next letter.
    pub(super) fn add_column(&mut self, heads: &[u32], budget: &Budget) -> Outcome<()> {
        let (last, slots) = (self.columns.len(), self.by_right.len());
        let stride = last / 64 + 1;
        let mut column = Column { stride, bits: vec![0; stride * slots], extents: vec![Extent::default(); slots] };
        for &head in heads {
            column.bits[head as usize * stride + last / 64] = 1 << (last % 64);
            self.fresh[head as usize] = Extent { start: stride as u16 - 1, end: stride as u16 };
            self.queue.push_back(head);
        }
        let (mut present, mut splits) = (Vec::new(), Vec::new());
        while let Some(right) = self.queue.pop_front().map(|slot| slot as usize) {
            let fresh = std::mem::take(&mut self.fresh[right]);
            present.extend((column.extents[right].end == 0).then_some(right));
            column.extents[right].cover(fresh);
            splits.clear();
            for (word, (&bits, done)) in fresh
                .words()
                .zip(column.part(right, fresh).iter().zip(&mut self.done[right * self.stride..][fresh.words()]))
            {
                let new = bits & !std::mem::replace(done, bits);
                splits.extend((new != 0).then_some((word, new)));
            }
            let mut work = RULE_WORK + fresh.words().len();
            for &(head, left) in &self.by_right[right] {
                let (grown, cost) =
                    self.apply(&mut column.bits[head as usize * stride..][..stride], left as usize, &splits);
                if grown.end > 0 {
                    self.queue.extend((self.fresh[head as usize].end == 0).then_some(head));
                    self.fresh[head as usize].cover(grown);
                }
                work += RULE_WORK + cost;
            }
            budget.spend(work / WORDS_PER_STEP + 1)?;
        }
        self.push(Arc::new(column), present);
        Ok(())
    }

    /// Joins the sets of `left` at the `splits` into `target`. Returns where that has grown, and the cost in machine words.
    #[inline]
    fn apply(&self, target: &mut [u64], left: usize, splits: &[(usize, u64)]) -> (Extent, usize) {
        let (mut grown, mut cost, mut idle, mut patience) = (Extent::default(), 2 * splits.len(), 0, IDLE_JOINS);
        // No start below this one is missing from the target.
        let mut lowest = 0;
        for &(word, bits) in splits.iter().rev() {
            let mut bits = bits & self.ends[left * self.stride + word];
            while bits != 0 {
                let split = 64 * word + bits.ilog2() as usize;
                bits ^= 1 << (split % 64);
                if split <= lowest {
                    return (grown, cost);
                }
                let source = &*self.columns[split - 1];
                let extent = source.extents[left];
                let mut new = 0;
                for (to, from) in target[extent.words()].iter_mut().zip(source.part(left, extent)) {
                    new |= from & !*to;
                    *to |= from;
                }
                cost += JOIN_WORK + extent.words().len();
                idle = if new == 0 { idle + 1 } else { 0 };
                if new != 0 {
                    grown.cover(extent);
                } else if idle == patience {
                    let mut missing = self.starts[left * self.stride..]
                        .iter()
                        .zip(&*target)
                        .map(|(possible, present)| possible & !present)
                        .enumerate();
                    lowest = missing
                        .find(|&(_, bits)| bits != 0)
                        .map_or(usize::MAX, |(word, bits)| 64 * word + bits.trailing_zeros() as usize);
                    patience *= 2;
                    cost += target.len();
                }
            }
        }
        (grown, cost)
    }
}
