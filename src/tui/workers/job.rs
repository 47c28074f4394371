//! A worker thread on which the newest request wins.

use std::{
    sync::{
        Arc,
        mpsc::{self, Receiver, Sender},
    },
    time::{Duration, Instant},
};

use crate::{
    engine::budget::{Budget, Limits, Signal},
    tui::input::event::Event,
};

/// After this long, a job shows its progress, and keys no longer wait for it.
pub(crate) const SLOW: Duration = Duration::from_millis(100);

/// There are more workers than cores, so they run at a lower priority than the keys. Outside Linux, this would slow
/// the whole process.
#[cfg(target_os = "linux")]
const NICENESS: i32 = 5;

/// A shared value that is equal only to itself, which is cheap to tell however large the value is.
#[derive(Debug)]
pub(crate) struct Same<T: ?Sized>(pub(crate) Arc<T>);

impl<T: ?Sized> Clone for Same<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: ?Sized> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

type Task = Box<dyn FnOnce() + Send>;

struct Done<K, V> {
    key: K,
    value: V,
}

struct Running<K, V> {
    key: K,
    signal: Arc<Signal>,
    since: Instant,
    result: Receiver<V>,
}

/// The value for a key, kept up to date in the background. The old value stays until the new one is there.
pub(crate) struct Job<K, V> {
    done: Option<Done<K, V>>,
    running: Option<Running<K, V>>,
    /// The way to the worker thread, which the first request starts.
    thread: Option<Sender<Task>>,
    events: Sender<Event>,
}

/// How far a running job has come.
#[derive(Clone, Copy)]
pub(crate) struct JobProgress {
    pub(crate) age: Duration,
    /// The steps of work that it has done.
    pub(crate) work: u64,
}

impl<K: PartialEq + Send + 'static, V: Send + 'static> Job<K, V> {
    pub(crate) fn new(events: &Sender<Event>) -> Self {
        Self { done: None, running: None, thread: None, events: events.clone() }
    }

    /// Starts the work that `prepare` returns, unless the value for this key is there or on its way.
    pub(crate) fn want<W: FnOnce(&Budget) -> V + Send + 'static>(
        &mut self,
        key: K,
        limits: Limits,
        prepare: impl FnOnce(&K) -> W,
    ) {
        if self.running.as_ref().is_some_and(|running| running.key == key) {
            return;
        }
        self.cancel();
        if self.get(&key).is_some() {
            return;
        }
        let work = prepare(&key);
        let signal = Arc::<Signal>::default();
        let (sender, result) = mpsc::channel();
        self.running = Some(Running { key, signal: signal.clone(), since: Instant::now(), result });
        let events = self.events.clone();
        self.spawn(move || {
            if signal.is_cancelled() {
                return;
            }
            let value = work(&Budget::new(limits, signal));
            if sender.send(value).is_ok() {
                let _ = events.send(Event::JobDone);
            }
        });
    }

    fn spawn(&mut self, task: impl FnOnce() + Send + 'static) {
        let thread = self.thread.get_or_insert_with(start_worker);
        let _ = thread.send(Box::new(task));
    }

    pub(crate) fn cancel(&mut self) {
        if let Some(running) = self.running.take() {
            running.signal.cancel();
            self.spawn(move || drop(running));
        }
    }

    /// The latest result, which may be for an older key.
    pub(crate) fn latest(&self) -> Option<(&K, &V)> {
        self.done.as_ref().map(|done| (&done.key, &done.value))
    }

    pub(crate) fn value(&self) -> Option<&V> {
        self.latest().map(|(_, value)| value)
    }

    pub(crate) fn get(&self, key: &K) -> Option<&V> {
        self.latest().filter(|(known, _)| *known == key).map(|(_, value)| value)
    }

    pub(crate) fn take(&mut self) -> Option<(K, V)> {
        self.done.take().map(|done| (done.key, done.value))
    }

    /// Takes a result in, and returns whether there was one.
    pub(crate) fn collect(&mut self) -> bool {
        let Some(value) = self.running.as_ref().and_then(|running| running.result.try_recv().ok()) else {
            return false;
        };
        let new = self.running.take().map(|running| Done { key: running.key, value });
        let old = std::mem::replace(&mut self.done, new);
        // Freeing a large result takes longer than a frame, so the worker does it.
        self.spawn(move || drop(old));
        true
    }

    pub(crate) fn is_slow(&self) -> bool {
        self.progress().is_some_and(|progress| progress.age >= SLOW)
    }

    pub(crate) fn is_running(&self) -> bool {
        self.running.is_some()
    }

    pub(crate) fn progress(&self) -> Option<JobProgress> {
        self.running.as_ref().map(|running| JobProgress { age: running.since.elapsed(), work: running.signal.work() })
    }
}

impl<K, V> Drop for Job<K, V> {
    fn drop(&mut self) {
        if let Some(running) = &self.running {
            running.signal.cancel();
        }
    }
}

/// Starts a thread that carries out the tasks it is sent, one after the other.
fn start_worker() -> Sender<Task> {
    let (sender, tasks) = mpsc::channel::<Task>();
    std::thread::spawn(move || {
        #[cfg(target_os = "linux")]
        let _ = rustix::process::nice(NICENESS);
        for task in tasks {
            task();
        }
    });
    sender
}
