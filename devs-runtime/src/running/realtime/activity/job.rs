use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use super::host::Link;
use super::{Cancellation, Work};
use crate::realtime::{Fill, lock};
use crate::running::panics;

/// The work of one activity, on its way to a result. Dropping it cancels the work.
pub(super) struct Job<I> {
    stage: Stage<I>,
    watch: Watch,
}

enum Stage<I> {
    /// In a mutex only so that the model stays `Sync`.
    Waiting(Mutex<Work<I>>),
    Launched(io::Result<JoinHandle<Fill<I>>>),
}

/// The model's hold on the work.
struct Watch {
    cancellation: Cancellation,
    progress: Arc<Mutex<Progress>>,
    busy: Option<Arc<()>>,
}

#[derive(Default)]
struct Progress {
    listener: Option<Arc<Link>>,
    /// By the listener's clock.
    ended: Option<Duration>,
}

/// Reports the end of the work when dropped, so also after a panic.
struct EndReport(Arc<Mutex<Progress>>);

impl<I: 'static> Job<I> {
    pub(super) fn new(work: Work<I>) -> Self {
        let watch =
            Watch { cancellation: Cancellation::new(), progress: Arc::default(), busy: None };
        Self { stage: Stage::Waiting(Mutex::new(work)), watch }
    }

    /// Puts the work on a thread unless it is on one, and has its end reported to `link`.
    pub(super) fn launch(self, link: &Arc<Link>) -> Self {
        let Self { stage, mut watch } = self;
        watch.busy = Some(Arc::clone(&link.busy));
        lock(&watch.progress).listener = Some(Arc::clone(link));
        let Stage::Waiting(work) = stage else { return Self { stage, watch } };
        let (cancellation, report) =
            (watch.cancellation.clone(), EndReport(Arc::clone(&watch.progress)));
        // If there is no thread to be had, the closure is dropped, which reports the end too.
        let thread = thread::Builder::new().name("activity".into()).spawn(move || {
            let _report = report;
            perform(work, &cancellation)
        });
        Self { stage: Stage::Launched(thread), watch }
    }

    /// Forgets the runner, whose clock means nothing to the next one.
    pub(super) fn release(&mut self) {
        self.watch.busy = None;
        let mut progress = lock(&self.watch.progress);
        *progress = Progress { listener: None, ended: progress.ended.and(Some(Duration::ZERO)) };
    }

    pub(super) fn ended(&self) -> Option<Duration> {
        lock(&self.watch.progress).ended
    }

    /// Does the work or waits for it. The error completes a sentence about the activity.
    pub(super) fn result(self) -> Result<Fill<I>, String> {
        let Self { stage, watch } = self;
        match stage {
            Stage::Waiting(work) => {
                panic::catch_unwind(AssertUnwindSafe(|| perform(work, &watch.cancellation)))
            }
            Stage::Launched(thread) => {
                thread.map_err(|error| format!("got no thread: {error}"))?.join()
            }
        }
        .map_err(|payload| format!("panicked: {}", panics::message(&*payload)))
    }
}

fn perform<I>(work: Mutex<Work<I>>, cancellation: &Cancellation) -> Fill<I> {
    work.into_inner().expect("it is never locked")(cancellation)
}

impl Drop for Watch {
    fn drop(&mut self) {
        lock(&self.progress).listener = None;
        self.cancellation.cancel();
    }
}

impl Drop for EndReport {
    fn drop(&mut self) {
        let Progress { listener, ended } = &mut *lock(&self.0);
        let moment = listener.as_ref().map_or(Duration::ZERO, |link| link.control.read().now);
        *ended = Some(moment);
        if let Some(link) = listener {
            link.report_end(moment);
        }
    }
}
