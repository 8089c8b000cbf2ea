//! Work that goes on beside the simulation for as long as a model stays in one phase.

mod cancellation;
mod host;
mod job;
mod request;
mod wrapper;

use std::fmt;

pub use cancellation::Cancellation;
pub(super) use host::Host;
pub use wrapper::WithActivities;

use super::Fill;

/// Work for one phase of a model whose input type is `I`. Start it with
/// [`Context::hold_in_with`](crate::Context::hold_in_with).
///
/// In real time it runs on a thread of its own, and its result arrives as input when it ends. In
/// virtual time the result arrives after the [`virtual_duration`](Self::virtual_duration), and the
/// work runs just then, on the simulation's thread. See [`WithActivities`] for an example.
#[must_use = "an activity does nothing until it is given to `hold_in_with`"]
pub struct Activity<I> {
    work: Work<I>,
    virtual_duration: f64,
}

type Work<I> = Box<dyn FnOnce(&Cancellation) -> Fill<I> + Send>;

impl<I> Activity<I> {
    /// `work` computes a result, and `deliver` sends it to the model's own input ports.
    pub fn new<T: Send + 'static>(
        work: impl FnOnce(&Cancellation) -> T + Send + 'static,
        deliver: impl FnOnce(&mut I, T) + Send + 'static,
    ) -> Self {
        let work: Work<I> = Box::new(|cancellation| {
            let result = work(cancellation);
            Box::new(|input| deliver(input, result))
        });
        Self { work, virtual_duration: 0.0 }
    }

    /// How long the work takes in virtual time: zero, by default, or more.
    ///
    /// If the phase ends sooner, the work never runs there. So give infinity for work that goes
    /// on until it is cancelled.
    pub fn virtual_duration(self, virtual_duration: f64) -> Self {
        Self { virtual_duration, ..self }
    }
}

impl<I> fmt::Debug for Activity<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Activity")
            .field("virtual_duration", &self.virtual_duration)
            .finish_non_exhaustive()
    }
}
