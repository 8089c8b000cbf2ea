//! Delayed couplings between ranks, with results that follow from the model.

use devs_runtime::distributed::{Coordination, Plan};
use devs_runtime::prelude::*;
use serde::{Deserialize, Serialize};

use crate::mpirun::{fails, letters, succeeds};

/// Sends its number `ticks` times, a `period` apart, and notes when numbers come.
#[atomic(inputs(number: usize), outputs(number: usize))]
#[derive(Serialize, Deserialize)]
pub struct Beacon {
    number: usize,
    period: f64,
    ticks: u32,
    pub heard: Vec<(f64, usize)>,
}

impl Atomic for Beacon {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(BeaconPhase::Active, if self.ticks > 0 { self.period } else { f64::INFINITY });
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.number.send(self.number);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        assert!(self.ticks != DOOMED || self.number != 1, "out of order");
        self.ticks -= 1;
        self.init(cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.heard.extend(input.number.iter().map(|&number| (cx.now(), number)));
    }
}

/// The second beacon panics with so many ticks left.
const DOOMED: u32 = 1_000_000;

coupled! {
    /// Each sends to the next. With no `delay` the couplings have none.
    pub struct Chain(periods: &[f64], ticks: u32, delay: Option<f64>) {
        components {
            beacons: [Beacon] = periods.iter().enumerate().map(|(number, &period)| {
                Beacon { number, period, ticks, heard: Vec::new() }
            }),
        }
        couplings {
            for i in 1..periods.len() {
                if delay.is_none() { beacons[i - 1].number -> beacons[i].number; }
                if delay.is_some() {
                    beacons[i - 1].number.delay(delay.unwrap_or_default() * i as f64) -> beacons[i].number;
                }
            }
        }
    }
}

#[test]
fn the_lookahead_is_the_least_delay_between_ranks() {
    succeeds(&[2], |world| {
        let sim = world.simulate(|| Chain::new(&[1.0; 4], 1, Some(0.5)))?;
        assert_eq!(sim.lookahead(), Ok(1.0));
        let sim = world.simulate(|| Chain::new(&[1.0; 4], 1, None))?;
        let obstacle = sim.lookahead().unwrap_err();
        assert_eq!(obstacle.coupling(), Some("beacons[i - 1].number -> beacons[i].number"));
        let plan = Plan::new().place("beacons", 1);
        let sim = world.simulate_with(&plan, || Chain::new(&[1.0; 4], 1, None))?;
        assert_eq!(sim.lookahead(), Ok(f64::INFINITY));
        Ok(())
    });
}

/// The ranks have to stop short within the one window, at different times.
#[test]
fn steps_are_counted_through_a_long_window() {
    succeeds(&[3], |world| {
        let mut sim = world.simulate(|| Chain::new(&[1.0, 2.0, 3.0], 40_000, Some(1e9)))?;
        sim.run_until(1e6)?;
        let is_step = |time: &u32| {
            [1, 2, 3].into_iter().any(|it| time.is_multiple_of(it) && time / it <= 40_000)
        };
        let steps = (1..=120_000).filter(is_step).count() as u64;
        assert_eq!((sim.counts().steps, sim.counts().internal), (steps, 120_000));
        Ok(())
    });
}

/// Of four ranks, the first and last are no partners in a reduction, nor are the other two.
#[test]
fn in_steps_letters_go_only_to_coupled_ranks_and_to_partners() {
    let letters = letters(4, |world| {
        let mut sim = world.simulate(|| Chain::new(&[1.0; 4], 50, None))?;
        Ok(sim.run_while(|_| true)?)
    });
    assert_eq!([letters[0][3], letters[3][0], letters[2][1]], [0; 3]);
    assert_eq!(letters[1][2], 50);
}

#[test]
fn in_windows_letters_are_few_and_idle_stretches_cost_none() {
    let letters = letters(4, |world| {
        // The last beacon keeps still for a million lookaheads.
        let mut sim =
            world.simulate(|| Chain::new(&[0.125, 0.125, 0.125, 1e7], 1000, Some(10.0)))?;
        sim.run_until(1.5e7)?;
        assert_eq!(sim.counts().messages, 3000);
        Ok(())
    });
    assert_eq!([letters[0][3], letters[3][0], letters[2][1]], [0; 3]);
    // Arrivals go on until 155, and the last beacon ticks once.
    assert_eq!(letters[1][2], 17);
}

