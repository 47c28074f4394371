//! A set of rules or moves that remembers when each came and went, so that any step can be shown without replay.
//!
//! This is a partially persistent set, or what a database calls a temporal table. Nothing is ever deleted. Each
//! [`Entry`] has the numbers of the steps that added and removed its item, so the model after any step is a filter on
//! the entries. An item that comes back after its removal gets a second entry.
//!
//! A pass gets a [`Ledger`] from [`Builder::ledger`] and edits it with [`Ledger::add`] and [`Ledger::remove`]. The
//! edits belong to the step in progress, which [`Ledger::step`] ends with a reason. The pass keeps the rest of the
//! automaton, such as its states, in a *skeleton* of its own. [`Builder::finish_pda`] or [`Builder::finish_fa`] joins the
//! two.

use std::{hash::Hash, sync::Arc};

use rustc_hash::FxHashMap;

use super::{
    Builder, History, Stage,
    kinds::StageKind,
    reason::{Reason, Subject},
};
use crate::engine::{
    budget::{Budget, Limit, Outcome},
    grammar::Rule,
    model::Model,
    pda::{Move, Pda},
    regular::{Fa, Transition},
};

/// In place of a step's number, for an item that the stage started with.
const FROM_THE_START: u32 = 0;
/// In place of a step's number, for an item that has not been removed.
const NEVER: u32 = u32::MAX;

/// A rule, move or transition, and the steps between which it exists.
#[derive(Clone, Debug)]
pub(crate) struct Entry<T> {
    pub(crate) item: T,
    /// The step that adds the item, counted from 1, or [`FROM_THE_START`].
    born: u32,
    /// The step that removes the item, or [`NEVER`].
    died: u32,
}

/// What the latest step has done to an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Kept,
    Added,
    Removed,
}

impl<T: Clone> Entry<T> {
    /// Entries for items that are there from the start.
    pub(super) fn all(items: &[T]) -> Vec<Self> {
        items.iter().map(|item| Self { item: item.clone(), born: FROM_THE_START, died: NEVER }).collect()
    }

    /// How the entry appears after `steps` steps of its stage, if at all.
    pub(crate) fn after(&self, steps: usize) -> Option<Change> {
        let now = steps as u32;
        if self.born > now || self.died < now || self.is_never_shown() {
            None
        } else if self.died == now {
            Some(Change::Removed)
        } else if self.born == now && self.born != FROM_THE_START {
            Some(Change::Added)
        } else {
            Some(Change::Kept)
        }
    }

    /// Whether one and the same step adds and removes the item.
    fn is_never_shown(&self) -> bool {
        self.born == self.died
    }
}

/// Some edits, and the one reason for them.
#[derive(Debug)]
pub(crate) struct Step {
    pub(crate) reason: Reason,
    pub(crate) subject: Subject,
    /// The entries of the stage's history that the step adds or removes.
    pub(crate) changed: Vec<usize>,
    /// The entry that holds the subject, so that a view can highlight it.
    pub(crate) anchor: Option<usize>,
}

impl Step {
    pub(super) fn new(reason: impl Into<Reason>) -> Self {
        Self { reason: reason.into(), subject: Subject::None, changed: Vec::new(), anchor: None }
    }

    /// The only step of a stage that has nothing to do.
    pub(super) fn idle() -> Self {
        Self::new(Reason::NothingToDo)
    }
}

/// What a ledger can hold: rules, moves or transitions.
pub(super) trait LedgerItem: Clone + Eq + Hash {
    /// The limit on the number of such items.
    const LIMIT: Limit;
    /// The size of the item, which counts against [`Limit::Symbols`].
    fn symbols(&self) -> usize;
    fn history(entries: Vec<Entry<Self>>) -> History;
}

impl LedgerItem for Rule {
    const LIMIT: Limit = Limit::Rules;
    fn symbols(&self) -> usize {
        self.body.len()
    }
    fn history(entries: Vec<Entry<Self>>) -> History {
        History::Rules(entries)
    }
}

