//! How a computation runs, apart from what it computes: threads, seed, limits and progress.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock, mpsc};
use std::time::{Duration, Instant};

use rayon::ThreadPool;

use crate::Random;
use crate::multimodular::remote::Workers;

/// Asking the system for the memory in use takes microseconds, so it is done this rarely.
const MEMORY_POLL_MILLISECONDS: u64 = 5;

/// How far a result can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Status {
    /// Exact arithmetic established the result.
    Proved,
    /// The result rests on random choices, and is wrong only if they were very unlucky.
    Probable,
}

impl Status {
    /// The status of a result that rests on both.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        if self == Self::Proved { other } else { self }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(if *self == Self::Proved { "proved" } else { "probable" })
    }
}

/// Why a computation ended without a result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// [`Canceller::cancel`] was called.
    #[error("interrupted")]
    Cancelled,
    /// The time limit passed.
    #[error("the time limit of {} s was reached", .0.as_secs_f64())]
    Timeout(Duration),
    /// The memory limit, in bytes, was passed or was about to be.
    #[error("the memory limit of {:.1} MiB was reached", *.0 as f64 / f64::from(1 << 20))]
    Memory(u64),
    /// A size limit, which the text names.
    #[error("{0}")]
    Size(String),
    /// A search ended without an answer; the text says what was tried.
    #[error("{0}")]
    GaveUp(String),
}

/// The verdict of a final check on `what`, which must end the work if it fails.
pub fn confirm(holds: bool, what: &str) -> Result<(), Stop> {
    let message = || format!("gave up: {what} failed the final check; try another seed");
    if holds { Ok(()) } else { Err(Stop::GaveUp(message())) }
}

/// One round of F4.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Round {
    /// The degree of the pairs.
    pub degree: u64,
    /// Pairs and inputs taken in this round.
    pub selected: usize,
    /// Pairs and inputs that wait.
    pub waiting: usize,
    /// Rows of the matrix.
    pub rows: usize,
    /// Columns of the matrix.
    pub columns: usize,
    /// Stored entries of the matrix.
    pub entries: usize,
    /// Rows that became basis elements.
    pub new: usize,
    /// Rows that reduced to zero.
    pub zero: usize,
    /// The time that the round took.
    pub time: Duration,
}

/// News from a running computation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// A new stage begins.
    Stage(&'static str),
    /// A round of F4 ended.
    Round(Round),
    /// Lifting to the rationals advanced.
    #[non_exhaustive]
    Lifted {
        /// Primes used so far.
        primes: usize,
        /// Polynomials recovered so far.
        done: usize,
        /// Polynomials to recover.
        total: usize,
    },
    /// A step in finite precision ended.
    #[non_exhaustive]
    Precision {
        /// The decimal digits that the step lost.
        lost: u64,
        /// The digits that its least accurate result has left.
        left: u64,
    },
    /// Interpolation in the parameters advanced.
    #[non_exhaustive]
    Sampled {
        /// The total degree of what is being interpolated.
        degree: u64,
        /// The values of the parameters at which the system has been solved.
        points: u64,
    },
    /// A stage that consists of many like parts advanced.
    #[non_exhaustive]
    Advanced {
        /// Parts done so far.
        done: u64,
        /// All parts.
        total: u64,
    },
    /// More solutions have been proved.
    #[non_exhaustive]
    Found {
        /// The complex solutions so far.
        done: u64,
        /// All that are sought.
        total: u64,
    },
}

/// Stops the computations of a [`Context`] from another thread.
#[derive(Clone, Debug, Default)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Makes running and later computations end with [`Stop::Cancelled`].
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }
}

type Observer = Arc<dyn Fn(&Event) + Send + Sync>;

/// Threads, seed, limits and observer. None of them changes an answer.
#[derive(Clone)]
pub struct Context {
    threads: usize,
    seed: u64,
    /// A hash of the whole input, once that is known.
    input: Option<u64>,
    started: Instant,
    timeout: Option<Duration>,
    memory_limit: Option<u64>,
    next_memory_poll: Arc<AtomicU64>,
    canceller: Canceller,
    observer: Option<Observer>,
    workers: Option<Arc<dyn Workers>>,
    pool: Arc<OnceLock<Result<ThreadPool, Stop>>>,
}

impl Default for Context {
    fn default() -> Self {
        Self {
            threads: 0,
            seed: 0,
            input: None,
            started: Instant::now(),
            timeout: None,
            memory_limit: None,
            next_memory_poll: Arc::default(),
            canceller: Canceller::default(),
            observer: None,
            workers: None,
            pool: Arc::default(),
        }
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Context")
            .field("threads", &self.threads)
            .field("seed", &self.seed)
            .field("timeout", &self.timeout)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}

impl Context {
    /// One thread for each core, seed 0 and no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses this many threads; 0 means one for each core that the process is given.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads, pool: Arc::default(), ..self }
    }

