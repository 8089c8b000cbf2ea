use std::panic::{AssertUnwindSafe, catch_unwind};

use devs_runtime::Error;
use devs_runtime::prelude::*;

use crate::models::{Chain, Log, Relay};
use crate::poked;

/// Does `act` in `init` if `at_once`, and otherwise on input.
#[atomic(inputs(value: u32))]
struct Rogue {
    at_once: bool,
    act: fn(&mut Context<Self>),
}

impl Atomic for Rogue {
    fn init(&mut self, cx: &mut Context<Self>) {
        if self.at_once {
            (self.act)(cx);
        }
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, _: &Self::Input) {
        (self.act)(cx);
    }
}

coupled! {
    struct Crew(rogue: Rogue) {
        inputs { value: u32 }
        components {
            workers: [Rogue] = (0..3).map(|_| Rogue { at_once: false, act: |_| {} }).chain([rogue]),
        }
        couplings { self.value -> workers[..].value; }
    }
}

coupled! {
    struct Site(at_once: bool, act: fn(&mut Context<Rogue>)) {
        inputs { value: u32 }
        components { frame: Crew = Crew::new(Rogue { at_once, act }) }
        couplings { self.value -> frame.value; }
    }
}

fn error_on_input(act: fn(&mut Context<Rogue>)) -> Error {
    poked!(Site::new(false, act)).run().unwrap_err()
}

#[test]
fn a_negative_duration_in_init_names_the_model() {
    let model = Site::new(true, |cx| cx.hold_in(RoguePhase::Active, -1.0));
    assert_eq!(
        Simulation::new(model).unwrap_err().to_string(),
        "`frame.workers[3]` at time 0: cannot hold for -1: a duration must be zero or more"
    );
}

#[test]
fn a_nan_duration_is_an_error_even_if_a_good_one_follows() {
    let error = error_on_input(|cx| {
        cx.hold_in(RoguePhase::Active, f64::NAN);
        cx.hold_in(RoguePhase::Active, 1.0);
    });
    assert!(matches!(error, Error::InvalidDuration { duration, .. } if duration.is_nan()));
    assert_eq!((error.path().as_str(), error.time()), ("frame.workers[3]", 1.0));
}

#[test]
fn a_past_or_nan_deadline_is_an_error() {
    let past = error_on_input(|cx| cx.hold_until(RoguePhase::Active, 0.5));
    assert!(matches!(past, Error::InvalidDeadline { deadline: 0.5, .. }));
    let nan = error_on_input(|cx| cx.hold_until(RoguePhase::Active, f64::NAN));
    assert!(matches!(nan, Error::InvalidDeadline { .. }));
}

#[test]
fn a_model_may_fail_for_its_own_reason() {
    let error = error_on_input(|cx| cx.fail("out of paper"));
    assert_eq!(error.to_string(), "`frame.workers[3]` at time 1: out of paper");
}

#[test]
fn a_halted_run_can_be_read_but_not_continued() {
    let mut sim = poked!(Site::new(false, |cx| cx.fail("out of paper")));
    sim.run().unwrap_err();
    assert_eq!((sim.now(), sim.model().frame.workers.len()), (1.0, 4));
    let refusals = [sim.run(), sim.run_until(5.0), sim.step().map(drop), sim.inject(2.0, |_| {})];
    for refusal in refusals {
        let error = refusal.unwrap_err();
        assert!(matches!(&error, Error::Halted { earlier, .. } if earlier.contains("paper")));
    }
}

#[test]
fn a_caught_panic_halts_the_run() {
    let mut sim = poked!(Site::new(false, |_| panic!("on purpose")));
    catch_unwind(AssertUnwindSafe(|| sim.run())).unwrap_err();
    assert!(matches!(sim.step(), Err(Error::Halted { .. })));
}

#[test]
fn a_bad_time_is_refused_and_harms_nothing() {
    let mut sim = poked!(Log::default());
    sim.run_until(0.5).unwrap();
    for time in [0.25, f64::NAN, f64::INFINITY] {
        let refusal = sim.inject(time, |input| input.value.send(1));
        assert!(matches!(refusal, Err(Error::InvalidTime { time: 0.5, .. })));
    }
    for time in [0.25, f64::NAN] {
        assert!(matches!(sim.run_until(time), Err(Error::InvalidTime { .. })));
    }
    sim.run().unwrap();
    assert_eq!(sim.model().bags, [(1.0, vec![7])]);
}

#[test]
fn bad_settings_are_refused() {
    let new = Settings::new;
    let resolutions = [0.0, -1.0, f64::NAN, f64::INFINITY].map(|value| new().resolution(value));
    let others = [new().start_time(f64::NAN), new().max_steps_per_instant(0)];
    for settings in resolutions.into_iter().chain(others) {
        let refusal = Simulation::with_settings(Log::default(), settings);
        assert!(matches!(refusal, Err(Error::InvalidSetting { .. })));
    }
}

#[test]
fn a_bad_computed_index_names_the_coupling_the_index_and_the_length() {
    assert_eq!(
        Simulation::new(Chain::new(0, 1.0)).unwrap_err().to_string(),
        "`Chain` at time 0: `self.value -> relays[0].value` uses index 0, \
         but the array's length is 0"
    );
}

coupled! {
    struct Post {
        inputs { value: u32 }
        components { boxes: [Log] = (0..7).map(|_| Log::default()) }
        couplings { self.value -> boxes[|value| *value as usize].value; }
    }
}

#[test]
fn a_bad_address_is_an_error_of_the_run() {
    let error = poked!(Post::new()).run().unwrap_err();
    let Error::BadIndex { coupling, index: 7, len: 7, time: 1.0, .. } = error else {
        panic!("{error}");
    };
    assert!(coupling.starts_with("self.value -> boxes["), "{coupling}");
}

coupled! {
    struct Echo {
        inputs { value: u32 }
        components {
            starter: Relay = Relay::new(0.0),
            left: Relay = Relay::new(0.0),
            right: Chain = Chain::new(1, 0.0),
        }
        couplings {
            self.value -> starter.value;
            starter.out -> left.value;
            left.out -> right.value;
            right.out -> left.value;
        }
    }
}

#[test]
fn an_endless_instant_names_the_models_in_the_loop_and_no_others() {
    let settings = Settings::new().max_steps_per_instant(50);
    let mut sim = Simulation::with_settings(Echo::new(), settings).unwrap();
    sim.inject(1.0, |input| input.value.send(7)).unwrap();
    let error = sim.run().unwrap_err();
    let Error::Illegitimate { models, time: 1.0, limit: 50, .. } = &error else {
        panic!("{error}")
    };
    assert_eq!(*models, ["left", "right.relays[0]"]);
    assert!(error.to_string().contains("`left`, `right.relays[0]`"));
    assert_eq!(sim.counts().steps, 50);
}

#[test]
fn the_step_limit_is_exact_and_starts_anew_at_each_instant() {
    let run = |limit| {
        let settings = Settings::new().max_steps_per_instant(limit);
        let mut sim = Simulation::with_settings(Chain::new(9, 0.0), settings)?;
        for time in [0.0, 1.0, 2.0] {
            sim.inject(time, |input| input.value.send(7))?;
        }
        sim.run()
    };
    // One step for the injection, and one for each relay.
    assert!(run(10).is_ok());
    assert!(matches!(run(9), Err(Error::Illegitimate { .. })));
}
