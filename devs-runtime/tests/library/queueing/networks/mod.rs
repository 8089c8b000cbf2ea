//! Runs random networks, and writes each job's history to a file. `.ci/queues` runs the same plans
//! in SimPy, and compares.

mod node;
mod plan;

use std::collections::BTreeSet;

use devs_runtime::prelude::*;
use devs_runtime::queueing::{Delay, Timing};
use serde::Serialize;

use self::node::{Job, Node, Note, What};
use self::plan::Plan;

coupled! {
    struct Network(plan: &Plan) {
        inputs { job: Job }
        outputs { note: Note }
        components {
            road: Delay<Job> = Delay::new(Timing::per_job(|job: &Job| job.visit().travel)),
            nodes: [Node] = plan.nodes.iter().map(Node::new),
        }
        couplings {
            self.job -> road.job;
            road.done -> nodes[|job| job.visit().node].job;
            nodes[..].done
                .filter(|job| job.hop + 1 < job.visits.len())
                .map(|job| Job { hop: job.hop + 1, ..job.clone() }) -> road.job;
            nodes[..].note -> self.note;
            nodes[..].done.map(|job| Note { job: job.id, what: What::Done }) -> self.note;
        }
    }
}

#[derive(Clone, Serialize)]
struct Event {
    what: What,
    time: f64,
}

#[derive(Serialize)]
struct Run {
    plan: Plan,
    histories: Vec<Vec<Event>>,
}

fn run(plan: Plan) -> Run {
    let mut sim = Simulation::new(Network::new(&plan)).unwrap();
    for (id, visits) in plan.jobs.iter().enumerate() {
        let job = Job { id, hop: 0, visits: visits[..].into() };
        sim.inject(0.0, |input| input.job.send(job)).unwrap();
    }
    let mut histories = vec![Vec::new(); plan.jobs.len()];
    for (time, Note { job, what }) in crate::sent(&mut sim, plan.end, |output| &output.note) {
        histories[job].push(Event { what, time });
    }
    Run { plan, histories }
}

#[test]
fn in_random_networks_no_job_goes_on_after_it_has_left() {
    let networks = std::env::var("QUEUE_NETWORKS").map_or(30, |count| count.parse().unwrap());
    let runs: Vec<Run> = (0..networks).map(plan::plan).map(run).collect();
    let mut seen = BTreeSet::new();
    for Run { plan, histories } in &runs {
        for (visits, history) in plan.jobs.iter().zip(histories) {
            let Some((_, earlier)) = history.split_last() else { continue };
            assert!(earlier.iter().all(|event| event.what <= What::Done));
            assert!(earlier.iter().filter(|event| event.what == What::Done).count() < visits.len());
            seen.extend(history.iter().map(|event| event.what));
        }
    }
    assert_eq!(seen.len(), 9, "{seen:?}");
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("queue-networks.json");
    std::fs::write(file, serde_json::to_string(&runs).unwrap()).unwrap();
}
