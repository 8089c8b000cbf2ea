//! The models on devs-runtime: those of the examples, in the public language, with default settings.

mod busy;
// In this crate, as the peers' EFP is, so that the compiler sees both alike.
#[path = "../../../../src/efp.rs"]
#[expect(dead_code, reason = "the example has more than is measured")]
mod efp;
mod queue;

use anyhow::Result;
use devs_examples::devstone::{DevStone, Hi, Ho, HoMod, Li};
use devs_examples::phold::Phold;
use devs_examples::ring::Ring;
use devs_examples::twins::{ByHandRing, DeclaredRing, Relay};
use devs_runtime::parallel::Threadable;
use devs_runtime::{Driver, Error, Simulate, Simulation};

use crate::allocations::counted;
use crate::sample::{CellTally, JobTally, NodeTally, Sample, Work, timed};
use crate::workload::{MEAN_INTERVAL, Mm1Streams, Model, PERIOD, SERVICE_TIME, Shape, Stone};

use busy::{Crew, Meeting, Tree};
use efp::{Efp, Transducer};
use queue::Mm1;

pub use busy::rounds_lasting;

/// How many events each node starts with.
const PHOLD_EVENTS: u32 = 16;

#[derive(Clone, Copy)]
pub enum Mode {
    Sequential,
    Parallel,
}

/// Runs until `end`, or with no end until nothing is scheduled.
pub fn sample<M: Simulate, D: Driver<M>>(
    build: impl FnOnce() -> Result<Simulation<M, D>, Error>,
    end: Option<f64>,
    work: impl FnOnce(&M) -> Work,
) -> Result<Sample> {
    let (sim, construction) = timed(build);
    let mut sim = sim?;
    let (result, run) = timed(|| match end {
        Some(end) => sim.run_until(end),
        None => sim.run(),
    });
    result?;
    Ok(Sample::new(construction, run, work(sim.model())))
}

impl Mode {
    fn sample<M: Threadable>(
        self,
        model: impl FnOnce() -> M,
        end: Option<f64>,
        work: impl FnOnce(&M) -> Work,
    ) -> Result<Sample> {
        match self {
            Self::Sequential => sample(|| Simulation::new(model()), end, work),
            Self::Parallel => sample(|| Ok(Simulation::new(model())?.parallel()), end, work),
        }
    }
}

/// Lets the bags grow for half of the run, and counts the allocations in the rest.
fn steady_sample<M: Simulate>(model: M, end: f64, work: fn(&M) -> Work) -> Result<Sample> {
    let mut sim = Simulation::new(model)?;
    sim.run_until(end / 2.0)?;
    let ((result, run), allocations) = counted(|| timed(|| sim.run_until(end)));
    result?;
    Ok(Sample { allocations: Some(allocations), ..Sample::of_run(run, work(sim.model())) })
}

pub fn measure(model: Model, mode: Mode) -> Result<Sample> {
    match model {
        Model::DevStone(Stone { shape, width, depth }) => match shape {
            Shape::Li => mode.sample(|| Li::new(width, depth), None, cell_work),
            Shape::Hi => mode.sample(|| Hi::new(width, depth), None, cell_work),
            Shape::Ho => mode.sample(|| Ho::new(width, depth), None, cell_work),
            Shape::HoMod => mode.sample(|| HoMod::new(width, depth), None, cell_work),
        },
        Model::Ring(size) => mode.sample(|| Ring::new(size.nodes), Some(size.end), node_work),
        Model::Efp { jobs } => {
            let efp = || Efp::new(PERIOD, SERVICE_TIME, jobs as f64 * PERIOD);
            mode.sample(efp, None, |efp| job_work(&efp.frame.transducer))
        }
        Model::Mm1 { jobs } => {
            sample(|| Simulation::new(Mm1::new(jobs, Mm1Streams::new())), None, Mm1::work)
        }
        Model::SteadyQueue { jobs } => {
            steady_sample(Mm1::new(jobs, Mm1Streams::new()), jobs as f64 * MEAN_INTERVAL, Mm1::work)
        }
        Model::Phold { nodes, end } => {
            let work = |phold: &Phold| {
                let nodes = phold.nodes.iter().map(|node| (node.handled, node.checksum));
                Work::digest_of(&nodes.collect::<Vec<_>>())
            };
            mode.sample(|| Phold::new(nodes, PHOLD_EVENTS), Some(end), work)
        }
        Model::Life(soup) => super::life::cell_space(soup),
        Model::Ties(size) => super::clocks::ties(size),
        Model::Trace(size) => super::clocks::trace(size),
        Model::Relays { end } => {
            let work = |ring: &ByHandRing| relay_work(ring.relays.iter().map(|relay| &relay.0));
            sample(|| Simulation::new(ByHandRing::new()), Some(end), work)
        }
        Model::BusyArray(load) => {
            mode.sample(|| Crew::new(load), Some(load.steps.into()), Crew::work)
        }
        Model::BusyTree(load) => {
            let tree = || Tree::new(0..load.workers, load.rounds);
            mode.sample(tree, Some(load.steps.into()), Tree::work)
        }
        Model::SteadyOne(size) => steady_sample(Ring::new(size.nodes), size.end, node_work),
        Model::SteadyMany(load) => {
            steady_sample(Meeting::new(load), load.steps.into(), Meeting::work)
        }
        Model::Check { components } => crate::compile::check(components),
    }
}

pub fn declared_relays(end: f64) -> Result<Sample> {
    let work = |ring: &DeclaredRing| relay_work(ring.relays.iter().map(|relay| &relay.0));
    sample(|| Simulation::new(DeclaredRing::new()), Some(end), work)
}

fn relay_work<'a>(relays: impl Iterator<Item = &'a Relay>) -> Work {
    let mut tally = NodeTally::ZERO;
    for (i, relay) in relays.enumerate() {
        tally.add(i, relay.passed, relay.waiting);
    }
    Work::Nodes(tally)
}

fn cell_work(model: &impl DevStone) -> Work {
    let mut tally = CellTally::ZERO;
    for cell in model.cells() {
        let (internal, external, received) = (cell.internal, cell.external, cell.received);
        tally.add(CellTally { internal, external, received });
    }
    Work::Cells(tally)
}

fn node_work(ring: &Ring) -> Work {
    let mut tally = NodeTally::ZERO;
    for (i, node) in ring.nodes.iter().enumerate() {
        tally.add(i, node.fired, node.received);
    }
    Work::Nodes(tally)
}

fn job_work(&Transducer { arrived, solved, total_time, .. }: &Transducer) -> Work {
    Work::Jobs(JobTally { arrived, solved, total_time })
}