    /// Seeds every random choice.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Stops work once `timeout` has passed, counted from this call.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        let next_memory_poll = Arc::default();
        Self { started: Instant::now(), timeout: Some(timeout), next_memory_poll, ..self }
    }

    /// Stops work once the whole process holds more than `bytes` of resident memory.
    #[must_use]
    pub fn with_memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), next_memory_poll: Arc::default(), ..self }
    }

    /// Sends progress to `observer`, which any thread may call.
    #[must_use]
    pub fn with_observer(self, observer: impl Fn(&Event) + Send + Sync + 'static) -> Self {
        Self { observer: Some(Arc::new(observer)), ..self }
    }

    /// A handle that cancels this context and its clones.
    pub fn canceller(&self) -> Canceller {
        self.canceller.clone()
    }

    /// Fails if the context is cancelled or past a limit.
    pub fn check(&self) -> Result<(), Stop> {
        if self.canceller.0.load(Relaxed) {
            return Err(Stop::Cancelled);
        }
        if self.timeout.is_none() && self.memory_limit.is_none() {
            return Ok(());
        }
        let elapsed = self.started.elapsed();
        if let Some(timeout) = self.timeout.filter(|&timeout| elapsed >= timeout) {
            return Err(Stop::Timeout(timeout));
        }
        let now = elapsed.as_millis() as u64;
        if now >= self.next_memory_poll.load(Relaxed) {
            self.check_memory(0)?;
            self.next_memory_poll.store(now + MEMORY_POLL_MILLISECONDS, Relaxed);
        }
        Ok(())
    }

    fn check_memory(&self, extra: usize) -> Result<(), Stop> {
        let Some(limit) = self.memory_limit else { return Ok(()) };
        let used = memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem);
        if used.saturating_add(extra) as u64 > limit { Err(Stop::Memory(limit)) } else { Ok(()) }
    }
}

/// For the crates of the engine; no part of the stable interface.
#[doc(hidden)]
impl Context {
    /// Listens to another canceller. The threads are still shared with the context that this came from.
    #[must_use]
    pub fn with_canceller(self, canceller: Canceller) -> Self {
        Self { canceller, ..self }
    }

    /// Has `workers` compute images modulo primes, and follow paths.
    #[must_use]
    pub fn with_workers(self, workers: Arc<dyn Workers>) -> Self {
        Self { workers: Some(workers), ..self }
    }

    /// The workers, if there are any.
    pub fn workers(&self) -> Option<&dyn Workers> {
        self.workers.as_deref()
    }

    /// Fails if `bytes` more would pass the memory limit.
    pub fn reserve(&self, bytes: usize) -> Result<(), Stop> {
        if bytes < 1 << 20 { Ok(()) } else { self.check_memory(bytes) }
    }

    /// Runs `work` on this context's threads, so that parallel iterators inside it use them.
    pub fn run<T: Send, E: From<Stop> + Send>(
        &self,
        work: impl FnOnce() -> Result<T, E> + Send,
    ) -> Result<T, E> {
        let mut result = None;
        self.install(Box::new(|| result = Some(work())))?;
        result.expect("the work has run")
    }

    #[inline(never)]
    fn install(&self, work: crate::lean::Task) -> Result<(), Stop> {
        let pool = self.pool.get_or_init(|| crate::threads::pool(self.threads));
        self.check()?;
        pool.as_ref().map(|pool| pool.install(work)).map_err(Stop::clone)
    }

    /// [`Self::run`], while the calling thread runs `watch` once in each `period`.
    pub fn run_watched<T: Send, E: From<Stop> + Send>(
        &self,
        work: impl FnOnce() -> Result<T, E> + Send,
        period: Duration,
        mut watch: impl FnMut(),
    ) -> Result<T, E> {
        let pool = self.pool.get_or_init(|| crate::threads::pool(self.threads));
        let (sender, receiver) = mpsc::sync_channel(1);
        let result = pool.as_ref().map_err(Stop::clone)?.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(work())));
            loop {
                match receiver.recv_timeout(period) {
                    Err(mpsc::RecvTimeoutError::Timeout) => watch(),
                    result => break result,
                }
            }
        });
        result.expect("the scope passes on a panic of the work")
    }

    /// The context for work on `input`. Every random choice comes from such a context, so that a
    /// change to the input changes them all, and no input can simply be written around them.
    #[must_use]
    pub fn bound_to(&self, input: &(impl Hash + ?Sized)) -> Self {
        let mut hasher = DefaultHasher::new();
        (self.input, input).hash(&mut hasher);
        Self { input: Some(hasher.finish()), ..self.clone() }
    }

    /// A generator that depends on the seed, the input and `purpose` alone.
    pub fn random(&self, purpose: u64) -> Random {
        self.generator(Some(self.seed), purpose)
    }

    /// The same without the seed, for a choice that shows in the answer.
    pub fn unseeded_random(&self, purpose: u64) -> Random {
        self.generator(None, purpose)
    }

    fn generator(&self, seed: Option<u64>, purpose: u64) -> Random {
        debug_assert!(
            self.input.is_some(),
            "a random choice needs a context that is bound to its input"
        );
        let mut hasher = DefaultHasher::new();
        (seed, self.input, purpose).hash(&mut hasher);
        Random::with_seed(hasher.finish())
    }

    /// Tells the observer.
    pub fn report(&self, event: Event) {
        if let Some(observer) = &self.observer {
            observer(&event);
        }
    }

    /// Reports [`Event::Precision`].
    pub fn report_precision(&self, lost: u64, left: u64) {
        self.report(Event::Precision { lost, left });
    }

    /// Reports [`Event::Advanced`].
    pub fn report_advance(&self, done: u64, total: u64) {
        self.report(Event::Advanced { done, total });
    }

    /// Reports [`Event::Sampled`].
    pub fn report_sampled(&self, degree: u64, points: u64) {
        self.report(Event::Sampled { degree, points });
    }

    /// Reports [`Event::Found`].
    pub fn report_found(&self, done: usize, total: usize) {
        self.report(Event::Found { done: done as u64, total: total as u64 });
    }

    /// The same context without its observer, for work that runs beside the reported one.
    #[must_use]
    pub fn silent(&self) -> Self {
        Self { observer: None, ..self.clone() }
    }
}
