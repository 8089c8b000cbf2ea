use devs_runtime::federation::{EventListAdapter, Federate, FixedStepAdapter, Protocol};
use devs_runtime::{Error, prelude::*};

use crate::models::{Post, PostInput, Sampler};

fn post(delay: f64, events: &[(f64, u32)]) -> EventListAdapter<Post> {
    EventListAdapter::new(Post { delay, events: events.to_vec() })
}

/// Runs to the end, and lists what `port` sent.
fn sent<M: Simulate>(sim: &mut Simulation<M>, port: fn(&M::Output) -> &[u32]) -> Vec<(f64, u32)> {
    let mut sent = Vec::new();
    while let Some(time) = sim.step().unwrap() {
        sent.extend(port(sim.output()).iter().map(|&value| (time, value)));
    }
    sent
}

#[test]
fn an_event_list_runs_its_own_events_and_those_of_its_input() {
    let mut sim = Simulation::new(Federate::new(post(2.0, &[(1.0, 1), (1.0, 2)]))).unwrap();
    sim.inject(1.0, |input| input.parcel.send(3)).unwrap();
    sim.inject(2.5, |input| input.parcel.send(4)).unwrap();
    let expected = [(1.0, 1), (1.0, 2), (3.0, 3), (4.5, 4)];
    assert_eq!(sent(&mut sim, |output| &output.delivered), expected);
}

#[test]
fn events_off_the_grid_each_run_once_at_the_nearest_point() {
    let host = Federate::new(post(1.0, &[(0.9, 1), (0.95, 2), (1.2, 3)]));
    let mut sim = Simulation::with_settings(host, Settings::new().resolution(1.0)).unwrap();
    sim.step().unwrap();
    sim.inject(1.0, |input| input.parcel.send(4)).unwrap();
    assert_eq!(sent(&mut sim, |output| &output.delivered), [(1.0, 2), (1.0, 3), (2.0, 4)]);
}

#[test]
fn a_failed_event_ends_the_run_with_its_cause() {
    let mut sim = Simulation::new(Federate::new(post(1.0, &[(4.0, 13)]))).unwrap();
    assert_eq!(sim.run().unwrap_err().to_string(), "`Federate` at time 4: lost in the post");
}

#[test]
fn an_event_in_the_past_is_an_error() {
    let mut sim = Simulation::new(Federate::new(post(-1.0, &[]))).unwrap();
    sim.inject(5.0, |input| input.parcel.send(1)).unwrap();
    assert!(matches!(sim.run(), Err(Error::InvalidDeadline { deadline: 4.0, .. })));
}

#[test]
fn an_adapter_repeats_its_output_and_refuses_calls_out_of_turn() {
    let mut post = post(1.0, &[(1.0, 1), (1.0, 2)]);
    assert!(post.store_input(&PostInput::default()).is_err());
    assert!(post.apply_transition().is_err());
    assert!(post.compute_output(1.5).unwrap_err().to_string().ends_with("but it is 1.5"));
    assert_eq!(post.compute_output(1.0).unwrap().delivered, [1]);
    assert_eq!(post.compute_output(1.0).unwrap().delivered, [1]);
    assert!(post.compute_output(0.5).is_err());
    post.apply_transition().unwrap();
    assert!(post.compute_output(0.5).is_err());
    assert_eq!(post.events, [(1.0, 2)]);
}

#[test]
fn input_at_the_end_of_an_interval_belongs_to_the_next() {
    let host = Federate::new(FixedStepAdapter::new(Sampler { left: 3 }, 2.0));
    let mut sim = Simulation::with_settings(host, Settings::new().start_time(10.0)).unwrap();
    for (time, value) in [(10.0, 1), (11.5, 2), (12.0, 4), (20.0, 8)] {
        sim.inject(time, |input| input.value.send(value)).unwrap();
    }
    assert_eq!(sent(&mut sim, |output| &output.sum), [(12.0, 3), (14.0, 4), (16.0, 0)]);
}

#[test]
fn fixed_steps_do_not_drift() {
    // Adding 0.1 a thousand times gives 99.9999999999986.
    let host = Federate::new(FixedStepAdapter::new(Sampler { left: 1000 }, 0.1));
    let mut sim = Simulation::new(host).unwrap();
    sim.run().unwrap();
    assert_eq!(sim.now(), 100.0);
}

#[test]
fn a_bad_step_stops_the_start() {
    for step in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let host = Federate::new(FixedStepAdapter::new(Sampler { left: 1 }, step));
        let message = Simulation::new(host).unwrap_err().to_string();
        assert!(message.ends_with(&format!("positive and finite, but it is {step}")), "{message}");
    }
}
