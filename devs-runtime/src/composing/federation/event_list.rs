use std::fmt;
use std::ops::Deref;

use super::cycle::Cycle;
use super::protocol::Protocol;
use crate::composing::copy::ClonePorts;
use crate::kernel::model::quantities::Quantities;
use crate::{Cause, Model};

/// A simulator that keeps a list of future events. [`EventListAdapter`] makes it a [`Protocol`].
///
/// `#[atomic]` declares its ports. It needs no `impl Atomic`.
///
/// ```
/// use std::collections::VecDeque;
///
/// use devs_runtime::federation::{EventList, EventListAdapter, Federate};
/// use devs_runtime::{Cause, prelude::*};
///
/// #[atomic(inputs(parcel: u32), outputs(delivered: u32))]
/// struct Post(VecDeque<(f64, u32)>);
///
/// impl EventList for Post {
///     fn next_event_time(&self) -> Option<f64> {
///         self.0.front().map(|&(time, _)| time)
///     }
///
///     fn run_next_event(&mut self, output: &mut PostOutput) -> Result<(), Cause> {
///         output.delivered.extend(self.0.pop_front().map(|(_, parcel)| parcel));
///         Ok(())
///     }
///
///     fn receive(&mut self, time: f64, input: &PostInput) -> Result<(), Cause> {
///         self.0.extend(input.parcel.iter().map(|&parcel| (time + 2.0, parcel)));
///         Ok(())
///     }
/// }
///
/// let mut sim = Simulation::new(Federate::new(EventListAdapter::new(Post(VecDeque::new()))))?;
/// sim.inject(1.0, |input| input.parcel.send(7))?;
/// sim.run()?;
/// assert_eq!((sim.now(), sim.output().delivered[0]), (3.0, 7));
/// # Ok::<(), devs_runtime::Error>(())
/// ```
pub trait EventList: Model<Output: ClonePorts> {
    /// The time of the first event in the list, if there is one.
    #[doc(alias = "GetTimeOfImminentEvent")]
    fn next_event_time(&self) -> Option<f64>;

    /// Takes the first event off the list and runs it. It may schedule and cancel others.
    ///
    /// # Errors
    ///
    /// For a cause of the simulator's own, which ends the run.
    #[doc(alias = "GetNRemoveImminentEvent")]
    fn run_next_event(&mut self, output: &mut Self::Output) -> Result<(), Cause>;

    /// Handles input at `time`. To answer at once, schedule an event for `time`.
    ///
    /// # Errors
    ///
    /// For a cause of the simulator's own, which ends the run.
    #[doc(alias = "AddEvent")]
    fn receive(&mut self, time: f64, input: &Self::Input) -> Result<(), Cause>;

    /// Names the numbers worth watching, as they stand after the latest step. By default, none.
    #[expect(unused_variables, reason = "the name is for the reader of the docs")]
    fn show_quantities(&self, show: &mut Quantities) {}
}

/// Runs an [`EventList`] by the [`Protocol`], and reads through to it.
///
/// Each event takes one step, and runs before the input of that step.
pub struct EventListAdapter<S: EventList> {
    simulator: S,
    cycle: Cycle<S::Output>,
}

impl<S: EventList> EventListAdapter<S> {
    /// Adapts `simulator`.
    pub fn new(simulator: S) -> Self {
        Self { simulator, cycle: Cycle::starting_at(f64::NEG_INFINITY) }
    }

    fn next_event(&self) -> f64 {
        self.simulator.next_event_time().unwrap_or(f64::INFINITY)
    }
}

impl<S: EventList> Protocol for EventListAdapter<S> {
    type Input = S::Input;
    type Output = S::Output;
    type Error = Cause;

    fn init(&mut self, time: f64) -> Result<(), Cause> {
        self.cycle = Cycle::starting_at(time);
        Ok(())
    }

    fn next_time(&self) -> f64 {
        self.cycle.next_time(self.next_event())
    }

    fn compute_output(&mut self, time: f64) -> Result<S::Output, Cause> {
        self.cycle.open(time, self.next_event(), |output| self.simulator.run_next_event(output))
    }

    fn store_input(&mut self, input: &S::Input) -> Result<(), Cause> {
        self.simulator.receive(self.cycle.open_time()?, input)
    }

    fn apply_transition(&mut self) -> Result<(), Cause> {
        self.cycle.close()
    }

    fn show_quantities(&self, show: &mut Quantities) {
        self.simulator.show_quantities(show);
    }
}

impl<S: EventList> Deref for EventListAdapter<S> {
    type Target = S;

    fn deref(&self) -> &S {
        &self.simulator
    }
}

impl<S: EventList + fmt::Debug> fmt::Debug for EventListAdapter<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.simulator.fmt(f)
    }
}
