use devs_runtime::prelude::*;

use crate::models::{Chain, Log, RelayPhase, Script, Ticker};
use crate::poked;

#[test]
fn run_until_includes_its_end_and_can_be_continued() {
    let mut sim = poked!(Chain::new(3, 1.0));
    sim.run_until(2.0).unwrap();
    let phases: Vec<_> = sim.model().relays.iter().map(|relay| relay.phase()).collect();
    assert_eq!(phases, [RelayPhase::Idle, RelayPhase::Holding, RelayPhase::Idle]);
    assert_eq!(sim.model().relays[1].deadline(), 3.0);
    sim.run_until(2.5).unwrap();
    assert_eq!((sim.now(), sim.next_time()), (2.5, 3.0));
    sim.run_until(f64::INFINITY).unwrap();
    assert_eq!((sim.now(), &sim.output().out[..]), (4.0, &[7][..]));
    sim.run_until(9.0).unwrap();
    assert!(sim.output().out.is_empty());
}

#[test]
fn a_run_stops_after_a_number_of_steps_or_on_a_condition() {
    let mut sim = Simulation::new(Ticker { period: 2.0, label: 0, copies: 1 }).unwrap();
    assert_eq!((sim.run_steps(0).unwrap(), sim.run_steps(3).unwrap(), sim.now()), (0, 3, 6.0));
    sim.run_while(|sim| sim.counts().internal < 5).unwrap();
    assert_eq!(sim.now(), 10.0);
    assert_eq!(poked!(Chain::new(3, 1.0)).run_steps(99).unwrap(), 4);
}

#[test]
fn injections_at_one_time_share_a_bag_and_a_later_one_gets_its_own_step() {
    let mut sim = Simulation::new(Log::default()).unwrap();
    for (time, value) in [(2.0, 1), (1.0, 2), (2.0, 3)] {
        sim.inject(time, |input| input.value.send(value)).unwrap();
    }
    sim.inject(1.5, |_| {}).unwrap();
    sim.run().unwrap();
    sim.inject(2.0, |input| input.value.send(4)).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.model().bags, [(1.0, vec![2]), (2.0, vec![1, 3]), (2.0, vec![4])]);
}

coupled! {
    #[derive(Clone)]
    struct Played(events: &[(f64, u32)]) {
        components {
            scripts: [Script] = events.chunks(1).map(Script::new),
            log: Log = Log::default(),
        }
        couplings { scripts[..].out -> log.value; }
    }
}

#[test]
fn time_may_start_below_zero() {
    let model = Played::new(&[(0.0, 3), (-1.0, 2), (-0.0, 4), (-2.0, 1)]);
    let mut sim = Simulation::with_settings(model, Settings::new().start_time(-5.0)).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.model().log.bags, [(-2.0, vec![1]), (-1.0, vec![2]), (0.0, vec![3, 4])]);
}

#[test]
fn finish_runs_the_exit_hooks_and_the_model_can_start_afresh() {
    let mut sim = Simulation::new(Played::new(&[(1.0, 1), (8.0, 2)])).unwrap();
    sim.run_until(5.0).unwrap();
    let model = sim.finish();
    assert_eq!(model.log.exited_at, Some(5.0));
    for model in [model.clone(), model] {
        let mut sim = Simulation::new(model).unwrap();
        sim.run().unwrap();
        assert_eq!(sim.model().log.bags, [(1.0, vec![1]), (8.0, vec![2])]);
    }
}
