//! Wrong models, damaged data and runs that cannot be saved.

use devs_runtime::checkpoint::{Checkpoint, Checkpointable, Error};
use devs_runtime::prelude::*;
use serde::{Deserialize, Serialize};

use crate::models::{Log, Shop, Worker, busy_shop, json, shop};

fn refusal(saved: impl Checkpointable, fresh: impl Checkpointable) -> String {
    let checkpoint = Simulation::new(saved).unwrap().checkpoint().unwrap();
    let error = Simulation::restore(fresh, &checkpoint).unwrap_err().to_string();
    error.trim_start_matches("the checkpoint is of another model: ").into()
}

fn worker() -> Worker {
    Worker { delay: 1.0, job: None }
}

coupled! {
    struct Pair(swap: bool) {
        components { xs: [Worker] = [worker(), worker()] }
        couplings { for i in 0..2 { xs[i].done -> xs[i ^ usize::from(swap)].job; } }
    }
}

#[test]
fn a_wrong_model_is_told_where_it_differs() {
    let other = |len, rows| refusal(shop(), Shop::new(len, rows, 4.0, 1.5));
    assert_eq!(other(3, 2), "`lines[0]` has 3 of `workers`, but had 2");
    assert_eq!(other(2, 3), "`lines[0].next` has 1 of `next`, but had 0");
    assert_eq!(refusal(shop(), Pair::new(true)), "`Pair` has the inputs (), but had (order, note)");
    assert_eq!(
        refusal(Pair::new(false), Pair::new(true)),
        "`Pair` has other couplings than it had"
    );
    assert_eq!(
        refusal(shop(), worker()),
        "`Worker` is an atomic `Worker`, but was a coupled model"
    );
}

/// What may become of `Log` in later versions of a user's program.
mod later {
    use super::*;
    use crate::models::Entry;

    #[atomic(inputs(job: u32))]
    #[derive(Serialize, Deserialize)]
    pub struct Twin(pub Vec<Entry>);
    impl Atomic for Twin {}

    #[atomic(inputs(job: u32), phases(Fresh, Passive))]
    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Log")]
    pub struct Renamed(pub Vec<Entry>);
    impl Atomic for Renamed {}

    #[atomic(inputs(job: u32), phases(Waiting))]
    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Log")]
    pub struct Rephased(pub Vec<Entry>);
    impl Atomic for Rephased {}

    #[atomic(inputs(job: bool))]
    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Log")]
    pub struct Retyped<T>(pub T);
    impl<T> Atomic for Retyped<T> {}
}

#[test]
fn a_model_may_move_and_gain_phases_but_not_become_another() {
    let checkpoint = Simulation::new(Log::default()).unwrap().checkpoint().unwrap();
    let sim = Simulation::restore(later::Renamed(Vec::new()), &checkpoint).unwrap();
    assert_eq!(sim.phase(), later::RenamedPhase::Passive);
    assert_eq!(
        refusal(Log::default(), later::Twin(Vec::new())),
        "`Twin` is an atomic `Twin`, but was an atomic `Log`"
    );
    assert_eq!(
        refusal(Log::default(), later::Rephased(Vec::new())),
        "`Rephased` has no phase `Passive`, which it was in"
    );
    assert!(refusal(Log::default(), later::Retyped(0)).starts_with("cannot restore `Retyped`: "));
}

#[test]
fn an_injection_of_another_type_is_refused() {
    let mut sim = Simulation::new(Log::default()).unwrap();
    sim.inject(2.0, |input| input.job.send(7)).unwrap();
    let fresh = later::Retyped(Vec::<u8>::new());
    let error = Simulation::restore(fresh, &sim.checkpoint().unwrap()).unwrap_err();
    assert!(error.to_string().contains("the injection at time 2: port `job`: "), "{error}");
}

#[test]
fn no_changed_byte_changes_the_run_unnoticed() {
    let sim = busy_shop();
    let (original, checkpoint) = (json(&sim), sim.checkpoint().unwrap());
    let mut caught_by_checksum = 0;
    let mut bytes = postcard::to_stdvec(&checkpoint).unwrap();
    for position in 0..bytes.len() {
        bytes[position] ^= 1;
        match postcard::from_bytes(&bytes).map(|damaged| Simulation::restore(shop(), &damaged)) {
            Ok(Ok(sim)) => assert_eq!(json(&sim), original, "byte {position}"),
            Ok(Err(Error::Damaged { .. })) => caught_by_checksum += 1,
            Ok(Err(Error::Version { .. })) | Err(_) => {}
            Ok(Err(other)) => panic!("byte {position}: {other}"),
        }
        bytes[position] ^= 1;
    }
    assert!(caught_by_checksum > bytes.len() / 2);
}

#[test]
fn an_edited_state_is_damage() {
    let text = json(&busy_shop()).replace("sent:2", "sent:3");
    let error = Simulation::restore(shop(), &serde_json::from_str(&text).unwrap()).unwrap_err();
    assert_eq!(
        error.to_string(),
        "the checkpoint is damaged: its content does not match its checksum"
    );
}

#[test]
fn a_later_version_is_named_whatever_its_layout() {
    let json = r#"{"format": "devs checkpoint", "format_version": 2, "run": [true], "more": 1}"#;
    let bytes = postcard::to_stdvec(&("devs checkpoint", 2_u32, true)).unwrap();
    let checkpoints: [Checkpoint; 2] =
        [serde_json::from_str(json).unwrap(), postcard::from_bytes(&bytes).unwrap()];
    for checkpoint in checkpoints {
        let error = Simulation::restore(shop(), &checkpoint).unwrap_err();
        assert!(matches!(error, Error::Version { version: 2, .. }), "{error}");
    }
}

#[test]
fn a_halted_run_cannot_be_saved() {
    let mut sim = Simulation::new(Worker { delay: -1.0, job: None }).unwrap();
    sim.inject(1.0, |input| input.job.send(1)).unwrap();
    sim.run().unwrap_err();
    let error = sim.checkpoint().unwrap_err();
    assert!(matches!(error, Error::Simulation(devs_runtime::Error::Halted { .. })), "{error}");
}

#[cfg(feature = "federation")]
#[test]
fn half_a_step_cannot_be_saved() {
    use devs_runtime::federation::Protocol;

    let mut sim = busy_shop();
    sim.compute_output(9.5).unwrap();
    assert!(matches!(sim.checkpoint(), Err(Error::OpenStep { time: 9.5, .. })));
    sim.step().unwrap();
    assert!(sim.checkpoint().is_ok());
}
