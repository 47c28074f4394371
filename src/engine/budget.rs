//! Limits and cancellation, for everything that can explode.

use std::{
    cell::Cell,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use super::symbols::MoveId;

pub(crate) type Outcome<T> = Result<T, Stop>;

/// How deep an expression or an XML document may nest.
pub(crate) const DEEPEST: usize = 1000;

/// Why there is no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Cancelled,
    /// What ran out, and how much of it there was.
    Limit(Limit, usize),
    Impossible(Impossible),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Rules,
    Moves,
    /// Symbols in all rules or moves together.
    Symbols,
    /// States of an LR automaton.
    States,
    WordLength,
    TableBytes,
    /// Entries of a parser's chart, or of a set of words.
    Chart,
    /// Moves of one run, nodes of one tree, or steps of one log.
    Steps,
    /// Characters or entries to print.
    Output,
    /// Characters in one row of a LaTeX table.
    Page,
    /// The letters, operators and brackets of an expression that is made, and how deeply its brackets nest.
    Signs,
    Nesting,
    /// The states and the arrows of a diagram that is printed.
    DrawnStates,
    DrawnArrows,
    /// The numbers that conditions on exponents tie together.
    Unknowns,

    Work,
    Milliseconds,
}

/// What the theory rules out, whatever the budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Impossible {
    IntersectContextFree,
    ComplementGrammar,
    ComplementFinalStack,
    /// These two moves compete.
    ComplementNondeterministic(MoveId, MoveId),
    NotRegular,
    /// A set need not be context-free.
    SetWithoutGrammar,
    NotASet,

    NeedsSecondModel,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    pub(crate) rules: usize,
    pub(crate) symbols: usize,
    pub(crate) word: usize,
    pub(crate) table_bytes: usize,
    pub(crate) chart: usize,
    pub(crate) steps: usize,
    pub(crate) output: usize,
    pub(crate) work: u64,
}

impl Limits {
    pub(crate) const STANDARD: Self = Self {
        rules: 250_000,
        symbols: 5_000_000,
        word: 100_000,
        table_bytes: 1 << 30,
        chart: 8_000_000,
        steps: 1_000_000,
        output: 5_000_000,
        work: 800_000_000,
    };

    /// The limits for strangers on a shared host.
    pub(crate) const GUEST: Self = Self {
        rules: 10_000,
        symbols: 200_000,
        word: 500,
        table_bytes: 16 << 20,
        chart: 400_000,
        steps: 50_000,
        output: 100_000,
        work: 50_000_000,
    };
}

/// Shared between a job and whoever waits for it.
#[derive(Debug, Default)]
pub(crate) struct Signal {
    cancelled: AtomicBool,
    work: AtomicU64,
}

impl Signal {
    pub(crate) fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    /// Elementary steps done so far.
    pub(crate) fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }
}

#[derive(Clone, Copy, Debug)]
struct Deadline {
    start: Instant,
    allowed: Duration,
}

impl Deadline {
    fn remaining(self) -> Duration {
        self.allowed.saturating_sub(self.start.elapsed())
    }

    fn has_passed(self) -> bool {
        self.start.elapsed() > self.allowed
    }
}

/// What one job may use. [`Self::spend`] counts its work, and [`Self::allow`] checks the size of what it builds.
#[derive(Debug)]
pub(crate) struct Budget {
    pub(crate) limits: Limits,
    signal: Arc<Signal>,
    deadline: Option<Deadline>,
    spent: Cell<u64>,
    /// The work since the last poll, which the signal does not show yet.
    unreported: Cell<u64>,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(Limits::STANDARD, Arc::default())
    }
}

impl Budget {
    /// The work between two polls. It is small enough to stop within a millisecond, and large enough that polling costs
    /// nothing.
    const POLL_EVERY: u64 = 4096;

    pub(crate) fn new(limits: Limits, signal: Arc<Signal>) -> Self {
        Self { limits, signal, deadline: None, spent: Cell::new(0), unreported: Cell::new(0) }
    }

    /// A budget of its own for one part of a job; it is cancelled with the job.
    pub(crate) fn part(&self, work: u64) -> Self {
        let limits = Limits { work: work.min(self.limits.work), ..self.limits };
        Self { deadline: self.deadline, ..Self::new(limits, self.signal.clone()) }
    }

    /// The same budget, but it also runs out after some time.
    pub(crate) fn within(self, time: Duration) -> Self {
        let deadline = match self.deadline {
            Some(sooner) if sooner.remaining() < time => sooner,
            Some(_) | None => Deadline { start: Instant::now(), allowed: time },
        };
        Self { deadline: Some(deadline), ..self }
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Counts work against the limit, and notices a cancellation.
    #[inline]
    pub(crate) fn spend(&self, work: usize) -> Outcome<()> {
        self.spent.set(self.spent.get() + work as u64);
        self.pass(work)
    }

    /// Notices a cancellation without counting the work. This suits work that a limit on memory bounds already.
    #[inline]
    pub(crate) fn pass(&self, work: usize) -> Outcome<()> {
        self.unreported.set(self.unreported.get() + work as u64);
        if self.unreported.get() < Self::POLL_EVERY { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&self) -> Outcome<()> {
        self.signal.work.fetch_add(self.unreported.take(), Relaxed);
        if self.signal.is_cancelled() {
            return Err(Stop::Cancelled);
        }
        if self.spent.get() > self.limits.work {
            return Err(Stop::Limit(Limit::Work, self.limits.work as usize));
        }
        if let Some(deadline) = self.deadline
            && deadline.has_passed()
        {
            return Err(Stop::Limit(Limit::Milliseconds, deadline.allowed.as_millis() as usize));
        }
        Ok(())
    }

    /// Refuses `amount` of something if that is past its limit.
    #[inline]
    pub(crate) fn allow(&self, limit: Limit, amount: usize) -> Outcome<()> {
        let most = match limit {
            Limit::Rules | Limit::Moves | Limit::Signs => self.limits.rules,
            Limit::Nesting => DEEPEST,
            Limit::States => self.limits.rules / 5,
            Limit::Symbols => self.limits.symbols,
            Limit::WordLength => self.limits.word,
            Limit::TableBytes => self.limits.table_bytes,
            Limit::Chart => self.limits.chart,
            Limit::Steps => self.limits.steps,
            Limit::Output => self.limits.output,
            Limit::Work => self.limits.work as usize,
            Limit::Page | Limit::DrawnStates | Limit::DrawnArrows | Limit::Unknowns | Limit::Milliseconds => usize::MAX,
        };
        if amount > most { Err(Stop::Limit(limit, most)) } else { Ok(()) }
    }
}

/// Turns a limit into `None`, for work that is welcome but not needed. Running out of time stays an error, since an
/// answer that went on without this work would depend on the machine's load and not say so.
pub(crate) fn optional<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Limit(limit, _)) if limit != Limit::Milliseconds => Ok(None),
        Err(stop) => Err(stop),
    }
}

/// The value of `cell`, computed on first use. A failure is not remembered, as it may be a cancellation, or a
/// limit that a later try does not have.
pub(super) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Outcome<T>) -> Outcome<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => {
            let value = compute()?;
            Ok(cell.get_or_init(|| value))
        }
    }
}
