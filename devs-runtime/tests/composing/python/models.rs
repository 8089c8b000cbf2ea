use devs_runtime::federation::Federate;
use devs_runtime::prelude::*;
use devs_runtime::python::{DeserializePorts, PythonAdapter, SerializePorts};
use pyo3::prelude::*;
use serde::{Deserialize, Serialize};

pub const SCRIPTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/composing/python/scripts");

/// The same delay line, as each kind of Python model.
pub const DELAYS: [&str; 5] =
    ["XdevsDelay", "xdevs_nested_delay", "SimpyDelay", "SimpyStoreDelay", "PlainDelay"];

pub fn guest<M>(name: &str) -> PythonAdapter<M>
where
    M: Model<Input: SerializePorts, Output: DeserializePorts>,
{
    PythonAdapter::from_file(format!("{SCRIPTS}/guests.py"), name)
}

/// Runs a class of tests that is written in Python. A module must have been registered.
pub fn run_unittest(name: &str) {
    let report = Python::attach(|py| {
        py.import("sys")?.getattr("path")?.call_method1("append", (SCRIPTS,))?;
        py.import("runner")?.call_method1("failures", (name,))?.extract::<String>()
    });
    let report = report.unwrap();
    assert!(report.is_empty(), "{report}");
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Job {
    pub id: u32,
    pub size: f64,
}

/// Sends each job on after a fixed time.
#[atomic(inputs(job: Job), outputs(done: Job))]
pub struct Delay;

pub type Hosted = Federate<PythonAdapter<Delay>>;

pub fn delay(name: &str, time: f64) -> Hosted {
    Federate::new(guest(name).arg(time))
}

/// Sends job `k` at the `k`th of its times, counting from 1.
#[atomic(outputs(job: Job))]
#[derive(Debug)]
pub struct Source {
    times: Vec<f64>,
    sent: usize,
}

impl Source {
    pub fn at(times: &[f64]) -> Self {
        Self { times: times.into(), sent: 0 }
    }
}

impl Atomic for Source {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.sent = 0;
        cx.hold_until(SourcePhase::Active, self.times[0]);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.job.send(Job { id: self.sent as u32 + 1, size: 0.5 });
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.sent += 1;
        if let Some(&time) = self.times.get(self.sent) {
            cx.hold_until(SourcePhase::Active, time);
        }
    }
}

#[atomic(inputs(job: Job))]
#[derive(Debug, Default)]
pub struct Log {
    pub arrivals: Vec<(f64, u32)>,
}

impl Atomic for Log {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.arrivals.extend(input.job.iter().map(|job| (cx.now(), job.id)));
    }
}

coupled! {
    pub struct Line(times: &[f64], stage: Hosted) {
        components {
            source: Source = Source::at(times),
            stage: Hosted = stage,
            log: Log = Log::default(),
        }
        couplings { source.job -> stage.job; stage.done -> log.job; }
    }
}
