use std::sync::Arc;

use super::method::{Method, check_initial, show_variables};
use crate::Cause;
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{Clock, holds_closures, or_fail};
use crate::library::parameter::{Checked, positive};
use crate::prelude::*;

/// A Moore system with no input. It sends on `output` at the start and after each step.
///
/// ```
/// use devs_runtime::discrete::Source;
/// use devs_runtime::prelude::*;
///
/// let fibonacci = Source::new(1.0, [0, 1], |&[a, b]| [b, a + b], |&[a, _]| a);
/// let mut sim = Simulation::new(fibonacci)?;
/// sim.run_until(10.0)?;
/// assert_eq!(sim.output().output, [55]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[doc(alias("autonomous", "input-free"))]
#[atomic(outputs(output: Y), phases(Holding, Sending))]
#[derive(Clone)]
#[must_use]
pub struct Source<S: Clone, Y: Clone> {
    next: Arc<Next<S>>,
    output: Arc<dyn Fn(&S) -> Y + Send + Sync>,
    initial: Checked,
    show: fn(&S, &mut Quantities),
    clock: Clock,
    state: S,
}

holds_closures!(Source<S, Y> where S { clock, state });

type Next<S> = dyn Fn(&Clock, &S) -> Result<S, Cause> + Send + Sync;

impl<S: Clone, Y: Clone> Source<S, Y> {
    /// Starts in the state `initial`, and applies `next` after every `step` of time.
    pub fn new(
        step: f64,
        initial: S,
        next: impl Fn(&S) -> S + Send + Sync + 'static,
        output: impl Fn(&S) -> Y + Send + Sync + 'static,
    ) -> Self {
        Self {
            next: Arc::new(move |_, state| Ok(next(state))),
            output: Arc::new(output),
            initial: Ok(()),
            show: |_, show| show.field = Some("state"),
            clock: Clock::new(step),
            state: initial,
        }
    }

    /// Names the [quantities](Atomic::show_quantities) of a state, in place of the numbers that
    /// are found in its `Debug` text.
    pub fn showing(self, show: fn(&S, &mut Quantities)) -> Self {
        Self { show, ..self }
    }

    /// The state since the latest step.
    #[must_use]
    pub fn state(&self) -> &S {
        &self.state
    }
}

impl<S: Clone + AsRef<[f64]> + AsMut<[f64]>> Source<S, S> {
    /// Solves x′ = `derivative(time, x)`, and sends x, which is an array or a `Vec` of `f64`. A
    /// solution that is no longer finite ends the run with an error.
    ///
    /// ```
    /// use devs_runtime::discrete::{Method, Source};
    /// use devs_runtime::prelude::*;
    ///
    /// let spring = Source::ode(Method::RungeKutta4, 0.01, [1.0, 0.0], |_, &[x, v]| [v, -x]);
    /// let mut sim = Simulation::new(spring)?;
    /// sim.run_until(1.0)?;
    /// assert!((sim.model().state()[0] - f64::cos(1.0)).abs() < 1e-9);
    /// # Ok::<(), devs_runtime::Error>(())
    /// ```
    pub fn ode(
        method: Method,
        step: f64,
        initial: S,
        derivative: impl Fn(f64, &S) -> S + Send + Sync + 'static,
    ) -> Self {
        Self {
            next: Arc::new(move |clock, state| {
                method.advance(clock.time(), clock.period(), state, &derivative)
            }),
            output: Arc::new(|state| state.clone()),
            initial: check_initial(initial.as_ref()),
            show: show_variables,
            clock: Clock::new(step),
            state: initial,
        }
    }
}

impl<S: Clone, Y: Clone> Atomic for Source<S, Y> {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, positive("step", self.clock.period()).and(self.initial.clone()));
        self.clock.start_at(cx.now());
        cx.hold_in(SourcePhase::Sending, 0.0);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        if cx.phase_is(SourcePhase::Sending) {
            output.output.send((self.output)(&self.state));
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        if cx.phase_is(SourcePhase::Sending) {
            self.clock.next().wait(cx, SourcePhase::Holding);
        } else if let Some(state) = or_fail(cx, (self.next)(&self.clock, &self.state)) {
            self.state = state;
            self.clock.tick();
            cx.hold_in(SourcePhase::Sending, 0.0);
        }
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        (self.show)(&self.state, show);
    }
}
