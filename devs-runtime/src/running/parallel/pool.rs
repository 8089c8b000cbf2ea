//! Runs a list of independent jobs, and learns how long they take.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::kernel::step::{Outcome, Step};
use crate::{Counts, Error};

pub(crate) type Job<'m> = Box<dyn FnMut(&mut Step) -> Outcome + Send + 'm>;

/// About what it costs to wake another thread.
const WAKING: Duration = Duration::from_micros(10);
/// How long the calling thread stays awake for the others' last jobs.
const PATIENCE: Duration = Duration::from_micros(500);
/// Enough pieces that threads finish together, and few enough that they seldom meet at the lock.
const PIECES_PER_THREAD: usize = 32;
/// The weight of the past in the running mean.
const MEMORY: f64 = 0.75;

/// The recent cost of one kind of job.
#[derive(Debug, Default)]
pub(crate) struct Workload {
    seconds: f64,
    jobs: f64,
    /// Whether the latest list was long enough to share.
    pub(crate) was_shared: bool,
}

/// What the threads have done, together.
#[derive(Default)]
struct Done {
    counts: Counts,
    busy: Duration,
    failure: Option<Failure>,
}

struct Failure {
    job: usize,
    error: Box<Error>,
}

impl Workload {
    #[cfg(test)]
    pub(crate) fn of_one_job(took: Duration) -> Self {
        Self { seconds: took.as_secs_f64(), jobs: 1.0, was_shared: false }
    }

    pub(crate) fn per_job(&self) -> Duration {
        Duration::from_secs_f64(self.seconds / self.jobs.max(1.0))
    }

    /// Runs every job, and returns the error of the first in the list that failed.
    pub(crate) fn run(
        &mut self,
        mut jobs: Vec<Job<'_>>,
        step: &mut Step,
        forced: bool,
    ) -> Option<Box<Error>> {
        let count = jobs.len();
        if count == 0 {
            self.was_shared = false;
            return None;
        }
        let pays = self.jobs == 0.0 || self.per_job().mul_f64((count - 1) as f64) >= WAKING;
        let threads = if forced || pays { rayon::current_num_threads().min(count) } else { 1 };
        let piece = count.div_ceil(threads * PIECES_PER_THREAD);
        let pieces = Mutex::new((0..).step_by(piece).zip(jobs.chunks_mut(piece)));
        let done = Mutex::new(Done::default());
        let work = || {
            let mut step = Step { counts: Counts::default(), ..step.clone() };
            let start = Instant::now();
            while let Some((first, jobs)) = with(&pieces, Iterator::next) {
                for (job, run) in (first..).zip(jobs) {
                    if let Err(error) = run(&mut step) {
                        with(&done, |done| done.fail(Failure { job, error }));
                    }
                }
            }
            with(&done, |done| {
                done.counts += step.counts;
                done.busy += start.elapsed();
            });
        };
        share(threads, work);
        self.was_shared = threads > 1;
        let done = done.into_inner().unwrap_or_else(PoisonError::into_inner);
        step.counts += done.counts;
        self.seconds = self.seconds * MEMORY + done.busy.as_secs_f64();
        self.jobs = self.jobs * MEMORY + count as f64;
        done.failure.map(|failure| failure.error)
    }
}

/// Runs `work` on `threads` of rayon's, and on this one rather than sleep and have to be woken.
fn share(threads: usize, work: impl Fn() + Sync) {
    if threads == 1 {
        return work();
    }
    let helping = AtomicUsize::new(0);
    rayon::in_place_scope(|scope| {
        // With one task fewer, a worker that waits for this thread's core may be the only one woken.
        for _ in 0..threads {
            scope.spawn(|_| {
                helping.fetch_add(1, Relaxed);
                work();
                helping.fetch_sub(1, Relaxed);
            });
        }
        work();
        // The scope would put this thread to sleep. While it woke, the others would doze off too.
        let start = Instant::now();
        while helping.load(Relaxed) > 0 && start.elapsed() < PATIENCE {
            thread::yield_now();
        }
        thread::yield_now();
    });
}

impl Done {
    fn fail(&mut self, failure: Failure) {
        if self.failure.as_ref().is_none_or(|known| failure.job < known.job) {
            self.failure = Some(failure);
        }
    }
}

/// No model runs under these locks, so poison says nothing about the data.
fn with<T, R>(lock: &Mutex<T>, action: impl FnOnce(&mut T) -> R) -> R {
    action(&mut lock.lock().unwrap_or_else(PoisonError::into_inner))
}
