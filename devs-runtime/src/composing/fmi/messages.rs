//! What an FMU says. The `fmi` crate hands it to the logger of the `log` crate, and nowhere else.

use std::cell::RefCell;
use std::io::{self, Write};

use log::{Level, Log, Metadata, Record};

thread_local! {
    /// The messages of the request that this thread is serving, if it serves one.
    static HEARD: RefCell<Option<Vec<String>>> = const { RefCell::new(None) };
}

/// A solver that struggles may warn without end, but the cause of a failure comes last.
const MOST_QUOTED: usize = 8;

struct Listener;

impl Log for Listener {
    fn enabled(&self, metadata: &Metadata) -> bool {
        // In FMI 2, the reason for a discarded step comes at the level `Trace`.
        !matches!(metadata.level(), Level::Info | Level::Debug)
    }

    fn log(&self, record: &Record) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let message = record.args().to_string().trim_end().to_owned();
        let overflow = HEARD.try_with(|heard| match &mut *heard.borrow_mut() {
            Some(heard) => {
                heard.push(message);
                (heard.len() > MOST_QUOTED).then(|| heard.remove(0))
            }
            None => Some(message),
        });
        if let Ok(Some(message)) = overflow {
            warn("an FMU", &message);
        }
    }

    fn flush(&self) {}
}

/// Becomes the program's logger, unless it has one. The level stays off, so only FMUs reach it.
pub(super) fn listen() {
    log::set_logger(&Listener).ok();
}

/// Runs `work`. What the FMU says meanwhile goes into the error, or else to standard error.
pub(super) fn quoting<T>(
    speaker: &str,
    work: impl FnOnce() -> Result<T, String>,
) -> Result<T, String> {
    HEARD.set(Some(Vec::new()));
    let result = work();
    let heard = HEARD.take().unwrap_or_default();
    match result {
        Err(fault) if !heard.is_empty() => Err(format!("{fault}: {}", heard.join("; "))),
        result => {
            heard.iter().for_each(|message| warn(speaker, message));
            result
        }
    }
}

pub(super) fn warn(speaker: &str, message: &str) {
    // Unlike `eprintln!`, this cannot panic, which inside a call from C would end the process.
    writeln!(io::stderr(), "warning from {speaker}: {message}").ok();
}
