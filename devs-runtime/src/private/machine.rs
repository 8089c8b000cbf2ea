//! What the behaviour that `machine!` writes is made with.

use core::cell::Cell;
use core::ops::Deref;

use super::text::{Text, contains};
use crate::kernel::error::Cause;
use crate::kernel::model::Model;
use crate::kernel::model::atomic::Atomic;
use crate::kernel::model::context::Context;

/// The confluent transition of `on a tie receive first`.
#[inline]
pub fn receive_first<M: Atomic>(model: &mut M, cx: &mut Context<M>, input: &M::Input) {
    model.delta_ext(cx, input);
    if cx.expired && cx.error.is_none() {
        cx.last = cx.now;
        model.delta_int(cx);
    }
}

/// The `cx` of a block that calls `cx.fail`. It still cannot schedule.
pub struct Fallible<'a, M: Model> {
    context: &'a Context<M>,
    cause: Cell<Option<Cause>>,
}

impl<'a, M: Model> Fallible<'a, M> {
    #[inline]
    pub fn new(context: &'a Context<M>) -> Self {
        Self { context, cause: Cell::new(None) }
    }

    /// Ends the run with `Error::Model` once this transition is over.
    pub fn fail(&self, cause: impl Into<Cause>) {
        self.cause.set(Some(self.cause.take().unwrap_or_else(|| cause.into())));
    }

    #[inline]
    pub fn into_cause(self) -> Option<Cause> {
        self.cause.into_inner()
    }
}

impl<M: Model> Deref for Fallible<'_, M> {
    type Target = Context<M>;

    #[inline]
    fn deref(&self) -> &Context<M> {
        self.context
    }
}

/// Lists in `text` the `names` that are not among `others`.
const fn list_missing(text: &mut Text, mut names: &[&str], others: &[&str], separator: &str) {
    while let [name, rest @ ..] = names {
        if !contains(others, name) {
            text.item(separator, &["`", name, "`"]);
        }
        names = rest;
    }
}

/// The error for a machine with several phases that its model lacks. rustc words a single slip
/// better, with the name that was meant.
pub const fn undeclared_phases(model: &str, declared: &[&str], described: &[&str]) -> Option<Text> {
    let mut text = Text::of(&["`", model, "` does not declare the phases "]);
    list_missing(&mut text, described, declared, ", ");
    // A phase type that is written by hand tells no names.
    if text.items() < 2 || declared.is_empty() {
        return None;
    }
    let mut mend = Text::of(&["\nlist them in its `#[atomic(...)]`: `phases("]);
    let mut names = described;
    while let [name, rest @ ..] = names {
        mend.item(", ", &[name]);
        names = rest;
    }
    text.push(&[mend.as_str(), ")`"]);
    Some(text)
}

/// The error for a machine that leaves out phases that its model declares.
///
/// A generic model is checked when it is built, which is later than the snapshot tests look:
///
/// ```compile_fail,E0080
/// use devs_runtime::prelude::*;
///
/// #[atomic(phases(Idle, Forgotten))]
/// struct Holder<T>(T);
///
/// machine! {
///     impl<T> Holder<T> { to start passivate in Idle; }
/// }
///
/// let _ = Simulation::new(Holder(1));
/// ```
pub const fn omitted_phases(declared: &[&str], described: &[&str]) -> Option<Text> {
    let mut text = Text::of(&["this machine never mentions the phase "]);
    list_missing(&mut text, declared, described, ", nor ");
    if text.items() == 0 {
        return None;
    }
    text.push(&["\nsay how long it lasts and what leads to it, or leave it out of `phases(...)`"]);
    Some(text)
}
