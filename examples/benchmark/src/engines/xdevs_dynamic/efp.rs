use std::fmt;
use std::str::FromStr;

use xdevs_dynamic::modeling::{Atomic, Component, Coupled, InPort, OutPort};

use crate::engines::sigma::{GeneratorState, JOBS, Job, ProcessorState, TransducerState};
use crate::sample::{Sample, Work};

// xdevs asks that every message convert to and from text. The run does neither.
impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.id, self.created)
    }
}

impl FromStr for Job {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> anyhow::Result<Self> {
        let (id, created) = text.split_once(' ').unwrap_or((text, ""));
        Ok(Self { id: id.parse()?, created: created.parse()? })
    }
}

struct Generator {
    component: Component,
    job: OutPort<Job>,
    state: GeneratorState,
}

impl Atomic for Generator {
    component_accessors!();

    fn lambda(&self) {
        unsafe { self.job.add_value(self.state.next.clone()) };
    }

    fn delta_int(&mut self) {
        self.state.advance();
    }

    fn delta_ext(&mut self, _: f64) {
        self.state.sigma = f64::INFINITY;
    }

    fn ta(&self) -> f64 {
        self.state.sigma
    }
}

struct Processor {
    component: Component,
    job: InPort<Job>,
    done: OutPort<Job>,
    state: ProcessorState,
}

impl Atomic for Processor {
    component_accessors!();

    fn lambda(&self) {
        if let Some(job) = &self.state.current {
            unsafe { self.done.add_value(job.clone()) };
        }
    }

    fn delta_int(&mut self) {
        self.state = ProcessorState::IDLE;
    }

    fn delta_ext(&mut self, elapsed: f64) {
        self.state.offer(elapsed, unsafe { self.job.get_values() });
    }

    fn ta(&self) -> f64 {
        self.state.sigma
    }
}

struct Transducer {
    component: Component,
    arrived: InPort<Job>,
    solved: InPort<Job>,
    stop: OutPort<bool>,
    state: TransducerState,
}

impl Atomic for Transducer {
    component_accessors!();

    fn lambda(&self) {
        unsafe { self.stop.add_value(true) };
    }

    fn delta_int(&mut self) {
        self.state.sigma = f64::INFINITY;
    }

    fn delta_ext(&mut self, elapsed: f64) {
        let (arrived, solved) = unsafe { (self.arrived.get_values(), self.solved.get_values()) };
        self.state.observe(elapsed, arrived, solved);
    }

    fn delta_conf(&mut self) {
        self.delta_ext(self.state.sigma);
        self.delta_int();
    }

    fn ta(&self) -> f64 {
        self.state.sigma
    }

    fn stop(&mut self) {
        self.state.report();
    }
}

fn frame(jobs: usize) -> Coupled {
    let mut frame = Coupled::new("frame");
    frame.add_in_port::<Job>("solved");
    frame.add_out_port::<Job>("job");

    let mut component = Component::new("generator");
    component.add_in_port::<bool>("stop");
    let job = component.add_out_port("job");
    frame.add_component(Box::new(Generator { component, job, state: GeneratorState::new() }));

    let mut component = Component::new("transducer");
    frame.add_component(Box::new(Transducer {
        arrived: component.add_in_port("arrived"),
        solved: component.add_in_port("solved"),
        stop: component.add_out_port("stop"),
        state: TransducerState::new(jobs),
        component,
    }));

    frame.add_eic("solved", "transducer", "solved");
    frame.add_ic("generator", "job", "transducer", "arrived");
    frame.add_eoc("generator", "job", "job");
    frame.add_ic("transducer", "stop", "generator", "stop");
    frame
}

pub fn efp(jobs: usize) -> Sample {
    let build = || {
        let mut component = Component::new("processor");
        let (job, done) = (component.add_in_port("job"), component.add_out_port("done"));

        let mut efp = Coupled::new("efp");
        efp.add_component(Box::new(frame(jobs)));
        efp.add_component(Box::new(Processor {
            component,
            job,
            done,
            state: ProcessorState::IDLE,
        }));
        efp.add_ic("frame", "job", "processor", "job");
        efp.add_ic("processor", "done", "frame", "solved");
        efp
    };
    super::simulate(build, f64::MAX, || Work::Jobs(*JOBS.lock().unwrap()))
}
