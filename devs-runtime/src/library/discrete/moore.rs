use std::sync::Arc;

use super::method::{Method, check_initial, show_variables};
use crate::Cause;
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{Clock, Latest, holds_closures, or_fail};
use crate::library::parameter::{Checked, positive};
use crate::prelude::*;

/// A Moore system with the state `S`, the input `X` and the output `Y`. It sends on `output` at
/// the start and after each step.
///
/// Each step uses the `input` as it stood at the end of the step before, so a value holds until
/// another replaces it. While there has been none, the state stays as it is.
///
/// ```
/// use devs_runtime::discrete::Moore;
/// use devs_runtime::prelude::*;
///
/// let savings = Moore::new(1.0, 0, |balance, deposit| balance + deposit, |balance| *balance);
/// let mut sim = Simulation::new(savings)?;
/// sim.inject(0.0, |input| input.input.send(10))?;
/// sim.run_until(3.0)?;
/// assert_eq!(sim.output().output, [30]);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(inputs(input: X), outputs(output: Y), phases(Holding, Sending))]
#[derive(Clone)]
#[must_use]
pub struct Moore<S: Clone, X: Clone, Y: Clone> {
    next: Arc<Next<S, X>>,
    output: Arc<dyn Fn(&S) -> Y + Send + Sync>,
    initial: Checked,
    initial_input: Latest<X>,
    show: fn(&S, &mut Quantities),
    clock: Clock,
    state: S,
    /// Not the clock's time, if a time resolution has moved it.
    stepped_at: f64,
    sampled: Latest<X>,
    latest: Latest<X>,
}

holds_closures!(Moore<S, X, Y> where S, X { clock, state, stepped_at, sampled, latest });

type Next<S, X> = dyn Fn(&Clock, &S, &X) -> Result<S, Cause> + Send + Sync;

impl<S: Clone, X: Clone, Y: Clone> Moore<S, X, Y> {
    /// Starts in the state `initial`, and applies `next` after every `step` of time.
    pub fn new(
        step: f64,
        initial: S,
        next: impl Fn(&S, &X) -> S + Send + Sync + 'static,
        output: impl Fn(&S) -> Y + Send + Sync + 'static,
    ) -> Self {
        Self::of(step, initial, move |_, state, input| Ok(next(state, input)), output)
    }

    fn of(
        step: f64,
        state: S,
        next: impl Fn(&Clock, &S, &X) -> Result<S, Cause> + Send + Sync + 'static,
        output: impl Fn(&S) -> Y + Send + Sync + 'static,
    ) -> Self {
        Self {
            next: Arc::new(next),
            output: Arc::new(output),
            initial: Ok(()),
            show: |_, show| show.field = Some("state"),
            initial_input: Latest::Missing,
            clock: Clock::new(step),
            state,
            stepped_at: 0.0,
            sampled: Latest::Missing,
            latest: Latest::Missing,
        }
    }

    /// Assumes `input` until another comes.
    pub fn initial_input(self, input: X) -> Self {
        Self { initial_input: Latest::Value(input), ..self }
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

impl<S: Clone + AsRef<[f64]> + AsMut<[f64]>, X: Clone> Moore<S, X, S> {
    /// As [`Source::ode`](super::Source::ode), for x′ = `derivative(time, x, input)`. The input is
    /// constant over each step.
    pub fn ode(
        method: Method,
        step: f64,
        initial: S,
        derivative: impl Fn(f64, &S, &X) -> S + Send + Sync + 'static,
    ) -> Self {
        let next = move |clock: &Clock, state: &S, input: &X| {
            let derivative = |time, state: &S| derivative(time, state, input);
            method.advance(clock.time(), clock.period(), state, derivative)
        };
        let checked = check_initial(initial.as_ref());
        Self {
            initial: checked,
            show: show_variables,
            ..Self::of(step, initial, next, |state| state.clone())
        }
    }
}

impl<S: Clone, X: Clone, Y: Clone> Atomic for Moore<S, X, Y> {
    fn init(&mut self, cx: &mut Context<Self>) {
        or_fail(cx, positive("step", self.clock.period()).and(self.initial.clone()));
        self.clock.start_at(cx.now());
        self.stepped_at = cx.now();
        (self.sampled, self.latest) = (self.initial_input.clone(), self.initial_input.clone());
        cx.hold_in(MoorePhase::Sending, 0.0);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        if cx.phase_is(MoorePhase::Sending) {
            output.output.send((self.output)(&self.state));
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        if cx.phase_is(MoorePhase::Sending) {
            return self.clock.next().wait(cx, MoorePhase::Holding);
        }
        if let Some(input) = self.sampled.get()
            && let Some(state) = or_fail(cx, (self.next)(&self.clock, &self.state, input))
        {
            self.state = state;
        }
        self.clock.tick();
        self.stepped_at = cx.now();
        self.sampled = self.latest.clone();
        cx.hold_in(MoorePhase::Sending, 0.0);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let Some(value) = input.input.last() else { return };
        self.latest = Latest::Value(value.clone());
        if cx.now() == self.stepped_at {
            self.sampled = self.latest.clone();
        }
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        (self.show)(&self.state, show);
    }
}