#[test]
fn under_the_standard_protocol_only_the_coordinator_is_in_every_step() {
    let letters = letters(4, |world| {
        let plan = Plan::new().coordination(Coordination::Standard);
        Ok(world.simulate_with(&plan, || Chain::new(&[1.0; 4], 50, None))?.run()?)
    });
    // Partners meet only to start and to end the job.
    assert!(letters[1..].iter().all(|row| row[0] >= 50 && row[1..].iter().all(|&it| it <= 2)));
}

#[test]
fn in_real_time_a_delay_counts_from_the_sending() {
    succeeds(&[2], |world| {
        // However late a letter is, the stop flushes it before anything is due to arrive.
        let mut sim = world.simulate(|| Chain::new(&[1.0, 0.25], 20, Some(30.0)))?;
        sim.real_time().speed(1e4).run_until(25.0)?;
        sim.run()?;
        let heard = sim.read("beacons[1]", |chain| chain.beacons[1].heard.clone())?;
        assert_eq!(heard, (31..=50).map(|time| (f64::from(time), 0)).collect::<Vec<_>>());

        let mut sim = world.simulate(|| Chain::new(&[1.0, 0.25], 200, Some(0.125)))?;
        sim.real_time().speed(1e5).run_until(300.0)?;
        let heard = sim.read("beacons[1]", |chain| chain.beacons[1].heard.clone())?;
        assert_eq!(heard.len(), 200);
        assert!((1..).zip(heard).all(|(sent, (time, _))| time >= f64::from(sent) + 0.125));
        Ok(())
    });
}

#[test]
fn a_panic_in_a_window_names_the_model() {
    fails(2, |world| {
        Ok(world.simulate(|| Chain::new(&[1.0; 2], DOOMED + 2, Some(10.0)))?.run()?)
    })
    .says("error on rank 1: `beacons[1]` at time 3: panicked: out of order");
}

#[test]
fn an_endless_instant_in_a_window_names_its_model() {
    fails(2, |world| {
        let plan = Plan::new().settings(Settings::new().max_steps_per_instant(50));
        Ok(world.simulate_with(&plan, || Chain::new(&[1.0, 0.0], 99, Some(10.0)))?.run()?)
    })
    .says("time stood still for 50 steps, with a loop through `beacons[1]`");
}

#[test]
fn different_delays_are_refused() {
    fails(2, |world| {
        let delay = [1.0, 2.0][world.rank()];
        Ok(world.simulate(|| Chain::new(&[1.0; 2], 1, Some(delay)))?.run()?)
    })
    .says("different models: the checksum of the links of `beacons[i - 1].number.delay");
}

#[test]
fn different_ends_of_a_run_in_windows_are_noticed() {
    fails(2, |world| {
        let mut sim = world.simulate(|| Chain::new(&[1.0; 2], 9, Some(1.0)))?;
        Ok(sim.run_until([5.0, 7.0][world.rank()])?)
    })
    .says("runs until 7");
}

/// The last rank waits for outputs, and the others for its vote, and none has written to another.
#[test]
fn ranks_that_wait_for_each_other_in_different_calls_do_not_hang() {
    fails(3, |world| {
        let mut sim = world.simulate(|| Chain::new(&[1.0; 3], 9, None))?;
        Ok(if world.rank() == 2 { sim.run() } else { sim.run_while(|_| true) }?)
    })
    .says("every rank must make the same calls");
}

#[derive(Clone, Serialize, Deserialize)]
struct Odd(#[serde(skip_serializing_if = "Option::is_none")] Option<u8>, u8);

#[atomic(inputs(odd: Odd))]
struct Sink;

impl Atomic for Sink {}

coupled! {
    struct Misfit {
        components {
            beacon: Beacon = Beacon { number: 0, period: 1.0, ticks: 1, heard: Vec::new() },
            sink: Sink = Sink,
        }
        couplings { beacon.number.map(|_| Odd(None, 9)).delay(1.0) -> sink.odd; }
    }
}

#[test]
fn a_delayed_message_that_does_not_survive_the_format_names_its_coupling() {
    fails(2, |world| Ok(world.simulate(Misfit::new)?.run()?))
        .says("cannot decode a message on `beacon.number");
}
