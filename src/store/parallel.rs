//! One job for each of many items, on all cores.

use std::{
    num::NonZeroUsize,
    sync::{
        OnceLock,
        atomic::{AtomicUsize, Ordering::Relaxed},
    },
    thread,
};

use crate::engine::budget::{Budget, Outcome};

/// So much work makes the budget look for a cancellation at once.
const POLL: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(crate) struct Progress {
    pub(crate) done: usize,
    pub(crate) total: usize,
}

/// Is called after each item, on the thread that has done it.
pub(crate) type ShowProgress<'a> = &'a (dyn Fn(Progress) + Sync);

/// The results in the order of the items, or the first error in that order.
pub(crate) fn map<T: Sync, R: Send + Sync>(
    items: &[T],
    budget: &Budget,
    show: ShowProgress<'_>,
    job: impl Fn(&T, &Budget) -> Outcome<R> + Sync,
) -> Outcome<Vec<R>> {
    let next_index = AtomicUsize::new(0);
    let done = AtomicUsize::new(0);
    let results: Vec<OnceLock<Outcome<R>>> = items.iter().map(|_| OnceLock::new()).collect();
    let work = |budget: Budget| loop {
        let index = next_index.fetch_add(1, Relaxed);
        if index >= items.len() || budget.pass(POLL).is_err() {
            return;
        }
        if results[index].get_or_init(|| job(&items[index], &budget)).is_err() {
            // All earlier items have been begun, and no later one matters.
            next_index.store(items.len(), Relaxed);
        }
        show(Progress { done: done.fetch_add(1, Relaxed) + 1, total: items.len() });
    };
    thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
        for _ in 1..cores.min(items.len()) {
            let worker_budget = budget.part(u64::MAX);
            // If the system has no further thread to give, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, || work(worker_budget));
        }
        work(budget.part(u64::MAX));
    });
    // A worker stops early only for a reason that ends the whole job here.
    budget.pass(POLL)?;
    results.into_iter().filter_map(OnceLock::into_inner).collect()
}
