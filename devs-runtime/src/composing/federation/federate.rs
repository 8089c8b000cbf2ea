use std::cell::{Ref, RefCell};
use std::collections::VecDeque;
use std::fmt;

use super::protocol::Protocol;
use crate::kernel::model::quantities::Quantities;
use crate::kernel::run::calm::Round;
use crate::kernel::run::want::Want;
use crate::{Atomic, Cause, Context, Model};

/// A component that hosts a simulator of any kind, through its [`Protocol`].
///
/// To the models around it, and to traces and threads, it is an atomic model with the simulator's
/// ports. An error of the simulator ends the run with [`Error::Model`](crate::Error::Model).
///
/// ```
/// use devs_runtime::federation::Federate;
/// use devs_runtime::prelude::*;
///
/// #[atomic(outputs(ring: ()))]
/// struct Alarm;
///
/// impl Atomic for Alarm {
///     fn init(&mut self, cx: &mut Context<Self>) {
///         cx.hold_in(AlarmPhase::Active, 7.0);
///     }
///
///     fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
///         output.ring.send(());
///     }
/// }
///
/// // One simulation as a component of another.
/// let mut sim = Simulation::new(Federate::new(Simulation::new(Alarm)?))?;
/// assert_eq!(sim.step()?, Some(7.0));
/// assert_eq!(sim.output().ring.len(), 1);
/// assert_eq!(sim.model().simulator().now(), 7.0);
/// # Ok::<(), devs_runtime::Error>(())
/// ```
pub struct Federate<P: Protocol> {
    /// In a cell because a foreign simulator may change while it computes its output.
    guest: RefCell<Guest<P>>,
    /// Adds the cells of its spaces to what it has shown.
    pub(super) show_cells: fn(&mut P, &mut Quantities),
}

struct Guest<P: Protocol> {
    simulator: P,
    /// The time of its last step. Under a time resolution, that may differ a little from the run's.
    time: f64,
    stage: Stage,
    /// Output of steps that input set off while it was due, but passed over by a `select`.
    owed: VecDeque<P::Output>,
}

enum Stage {
    BetweenSteps,
    Open,
    /// `lambda` cannot fail, so the transition that follows it does.
    Failed(Cause),
}

impl<P: Protocol> Federate<P> {
    /// Hosts `simulator`, whose clock is taken to be the run's.
    pub fn new(mut simulator: P) -> Self {
        if let Some(run) = simulator.__nested_mut() {
            run.set_hosted(true);
        }
        let guest = Guest {
            simulator,
            time: f64::NEG_INFINITY,
            stage: Stage::BetweenSteps,
            owed: VecDeque::new(),
        };
        Self { guest: RefCell::new(guest), show_cells: |_, _| () }
    }

    /// The simulator, to read its state.
    pub fn simulator(&self) -> Ref<'_, P> {
        Ref::map(self.guest.borrow(), |guest| &guest.simulator)
    }

    /// Hands the simulator back.
    pub fn into_simulator(self) -> P {
        let mut simulator = self.guest.into_inner().simulator;
        if let Some(run) = simulator.__nested_mut() {
            run.set_hosted(false);
            run.end_instant();
        }
        simulator
    }

    fn schedule_after(
        &mut self,
        cx: &mut Context<Self>,
        work: impl FnOnce(&mut Guest<P>) -> Result<(), Cause>,
    ) {
        let guest = self.guest.get_mut();
        match work(guest) {
            Err(cause) => cx.fail(cause),
            Ok(()) if guest.round().is_some() => {
                cx.passivate();
                cx.deadline = cx.now().next_up();
            }
            Ok(()) if guest.owed.is_empty() => cx.hold_until((), guest.simulator.next_time()),
            Ok(()) => cx.hold_in((), 0.0),
        }
    }
}

