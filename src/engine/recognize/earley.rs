//! Reads a word for as long as some word of the language starts with it.
//!
//! This is Earley's recogniser, with one letter of lookahead, Leo's rule for right recursion, and the treatment of
//! nullable nonterminals by Aycock and Horspool.
//!
//! # Idea
//!
//! Each position of the word has an *Earley set* of *items*: dotted rules, each with the *origin* at which its rule was
//! predicted. A set starts from its *kernel*, the items that have scanned the last letter, and is closed by predicting
//! and completing. Here an origin is a [`Prediction`], a nonterminal at a position, which lists the items that wait for
//! that nonterminal. So completing needs no search, and nothing else of an earlier set is kept.
//!
//! If only one item waits for a prediction, and the rest of its rule is nullable, then completing that prediction also
//! completes the origin of that item. Right recursion makes long chains of these. A [`LeoItem`] leads straight to the
//! top of such a chain.
//!
//! # Invariant
//!
//! If the set at position `j` has an item `A → α • β` whose origin is at position `i`, then `α` derives letters `i..j`,
//! and some word of the language starts with letters `0..j`, because [`DottedGrammar`] has dropped the rules that
//! derive no word. A closed set lacks only the items that the next letter
//! rules out and those that Leo's rule skips. A prediction is completed at most once in each set.
//!
//! # Cost
//!
//! The time is linear in the length of the word on deterministic grammars, quadratic on unambiguous ones, and cubic at
//! worst. `Limit::Work` bounds it, and so does the `patience` of [`read`]. The memory is mostly that of the waiting
//! items, which `Limit::Chart` bounds. A sweep now and then drops those that can no longer be needed.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::dotted::{AfterDot, DottedGrammar, DottedRuleId, FoldedMask, LetterMask, fold_mask, lookahead_mask};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    symbols::{Id, Letter, OrderedSet, TermId, VarId, ids},
};

/// How far a word can be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Prefix {
    /// The length of the longest prefix that some word of the language starts with.
    pub(crate) length: usize,
    /// The terminals that could follow that prefix. They are not looked for if the whole word is accepted.
    pub(crate) expected: Vec<TermId>,
    /// Whether that prefix is itself in the language.
    pub(crate) is_word: bool,
}

/// Reads as much of the word as possible. Gives up, with `None`, as soon as it has done more than `patience` steps for
/// each letter: the word is then so ambiguous that a CYK table is faster.
pub(crate) fn read(
    grammar: &DottedGrammar,
    word: &[Letter],
    patience: usize,
    budget: &Budget,
) -> Outcome<Option<Prefix>> {
    let mut earley = Earley::new(grammar);
    let mut kernel = Vec::new();
    let mut next_kernel = Vec::new();
    let mut length = 0;
    let mut sweep_at = grammar.size() + SWEEP_EVERY;
    while let Some(&letter) = word.get(length) {
        earley.starters = letter.and_then(|terminal| grammar.starters(terminal));
        earley.close_set(&kernel, lookahead_mask(Some(&letter)), budget)?;
        earley.scan(letter, &mut next_kernel);
        if next_kernel.is_empty() {
            break;
        }
        std::mem::swap(&mut kernel, &mut next_kernel);
        length += 1;
        if earley.waiting.len() > sweep_at {
            earley.sweep(&mut kernel);
            // A sweep takes time for all that it keeps, so the next one waits until there is several times as much.
            sweep_at = 8 * earley.waiting.len() + grammar.size() + SWEEP_EVERY;
        }
        if earley.work > patience.saturating_mul(length) {
            return Ok(None);
        }
    }
    earley.starters = None;
    if length == word.len() && earley.close_set(&kernel, lookahead_mask(None), budget)? {
        return Ok(Some(Prefix { length, expected: Vec::new(), is_word: true }));
    }
    // The last set is closed again without lookahead, to see everything that could have come next.
    let is_word = earley.close_set(&kernel, LetterMask::MAX, budget)?;
    Ok(Some(Prefix { length, expected: earley.expected_terminals(), is_word }))
}

/// What one step of predicting or completing costs, in the budget's steps.
const STEP_WORK: usize = 6;

