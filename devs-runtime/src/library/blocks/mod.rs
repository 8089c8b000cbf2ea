//! What the library's models share.

mod arrivals;
mod brief;
mod clock;
mod closures;
mod operand;
mod timing;

pub(crate) use arrivals::Arrivals;
pub(crate) use brief::{Brief, shows};
pub(crate) use clock::Clock;
pub(crate) use closures::holds_closures;
pub use operand::Operand;
pub(crate) use operand::{Latest, Operands};
pub(crate) use timing::{first_time_from, time_after, wait_for_calm};

use crate::{Cause, Context, Model};

/// The value of `result`. If there is none, the run ends with its error.
pub(crate) fn or_fail<M: Model, T>(
    cx: &mut Context<M>,
    result: Result<T, impl Into<Cause>>,
) -> Option<T> {
    result.map_err(|error| cx.fail(error)).ok()
}
