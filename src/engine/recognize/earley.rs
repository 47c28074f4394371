//! Earley's recogniser with one letter of lookahead and Leo's rule: linear on deterministic grammars.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::dotted::{AfterDot, DottedGrammar, DottedRuleId, FoldedMask, LetterMask, fold_mask, lookahead_mask};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::{Id, Letter, OrderedSet, TermId, VarId},
};

/// How far a word can be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Prefix {
    /// The length of the longest prefix that some word of the language starts with.
    pub(crate) length: usize,
    /// The terminals that could follow it.
    pub(crate) expected: Vec<TermId>,
    /// Whether that prefix is itself in the language.
    pub(crate) complete: bool,
}

const NONE: u32 = u32::MAX;
/// The fewest new waiters between two sweeps. Tests sweep at every chance.
const SWEEP_EVERY: usize = if cfg!(test) { 0 } else { 4096 };

/// A dotted rule, and the call of its head for which it was predicted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    dot: DottedRuleId,
    call: u32,
}

/// A nonterminal predicted at one position.
#[derive(Clone, Copy)]
struct Call {
    /// The last of the linked items that wait for it.
    waiters: u32,
    /// The last round in which it was completed.
    completed: u32,
    /// Leo's rule: the call whose completion follows from this one's with no choice on the way.
    top: u32,
    /// The way to `top` passes over nullable tails of rules, which can start with these letters. Before one of them there
    /// is a choice after all.
    tails: FoldedMask,
}

struct Earley<'a> {
    grammar: &'a DottedGrammar,
    calls: Vec<Call>,
    /// Items with the dot moved over the nonterminal already, each with the previous waiter of the same call.
    waiters: Vec<(Item, u32)>,
    /// For each nonterminal, its latest call.
    latest: Vec<u32>,
    round: u32,
    pending: Vec<Item>,
    seen: FxHashSet<Item>,
    /// The items whose dot stands before a terminal.
    scanning: Vec<(TermId, Item)>,
    /// See [`DottedGrammar::starters`].
    starters: Option<&'a FixedBitSet>,
    work: usize,
}

