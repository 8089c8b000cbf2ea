use devs_runtime::Error;
use devs_runtime::prelude::*;

use crate::models::{Star, Station, StationInput, StationOutput, listener, run, sender};

#[test]
fn each_link_of_a_loop_has_its_own_delay() {
    let star = run(Star::new(&[3.0, 1.0, 2.0]));
    let times: Vec<_> = star.leaves.iter().map(|leaf| leaf.heard.clone()).collect();
    assert_eq!(times, [4.0, 2.0, 3.0].map(|time| [(time, vec![7, 8])]));
    assert_eq!(star.hub.heard, [(1.5, vec![7, 8])]);
}

#[test]
fn a_bad_delay_names_its_coupling() {
    for delay in [0.0, -1.0, f64::INFINITY, f64::NAN] {
        let error = Simulation::new(Star::new(&[1.0, delay])).unwrap_err();
        assert!(matches!(error, Error::InvalidDelay { .. }));
        let coupling = "hub.output.delay(latency) -> leaves[i].input";
        let rule =
            format!("the delay of `{coupling}` must be finite and above zero, but it is {delay}");
        assert_eq!(error.to_string(), format!("`Star` at time 0: {rule}"));
    }
}

#[test]
fn a_second_run_starts_with_nothing_under_way() {
    let mut sim = Simulation::new(Star::new(&[3.0])).unwrap();
    sim.run_until(2.0).unwrap();
    assert_eq!(run(sim.finish()).leaves[0].heard, [(4.0, vec![7, 8])]);
}

coupled! {
    struct Crossroads {
        inputs { input: u32 }
        components {
            early: [Station] = [sender(2.0, &[3]), sender(1.0, &[2])],
            prompt: Station = sender(4.0, &[1]),
            log: Station = listener(),
        }
        couplings {
            self.input.delay(4.0) -> log.input;
            self.input -> log.input;
            prompt.output -> log.input;
            for i in 0..2 { early[i].output.delay(2.0 + i as f64) -> log.input; }
            prompt.output.map(|_| 4) -> log.input;
        }
    }
}

#[test]
fn a_delayed_message_takes_the_place_of_its_coupling_in_the_order_of_sending() {
    let mut sim = Simulation::new(Crossroads::new()).unwrap();
    sim.inject(0.0, |input| input.input.send(5)).unwrap();
    sim.inject(4.0, |input| input.input.send(6)).unwrap();
    sim.run_until(4.0).unwrap();
    assert_eq!(sim.model().log.heard[1..], [(4.0, vec![1, 2, 3, 4, 5, 6])]);
}

coupled! {
    struct Sorter<M: Simulate<Input = StationInput, Output = StationOutput>>(n: u32, source: M) {
        outputs { clocks: (f64, f64) }
        components {
            source: M = source,
            picked: [Station] = (0..n).map(|_| listener()),
            all: [Station] = (0..n).map(|_| listener()),
            absent: Option<Station> = None,
        }
        couplings {
            source.output.delay(1.0).filter(|m| *m != Self::LOST) -> picked[|m| (m % n) as usize].input;
            source.output.delay(2.0) -> picked[|m| *m as usize / 4].input.map(|m, at| m + at.now() as u32);
            source.output.filter(|m| *m == 4).delay(3.0) -> all[..].input;
            source.output.delay(50.0) -> absent.input;
            source.output.map(|_, at| at.now()).delay(9.0).map(|sent, at| (*sent, at.now())) -> self.clocks;
        }
    }
}

impl<M: Simulate<Input = StationInput, Output = StationOutput>> Sorter<M> {
    const LOST: u32 = 6;
}

#[test]
fn a_delay_chains_with_every_form_of_coupling() {
    let mut sim = Simulation::new(Sorter::new(2, sender(1.0, &[3, 4, 6]))).unwrap();
    sim.run().unwrap();
    assert_eq!((sim.now(), &sim.output().clocks[..]), (10.0, &[(1.0, 10.0); 3][..]));
    let sorter = sim.finish();
    assert_eq!(sorter.picked[0].heard, [(2.0, vec![4]), (3.0, vec![6])]);
    assert_eq!(sorter.picked[1].heard, [(2.0, vec![3]), (3.0, vec![7, 9])]);
    assert!(sorter.all.iter().all(|station| station.heard == [(4.0, vec![4])]));
}

#[test]
fn a_bad_address_is_told_when_the_message_is_sent() {
    let error = Simulation::new(Sorter::new(2, sender(1.0, &[8]))).unwrap().run().unwrap_err();
    assert!(matches!(error, Error::BadIndex { time: 1.0, index: 2, len: 2, .. }), "{error}");
}

#[test]
fn a_delay_too_small_for_the_clock_takes_a_further_step() {
    let mut sim = Simulation::new(Star::new(&[1e-20])).unwrap();
    assert_eq!([sim.step().unwrap(), sim.step().unwrap()], [Some(1.0); 2]);
    assert_eq!(sim.model().leaves[0].heard, [(1.0, vec![7, 8])]);
}

#[atomic(inputs(ball: ()), outputs(ball: ()), phases(Active))]
struct Wall;

machine! {
    impl Wall {
        to start hold in Active for 0.25;
        after Active output ball;
        from Active go to Active;
    }
}

coupled! {
    struct Echo {
        components { wall: Wall = Wall }
        couplings { wall.ball.delay(10.1) -> wall.ball; }
    }
}

#[test]
fn a_steady_line_allocates_nothing() {
    let mut sim = Simulation::new(Echo::new()).unwrap();
    assert!(allocation_counter::measure(|| sim.run_until(20.0).unwrap()).count_total > 0);
    assert_eq!(allocation_counter::measure(|| sim.run_until(1010.0).unwrap()).count_total, 0);
    assert_eq!(sim.counts().messages, 3999);
}

#[cfg(feature = "structure")]
#[test]
fn the_structure_and_its_diagram_show_delays() {
    let sim = Simulation::new(Star::new(&[3.0, 1.0])).unwrap();
    let structure = sim.structure();
    let delays: Vec<_> = structure.couplings().map(|coupling| coupling.delay()).collect();
    assert_eq!(delays, [Some(0.5), Some(3.0), Some(1.0)]);
    assert_eq!(
        structure.couplings().next().unwrap().to_string(),
        "hub.output.delay(0.5) -> hub.input"
    );
    assert!(structure.diagram().dot().contains("delay 0.5"));
}

#[test]
fn arrivals_that_differ_by_one_rounding_step_are_both_delivered() {
    let times = [1.5, 1.5_f64.next_up(), 3.0];
    let star = run(Star::new(&times.map(|time| time - 1.0)));
    let heard: Vec<_> = star.leaves.iter().map(|leaf| leaf.heard.clone()).collect();
    assert_eq!(heard, times.map(|time| [(time, vec![7, 8])]));
}
