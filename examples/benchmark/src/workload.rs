//! What is measured, and on which engines.

use devs_examples::devstone::{self, DevStone};
use devs_runtime::queueing::Stream;
use devs_runtime::queueing::rand::RngExt;
use devs_runtime::queueing::rand_distr::Exp1;
use serde::{Deserialize, Serialize};

use crate::engines::Engine::{
    self, Bare, Machine, Nexosim, Ours, Simpy, Threads, Xdevs, XdevsNoStd,
};
use crate::engines::{STATIC_SIZE, rounds_lasting};
use crate::sample::{JobTally, Work};

/// The time between two jobs of EFP.
pub const PERIOD: f64 = 1.0;
/// The time that a job of EFP takes.
pub const SERVICE_TIME: f64 = 2.0;

/// The M/M/1 queue has a load of 0.9.
pub const MEAN_INTERVAL: f64 = 1.0 / 0.9;
pub const MEAN_SERVICE: f64 = 1.0;

/// The random numbers of the M/M/1 queue, the same for each engine.
pub struct Mm1Streams {
    pub arrivals: Stream,
    pub services: Stream,
}

impl Mm1Streams {
    pub fn new() -> Self {
        Self { arrivals: Stream::new(1, "arrivals"), services: Stream::new(1, "service") }
    }

    pub fn interval(&mut self) -> f64 {
        MEAN_INTERVAL * self.arrivals.sample::<f64, _>(Exp1)
    }

