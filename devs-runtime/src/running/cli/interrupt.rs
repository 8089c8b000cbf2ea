use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, Once, OnceLock, PoisonError, Weak};
use std::{error, fmt, process};

use crate::realtime::Control;

/// The cause of the error that [`Runner::try_run`](super::Runner::try_run) gives after Ctrl-C.
///
/// The simulation is then between two steps, and can go on or be saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interrupted;

impl Interrupted {
    /// What a shell reports for a process that SIGINT ended.
    pub(super) const EXIT_CODE: i32 = 130;
}

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the run was interrupted")
    }
}

impl error::Error for Interrupted {}

/// While one of these lives, the first Ctrl-C is a request to stop. Any other ends the process.
#[derive(Default)]
pub(super) struct Interrupt {
    has_come: AtomicBool,
    control: OnceLock<Control>,
}

fn listeners() -> MutexGuard<'static, Vec<Weak<Interrupt>>> {
    static LISTENERS: Mutex<Vec<Weak<Interrupt>>> = Mutex::new(Vec::new());
    LISTENERS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Interrupt {
    pub(super) fn listen() -> Arc<Self> {
        static HANDLER: Once = Once::new();
        let interrupt = Arc::default();
        let mut listeners = listeners();
        listeners.retain(|listener| listener.strong_count() > 0);
        listeners.push(Arc::downgrade(&interrupt));
        // This fails if the program has set a `ctrlc` handler of its own, which then stays.
        HANDLER.call_once(|| drop(ctrlc::set_handler(Self::handle)));
        interrupt
    }

    pub(super) fn has_come(&self) -> bool {
        self.has_come.load(Ordering::Relaxed)
    }

    /// Passes the request on to a real-time run, which may be asleep.
    pub(super) fn also_stop(&self, control: Control) {
        let _handler_waits = listeners();
        if self.has_come() {
            control.stop();
        }
        self.control.get_or_init(|| control);
    }

    fn handle() {
        let mut is_heard = false;
        for interrupt in listeners().iter().filter_map(Weak::upgrade) {
            is_heard |= !interrupt.has_come.swap(true, Ordering::Relaxed);
            interrupt.control.get().inspect(|control| control.stop());
        }
        if !is_heard {
            process::exit(Interrupted::EXIT_CODE);
        }
    }
}