impl<P: Protocol> Guest<P> {
    /// What it waits for at the end of the instant, if it has nothing else to do until then.
    fn round(&self) -> Option<Round> {
        self.simulator.__nested()?.round().filter(|_| self.owed.is_empty())
    }

    fn open(&mut self, time: f64) -> Result<P::Output, Cause> {
        self.time = time;
        self.simulator.compute_output(time).map_err(Into::into)
    }

    fn close(&mut self, input: Option<&P::Input>) -> Result<(), Cause> {
        if let Some(input) = input {
            self.simulator.store_input(input).map_err(Into::into)?;
        }
        self.simulator.apply_transition().map_err(Into::into)
    }

    /// Ends the step that `lambda` began.
    fn fired(&mut self, now: f64, input: Option<&P::Input>) -> Result<(), Cause> {
        match (std::mem::replace(&mut self.stage, Stage::BetweenSteps), input) {
            (Stage::Failed(cause), _) => Err(cause),
            (Stage::Open, _) => self.close(input),
            (_, Some(input)) => self.addressed(now, input),
            (_, None) => Ok(()),
        }
    }

    /// Runs a whole step for input that came while the host did not fire.
    fn addressed(&mut self, now: f64, input: &P::Input) -> Result<(), Cause> {
        let next_time = self.simulator.next_time();
        let is_waiting = self.simulator.__nested().is_some_and(|run| run.round().is_some());
        let time = if is_waiting { self.time } else { now.max(self.time).min(next_time) };
        let output = self.open(time)?;
        if time == next_time {
            self.owed.push_back(output);
        }
        self.close(Some(input))
    }
}

impl<P: Protocol> Model for Federate<P> {
    type Input = P::Input;
    type Output = P::Output;
    type Phase = ();
}

impl<P: Protocol> Atomic for Federate<P> {
    fn init(&mut self, cx: &mut Context<Self>) {
        let now = cx.now();
        self.schedule_after(cx, |guest| {
            (guest.time, guest.stage) = (f64::NEG_INFINITY, Stage::BetweenSteps);
            guest.owed.clear();
            guest.simulator.init(now).map_err(Into::into)
        });
    }

    fn lambda(&self, _: &Context<Self>, output: &mut P::Output) {
        let guest = &mut *self.guest.borrow_mut();
        if let Some(owed) = guest.owed.pop_front() {
            *output = owed;
            return;
        }
        if let Some(run) = guest.simulator.__nested_mut() {
            run.end_instant();
        }
        match guest.open(guest.simulator.next_time()) {
            Ok(computed) => (*output, guest.stage) = (computed, Stage::Open),
            Err(cause) => guest.stage = Stage::Failed(cause),
        }
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        let now = cx.now();
        self.schedule_after(cx, |guest| guest.fired(now, None));
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &P::Input) {
        let now = cx.now();
        self.schedule_after(cx, |guest| guest.addressed(now, input));
    }

    fn delta_con(&mut self, cx: &mut Context<Self>, input: &P::Input) {
        let now = cx.now();
        self.schedule_after(cx, |guest| guest.fired(now, Some(input)));
    }

    fn exit(&mut self, cx: &Context<Self>) {
        let simulator = &mut self.guest.get_mut().simulator;
        simulator.end_at(cx.now());
        simulator.exit();
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut Quantities) {
        self.simulator().show_quantities(show);
        if show.wanted_cells.is_some() {
            (self.show_cells)(&mut self.guest.borrow_mut().simulator, show);
        }
    }

    const __WANT: Option<fn(&Self) -> Option<Want>> =
        Some(|federate| federate.simulator().__nested()?.want());

    fn __round(&self) -> Option<Round> {
        self.guest.borrow().round()
    }

    fn __awaits_calm(&self) -> bool {
        self.simulator().__nested().is_some_and(|run| run.awaits_calm())
    }
}

impl<P: Protocol + fmt::Debug> fmt::Debug for Federate<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.simulator().fmt(f)
    }
}
