use devs_runtime::observe::{Message, Observer, Transition};
use devs_runtime::prelude::*;
use devs_runtime::{Cause, Error};

use crate::support::{Log, Plant};

#[derive(Debug, PartialEq)]
enum FailsOn {
    Input,
    Transition,
    Close,
}

impl FailsOn {
    fn at(&self, point: &Self) -> Result<(), Cause> {
        if self == point { Err("out of ink".into()) } else { Ok(()) }
    }
}

impl Observer for FailsOn {
    fn input(&mut self, _: &Message<'_>) -> Result<(), Cause> {
        self.at(&Self::Input)
    }

    fn transition(&mut self, _: &Transition<'_>) -> Result<(), Cause> {
        self.at(&Self::Transition)
    }

    fn close(&mut self, _: f64) -> Result<(), Cause> {
        self.at(&Self::Close)
    }
}

fn plant(job: usize) -> Simulation<Plant> {
    Simulation::new(Plant::new(vec![job], 2)).unwrap()
}

#[test]
fn an_observers_error_halts_the_run_and_is_still_told_on_closing() {
    let mut sim = plant(0).observe(FailsOn::Input);
    let error = sim.run().unwrap_err();
    assert!(matches!(error, Error::Environment { .. }));
    assert_eq!(error.to_string(), "`farm` at time 1: out of ink");
    assert!(matches!(sim.step(), Err(Error::Halted { .. })));
    assert!(sim.detach().1.unwrap_err().to_string().contains("out of ink"));
}

#[test]
fn an_error_on_the_first_states_halts_the_run_too() {
    let error = plant(0).observe(FailsOn::Transition).run().unwrap_err();
    assert!(error.to_string().ends_with("`source` at time 0: out of ink"), "{error}");
}

#[test]
fn one_that_fails_to_close_does_not_keep_the_other_open() {
    let mut log = Log::default();
    let mut sim = plant(0).observe((FailsOn::Close, &mut log));
    sim.run().unwrap();
    assert_eq!(sim.close().err().unwrap().to_string(), "`Plant` at time 2: out of ink");
    assert_eq!(log.0.last().unwrap(), "2 end");
}

#[test]
fn a_models_error_is_the_same_when_observed_and_leaves_a_record() {
    let mut sim = plant(5).observe(Log::default());
    assert_eq!(sim.run().unwrap_err().to_string(), plant(5).run().unwrap_err().to_string());
    let (_, log) = sim.close().unwrap();
    assert_eq!(log.0[3..], ["1 out source.out 5", "1 in farm.job 5", "1 end"]);
}
