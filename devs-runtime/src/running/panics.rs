//! Turns a panic in users' code into words, for the features that go on after one.

use std::any::Any;

fn text(payload: &(dyn Any + Send)) -> Option<&str> {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    owned.or_else(|| payload.downcast_ref::<&str>().copied())
}

#[cfg(any(feature = "explore", feature = "python", feature = "realtime"))]
pub(crate) fn message(payload: &(dyn Any + Send)) -> &str {
    text(payload).unwrap_or("no message")
}

/// Completes a sentence about whatever panicked.
#[cfg(any(feature = "experiments", feature = "viewer"))]
pub(crate) fn describe(payload: &(dyn Any + Send)) -> String {
    text(payload).map_or_else(|| "panicked".into(), |text| format!("panicked: {text}"))
}

/// Does `work`. If that panics, it gives the `words` for the panic, with the note of a run that may
/// be gone by then.
#[cfg(any(feature = "experiments", feature = "python", feature = "viewer"))]
pub(crate) fn catch<T>(
    work: impl FnOnce() -> T,
    words: impl FnOnce(Box<dyn Any + Send>) -> String,
) -> Result<T, String> {
    use crate::kernel::run::blame::note::LATEST;

    LATEST.set(None);
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).map_err(|payload| {
        words(payload) + &LATEST.take().map(|note| format!(" ({note})")).unwrap_or_default()
    })
}
