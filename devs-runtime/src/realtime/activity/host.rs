//! The runner's side of activities.
//!
//! Models do not know where they lie, so the runner reaches them with a walk. It walks only at the
//! start, when some work has ended, and when a model that it has not met may have asked for some.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};

use crate::Simulate;
use crate::kernel::model::Engine;
use crate::kernel::simulation::{Run, Status};
use crate::realtime::Control;
use crate::realtime::pace::Pace;

/// Counts the activities that were started with no runner in sight. A model that joins a changing
/// network has no other way to draw attention.
static STRAYS: AtomicU64 = AtomicU64::new(0);

pub(super) fn note_stray() {
    STRAYS.fetch_add(1, Ordering::Relaxed);
}

/// What a walk tells the models.
pub(super) enum News {
    RealTime { link: Arc<Link>, pace: Pace },
    VirtualTime,
}

/// The way from a model, or from the thread of its activity, to the runner.
pub(super) struct Link {
    pub(super) control: Control,
    /// Every job on a thread holds a clone.
    pub(super) busy: Arc<()>,
    work_has_ended: AtomicBool,
}

impl Link {
    pub(super) fn report_end(&self) {
        self.work_has_ended.store(true, Ordering::Release);
        self.control.wake();
    }
}

pub(in crate::realtime) struct Host {
    link: Arc<Link>,
    /// `STRAYS` at the latest walk.
    strays: Option<u64>,
}

impl Host {
    pub(in crate::realtime) fn new(control: Control) -> Self {
        let link = Link { control, busy: Arc::default(), work_has_ended: AtomicBool::new(false) };
        Self { link: Arc::new(link), strays: None }
    }

    /// Whether some model waits for a result.
    pub(in crate::realtime) fn is_busy(&self) -> bool {
        Arc::strong_count(&self.link.busy) > 1
    }

    /// Moves new work onto threads, and schedules the results of work that has ended.
    pub(in crate::realtime) fn tend<M: Simulate>(&mut self, run: &mut Run<M>, pace: Pace) {
        if !matches!(run.status, Status::BetweenSteps) {
            return;
        }
        let strays = Some(STRAYS.load(Ordering::Relaxed));
        if self.link.work_has_ended.swap(false, Ordering::Acquire) || self.strays != strays {
            self.strays = strays;
            let news = News::RealTime { link: Arc::clone(&self.link), pace };
            M::Engine::revise(&mut run.root.component, &run.step, &news);
        }
    }

    pub(in crate::realtime) fn release<M: Simulate>(self, run: &mut Run<M>) {
        if matches!(run.status, Status::BetweenSteps) {
            M::Engine::revise(&mut run.root.component, &run.step, &News::VirtualTime);
        }
    }
}
