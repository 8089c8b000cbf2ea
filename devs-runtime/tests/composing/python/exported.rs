//! The Rust models that scripts/exported.py tests.

use std::collections::VecDeque;
use std::sync::Once;

use devs_runtime::federation::Federate;
use devs_runtime::network::Network;
use devs_runtime::prelude::*;
use serde::{Deserialize, Serialize};

use crate::models::*;

/// A delay line, which fails on job 13 and panics on job 666.
#[atomic(inputs(job: Job), outputs(done: Job, count: usize))]
#[derive(Debug)]
struct Belt {
    delay: f64,
    waiting: VecDeque<(f64, Job)>,
}

impl Belt {
    fn new(delay: f64) -> Result<Self, String> {
        assert!(!delay.is_nan(), "no number");
        if delay < 0.0 {
            return Err(format!("a delay cannot be {delay}"));
        }
        Ok(Self { delay, waiting: VecDeque::new() })
    }

    fn schedule(&self, cx: &mut Context<Self>) {
        if let Some(&(time, _)) = self.waiting.front() {
            cx.hold_until(BeltPhase::Active, time);
        }
    }
}

impl Atomic for Belt {
    fn init(&mut self, _: &mut Context<Self>) {
        self.waiting.clear();
    }

    fn show_quantities(&self, _: &Context<Self>, show: &mut devs_runtime::Quantities) {
        show.value("load", self.waiting.len());
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.done.send(self.waiting[0].1.clone());
        output.count.send(self.waiting.len());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.waiting.pop_front();
        self.schedule(cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        for job in &input.job {
            assert_ne!(job.id, 666, "a cursed job");
            if job.id == 13 {
                cx.fail("an unlucky job");
            }
            self.waiting.push_back((cx.now() + self.delay, job.clone()));
        }
        self.schedule(cx);
    }
}

#[derive(Clone, Serialize, Deserialize)]
struct Reading {
    time: f64,
    level: u8,
}

/// Echoes a reading, and never comes to rest after one.
#[atomic(inputs(reading: Reading), outputs(echo: Reading))]
struct Gauge(Option<Reading>);

impl Atomic for Gauge {
    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.echo.extend(self.0.clone());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.0 = None;
        cx.hold_in(GaugePhase::Active, 1.0);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.0 = input.reading.last().cloned();
        cx.hold_in(GaugePhase::Active, 0.0);
    }
}

fn belts(delays: &[f64]) -> Result<Network<BeltInput, BeltOutput>, devs_runtime::Cause> {
    let mut network = Network::default();
    let mut source = "self.job".to_owned();
    for (position, &delay) in delays.iter().enumerate() {
        network.add(&format!("belt{position}"), Belt::new(delay)?)?;
        network.couple(&source, &format!("belt{position}.job"))?;
        source = format!("belt{position}.done");
    }
    network.couple(&source, "self.done")?;
    Ok(network)
}

devs_runtime::python_module! {
    /// Models to test.
    mod factory {
        /// Carries jobs.
        ///
        /// It takes its time.
        class Belt(delay: f64 = 2.0) = Belt::new(delay)?;
        class Belts(delays: Vec<f64>) = belts(&delays)?;
        class Rate(lambda: f64) = Belt::new(1.0 / lambda)?;
        class Gauge = Gauge(None);
        class Host(r#type: String, delay: f64 = 2.0) = super::delay(&r#type, delay);
        class Nested(name: String) = Federate::new(Simulation::new(super::delay(&name, 2.0))?);
    }
}

devs_runtime::python_module! {
    mod clashing {
        class Belt(settings: f64) = Belt::new(settings)?;
    }
}

fn check(class: &str) {
    static REGISTER: Once = Once::new();
    REGISTER.call_once(|| factory::register().unwrap());
    run_unittest(&format!("exported.{class}"));
}

#[test]
fn running() {
    check("Running");
}

#[test]
fn tables() {
    check("Tables");
}

#[test]
fn errors() {
    check("Errors");
}

#[test]
fn threads() {
    check("Threads");
}

#[test]
fn within_xdevs() {
    check("WithinXdevs");
}

#[test]
fn a_parameter_cannot_take_the_name_of_the_settings() {
    let error = clashing::register().unwrap_err().to_string();
    assert!(error.contains("`Belt`") && error.contains("duplicate parameter name"), "{error}");
}
