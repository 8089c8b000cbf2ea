use super::nested::Nested;
use crate::kernel::model::quantities::Quantities;
use crate::{Cause, Ports};

/// The DEVS simulation protocol: what a coordinator asks of a simulator.
///
/// A step makes these calls, in this order:
///
/// 1. [`next_time`](Self::next_time), of every simulator, to choose the time of the step;
/// 2. [`compute_output`](Self::compute_output), which opens the step at that time;
/// 3. [`store_input`](Self::store_input), any number of times;
/// 4. [`apply_transition`](Self::apply_transition), which closes the step.
///
/// A simulator that is not due and gets no input may be left out of a step. Implement the trait to
/// put a simulator in a [`Federate`](super::Federate), or call it to drive a
/// [`Simulation`](crate::Simulation):
///
/// ```
/// use devs_runtime::federation::Protocol;
/// use devs_runtime::prelude::*;
///
/// #[atomic(inputs(job: u32), outputs(done: u32))]
/// struct Delay(u32);
///
/// impl Atomic for Delay {
///     fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
///         self.0 = input.job[0];
///         cx.hold_in(DelayPhase::Active, 2.0);
///     }
///
///     fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
///         output.done.send(self.0);
///     }
/// }
///
/// let mut sim = Simulation::new(Delay(0))?;
/// let mut input = DelayInput::default();
/// input.job.send(7);
///
/// assert!(sim.compute_output(1.0)?.done.is_empty());
/// sim.store_input(&input)?;
/// sim.apply_transition()?;
///
/// assert_eq!(sim.next_time(), 3.0);
/// assert_eq!(sim.compute_output(3.0)?.done, [7]);
/// sim.apply_transition()?;
/// # Ok::<(), devs_runtime::Error>(())
/// ```
#[doc(alias("coreSimulatorInterface", "DevsProtocol"))]
pub trait Protocol {
    /// One bag for each input port. `#[atomic(inputs(...))]` makes such a struct.
    type Input: Ports;
    /// One bag for each output port.
    type Output: Ports;
    /// Why an operation failed.
    type Error: Into<Cause>;

    /// Tells the simulator the `time` at which the run starts. By default it does nothing.
    ///
    /// A call after [`exit`](Self::exit) starts another run.
    ///
    /// # Errors
    ///
    /// If the simulator cannot start.
    #[doc(alias = "initialize")]
    #[expect(unused_variables, reason = "the name is for the reader of the docs")]
    fn init(&mut self, time: f64) -> Result<(), Self::Error> {
        Ok(())
    }

    /// The absolute time of the next event, infinite if there is none.
    #[doc(alias("nextTN", "OperationGetTN"))]
    fn next_time(&self) -> f64;

    /// Opens a step at `time`, and returns the output, which is empty before the next event.
    ///
    /// `time` lies between the last step and [`next_time`](Self::next_time), both included. A
    /// `Federate` asks once in a step. This crate's implementors may be asked again: they give the
    /// same answer and run nothing twice.
    ///
    /// # Errors
    ///
    /// If `time` is out of that range, or the simulator fails.
    #[doc(alias("computeInputOutput", "OperationGetOutput"))]
    fn compute_output(&mut self, time: f64) -> Result<Self::Output, Self::Error>;

    /// Adds `input` to the open step.
    ///
    /// # Errors
    ///
    /// If no step is open, or the simulator fails.
    #[doc(alias("putContentOnSimulator", "OperationStoreInput"))]
    fn store_input(&mut self, input: &Self::Input) -> Result<(), Self::Error>;

    /// Changes the state, by the event that was due and the stored input, and closes the step.
    ///
    /// # Errors
    ///
    /// If no step is open, or the simulator fails.
    #[doc(alias("applyDeltFunc", "OperationDoDelta"))]
    fn apply_transition(&mut self) -> Result<(), Self::Error>;

    /// Tells the simulator the `time` at which the run ends, just before [`exit`](Self::exit). It
    /// may lie past the simulator's last step. By default it does nothing.
    #[expect(unused_variables, reason = "the name is for the reader of the docs")]
    fn end_at(&mut self, time: f64) {}

    /// Tells the simulator that the run is over. By default it does nothing.
    fn exit(&mut self) {}

    /// Names the numbers worth watching, as they stand after the latest step. By default, none.
    #[expect(unused_variables, reason = "the name is for the reader of the docs")]
    fn show_quantities(&self, show: &mut Quantities) {}

    #[doc(hidden)]
    #[inline]
    fn __nested(&self) -> Option<&dyn Nested> {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn __nested_mut(&mut self) -> Option<&mut dyn Nested> {
        None
    }
}