/// The fewest new waiting items between two sweeps. In tests there is no such minimum, so that short words are
/// swept too.
const SWEEP_EVERY: usize = if cfg!(test) { 0 } else { 4096 };

ids! {
    /// A nonterminal predicted at one position.
    PredictionId,
    /// An item that waits for a prediction to be completed.
    WaitingItemId,
    /// An Earley set, in the order of closing. This is no position, as the last position may be closed twice.
    EarleySetId,
}

impl PredictionId {
    /// The prediction of the start symbol at the first position.
    pub(super) const START: Self = Self(0);
    const NONE: Self = Self(u32::MAX);
}

impl WaitingItemId {
    /// Ends a list. It is past the end of any table, so `get` finds nothing there.
    const NONE: Self = Self(u32::MAX);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct EarleyItem {
    pub(super) dotted: DottedRuleId,
    /// The prediction of the rule's head that the item stems from.
    pub(super) origin: PredictionId,
}

impl EarleyItem {
    /// The same item with the dot moved over one symbol.
    #[inline]
    pub(super) fn advanced(self) -> Self {
        Self { dotted: self.dotted.advanced(), origin: self.origin }
    }
}

/// A nonterminal predicted at one position.
#[derive(Clone, Copy)]
struct Prediction {
    /// The newest entry in the linked list of the items that wait for the nonterminal.
    last_waiting: WaitingItemId,
    /// The last set in which the nonterminal was completed, and at first the set in which it was predicted.
    completed_in: EarleySetId,
    leo: LeoItem,
}

/// The shortcut from a prediction over a chain of completions that leave no choice.
#[derive(Clone, Copy)]
struct LeoItem {
    /// The prediction at the top of the chain. Where there is no chain, a prediction is its own top.
    top: PredictionId,
    /// The letters that the nullable tails of the rules in the chain can start with. If one of these letters is next,
    /// there is a choice after all, and the shortcut is not taken.
    tail_letters: FoldedMask,
}

/// An entry in the list of the items that wait for one prediction.
#[derive(Clone, Copy)]
struct WaitingItem {
    /// The item, with its dot moved over the predicted nonterminal already.
    advanced: EarleyItem,
    previous: WaitingItemId,
}

/// An item whose dot stands before a terminal.
#[derive(Clone, Copy)]
struct ScannableItem {
    terminal: TermId,
    /// The item, with its dot moved over the terminal already.
    advanced: EarleyItem,
}

struct Earley<'a> {
    grammar: &'a DottedGrammar,
    predictions: Vec<Prediction>,
    waiting: Vec<WaitingItem>,
    /// For each nonterminal, its latest prediction, or [`PredictionId::NONE`].
    latest: Vec<PredictionId>,
    current_set: EarleySetId,
    /// The items of the current set that are still to be processed.
    pending: Vec<EarleyItem>,
    /// The items of the current set whose dotted rule may repeat.
    seen: FxHashSet<EarleyItem>,
    /// The items of the current set that the next letter may advance.
    scannable: Vec<ScannableItem>,
    /// The nonterminals that are worth predicting before the next letter. Only a large alphabet has this second
    /// lookahead, as its terminals do not all have a bit of their own in a [`LetterMask`].
    starters: Option<&'a FixedBitSet>,
    /// The steps done so far, in all sets.
    work: usize,
}

impl<'a> Earley<'a> {
    fn new(grammar: &'a DottedGrammar) -> Self {
        Self {
            grammar,
            predictions: Vec::new(),
            waiting: Vec::new(),
            latest: vec![PredictionId::NONE; grammar.initial_rules.len()],
            current_set: EarleySetId::default(),
            pending: Vec::new(),
            seen: FxHashSet::default(),
            scannable: Vec::new(),
            starters: None,
            work: 0,
        }
    }

