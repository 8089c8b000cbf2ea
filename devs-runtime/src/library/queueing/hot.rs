//! The models of an M/M/1 handle their commonest case, a single message, in a few lines that are
//! inlined into the simulator's loop. All else goes to their general code, out of line.

use std::mem::{forget, replace};

use crate::{Context, Model};

/// From this duration on, the general code decides. A comparison with infinity itself would be
/// compiled into twenty integer instructions.
pub(super) const LONG: f64 = f64::MAX;

/// Runs `general` out of line. It gets a copy of the context, so that the original, whose address
/// is never taken, can live in registers. The copy lacks the old times, so `general` must neither read
/// them nor keep the deadline.
#[inline(always)]
pub(super) fn apart<M: Model>(cx: &mut Context<M>, general: impl FnOnce(&mut Context<M>)) {
    let mut copy = Context { error: cx.error.take(), last: cx.now, deadline: f64::INFINITY, ..*cx };
    out_of_line(|| general(&mut copy));
    forget(replace(cx, copy));
}

#[cold]
#[inline(never)]
pub(super) fn out_of_line<T>(general: impl FnOnce() -> T) -> T {
    general()
}

/// A count as a float. Processors convert a signed integer in one instruction.
#[inline(always)]
pub(super) fn float(count: usize) -> f64 {
    count as i64 as f64
}
