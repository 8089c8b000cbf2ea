//! The states of the ring and of EFP in the classic style, where a model keeps its own time
//! advance and clock. Both xdevs engines wrap them in their ports.

use std::sync::Mutex;

use devs_examples::ring::Delays;

use crate::sample::{JobTally, NodeTally};
use crate::workload::{PERIOD, SERVICE_TIME};

// Neither engine gives its models back, so they report here when they stop.
pub static NODES: Mutex<NodeTally> = Mutex::new(NodeTally::ZERO);
pub static JOBS: Mutex<JobTally> = Mutex::new(JobTally::ZERO);

pub struct NodeState {
    pub sigma: f64,
    pub fired: u64,
    received: u64,
    delays: Delays,
    index: usize,
}

impl NodeState {
    pub fn new(index: usize) -> Self {
        let mut delays = Delays::of_node(index);
        Self { sigma: delays.draw(), fired: 0, received: 0, delays, index }
    }

    pub fn fire(&mut self) {
        self.fired += 1;
        self.sigma = self.delays.draw();
    }

    pub fn receive(&mut self, elapsed: f64, messages: &[u64]) {
        self.sigma -= elapsed;
        self.received += messages.len() as u64;
    }

    pub fn report(&self) {
        NODES.lock().unwrap().add(self.index, self.fired, self.received);
    }
}

#[derive(Clone, Debug)]
pub struct Job {
    pub id: u32,
    pub created: f64,
}

pub struct GeneratorState {
    pub sigma: f64,
    pub next: Job,
}

impl GeneratorState {
    pub fn new() -> Self {
        Self { sigma: PERIOD, next: Job { id: 1, created: PERIOD } }
    }

    pub fn advance(&mut self) {
        self.next.id += 1;
        self.next.created += self.sigma;
    }
}

pub struct ProcessorState {
    pub sigma: f64,
    pub current: Option<Job>,
}

impl ProcessorState {
    pub const IDLE: Self = Self { sigma: f64::INFINITY, current: None };

    pub fn offer(&mut self, elapsed: f64, jobs: &[Job]) {
        if self.current.is_none() {
            *self = Self { sigma: SERVICE_TIME, current: jobs.first().cloned() };
        } else {
            self.sigma -= elapsed;
        }
    }
}

pub struct TransducerState {
    pub sigma: f64,
    clock: f64,
    tally: JobTally,
}

impl TransducerState {
    pub fn new(jobs: usize) -> Self {
        Self { sigma: jobs as f64 * PERIOD, clock: 0.0, tally: JobTally::ZERO }
    }

    pub fn observe(&mut self, elapsed: f64, arrived: &[Job], solved: &[Job]) {
        if self.sigma < f64::INFINITY {
            self.sigma -= elapsed;
            self.clock += elapsed;
            self.tally.arrived += arrived.len();
            for job in solved {
                self.tally.solved += 1;
                self.tally.total_time += self.clock - job.created;
            }
        }
    }

    pub fn report(&self) {
        *JOBS.lock().unwrap() = self.tally;
    }
}
