use std::sync::Arc;

use super::agenda::Place;
use super::brief::Brief;
use super::checks::may_be_infinite;
use super::sorted::Sorted;
use super::statistics::is_measured;
use super::{Tally, TimeWeighted};
use crate::kernel::model::quantities::Quantities;
use crate::library::blocks::{holds_closures, or_fail, time_after};
use crate::library::parameter::{Checked, ParameterError, non_negative, require};
use crate::prelude::*;

/// The share of an amount that may be missing, so that 0.3 holds three times 0.1.
const SLACK: f64 = 1e-9;

/// A continuous amount, such as the fuel in a tank, that jobs take from and add to.
///
/// | Port | Meaning |
/// |---|---|
/// | `get`, `got` | A job waits until its amount is there, takes it and goes on. |
/// | `put`, `stored` | A job waits until its amount fits, adds it and goes on. |
/// | `fill` | Adds as much of this amount as fits, at once. Infinity fills to the brim. |
/// | `level` | The level, whenever a step has changed it. |
/// | `low` | It is time to [reorder](Self::reorder_below). |
///
/// Each of the two lines is first in, first out, so a large amount holds up smaller ones behind it.
/// An amount above the capacity ends the run with an error.
///
/// ```
/// use devs_runtime::prelude::*;
/// use devs_runtime::queueing::Container;
///
/// let mut sim = Simulation::new(Container::new(100.0, 30.0, |litres: &f64| *litres))?;
/// sim.inject(1.0, |input| input.get.extend([20.0, 45.0]))?;
/// sim.inject(5.0, |input| input.fill.send(f64::INFINITY))?;
/// sim.run()?;
/// assert_eq!((sim.output().got[0], sim.output().level[0]), (45.0, 55.0));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[atomic(
    inputs(#[optional] get: J, #[optional] put: J, #[optional] fill: f64),
    outputs(
        #[optional] got: J,
        #[optional] stored: J,
        #[optional] level: f64,
        #[optional] low: (),
    ),
    phases(Resting, Sending)
)]
#[derive(Clone)]
#[must_use]
pub struct Container<J: Clone> {
    amount: Arc<Amount<J>>,
    capacity: f64,
    initial: f64,
    reorder_below: Option<f64>,
    warm_up: f64,
    level: TimeWeighted,
    getting: Side<J>,
    putting: Side<J>,
    /// The level that was last sent, or the first.
    announced: f64,
    order: Reorder,
}

holds_closures!(Container<J> where J {
    capacity, initial, reorder_below, warm_up, level, getting, putting, announced, order
});

type Amount<J> = dyn Fn(&J) -> f64 + Send + Sync;

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
enum Reorder {
    NotNeeded,
    Due,
    Sent,
}

#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Claim<J> {
    job: J,
    amount: f64,
}

/// The jobs that take, or those that add.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Side<J> {
    /// By the time of arrival.
    waiting: Sorted<Place, Claim<J>>,
    arrivals: i64,
    sending: Brief<J>,
    waits: Tally,
}

impl<J> Side<J> {
    fn new() -> Self {
        Self {
            waiting: Sorted::default(),
            arrivals: 0,
            sending: Brief::default(),
            waits: Tally::new(),
        }
    }

    /// Lets the first job go on if its amount is `available`, and returns the amount.
    fn serve(&mut self, now: f64, measuring: bool, available: f64) -> Option<f64> {
        self.waiting.first().filter(|(_, claim)| claim.amount * (1.0 - SLACK) <= available)?;
        let (arrival, Claim { job, amount }) = self.waiting.take_first()?;
        self.sending.push(job);
        self.waits.extend(measuring.then_some(now - arrival.rank));
        Some(amount)
    }
}

impl<J: Clone> Container<J> {
    /// A container of this `capacity`, which may be infinite, that starts with `level`. Each job
    /// takes or adds its `amount`.
    pub fn new(
        capacity: f64,
        level: f64,
        amount: impl Fn(&J) -> f64 + Send + Sync + 'static,
    ) -> Self {
        Self {
            amount: Arc::new(amount),
            capacity,
            initial: level,
            reorder_below: None,
            warm_up: 0.0,
            level: TimeWeighted::default(),
            getting: Side::new(),
            putting: Side::new(),
            announced: level,
            order: Reorder::NotNeeded,
        }
    }

    /// Sends `low` when the level is below this one, or a job waits for more than there is. It then
    /// sends no other until a `fill` or a `put` has come.
    pub fn reorder_below(self, level: f64) -> Self {
        Self { reorder_below: Some(level), ..self }
    }

