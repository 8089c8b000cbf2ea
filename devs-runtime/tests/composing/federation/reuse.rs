//! What `finish` hands back starts a second run on a clean clock.

use devs_runtime::federation::{EventListAdapter, Federate, FixedStepAdapter};
use devs_runtime::prelude::*;

use crate::models::{Post, Sampler};

#[test]
fn a_fixed_step_forgets_the_input_of_its_unfinished_interval() {
    let sampler = FixedStepAdapter::new(Sampler { left: 9 }, 1.0);
    let mut sim = Simulation::new(Federate::new(sampler)).unwrap();
    sim.inject(2.5, |input| input.value.send(100)).unwrap();
    sim.run_until(2.75).unwrap();
    let mut sim = Simulation::new(sim.finish()).unwrap();
    sim.inject(0.5, |input| input.value.send(7)).unwrap();
    sim.run_until(1.0).unwrap();
    assert_eq!(sim.output().sum, [7]);
}

#[test]
fn an_event_list_is_told_the_times_of_the_second_run() {
    let mut post = Federate::new(EventListAdapter::new(Post { delay: 2.0, events: vec![] }));
    for time in [50.0, 1.0] {
        let mut sim = Simulation::new(post).unwrap();
        sim.inject(time, |input| input.parcel.send(7)).unwrap();
        sim.run().unwrap();
        assert_eq!((sim.now(), sim.output().delivered[0]), (time + 2.0, 7));
        post = sim.finish();
    }
}

#[cfg(feature = "observe")]
#[test]
fn an_observed_guest_refuses_a_second_run() {
    #[atomic]
    #[derive(Debug)]
    struct Idle;
    impl Atomic for Idle {}

    struct Quiet;
    impl devs_runtime::observe::Observer for Quiet {}

    let guest = Simulation::new(Idle).unwrap().observe(Quiet);
    let host = Simulation::new(Federate::new(guest)).unwrap().finish();
    let error = Simulation::new(host).unwrap_err().to_string();
    assert!(error.ends_with("cannot start a second run; `detach` its observer first"), "{error}");
}

#[cfg(feature = "snapshot")]
#[test]
fn an_open_step_has_no_snapshot() {
    use devs_runtime::federation::Protocol;

    #[atomic]
    #[derive(Clone)]
    struct Idle;
    impl Atomic for Idle {}

    let mut sim = Simulation::new(Idle).unwrap();
    sim.compute_output(1.0).unwrap();
    assert!(sim.snapshot().unwrap_err().to_string().contains("within a step"));
    sim.apply_transition().unwrap();
    assert_eq!(sim.snapshot().unwrap().now(), 1.0);
}