    /// Makes the Earley set of one position from its `kernel`, which is empty only at the first position. Returns
    /// whether the start symbol derives all letters before this position.
    fn close_set(&mut self, kernel: &[EarleyItem], lookahead: LetterMask, budget: &Budget) -> Outcome<bool> {
        let is_first_position = kernel.is_empty();
        self.current_set = EarleySetId::new(self.current_set.index() + 1);
        self.seen.clear();
        self.scannable.clear();
        if is_first_position {
            // The first position is closed a second time if its letter cannot be read.
            self.predictions.clear();
            self.latest.fill(PredictionId::NONE);
        }
        let first_of_set = PredictionId::new(self.predictions.len());
        if is_first_position {
            self.predict(self.grammar.start, lookahead);
        }
        for &item in kernel {
            self.add(item, lookahead);
        }

        let work_before = self.work;
        self.process_pending(first_of_set, lookahead);
        self.find_leo_items(first_of_set);
        budget.spend(STEP_WORK * (self.work - work_before))?;
        // A waiting item is small, so two of them count as one entry of the chart.
        budget.allow(Limit::Chart, self.waiting.len() / 2)?;

        if is_first_position {
            Ok(self.grammar.nullable[self.grammar.start.index()])
        } else {
            Ok(self.predictions[PredictionId::START.index()].completed_in == self.current_set)
        }
    }

    /// Predicts and completes until the current set is closed. The predictions of this set start at `first_of_set`.
    #[inline]
    fn process_pending(&mut self, first_of_set: PredictionId, lookahead: LetterMask) {
        while let Some(item) = self.pending.pop() {
            self.work += 1;
            match self.grammar.dotted_rule(item.dotted).after_dot {
                AfterDot::Term(terminal) => self.scannable.push(ScannableItem { terminal, advanced: item.advanced() }),
                AfterDot::Var(var) => {
                    let mut prediction = self.latest[var.index()];
                    if prediction == PredictionId::NONE || prediction < first_of_set {
                        prediction = self.predict(var, lookahead);
                    }
                    self.wait_for(prediction, item.advanced());
                    // Stepping over a nullable nonterminal stands in for completing it in the set of its prediction.
                    if self.grammar.nullable[var.index()] {
                        self.add(item.advanced(), lookahead);
                    }
                }
                AfterDot::End(_) => self.complete(item.origin, lookahead),
            }
        }
    }

    /// Adds an item to the current set, unless the next letter rules it out or the set has it already.
    #[inline]
    fn add(&mut self, item: EarleyItem, lookahead: LetterMask) {
        let dotted = self.grammar.dotted_rule(item.dotted);
        if dotted.lookahead & lookahead == 0 || !self.may_start(dotted.after_dot) {
            return;
        }
        let is_new = !dotted.may_repeat || self.seen.insert(item);
        if is_new {
            self.pending.push(item);
        }
    }

    /// Whether the second lookahead lets this stand after a dot.
    #[inline]
    fn may_start(&self, after_dot: AfterDot) -> bool {
        match (after_dot, self.starters) {
            (AfterDot::Var(var), Some(starters)) => starters.contains(var.index()),
            (AfterDot::Var(_), None) | (AfterDot::Term(_) | AfterDot::End(_), _) => true,
        }
    }

    /// Adds the rules of `var` to the current set, with a new prediction as their origin.
    fn predict(&mut self, var: VarId, lookahead: LetterMask) -> PredictionId {
        let origin = PredictionId::new(self.predictions.len());
        self.predictions.push(Prediction {
            last_waiting: WaitingItemId::NONE,
            completed_in: self.current_set,
            leo: LeoItem { top: origin, tail_letters: 0 },
        });
        self.latest[var.index()] = origin;
        self.work += self.grammar.initial_rules[var.index()].len();
        for group in &self.grammar.initial_groups[var.index()] {
            if self.may_start(group.first) && group.lookahead & lookahead != 0 {
                for &dotted in &group.rules {
                    self.add(EarleyItem { dotted, origin }, lookahead);
                }
            }
        }
        origin
    }

    /// Notes an item that is to be added whenever `prediction` is completed.
    #[inline]
    fn wait_for(&mut self, prediction: PredictionId, advanced: EarleyItem) {
        let prediction = &mut self.predictions[prediction.index()];
        let previous = prediction.last_waiting;
        prediction.last_waiting = WaitingItemId::new(self.waiting.len());
        self.waiting.push(WaitingItem { advanced, previous });
    }