impl LedgerItem for Move {
    const LIMIT: Limit = Limit::Moves;
    fn symbols(&self) -> usize {
        self.read.len() + self.pop.len() + self.push.len()
    }
    fn history(entries: Vec<Entry<Self>>) -> History {
        History::Moves(entries)
    }
}

impl LedgerItem for Transition {
    const LIMIT: Limit = Limit::Moves;
    fn symbols(&self) -> usize {
        self.read.len()
    }
    fn history(entries: Vec<Entry<Self>>) -> History {
        History::Transitions(entries)
    }
}

/// The rules, moves or transitions of a model in the middle of a stage, and the steps so far.
pub(super) struct Ledger<'a, T> {
    pub(super) budget: &'a Budget,
    entries: Vec<Entry<T>>,
    /// For each item that is there now, the index of its entry.
    live: FxHashMap<T, usize>,
    /// The symbols in all entries, removed ones too.
    symbols: usize,
    /// `None` if nobody wants the steps.
    steps: Option<Vec<Step>>,
}

impl<T: LedgerItem> Ledger<'_, T> {
    /// The number of the step in progress.
    fn now(&self) -> u32 {
        self.steps.as_ref().map_or(0, Vec::len) as u32 + 1
    }

    /// Returns the index of the new entry, or `None` if the item is there already.
    pub(super) fn add(&mut self, item: T) -> Outcome<Option<usize>> {
        self.budget.spend(8 + item.symbols())?;
        if self.live.contains_key(&item) {
            return Ok(None);
        }
        self.symbols += item.symbols();
        // Removed entries still take memory, so all entries together may reach only three times the limit.
        self.budget.allow(T::LIMIT, (self.live.len() + 1).max(self.entries.len() / 3))?;
        self.budget.allow(Limit::Symbols, self.symbols / 2)?;
        self.live.insert(item.clone(), self.entries.len());
        self.entries.push(Entry { item, born: self.now(), died: NEVER });
        Ok(Some(self.entries.len() - 1))
    }

    pub(super) fn extend(&mut self, items: impl IntoIterator<Item = T>) -> Outcome<()> {
        for item in items {
            self.add(item)?;
        }
        Ok(())
    }

    pub(super) fn remove(&mut self, item: &T) {
        if let Some(index) = self.live.remove(item) {
            self.entries[index].died = self.now();
        }
    }

    /// The item of an entry, unless it has been removed.
    pub(super) fn get(&self, index: usize) -> Option<&T> {
        self.entries.get(index).filter(|entry| entry.died == NEVER).map(|entry| &entry.item)
    }

    /// All entries so far, removed ones too.
    pub(super) fn entries(&self) -> &[Entry<T>] {
        &self.entries
    }

    /// Ends a step, which consists of the edits since the last one.
    pub(super) fn step(&mut self, reason: impl Into<Reason>) {
        if let Some(steps) = &mut self.steps {
            steps.push(Step::new(reason));
        }
    }

    /// Ends a step that works on one rule, move or transition, which its sentence can then cite.
    pub(super) fn step_on(&mut self, subject: impl Into<Subject>, reason: impl Into<Reason>) {
        if let Some(steps) = &mut self.steps {
            steps.push(Step { subject: subject.into(), ..Step::new(reason) });
        }
    }

    /// Points the last step at an entry, unless that has been removed.
    pub(super) fn anchor_entry(&mut self, entry: usize) {
        let anchor = self.get(entry).map(|_| entry);
        if let Some(step) = self.steps.as_mut().and_then(|steps| steps.last_mut()) {
            step.anchor = anchor;
        }
    }

    /// Points the last step at an item, unless that has been removed.
    pub(super) fn anchor(&mut self, item: &T) {
        if let Some(step) = self.steps.as_mut().and_then(|steps| steps.last_mut()) {
            step.anchor = self.live.get(item).copied();
        }
    }
}

