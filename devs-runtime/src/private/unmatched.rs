//! How a `machine!` tells of a message that no rule took.
//!
//! A message that a rule takes runs none of this, and without the feature `debug` no message does.

use crate::Context;
use crate::kernel::model::{Model, ports};

/// Which of a model's input no rule took.
#[derive(Clone, Copy, Debug)]
#[allow(dead_code, reason = "only the feature `debug` reads the fields")]
pub(crate) enum Missed {
    Message { port: &'static str, position: usize },
    AllPortsBut(&'static [&'static str]),
}

/// No rule took `message`, which lies in `bag`.
#[inline(always)]
pub fn unmatched<M: Model, T>(
    model: &M,
    cx: &Context<M>,
    port: &'static str,
    bag: &[T],
    message: &T,
) {
    // Messages of no size are all alike, so the first stands for any.
    let position = (address(message) - bag.as_ptr().addr()) / size_of::<T>().max(1);
    tell(model, cx, Missed::Message { port, position });
}

/// Only the `ports`, with bags of these `lengths`, have any rule.
#[inline(always)]
pub fn unruled<M: Model>(
    model: &M,
    cx: &Context<M>,
    input: &M::Input,
    ports: &'static [&'static str],
    lengths: &[usize],
) {
    if cfg!(feature = "debug") && ports::count(input) != lengths.iter().sum::<usize>() {
        tell(model, cx, Missed::AllPortsBut(ports));
    }
}

#[inline(always)]
fn address<T>(value: &T) -> usize {
    core::ptr::from_ref(value).addr()
}

#[inline(always)]
#[cfg_attr(not(feature = "debug"), expect(unused_variables, reason = "nobody can listen"))]
fn tell<M: Model>(model: &M, cx: &Context<M>, missed: Missed) {
    #[cfg(feature = "debug")]
    if crate::debug::misses::is_heard() {
        let (input_type, phase) =
            (core::any::type_name::<M::Input>(), crate::Phase::name(cx.phase));
        crate::debug::misses::note(address(model), input_type, phase, missed);
    }
}