    /// Adds the items that wait for `origin`, or those that wait for the top of its chain if Leo's rule applies.
    fn complete(&mut self, origin: PredictionId, lookahead: LetterMask) {
        let leo = self.predictions[origin.index()].leo;
        let tails_must_vanish = leo.tail_letters & fold_mask(lookahead) == 0;
        let completed = if tails_must_vanish { leo.top } else { origin };
        let prediction = &mut self.predictions[completed.index()];
        if prediction.completed_in == self.current_set {
            return;
        }
        prediction.completed_in = self.current_set;
        let mut entry = prediction.last_waiting;
        while let Some(&WaitingItem { advanced, previous }) = self.waiting.get(entry.index()) {
            self.add(advanced, lookahead);
            self.work += 1;
            entry = previous;
        }
    }

    /// Gives the predictions of the current set their Leo items. Only in a closed set are all waiting items known.
    fn find_leo_items(&mut self, first_of_set: PredictionId) {
        // The first prediction of the start symbol must be seen to complete, so no shortcut leads past it.
        let first = first_of_set.index().max(PredictionId::START.index() + 1);
        for index in first..self.predictions.len() {
            // Some item has made this prediction, so one waits for it.
            let WaitingItem { advanced, previous } = self.waiting[self.predictions[index].last_waiting.index()];
            let waits_alone = previous == WaitingItemId::NONE;
            if waits_alone && let Some(tail) = self.grammar.dotted_rule(advanced.dotted).nullable_tail {
                // That item is older than this prediction, so its origin has its Leo item already.
                let above = self.predictions[advanced.origin.index()].leo;
                self.predictions[index].leo = LeoItem { top: above.top, tail_letters: above.tail_letters | tail };
            }
        }
    }

    /// Replaces `kernel` by the items of the current set that can read `letter`, with their dots moved over it.
    #[inline]
    fn scan(&self, letter: Letter, kernel: &mut Vec<EarleyItem>) {
        kernel.clear();
        for item in &self.scannable {
            if Some(item.terminal) == letter {
                kernel.push(item.advanced);
            }
        }
    }

    /// The terminals that the items of the current set can read, in the order of their ids.
    fn expected_terminals(&self) -> Vec<TermId> {
        let mut expected: Vec<TermId> = self.scannable.iter().map(|item| item.terminal).collect();
        expected.sort_unstable();
        expected.dedup();
        expected
    }

    /// Drops the predictions that the kernel no longer depends on, so that a long word stays in the processor's cache.
    /// Like a copying garbage collector, it gives new ids to those that it reaches, also in the kernel.
    fn sweep(&mut self, kernel: &mut [EarleyItem]) {
        // The first prediction of the start symbol keeps its id.
        let mut kept = OrderedSet::from_iter([PredictionId::START]);
        for item in kernel {
            item.origin = keep(&mut kept, item.origin);
        }
        let mut predictions = Vec::with_capacity(self.predictions.len());
        let mut waiting = Vec::with_capacity(self.waiting.len());
        while let Some(&old_id) = kept.get_index(predictions.len()) {
            let Prediction { last_waiting: mut entry, completed_in, leo } = self.predictions[old_id.index()];
            let mut last_waiting = WaitingItemId::NONE;
            // The waiting items are not needed if Leo's rule skips them whatever the next letter is.
            let needs_waiting_items = leo.top == old_id || leo.tail_letters != 0;
            if needs_waiting_items {
                while let Some(&WaitingItem { mut advanced, previous }) = self.waiting.get(entry.index()) {
                    advanced.origin = keep(&mut kept, advanced.origin);
                    let copy = WaitingItemId::new(waiting.len());
                    waiting.push(WaitingItem { advanced, previous: last_waiting });
                    last_waiting = copy;
                    entry = previous;
                }
            }
            let top = keep(&mut kept, leo.top);
            predictions.push(Prediction { last_waiting, completed_in, leo: LeoItem { top, ..leo } });
        }
        self.predictions = predictions;
        self.waiting = waiting;
        self.latest.fill(PredictionId::NONE);
    }
}

/// Lets a prediction survive a sweep, and returns its new id, which is its place in `kept`.
fn keep(kept: &mut OrderedSet<PredictionId>, old_id: PredictionId) -> PredictionId {
    let (index, _) = kept.insert_full(old_id);
    PredictionId::new(index)
}
