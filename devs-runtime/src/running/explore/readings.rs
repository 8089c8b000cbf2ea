//! Notices when users' code looks at something that a state leaves out.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::ticks::Ticks;
use crate::kernel::probe::Reading;

/// The name of a model's type, or `None` for a coupling.
pub(super) type Reader = Option<&'static str>;

#[derive(Clone, Copy, Default)]
pub(super) struct Notes {
    /// The grid, if sums and differences of its points are exact.
    exact_grid: Option<Ticks>,
    pub(super) clock: Option<Reader>,
    /// It read a difference of two times, whose rounding depends on the clock.
    pub(super) span: Option<Reader>,
    pub(super) has_read_elapsed: bool,
    /// The model, by position, that read an elapsed time which its state does not hold.
    pub(super) ageless: Option<usize>,
    /// The type inside an `Ignored` that was read.
    pub(super) ignored: Option<&'static str>,
    /// An update of an `Ignored` was not run.
    pub(super) has_skipped: bool,
    /// Some time was read on another thread.
    pub(super) has_strayed: bool,
}

thread_local! {
    /// `Some` while this thread runs users' code for a search.
    static NOTES: Cell<Option<Notes>> = const { Cell::new(None) };
}

/// Counts the readings on threads that a model has lent its `Context` to.
static STRAYS: AtomicUsize = AtomicUsize::new(0);

/// Runs `work`, and tells what it looked at.
pub(super) fn during<T>(ticks: Ticks, work: impl FnOnce() -> T) -> (T, Notes) {
    struct Restore(Option<Notes>);

    impl Drop for Restore {
        fn drop(&mut self) {
            NOTES.set(self.0);
        }
    }

    let strays = STRAYS.load(Ordering::Relaxed);
    let blank = Notes { exact_grid: ticks.is_exact.then_some(ticks), ..Notes::default() };
    let _restore = Restore(NOTES.replace(Some(blank)));
    let result = work();
    let mut notes = NOTES.get().unwrap_or_default();
    notes.has_strayed = STRAYS.load(Ordering::Relaxed) != strays;
    (result, notes)
}

/// Tells whether to skip an update of an `Ignored`, and notes that.
pub(super) fn skips_update() -> bool {
    NOTES.replace(NOTES.get().map(|notes| Notes { has_skipped: true, ..notes })).is_some()
}

pub(super) fn note_ignored<T>() {
    let ignored = Some(std::any::type_name::<T>());
    NOTES.set(NOTES.get().map(|notes| Notes { ignored, ..notes }));
}

/// The listener for the kernel's probe.
pub(super) fn listen(reading: Reading, reader: Reader) {
    let Some(mut notes) = NOTES.get() else {
        STRAYS.fetch_add(1, Ordering::Relaxed);
        return;
    };
    match reading {
        Reading::Clock => notes.clock = Some(reader),
        Reading::Sigma(sigma) if sigma == 0.0 || sigma.is_infinite() => {}
        // A deadline that is replaced within the transition may be off the grid.
        Reading::Sigma(sigma) if notes.exact_grid.and_then(|it| it.count(sigma)).is_some() => {}
        Reading::Sigma(_) => notes.span = Some(reader),
        Reading::Elapsed { since, now } => {
            notes.has_read_elapsed = true;
            if since.is_sign_negative() && since.is_subnormal() {
                notes.ageless = Some((-since).to_bits() as usize - 1);
            } else if since != now && notes.exact_grid.is_none() {
                notes.span = Some(reader);
            }
        }
    }
    NOTES.set(Some(notes));
}

/// Stands for the time of the last transition of the model at `position`, when its state does not
/// hold that. It computes like zero and is no point of any grid, so [`listen`] can tell who reads it.
pub(super) fn marker(position: usize) -> f64 {
    -f64::from_bits(position as u64 + 1)
}
