//! Compares a distributed run with that of one process, event by event.

use std::mem;

use devs_runtime::distributed::{Distributable, Plan, World};
use devs_runtime::observe::{Message, Observable, Observer, Removal, Transition};
use devs_runtime::{Cause, Simulation};

/// Every field of every event.
#[derive(Default)]
pub struct Log(pub Vec<String>);

impl Log {
    fn add(&mut self, line: String) -> Result<(), Cause> {
        self.0.push(line);
        Ok(())
    }

    #[track_caller]
    pub fn assert_equals(&self, expected: &Self) {
        for (position, (line, expected)) in self.0.iter().zip(&expected.0).enumerate() {
            assert_eq!(line, expected, "event {position}");
        }
        assert_eq!(self.0.len(), expected.0.len());
    }
}

impl Observer for Log {
    fn output(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        self.add(format!("output {message:?}"))
    }

    fn input(&mut self, message: &Message<'_>) -> Result<(), Cause> {
        self.add(format!("input {message:?}"))
    }

    fn transition(&mut self, transition: &Transition<'_>) -> Result<(), Cause> {
        self.add(format!("{transition:?} {:?}", transition.quantities()))
    }

    fn removal(&mut self, removal: &Removal<'_>) -> Result<(), Cause> {
        self.add(format!("{removal:?}"))
    }
}

/// Runs the model to its end both ways, with `fill` as the input at each of the `times`. Returns
/// the number of events, which only rank 0 has seen.
pub fn assert_same_run<M: Distributable + Observable>(
    world: &World,
    plan: &Plan,
    build: impl Fn() -> M,
    times: &[f64],
    fill: impl Fn(f64, &mut M::Input),
) -> Result<usize, Cause> {
    let mut alone = Simulation::new(build())?.observe(Log::default());
    let mut spread = world.simulate_with(plan, &build)?.observe(Log::default())?;
    for &time in times {
        alone.inject(time, |input| fill(time, input))?;
        spread.inject(time, |input| fill(time, input))?;
    }
    alone.run()?;
    spread.run()?;
    assert_eq!((spread.now(), spread.counts()), (alone.now(), alone.counts()));
    let expected = mem::take(alone.observer_mut());
    let expected = if world.is_coordinator() { expected } else { Log::default() };
    spread.observer().assert_equals(&expected);
    Ok(expected.0.len())
}
