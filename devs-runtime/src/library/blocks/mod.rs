//! What the library's models share.

mod clock;
mod closures;
mod operand;

pub(crate) use clock::Clock;
pub(crate) use closures::holds_closures;
pub use operand::Operand;
pub(crate) use operand::{Latest, Operands};

use crate::{Cause, Context, Model};

/// The time at which `duration` will have passed, where a time resolution puts it.
pub(crate) fn time_after<M: Model>(cx: &Context<M>, duration: f64) -> f64 {
    cx.grid.snap(cx.now() + duration, cx.now())
}

/// The value of `result`. If there is none, the run ends with its error.
pub(crate) fn or_fail<M: Model, T>(
    cx: &mut Context<M>,
    result: Result<T, impl Into<Cause>>,
) -> Option<T> {
    result.map_err(|error| cx.fail(error)).ok()
}
