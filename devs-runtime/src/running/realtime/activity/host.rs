//! The runner's side of activities.
//!
//! Models do not know where they lie, so the runner reaches them by having the run resume. It does
//! so only at the start, when some work has ended, and when a model that it has not met may have asked for some.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use crate::Simulate;
use crate::kernel::run::{Run, Status};
use crate::realtime::pace::Pace;
use crate::realtime::{Control, lock};

thread_local! {
    static STRAYS: Strays = Strays(Arc::default());
    /// For the models, while the runner has their run resume.
    static NEWS: RefCell<Option<News>> = const { RefCell::new(None) };
}

/// Counts the activities that were started with no runner in sight, by the models that one thread
/// has initialised. That is how a model that has joined a network draws attention: its `init` ran
/// on the runner's thread, since a network is not `Send`, though its transitions may run on any.
#[derive(Clone)]
pub(super) struct Strays(Arc<AtomicU64>);

impl Strays {
    pub(super) fn of_this_thread() -> Self {
        STRAYS.with(Self::clone)
    }

    pub(super) fn note(&self) {
        self.0.fetch_add(1, Relaxed);
    }
}

pub(super) fn news() -> Option<News> {
    NEWS.with_borrow(Clone::clone)
}

fn tell<M: Simulate>(run: &mut Run<M>, news: News) {
    NEWS.set(Some(news));
    let resumed = run.resume();
    NEWS.set(None);
    resumed.expect("a run that has started can resume");
}

/// What the runner tells the models.
#[derive(Clone)]
pub(super) enum News {
    RealTime { link: Arc<Link>, pace: Pace },
    VirtualTime,
}

/// The way from a model, or from the thread of its activity, to the runner.
pub(super) struct Link {
    pub(super) control: Control,
    /// Every job on a thread holds a clone.
    pub(super) busy: Arc<()>,
    /// When work first ended since the latest walk.
    first_end: Mutex<Option<Duration>>,
}

impl Link {
    pub(super) fn report_end(&self, moment: Duration) {
        lock(&self.first_end).get_or_insert(moment);
        self.control.wake();
    }
}

pub(in crate::running::realtime) struct Host {
    link: Arc<Link>,
    /// `STRAYS` at the latest walk.
    strays: Option<u64>,
}

impl Host {
    pub(in crate::running::realtime) fn new(control: Control) -> Self {
        let link = Link { control, busy: Arc::default(), first_end: Mutex::default() };
        Self { link: Arc::new(link), strays: None }
    }

    /// Whether some model waits for a result.
    pub(in crate::running::realtime) fn is_busy(&self) -> bool {
        Arc::strong_count(&self.link.busy) > 1
    }

    /// Moves new work onto threads, and schedules the results of work that has ended. It tells
    /// when the first of that did.
    pub(in crate::running::realtime) fn tend<M: Simulate>(
        &mut self,
        run: &mut Run<M>,
        pace: Pace,
    ) -> Option<Duration> {
        if !matches!(run.status, Status::BetweenSteps) {
            return None;
        }
        let strays = Some(STRAYS.with(|strays| strays.0.load(Relaxed)));
        let first_end = lock(&self.link.first_end).take();
        if first_end.is_some() || self.strays != strays {
            self.strays = strays;
            tell(run, News::RealTime { link: Arc::clone(&self.link), pace });
        }
        first_end
    }

    pub(in crate::running::realtime) fn release<M: Simulate>(self, run: &mut Run<M>) {
        if matches!(run.status, Status::BetweenSteps) {
            tell(run, News::VirtualTime);
        }
    }
}