impl Earley<'_> {
    #[inline]
    fn add(&mut self, item: Item, lookahead: LetterMask) {
        let dot = self.grammar.dotted_rule(item.dot);
        let may_start = || !matches!((dot.after_dot, self.starters), (AfterDot::Var(var), Some(starters)) if !starters.contains(var.index()));
        if dot.lookahead & lookahead != 0 && may_start() && (!dot.may_repeat || self.seen.insert(item)) {
            self.pending.push(item);
        }
    }

    fn predict(&mut self, var: VarId, lookahead: LetterMask) -> u32 {
        let call = self.calls.len() as u32;
        self.calls.push(Call { waiters: NONE, completed: self.round, top: call, tails: 0 });
        self.latest[var.index()] = call;
        let openings = &self.grammar.initial_rules[var.index()];
        self.work += openings.len();
        openings.iter().for_each(|&dot| self.add(Item { dot, call }, lookahead));
        call
    }

    /// Closes the set of one position, which starts with `kernel`; an empty kernel is the first position.
    /// Returns whether the start symbol is complete here.
    fn close(&mut self, kernel: &[Item], lookahead: LetterMask, budget: &Budget) -> Outcome<bool> {
        self.round += 1;
        self.seen.clear();
        self.scanning.clear();
        if kernel.is_empty() {
            self.calls.clear();
            self.latest.fill(NONE);
        }
        let first_call = self.calls.len();
        if kernel.is_empty() {
            self.predict(self.grammar.start, lookahead);
        }
        kernel.iter().for_each(|&item| self.add(item, lookahead));
        let before = self.work;
        while let Some(item) = self.pending.pop() {
            self.work += 1;
            let moved = Item { dot: item.dot.advanced(), ..item };
            match self.grammar.dotted_rule(item.dot).after_dot {
                AfterDot::Term(letter) => self.scanning.push((letter, moved)),
                AfterDot::Var(var) => {
                    let mut call = self.latest[var.index()];
                    if call == NONE || (call as usize) < first_call {
                        call = self.predict(var, lookahead);
                    }
                    let previous = std::mem::replace(&mut self.calls[call as usize].waiters, self.waiters.len() as u32);
                    self.waiters.push((moved, previous));
                    // Stepping over a nullable here stands in for completing it in its own position.
                    if self.grammar.nullable[var.index()] {
                        self.add(moved, lookahead);
                    }
                }
                AfterDot::End(_) => self.complete(item.call, lookahead),
            }
        }
        self.find_tops(first_call);
        budget.spend(6 * (self.work - before))?;
        budget.allow(Limit::Chart, self.waiters.len() / 2)?;
        let start_is_nullable = self.grammar.nullable[self.grammar.start.index()];
        Ok(if kernel.is_empty() { start_is_nullable } else { self.calls[0].completed == self.round })
    }

    fn complete(&mut self, call: u32, lookahead: LetterMask) {
        let Call { top, tails, .. } = self.calls[call as usize];
        let call = &mut self.calls[if tails & fold_mask(lookahead) == 0 { top } else { call } as usize];
        if std::mem::replace(&mut call.completed, self.round) != self.round {
            let mut waiter = call.waiters;
            while let Some(&(item, previous)) = self.waiters.get(waiter as usize) {
                self.add(item, lookahead);
                (waiter, self.work) = (previous, self.work + 1);
            }
        }
    }

    /// Forgets the calls that the kernel no longer depends on, so that a long word stays in the processor's cache.
    fn sweep(&mut self, kernel: &mut [Item]) {
        let chain = |call: &Call| {
            std::iter::successors(self.waiters.get(call.waiters as usize), |(_, previous)| {
                self.waiters.get(*previous as usize)
            })
        };
        // The start symbol's first call stays the first.
        let mut kept = OrderedSet::from_iter([0]);
        kernel.iter_mut().for_each(|item| item.call = kept.insert_full(item.call).0 as u32);
        let (mut calls, mut waiters) = (Vec::with_capacity(self.calls.len()), Vec::with_capacity(self.waiters.len()));
        while let Some(&old) = kept.get_index(calls.len()) {
            let (call, mut last) = (self.calls[old as usize], NONE);
            // Leo's rule always passes over the waiters of any other call.
            for &(item, _) in chain(&call).filter(|_| call.top == old || call.tails != 0) {
                let item = Item { call: kept.insert_full(item.call).0 as u32, ..item };
                waiters.push((item, std::mem::replace(&mut last, waiters.len() as u32)));
            }
            calls.push(Call { waiters: last, top: kept.insert_full(call.top).0 as u32, ..call });
        }
        (self.calls, self.waiters) = (calls, waiters);
        self.latest.fill(NONE);
    }

    fn find_tops(&mut self, first_call: usize) {
        // The start symbol's first call must be seen to complete, so it is never skipped.
        for call in first_call.max(1)..self.calls.len() {
            if let (item, NONE) = self.waiters[self.calls[call].waiters as usize]
                && let Some(tail) = self.grammar.dotted_rule(item.dot).nullable_tail
            {
                let above = self.calls[item.call as usize];
                self.calls[call].top = above.top;
                self.calls[call].tails = above.tails | tail;
            }
        }
    }
}

/// Reads as much of the word as possible. Gives up, with `None`, as soon as it has done more than `patience` steps for
/// each letter: the word is then so ambiguous that a table is faster.
pub(crate) fn read(
    grammar: &DottedGrammar,
    word: &[Letter],
    patience: usize,
    budget: &Budget,
) -> Outcome<Option<Prefix>> {
    let mut earley = Earley {
        grammar,
        calls: Vec::new(),
        waiters: Vec::new(),
        latest: vec![NONE; grammar.initial_rules.len()],
        round: 0,
        pending: Vec::new(),
        seen: FxHashSet::default(),
        scanning: Vec::new(),
        starters: None,
        work: 0,
    };
    let (mut kernel, mut next, mut length) = (Vec::new(), Vec::new(), 0);
    let mut sweep_at = grammar.size() + SWEEP_EVERY;
    while let Some(&letter) = word.get(length) {
        earley.starters = letter.and_then(|letter| grammar.starters(letter));
        earley.close(&kernel, lookahead_mask(Some(&letter)), budget)?;
        next.clear();
        next.extend(earley.scanning.iter().filter(|(wanted, _)| Some(*wanted) == letter).map(|&(_, item)| item));
        if next.is_empty() {
            break;
        }
        std::mem::swap(&mut kernel, &mut next);
        length += 1;
        if earley.waiters.len() > sweep_at {
            earley.sweep(&mut kernel);
            sweep_at = 8 * earley.waiters.len() + grammar.size() + SWEEP_EVERY;
        }
        if earley.work > patience.saturating_mul(length) {
            return Ok(None);
        }
    }
    // Once more without lookahead, to see everything that could have come next.
    earley.starters = None;
    let complete = earley.close(&kernel, LetterMask::MAX, budget)?;
    let mut expected: Vec<TermId> = earley.scanning.iter().map(|&(letter, _)| letter).collect();
    expected.sort_unstable();
    expected.dedup();
    Ok(Some(Prefix { length, expected, complete }))
}
