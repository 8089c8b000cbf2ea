use std::sync::{Arc, Mutex, MutexGuard, Once, OnceLock, PoisonError, Weak};
use std::time::Instant;
use std::{error, fmt};

use super::signals::{self, Signal};
use crate::realtime::Control;

/// The cause of the error that [`Runner::try_run`](super::Runner::try_run) gives after Ctrl-C,
/// SIGTERM or SIGHUP, or when the reader of `--trace -` has gone.
///
/// The simulation is then between two steps, and can go on or be saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interrupted {
    pub(super) signal: Signal,
}

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the run was interrupted")
    }
}

impl error::Error for Interrupted {}

/// While one of these lives, the first signal is a request to stop. Any other ends the process,
/// unless it is an echo.
#[derive(Default)]
pub(super) struct Interrupt {
    signal: OnceLock<Signal>,
    control: OnceLock<Control>,
}

struct Listeners {
    runs: Vec<Weak<Interrupt>>,
    /// When a signal last stopped a run.
    heard: Option<Instant>,
}

fn listeners() -> MutexGuard<'static, Listeners> {
    static LISTENERS: Mutex<Listeners> = Mutex::new(Listeners { runs: Vec::new(), heard: None });
    LISTENERS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Interrupt {
    pub(super) fn listen() -> Arc<Self> {
        static HANDLER: Once = Once::new();
        let interrupt = Arc::default();
        let mut listeners = listeners();
        listeners.runs.retain(|run| run.strong_count() > 0);
        listeners.runs.push(Arc::downgrade(&interrupt));
        HANDLER.call_once(|| signals::catch(Self::handle));
        interrupt
    }

    pub(super) fn has_come(&self) -> bool {
        self.signal.get().is_some()
    }

    /// Stops listening, so that no signal goes unanswered after this look.
    pub(super) fn end(&self) -> Option<Interrupted> {
        listeners().runs.retain(|run| !std::ptr::eq(run.as_ptr(), self));
        self.signal.get().map(|&signal| Interrupted { signal })
    }

    /// Passes the request on to a real-time run, which may be asleep.
    pub(super) fn also_stop(&self, control: Control) {
        let _handler_waits = listeners();
        if self.has_come() {
            control.stop();
        }
        self.control.get_or_init(|| control);
    }

    /// Asks the run to stop, and tells whether this is the first such request.
    pub(super) fn raise(&self, signal: Signal) -> bool {
        let is_first = self.signal.set(signal).is_ok();
        self.control.get().inspect(|control| control.stop());
        is_first
    }

    fn handle(signal: Signal) {
        let (mut listeners, mut is_heard) = (listeners(), false);
        for run in listeners.runs.iter().filter_map(Weak::upgrade) {
            is_heard |= run.raise(signal);
        }
        if is_heard {
            listeners.heard = Some(Instant::now());
        } else if listeners.heard.is_none_or(|heard| heard.elapsed() > signal.echo()) {
            signal.die();
        }
    }
}
