//! A set of rules or moves that remembers when each came and went, so that any step can be shown without replay.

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

const NEVER: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Entry<T> {
    pub(crate) item: T,
    /// The steps, counted from 1, that add and remove it. It was there from the start if `born` is 0.
    born: u32,
    died: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Kept,
    Added,
    Removed,
}

impl<T: Clone> Entry<T> {
    pub(super) fn all(items: &[T]) -> Vec<Self> {
        items.iter().map(|item| Self { item: item.clone(), born: 0, died: NEVER }).collect()
    }

    /// How it appears after `steps` steps of its stage, if at all.
    pub(crate) fn after(&self, steps: usize) -> Option<Change> {
        let now = steps as u32;
        match () {
            () if self.born > now || self.died < now || self.born == self.died => None,
            () if self.died == now => Some(Change::Removed),
            () if self.born == now && now > 0 => Some(Change::Added),
            () => Some(Change::Kept),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Step {
    pub(crate) reason: Reason,
    pub(crate) subject: Subject,
    /// The entries of the stage's history that it adds or removes.
    pub(crate) changed: Vec<usize>,
    /// The entry that holds its subject.
    pub(crate) anchor: Option<usize>,
}

impl Step {
    pub(super) fn new(reason: impl Into<Reason>) -> Self {
        Self { reason: reason.into(), subject: Subject::None, changed: Vec::new(), anchor: None }
    }

    pub(super) fn idle() -> Self {
        Self::new(Reason::NothingToDo)
    }
}

pub(super) trait LedgerItem: Clone + Eq + Hash {
    const LIMIT: Limit;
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

pub(super) struct Ledger<'a, T> {
    pub(super) budget: &'a Budget,
    entries: Vec<Entry<T>>,
    live: FxHashMap<T, usize>,
    symbols: usize,
    /// `None` if nobody wants the steps.
    steps: Option<Vec<Step>>,
}

impl<T: LedgerItem> Ledger<'_, T> {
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
        self.budget.allow(T::LIMIT, (self.live.len() + 1).max(self.entries.len() / 3))?;
        self.budget.allow(Limit::Symbols, self.symbols / 2)?;
        self.live.insert(item.clone(), self.entries.len());
        self.entries.push(Entry { item, born: self.now(), died: NEVER });
        Ok(Some(self.entries.len() - 1))
    }

    pub(super) fn extend(&mut self, items: impl IntoIterator<Item = T>) -> Outcome<()> {
        items.into_iter().try_for_each(|item| self.add(item).map(drop))
    }

    pub(super) fn remove(&mut self, item: &T) {
        if let Some(index) = self.live.remove(item) {
            self.entries[index].died = self.now();
        }
    }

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
    pub(super) fn finish<T: LedgerItem, M: Into<Model> + Clone>(
        &mut self,
        kind: StageKind,
        source: Model,
        ledger: Ledger<'_, T>,
        rank: impl Fn(&T) -> usize,
        assemble: impl FnOnce(Vec<T>) -> M,
    ) -> M {
        let mut entries: Vec<(usize, Entry<T>)> = ledger.entries.into_iter().enumerate().collect();
        entries.sort_by_key(|(_, entry)| rank(&entry.item));
        let left = entries.iter().filter(|(_, entry)| entry.died == NEVER);
        let result = assemble(left.map(|(_, entry)| entry.item.clone()).collect());
        if let (Some(stages), Some(mut steps)) = (&mut self.stages, ledger.steps) {
            if steps.is_empty() {
                steps.push(Step::idle());
            }
            let mut moved_to = vec![0; entries.len()];
            for (index, (old, entry)) in entries.iter().enumerate() {
                moved_to[*old] = index;
                for time in [entry.born, entry.died].into_iter().filter(|_| entry.born != entry.died) {
                    if let Some(step) = (time as usize).checked_sub(1).and_then(|step| steps.get_mut(step)) {
                        step.changed.push(index);
                    }
                }
            }
            steps.iter_mut().for_each(|step| step.anchor = step.anchor.map(|old| moved_to[old]));
            let history = T::history(entries.into_iter().map(|(_, entry)| entry).collect());
            stages.push(Stage { kind, source, result: result.clone().into(), steps, history });
        }
        result
    }

    /// Ends a stage whose result is `frame` with the ledger's moves.
    pub(super) fn finish_pda(
        &mut self,
        kind: impl Into<StageKind>,
        source: impl Into<Model>,
        moves: Ledger<'_, Move>,
        frame: Pda,
    ) -> Arc<Pda> {
        self.finish(kind.into(), source.into(), moves, |_| 0, |moves| Arc::new(Pda { moves, ..frame }))
    }

    /// Ends a stage whose result is `frame` with the ledger's transitions.
    pub(super) fn finish_fa(
        &mut self,
        kind: impl Into<StageKind>,
        source: impl Into<Model>,
        ledger: Ledger<'_, Transition>,
        frame: Fa,
    ) -> Arc<Fa> {
        self.finish(kind.into(), source.into(), ledger, |_| 0, |transitions| Arc::new(Fa { transitions, ..frame }))
    }
}
