//! The experimental frame and processor: a generator sends jobs to a processor, which drops those
//! that find it busy, and a transducer measures the result.

use devs_runtime::prelude::*;
use serde::{Deserialize, Serialize};

// ANCHOR: job
/// A unit of work.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Job {
    /// Counts from 1.
    pub id: u32,
    /// When the generator sent it.
    pub created: f64,
}
// ANCHOR_END: job

// ANCHOR: generator
/// Sends a job every period, until it is told to stop.
#[atomic(inputs(stop: ()), outputs(job: Job))]
#[derive(Debug, Serialize, Deserialize)]
pub struct Generator {
    /// The time between two jobs.
    pub period: f64,
    /// The number of the next job.
    pub next_id: u32,
}

impl Atomic for Generator {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(Self::Phase::Active, self.period);
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.job.send(Job { id: self.next_id, created: cx.now() });
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.next_id += 1;
        cx.hold_in(Self::Phase::Active, self.period);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, _: &Self::Input) {
        cx.passivate();
    }
}
// ANCHOR_END: generator

// ANCHOR: processor
/// Serves one job at a time, and drops those that arrive meanwhile.
#[atomic(inputs(job: Job), outputs(done: Job), phases(Idle, Busy))]
#[derive(Debug, Serialize, Deserialize)]
pub struct Processor {
    /// How long a job takes.
    pub service_time: f64,
    /// The job accepted last.
    pub current: Option<Job>,
}

impl Atomic for Processor {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if cx.phase_is(Self::Phase::Idle) {
            self.current = input.job.first().cloned();
            cx.hold_in(Self::Phase::Busy, self.service_time);
        }
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        if let Some(job) = &self.current {
            output.done.send(job.clone());
        }
    }
}
// ANCHOR_END: processor

// ANCHOR: transducer
/// Counts jobs during a window of time, then stops the generator.
#[atomic(inputs(arrived: Job, solved: Job), outputs(stop: ()))]
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Transducer {
    /// How long it observes.
    pub window: f64,
    /// Jobs sent within the window.
    pub arrived: usize,
    /// Jobs done within the window.
    pub solved: usize,
    /// The time from creation to completion, summed over the solved jobs.
    pub total_time: f64,
}

impl Transducer {
    /// The mean time from creation to completion, or NaN if no job was solved.
    pub fn turnaround(&self) -> f64 {
        self.total_time / self.solved as f64
    }

    /// Solved jobs per unit of time.
    pub fn throughput(&self) -> f64 {
        self.solved as f64 / self.window
    }
}

impl Atomic for Transducer {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(Self::Phase::Active, self.window);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if cx.phase_is(Self::Phase::Active) {
            self.arrived += input.arrived.len();
            for job in &input.solved {
                self.solved += 1;
                self.total_time += cx.now() - job.created;
            }
        }
    }

    // Jobs at the closing instant still count.
    fn delta_con(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.delta_ext(cx, input);
        self.delta_int(cx);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.stop.send(());
    }
}
// ANCHOR_END: transducer

// ANCHOR: frame
coupled! {
    /// Feeds jobs to a system and measures what comes back.
    #[complete]
    #[derive(Debug)]
    pub struct Frame(period: f64, window: f64) {
        inputs { solved: Job }
        outputs { job: Job }
        components {
            generator: Generator = Generator { period, next_id: 1 },
            transducer: Transducer = Transducer { window, ..Default::default() },
        }
        couplings {
            self.solved -> transducer.solved;
            generator.job -> transducer.arrived, self.job;
            transducer.stop -> generator.stop;
        }
    }
}
// ANCHOR_END: frame

// ANCHOR: efp
coupled! {
    /// A processor under test in a frame.
    #[complete]
    #[derive(Debug)]
    pub struct Efp(period: f64, service_time: f64, window: f64) {
        components {
            frame: Frame = Frame::new(period, window),
            processor: Processor = Processor { service_time, current: None },
        }
        couplings {
            frame.job -> processor.job;
            processor.done -> frame.solved;
        }
    }
}
// ANCHOR_END: efp
