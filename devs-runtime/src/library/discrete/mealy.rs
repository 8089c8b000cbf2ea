use std::sync::Arc;

use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{Latest, holds_closures};
use crate::prelude::*;

/// A Mealy system with the state `S`, the input `X` and the output `Y`. It answers each `input`
/// on `output` with no delay.
///
/// It has no clock: each instant with input is one step. More input at the same instant corrects
/// that step, and does not take another.
///
/// ```
/// use devs_runtime::discrete::Mealy;
/// use devs_runtime::prelude::*;
///
/// let difference = Mealy::new(0, |_, input: &i32| *input, |previous, input| input - previous);
/// let mut sim = Simulation::new(difference)?;
/// sim.inject(1.0, |input| input.input.send(5))?;
/// sim.inject(2.0, |input| input.input.send(12))?;
/// sim.run()?;
/// assert_eq!((sim.now(), sim.output().output[0]), (2.0, 7));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(inputs(input: X), outputs(output: Y), phases(Waiting, Sending))]
#[derive(Clone)]
#[must_use]
pub struct Mealy<S: Clone, X: Clone, Y: Clone> {
    next: Arc<OfStateAndInput<S, X, S>>,
    output: Arc<OfStateAndInput<S, X, Y>>,
    show: fn(&S, &mut Quantities),
    state: S,
    stepped_at: f64,
    latest: Latest<X>,
}

holds_closures!(Mealy<S, X, Y> where S, X { state, stepped_at, latest });

type OfStateAndInput<S, X, T> = dyn Fn(&S, &X) -> T + Send + Sync;

impl<S: Clone, X: Clone, Y: Clone> Mealy<S, X, Y> {
    /// Starts in the state `initial`. Both closures are given the state before the step.
    pub fn new(
        initial: S,
        next: impl Fn(&S, &X) -> S + Send + Sync + 'static,
        output: impl Fn(&S, &X) -> Y + Send + Sync + 'static,
    ) -> Self {
        let (next, output) = (Arc::new(next), Arc::new(output));
        let show = |_: &S, show: &mut Quantities| show.field = Some("state");
        Self { next, output, show, state: initial, stepped_at: 0.0, latest: Latest::Missing }
    }

    /// Names the [quantities](Atomic::show_quantities) of a state, in place of the numbers that
    /// are found in its `Debug` text.
    pub fn showing(self, show: fn(&S, &mut Quantities)) -> Self {
        Self { show, ..self }
    }

    /// The state from which the latest output was computed.
    #[must_use]
    pub fn state(&self) -> &S {
        &self.state
    }
}

impl<S: Clone, X: Clone, Y: Clone> Atomic for Mealy<S, X, Y> {
    fn init(&mut self, _: &mut Context<Self>) {
        // The last step of an earlier run is final, whatever the time of the next input.
        if let Latest::Value(settled) = std::mem::replace(&mut self.latest, Latest::Missing) {
            self.state = (self.next)(&self.state, &settled);
        }
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.output.extend(self.latest.get().map(|input| (self.output)(&self.state, input)));
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        let Some(value) = input.input.last() else { return };
        // Only now is the input of the step before known to be final.
        if cx.now() != self.stepped_at
            && let Some(settled) = self.latest.get()
        {
            self.state = (self.next)(&self.state, settled);
        }
        self.stepped_at = cx.now();
        self.latest = Latest::Value(value.clone());
        cx.hold_in(MealyPhase::Sending, 0.0);
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        (self.show)(&self.state, show);
    }
}
