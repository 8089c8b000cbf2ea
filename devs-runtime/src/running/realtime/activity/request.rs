//! Carries an activity from a transition function to the wrapper that called it. It goes through a
//! thread-local tray, so that no other model's `Context` grows by a field.

use std::any::Any;
use std::cell::Cell;

use super::Activity;
use crate::library::parameter::require;
use crate::{Context, Model};

pub(super) struct Request<M: Model> {
    pub(super) phase: M::Phase,
    pub(super) activity: Activity<M::Input>,
}

struct Tray {
    /// The address of the context that the wrapper made. A simulation within the transition has others.
    context: usize,
    request: Option<Box<dyn Any>>,
}

thread_local! {
    static TRAY: Cell<Option<Tray>> = const { Cell::new(None) };
}

/// Puts the tray of an outer wrapper back, even after a panic.
struct Restore(Option<Tray>);

impl Drop for Restore {
    fn drop(&mut self) {
        TRAY.set(self.0.take());
    }
}

/// Runs `transition`, and returns the last activity that it started.
pub(super) fn during<M: Model<Input: 'static>>(
    cx: &mut Context<M>,
    transition: impl FnOnce(&mut Context<M>),
) -> Option<Request<M>> {
    let _outer = Restore(TRAY.replace(Some(Tray { context: address(cx), request: None })));
    transition(cx);
    let (phase, activity) = *TRAY.take()?.request?.downcast().ok()?;
    Some(Request { phase, activity })
}

/// Hands `request` to the wrapper that made `cx`, or gives it back if none did.
pub(super) fn hand_on<M: Model<Input: 'static>, W: Model>(
    cx: &Context<W>,
    request: Request<M>,
) -> Option<Request<M>> {
    let mut tray = TRAY.take();
    let refused = match tray.as_mut().filter(|tray| tray.context == address(cx)) {
        Some(tray) => {
            tray.request = Some(Box::new((request.phase, request.activity)));
            None
        }
        None => Some(request),
    };
    TRAY.set(tray);
    refused
}

fn address<M: Model>(cx: &Context<M>) -> usize {
    std::ptr::from_ref(cx).addr()
}

impl<M: Model<Input: 'static>> Context<M> {
    /// As [`hold_in`](Self::hold_in), and starts `activity` in place of any earlier one.
    ///
    /// The activity is cancelled when a transition ends in another phase, and its result is then
    /// dropped. So `sigma` serves as a timeout. The model must lie in a
    /// [`WithActivities`](crate::realtime::WithActivities), or the run ends with an error.
    #[doc(alias = "holdIn")]
    pub fn hold_in_with(&mut self, phase: M::Phase, sigma: f64, activity: Activity<M::Input>) {
        self.hold_in(phase, sigma);
        let duration = activity.virtual_duration;
        if let Err(error) = require(duration >= 0.0, "virtual_duration", "zero or more", duration) {
            return self.fail(error);
        }
        if hand_on(self, Request::<M> { phase, activity }).is_some() {
            self.fail("to start an activity, wrap the model in `WithActivities::new`");
        }
    }
}