    pub fn service_time(&mut self) -> f64 {
        MEAN_SERVICE * self.services.sample::<f64, _>(Exp1)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scale {
    Full,
    Quick,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Li,
    Hi,
    Ho,
    HoMod,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Stone {
    pub shape: Shape,
    pub width: usize,
    pub depth: usize,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct RingSize {
    pub nodes: usize,
    pub end: f64,
}

/// The Game of Life on a torus.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Soup {
    pub side: usize,
    pub generations: u32,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Clocks {
    pub count: usize,
    pub ticks: u32,
}

/// Workers that all compute in every step.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Load {
    pub workers: usize,
    pub steps: u32,
    /// The length of the computation in one transition.
    pub rounds: u32,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Model {
    DevStone(Stone),
    Ring(RingSize),
    Efp {
        jobs: usize,
    },
    Mm1 {
        jobs: usize,
    },
    Phold {
        nodes: u32,
        end: f64,
    },
    Life(Soup),
    /// Clocks under a `select`, all due together.
    Ties(Clocks),
    Trace(Clocks),
    /// The model that is written both with `machine!` and by hand.
    Relays {
        end: f64,
    },
    BusyArray(Load),
    BusyTree(Load),
    /// A ring, with allocations counted in the second half of the run.
    SteadyOne(RingSize),
    /// Workers coupled all to all, with allocations counted in the second half of the run.
    SteadyMany(Load),
    /// The M/M/1 queue, with allocations counted in the second half of the run.
    SteadyQueue {
        jobs: usize,
    },
    Check {
        components: usize,
    },
}

impl Model {
    /// Whether `work` is what theory gives, where it gives anything.
    pub fn admits(self, work: Work) -> bool {
        match (self, work) {
            (Self::DevStone(Stone { shape, width, depth }), Work::Cells(tally)) => {
                let expected = match shape {
                    Shape::Li => devstone::Li::expected_transitions(width, depth),
                    Shape::Hi => devstone::Hi::expected_transitions(width, depth),
                    Shape::Ho => devstone::Ho::expected_transitions(width, depth),
                    Shape::HoMod => devstone::HoMod::expected_transitions(width, depth),
                };
                tally.internal == expected && tally.external == expected
            }
            (Self::Efp { jobs }, Work::Jobs(tally)) => {
                // Every other job finds the processor free, and the last one is not done in time.
                let solved = (jobs - 1) / 2;
                let total_time = solved as f64 * SERVICE_TIME;
                tally == JobTally { arrived: jobs, solved, total_time }
            }
            _ => true,
        }
    }

    pub fn title(self) -> String {
        match self {
            Self::DevStone(Stone { shape, width, depth }) => {
                let shape = match shape {
                    Shape::Li => "LI",
                    Shape::Hi => "HI",
                    Shape::Ho => "HO",
                    Shape::HoMod => "HOmod",
                };
                format!("DEVStone {shape} {width} x {depth}")
            }
            Self::Ring(RingSize { nodes, end }) => {
                format!("Ring of {} until {}", grouped(nodes), grouped(end as usize))
            }
            Self::Efp { jobs } => format!("EFP, {} jobs", grouped(jobs)),
            Self::Mm1 { jobs } => format!("M/M/1, {} jobs", grouped(jobs)),
            Self::SteadyQueue { .. } => "Steady run, M/M/1".to_owned(),
            Self::Phold { nodes, end } => {
                format!("PHOLD of {} until {end}", grouped(nodes as usize))
            }
            Self::Life(Soup { side, .. }) => format!("Life on {side} x {side}"),
            Self::Ties(clocks) => format!("Ties among {}", grouped(clocks.count)),
            Self::Trace(clocks) => format!("CSV trace of {} clocks", clocks.count),
            Self::Relays { end } => format!("Relays until {}", grouped(end as usize)),
            Self::BusyArray(load) => format!("{} busy workers in an array", load.workers),
            Self::BusyTree(load) => format!("{} busy workers in a tree of models", load.workers),
            Self::SteadyOne(_) => "Steady run, bags of one".to_owned(),
            Self::SteadyMany(load) => format!("Steady run, bags of {}", load.workers),
            Self::Check { components } => format!("`cargo check`, {components} components"),
        }
    }
}

/// A number with commas between its thousands.
fn grouped(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

pub struct Workload {
    pub name: &'static str,
    pub model: Model,
    pub engines: Vec<Engine>,
}

impl Workload {
    /// Whether `name` is this workload's, or its family's.
    pub fn answers_to(&self, name: &str) -> bool {
        self.name == name || self.name.split('-').next() == Some(name)
    }
}

pub fn catalog(scale: Scale) -> Vec<Workload> {
    let pick = |full: usize, quick: usize| if scale == Scale::Full { full } else { quick };
    let stone = |shape, width, depth| Model::DevStone(Stone { shape, width, depth });
    let square = |shape, side| stone(shape, pick(side, 9), pick(side, 7));
    let ring = |nodes, end: usize| RingSize { nodes, end: end as f64 };
    let efp = Model::Efp { jobs: pick(20_000_000, 1_000) };
    let rounds = rounds_lasting(std::time::Duration::from_micros(50));
    let busy = Load { workers: 64, steps: pick(250, 4) as u32, rounds };
    let idle = Load { workers: 64, steps: pick(2_000, 20) as u32, rounds: 0 };
    let clocks = |count, ticks: usize| Clocks { count, ticks: ticks as u32 };
    let check = |full, quick| Model::Check { components: pick(full, quick) };
    let entry = |name, model, engines: &[Engine]| Workload { name, model, engines: engines.into() };

    vec![
        entry("li", square(Shape::Li, 400), &[Ours, Xdevs, Bare]),
        entry("hi-400", square(Shape::Hi, 400), &[Ours, Threads, Xdevs, Bare]),
        entry(
            "hi-100",
            stone(Shape::Hi, STATIC_SIZE, STATIC_SIZE),
            &[Ours, Xdevs, XdevsNoStd, Bare],
        ),
        entry("ho", square(Shape::Ho, 400), &[Ours, Xdevs]),
        entry("homod", square(Shape::HoMod, 50), &[Ours, Xdevs]),
        entry(
            "ring-100",
            Model::Ring(ring(STATIC_SIZE, pick(5_000, 10))),
            &[Ours, Xdevs, XdevsNoStd, Nexosim, Bare],
        ),
        entry("ring-1k", Model::Ring(ring(1_000, pick(2_000, 5))), &[Ours, Threads, Nexosim, Bare]),
        entry("ring-100k", Model::Ring(ring(pick(100_000, 300), 20)), &[Ours, Nexosim, Bare]),
        entry("ring-1m", Model::Ring(ring(pick(1_000_000, 3_000), 2)), &[Ours, Bare]),
        entry("efp", efp, &[Ours, Threads, Xdevs, XdevsNoStd, Bare]),
        entry("mm1", Model::Mm1 { jobs: pick(2_000_000, 1_000) }, &[Ours, Bare, Simpy]),
        entry("mm1-steady", Model::SteadyQueue { jobs: pick(2_000_000, 1_000) }, &[Ours]),
        entry(
            "phold",
            Model::Phold { nodes: pick(1_024, 32) as u32, end: pick(200, 10) as f64 },
            &[Ours, Threads],
        ),
        entry(
            "life",
            Model::Life(Soup { side: pick(512, 24), generations: pick(100, 10) as u32 }),
            &[Ours, Bare],
        ),
        // The two make as many transitions.
        entry("ties-1k", Model::Ties(clocks(pick(1_000, 10), pick(500, 10))), &[Ours]),
        entry("ties-10k", Model::Ties(clocks(pick(10_000, 100), pick(50, 1))), &[Ours]),
        entry("trace", Model::Trace(clocks(pick(100, 12), pick(10_000, 10))), &[Ours, Bare]),
        entry("relays", Model::Relays { end: pick(3_000_000, 300) as f64 }, &[Ours, Machine]),
        entry("busy-array", Model::BusyArray(busy), &[Ours, Threads]),
        entry("busy-tree", Model::BusyTree(busy), &[Ours, Threads]),
        entry("steady-one", Model::SteadyOne(ring(1_000, pick(400, 20))), &[Ours]),
        entry("steady-many", Model::SteadyMany(idle), &[Ours]),
        entry("check-20", check(20, 2), &[Ours]),
        entry("check-100", check(100, 4), &[Ours]),
        entry("check-200", check(200, 8), &[Ours]),
    ]
}