    /// Leaves the first `duration` of the run out of the statistics, its last instant included.
    pub fn warm_up(self, duration: f64) -> Self {
        Self { warm_up: duration, ..self }
    }

    /// The level over time.
    #[must_use]
    pub fn level(&self) -> &TimeWeighted {
        &self.level
    }

    /// How long each job waited to take its amount.
    #[must_use]
    pub fn get_waits(&self) -> &Tally {
        &self.getting.waits
    }

    /// How long each job waited to add its amount.
    #[must_use]
    pub fn put_waits(&self) -> &Tally {
        &self.putting.waits
    }

    fn check(&self) -> Checked {
        require(self.capacity > 0.0, "capacity", "positive", self.capacity)?;
        self.check_amount("level", self.initial)?;
        self.check_amount("reorder_below", self.reorder_below.unwrap_or(0.0))?;
        non_negative("warm_up", self.warm_up)
    }

    fn check_amount(&self, name: &'static str, amount: f64) -> Checked {
        non_negative(name, amount)?;
        require(amount <= self.capacity, name, "at most the capacity", amount)
    }

    /// Returns the level after the fills.
    fn receive(&mut self, now: f64, input: &ContainerInput<J>) -> Result<f64, ParameterError> {
        for (jobs, adds) in [(&input.get, false), (&input.put, true)] {
            for job in jobs {
                let amount = (self.amount)(job);
                self.check_amount("amount", amount)?;
                let side = if adds { &mut self.putting } else { &mut self.getting };
                side.arrivals += 1;
                let arrival = Place { rank: now, turn: side.arrivals };
                side.waiting.insert(arrival, Claim { job: job.clone(), amount });
            }
        }
        input.fill.iter().try_fold(self.level.level(), |level, &amount| {
            may_be_infinite("fill", amount)?;
            let level = (level + amount).min(self.capacity);
            require(level.is_finite(), "fill", "finite, as the capacity is not", amount)?;
            Ok(level)
        })
    }

    fn settle(&mut self, cx: &mut Context<Self>, mut level: f64) {
        let now = cx.now();
        let measuring = is_measured(now, self.level.start(), self.warm_up);
        loop {
            if let Some(amount) = self.getting.serve(now, measuring, level) {
                level = (level - amount).max(0.0);
            } else if let Some(amount) = self.putting.serve(now, measuring, self.capacity - level) {
                level = (level + amount).min(self.capacity);
            } else {
                break;
            }
        }
        self.level.set(now, level);
        let is_short = |least| level < least || self.getting.waiting.len() > 0;
        if self.order == Reorder::NotNeeded && self.reorder_below.is_some_and(is_short) {
            self.order = Reorder::Due;
        }
        let has_jobs = !(self.getting.sending.is_empty() && self.putting.sending.is_empty());
        if has_jobs || level != self.announced || self.order == Reorder::Due {
            cx.hold_in(ContainerPhase::Sending, 0.0);
        } else {
            cx.passivate();
        }
    }
}

impl<J: Clone> Atomic for Container<J> {
    fn init(&mut self, cx: &mut Context<Self>) {
        let Some(()) = or_fail(cx, self.check()) else { return };
        self.level = TimeWeighted::starting_at(time_after(cx, self.warm_up));
        (self.getting, self.putting) = (Side::new(), Side::new());
        (self.announced, self.order) = (self.initial, Reorder::NotNeeded);
        self.settle(cx, self.initial);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.got.extend(self.getting.sending.iter().cloned());
        output.stored.extend(self.putting.sending.iter().cloned());
        output.level.extend(Some(self.level.level()).filter(|&level| level != self.announced));
        output.low.extend((self.order == Reorder::Due).then_some(()));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.getting.sending.clear();
        self.putting.sending.clear();
        self.announced = self.level.level();
        if self.order == Reorder::Due {
            self.order = Reorder::Sent;
        }
        cx.passivate();
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if !(input.fill.is_empty() && input.put.is_empty()) {
            self.order = Reorder::NotNeeded;
        }
        let received = self.receive(cx.now(), input);
        if let Some(level) = or_fail(cx, received) {
            self.settle(cx, level);
        }
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        show.value("level", self.level().level());
        show.value("waiting_to_get", self.getting.waiting.len());
        show.value("waiting_to_put", self.putting.waiting.len());
    }
}