impl<'a> Builder<'a> {
    /// Starts a stage with `items`. A pass that builds its result from nothing passes none.
    pub(super) fn ledger<T: LedgerItem>(&self, items: &[T]) -> Ledger<'a, T> {
        Ledger {
            budget: self.budget,
            entries: Entry::all(items),
            live: items.iter().cloned().zip(0..).collect(),
            symbols: items.iter().map(LedgerItem::symbols).sum(),
            steps: self.stages.as_ref().map(|_| Vec::new()),
        }
    }

    /// Ends a stage. Items are put in the order of `rank`, and `assemble` makes the result from those that are left.
    /// Items of equal rank stay in the order in which they were added.
    pub(super) fn finish<T: LedgerItem, M: Into<Model> + Clone>(
        &mut self,
        kind: StageKind,
        source: Model,
        ledger: Ledger<'_, T>,
        rank: impl Fn(&T) -> usize,
        assemble: impl FnOnce(Vec<T>) -> M,
    ) -> M {
        let numbered = ledger.entries.into_iter().enumerate();
        let mut sorted: Vec<SortedEntry<T>> =
            numbered.map(|(old_index, entry)| SortedEntry { old_index, entry }).collect();
        sorted.sort_by_key(|placed| rank(&placed.entry.item));
        let remaining = sorted.iter().filter(|placed| placed.entry.died == NEVER);
        let result = assemble(remaining.map(|placed| placed.entry.item.clone()).collect());
        if let (Some(stages), Some(mut steps)) = (&mut self.stages, ledger.steps) {
            if steps.is_empty() {
                steps.push(Step::idle());
            }
            link_steps(&mut steps, &sorted);
            let history = T::history(sorted.into_iter().map(|placed| placed.entry).collect());
            stages.push(Stage { kind, source, result: result.clone().into(), steps, history, sets: Vec::new() });
        }
        result
    }

    /// Ends a stage whose result is `skeleton` with the ledger's moves.
    pub(super) fn finish_pda(
        &mut self,
        kind: impl Into<StageKind>,
        source: impl Into<Model>,
        moves: Ledger<'_, Move>,
        skeleton: Pda,
    ) -> Arc<Pda> {
        self.finish(kind.into(), source.into(), moves, |_| 0, |moves| Arc::new(Pda { moves, ..skeleton }))
    }

    /// Ends a stage whose result is `skeleton` with the ledger's transitions.
    pub(super) fn finish_fa(
        &mut self,
        kind: impl Into<StageKind>,
        source: impl Into<Model>,
        ledger: Ledger<'_, Transition>,
        skeleton: Fa,
    ) -> Arc<Fa> {
        self.finish(kind.into(), source.into(), ledger, |_| 0, |transitions| Arc::new(Fa { transitions, ..skeleton }))
    }
}

/// An entry in its place in the stage's history.
struct SortedEntry<T> {
    /// The index that the entry had in the ledger.
    old_index: usize,
    entry: Entry<T>,
}

/// Tells each step which of the sorted entries it changes, and where its anchor has moved.
fn link_steps<T: Clone>(steps: &mut [Step], sorted: &[SortedEntry<T>]) {
    let mut moved_to = vec![0; sorted.len()];
    for (index, SortedEntry { old_index, entry }) in sorted.iter().enumerate() {
        moved_to[*old_index] = index;
        if entry.is_never_shown() {
            continue;
        }
        for number in [entry.born, entry.died] {
            // `NEVER` lies past the last step, so it finds none.
            if number != FROM_THE_START
                && let Some(step) = steps.get_mut(number as usize - 1)
            {
                step.changed.push(index);
            }
        }
    }
    for step in steps {
        step.anchor = step.anchor.map(|old_index| moved_to[old_index]);
    }
}
