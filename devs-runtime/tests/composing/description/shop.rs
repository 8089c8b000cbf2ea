use devs_runtime::description::Registry;
use devs_runtime::{Cause, prelude::*};
use serde::Deserialize;

pub const TOML: &str = include_str!("fixtures/shop-v1.toml");
pub const JSON: &str = include_str!("fixtures/shop-v1.json");

/// The stamps of the stations that it has passed.
pub type Job = Vec<String>;

#[atomic(inputs(job: Job), outputs(done: Job))]
#[derive(Debug)]
pub struct Station {
    pub time: f64,
    stamp: Option<String>,
    job: Job,
}

impl Atomic for Station {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.job = input.job[0].iter().chain(&self.stamp).cloned().collect();
        cx.hold_in(StationPhase::Active, self.time);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.done.send(self.job.clone());
    }
}

#[atomic(inputs(job: Job))]
#[derive(Debug, Deserialize)]
pub struct Bin;

impl Atomic for Bin {}

// ANCHOR: registry
#[derive(Deserialize)]
struct StationParameters {
    service: Service,
    stamp: Option<String>,
}

#[derive(Deserialize)]
enum Service {
    Fixed(f64),
    Sum { setup: f64, work: f64 },
}

fn station(parameters: StationParameters) -> Result<Station, Cause> {
    let time = match parameters.service {
        Service::Fixed(time) => time,
        Service::Sum { setup, work } => setup + work,
    };
    if time < 0.0 {
        return Err("a service time cannot be negative".into());
    }
    Ok(Station { time, stamp: parameters.stamp, job: Job::new() })
}

pub fn registry() -> Registry {
    Registry::new().message::<Job>("Job").model::<Bin>("Bin").constructor("Station", station)
}
// ANCHOR_END: registry
