use std::fmt;

use super::System;
use super::course::Course;
use super::equations::Accuracy;
use super::quantities::show_leg;
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::calm::Round;
use crate::library::blocks::{Brief, Clock, first_time_from, or_fail, wait_for_calm};
use crate::library::parameter::{Checked, at_least_one, finite, positive};
use crate::prelude::*;

/// Solves a [`System`]. See [the module](super) for an example.
///
/// A message on `input` goes to [`System::receive`], with the state at that very time. Each
/// crossing is sent on `crossed`. The state is sent on `output` in answer to a `request`, and at
/// the period of [`sample_every`](Self::sample_every).
///
/// If the solver fails, the run ends with an error when the clock gets that far.
#[doc(alias("DAE", "stiff", "BDF"))]
#[atomic(
    inputs(#[optional] input: S::Input, #[optional] request: ()),
    outputs(#[optional] output: S::State, #[optional] crossed: S::Event),
    phases(Integrating, Sending)
)]
#[derive(Clone)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(bound(
        serialize = "S: serde::Serialize, S::Event: serde::Serialize",
        deserialize = "S: serde::Deserialize<'de>, S::Event: serde::Deserialize<'de>"
    ))
)]
#[must_use]
pub struct Ode<S: System> {
    /// The system as each run starts.
    outset: S,
    system: S,
    accuracy: Accuracy,
    clock: Option<Clock>,
    course: Course<S::Event>,
    /// The crossings that are yet to be sent.
    events: Vec<S::Event>,
    is_asked: bool,
    /// More input may come at this instant, so the solver has yet to start again.
    is_waiting: bool,
}

impl<S: System> Ode<S> {
    /// Solves `system` to a relative tolerance of 1e-7 and an absolute one of 1e-10.
    pub fn new(system: S) -> Self {
        Self {
            course: Course::new(0.0, system.initial().as_ref()),
            outset: system.clone(),
            system,
            accuracy: Accuracy { relative: 1e-7, absolute: vec![1e-10], max_step: None },
            clock: None,
            events: Vec::new(),
            is_asked: false,
            is_waiting: false,
        }
    }

    /// Allows each step an error of this share of a variable, on top of the absolute tolerance.
    #[doc(alias = "rtol")]
    pub fn relative_tolerance(mut self, tolerance: f64) -> Self {
        self.accuracy.relative = tolerance;
        self
    }

    /// Allows each step this error in a variable that is near zero.
    #[doc(alias = "atol")]
    pub fn absolute_tolerance(self, tolerance: f64) -> Self {
        self.absolute_tolerances([tolerance])
    }

    /// As [`absolute_tolerance`](Self::absolute_tolerance), with one for each variable.
    pub fn absolute_tolerances(mut self, tolerances: impl IntoIterator<Item = f64>) -> Self {
        self.accuracy.absolute = tolerances.into_iter().collect();
        self
    }

    /// Keeps each step within `duration`, so that none passes over a pulse of that length in the
    /// equations. Without it, a search within the steps sees any that lasts for a thousandth of
    /// the time since the start.
    pub fn max_step(mut self, duration: f64) -> Self {
        self.accuracy.max_step = Some(duration);
        self
    }

    /// Sends the state at the start, and after every `period`. That does not change the solution.
    pub fn sample_every(self, period: f64) -> Self {
        Self { clock: Some(Clock::new(period)), ..self }
    }

    /// The state at the simulation's time `now`.
    #[must_use]
    pub fn state(&self, now: f64) -> S::State {
        self.course.state(&self.system, now)
    }

    /// The system, as inputs and crossings have left it.
    #[must_use]
    pub fn system(&self) -> &S {
        &self.system
    }

    /// The steps that the solver has taken, with those that lie ahead or that an event has voided.
    #[must_use]
    pub fn solver_steps(&self) -> u64 {
        self.course.steps
    }

    fn check(&self, initial: &[f64]) -> Checked {
        at_least_one("variables", initial.len())?;
        initial.iter().try_for_each(|&value| finite("initial", value))?;
        self.accuracy.check(initial.len())?;
        self.clock.map_or(Ok(()), |clock| positive("period", clock.period()))
    }

    fn reach_now(&mut self, cx: &mut Context<Self>) -> Option<()> {
        or_fail(cx, self.course.reach(&mut self.system, &self.accuracy, cx.now(), &mut self.events))
    }

    fn next_sample(&self, cx: &Context<Self>) -> f64 {
        self.clock.map_or(f64::INFINITY, |clock| cx.grid.snap(clock.time(), cx.now()))
    }

    fn forget_what_was_sent(&mut self, cx: &Context<Self>) {
        if cx.phase_is(OdePhase::Sending) {
            self.events.clear();
            self.is_asked = false;
        }
    }

    /// `is_calm` tells that no more input is on its way at this instant.
    fn proceed(&mut self, cx: &mut Context<Self>, is_calm: bool) {
        self.is_waiting = !is_calm && !self.course.is_solved();
        if self.is_waiting {
            return wait_for_calm(cx, OdePhase::Integrating);
        }
        if self.reach_now(cx).is_none() {
            return;
        }
        if self.next_sample(cx) <= cx.now() {
            self.clock = self.clock.map(Clock::next);
            self.is_asked = true;
        }
        if self.is_asked || !self.events.is_empty() {
            cx.hold_in(OdePhase::Sending, 0.0);
        } else {
            let time = first_time_from(cx, self.course.end()).min(self.next_sample(cx));
            cx.hold_until(OdePhase::Integrating, time);
        }
    }
}

impl<S: System> Atomic for Ode<S> {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.system = self.outset.clone();
        let initial = self.system.initial();
        or_fail(cx, self.check(initial.as_ref()));
        self.course = Course::new(cx.now(), initial.as_ref());
        (self.events, self.is_asked, self.is_waiting) = Default::default();
        if let Some(clock) = &mut self.clock {
            clock.start_at(cx.now());
        }
        cx.hold_in(OdePhase::Integrating, 0.0);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        if cx.phase_is(OdePhase::Sending) {
            output.crossed.extend(self.events.iter().cloned());
            output.output.extend(self.is_asked.then(|| self.state(cx.now())));
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.forget_what_was_sent(cx);
        self.proceed(cx, self.is_waiting);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if !input.input.is_empty() {
            if self.course.is_solved() && self.reach_now(cx).is_none() {
                return;
            }
            self.course.receive(&mut self.system, &self.accuracy, cx.now(), &input.input);
        }
        self.is_asked |= !input.request.is_empty();
        self.proceed(cx, false);
    }

    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.forget_what_was_sent(cx);
        self.delta_ext(cx, input);
    }

    fn __round(&self) -> Option<Round> {
        self.is_waiting.then_some(Round::Read)
    }

    fn __awaits_calm(&self) -> bool {
        true
    }

    fn show_quantities(&self, cx: &Context<Self>, show: &mut Quantities) {
        show_leg(self.course.leg(), S::NAMES, cx.deadline(), show);
    }
}

/// Shows where the solver last started.
impl<S: System> fmt::Debug for Ode<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let leg = self.course.leg();
        f.debug_struct("Ode")
            .field("since", &leg.origin)
            .field("state", &Brief(&leg.start))
            .field("solver_steps", &self.course.steps)
            .finish_non_exhaustive()
    }
}
