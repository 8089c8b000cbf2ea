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

#[cfg(feature = "trace")]
#[test]
fn json_values_come_from_every_rank() {
    use devs_runtime::prelude::*;
    use devs_runtime::trace::{Format, Trace};

    #[atomic(outputs(label: Option<u8>))]
    #[derive(Debug, serde::Serialize)]
    struct Jar(Option<u8>);

    impl Atomic for Jar {
        fn init(&mut self, cx: &mut Context<Self>) {
            cx.hold_in(JarPhase::Active, 1.0);
        }

        fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
            output.label.send(self.0);
        }
    }

    coupled! {
        struct Shelf { components { jars: [Jar] = [Jar(Some(7)), Jar(None)] } }
    }

    crate::mpirun::succeeds(&[2], |world| {
        let mut bytes = Vec::new();
        let trace = Trace::new(&mut bytes, Format::JsonValues)?;
        let mut sim = world.simulate_with(&Plan::new(), Shelf::new)?.observe_serialized(trace)?;
        sim.run()?;
        sim.close()?;
        let text = String::from_utf8(bytes)?;
        let counts = [r#""value":7}"#, r#""value":null}"#, r#""state":7}"#, r#""state":null}"#];
        let expected = if world.is_coordinator() { [1, 1, 2, 2] } else { [0; 4] };
        assert_eq!(counts.map(|part| text.matches(part).count()), expected, "{text}");
        Ok(())
    });
}
