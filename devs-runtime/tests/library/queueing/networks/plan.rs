//! Random networks, with every time that a job needs drawn beforehand.

use devs_runtime::queueing::Stream;
use devs_runtime::queueing::rand::RngExt;
use serde::Serialize;

#[derive(Clone, Copy, PartialEq, Serialize)]
pub enum Kind {
    Station,
    Facility,
    /// A facility with shifts and breakdowns.
    Unreliable,
    Resource,
    Container,
    Batch,
    ShortestQueue,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
pub enum Order {
    Fifo,
    Lifo,
    Priority,
}

#[derive(Clone, Copy, Serialize)]
pub enum Policy {
    Finish,
    Resume,
    Restart,
    Drop,
}

#[derive(Clone, Serialize)]
pub struct NodePlan {
    pub kind: Kind,
    pub servers: usize,
    pub order: Order,
    pub capacity: Option<usize>,
    pub evicting: bool,
    pub balk_at: Option<usize>,
    pub impatient: bool,
    pub on_urgent_job: Policy,
    pub on_failure: Policy,
    pub on_shift_end: Policy,
    pub shifts: Vec<(f64, usize)>,
    pub uptimes: Vec<f64>,
    pub repair_times: Vec<f64>,
    pub timeout: f64,
}

#[derive(Clone, Serialize)]
pub struct Visit {
    pub node: usize,
    pub travel: f64,
    /// Also the amount that the job takes from a container, or adds to it.
    pub service: f64,
    pub patience: f64,
    pub priority: u8,
    pub adds: bool,
}

#[derive(Serialize)]
pub struct Plan {
    pub nodes: Vec<NodePlan>,
    /// The first visit's travel is the time of arrival.
    pub jobs: Vec<Vec<Visit>>,
    pub end: f64,
}

fn pick<T: Copy>(stream: &mut Stream, choices: &[T]) -> T {
    choices[stream.random_range(0..choices.len())]
}

fn node(stream: &mut Stream) -> NodePlan {
    use Kind::{Batch, Container, Facility, Resource, ShortestQueue, Station, Unreliable};
    let kinds = [
        Station,
        Facility,
        Facility,
        Unreliable,
        Unreliable,
        Resource,
        Container,
        Batch,
        ShortestQueue,
    ];
    let policies = [Policy::Finish, Policy::Resume, Policy::Restart, Policy::Drop];
    let (kind, servers) = (pick(stream, &kinds), stream.random_range(1..=3));
    let order = pick(stream, &[Order::Fifo, Order::Lifo, Order::Priority, Order::Priority]);
    let preempts = matches!(kind, Facility | Unreliable) && order != Order::Fifo;
    NodePlan {
        kind,
        servers,
        order,
        capacity: pick(stream, &[None, None, Some(0), Some(1), Some(3)]),
        evicting: order != Order::Fifo && stream.random(),
        balk_at: pick(stream, &[None, None, Some(2), Some(4)]),
        impatient: stream.random(),
        on_urgent_job: if preempts { pick(stream, &policies) } else { Policy::Finish },
        on_failure: pick(stream, &policies),
        on_shift_end: pick(stream, &policies),
        shifts: (0..3)
            .map(|_| (stream.random_range(2.0..9.0), stream.random_range(0..=servers)))
            .collect(),
        uptimes: (0..servers).map(|_| stream.random_range(3.0..15.0)).collect(),
        repair_times: (0..servers).map(|_| stream.random_range(0.5..4.0)).collect(),
        timeout: stream.random_range(0.5..4.0),
    }
}

pub fn plan(seed: u64) -> Plan {
    let stream = &mut Stream::new(seed, "network");
    let nodes: Vec<_> = (0..stream.random_range(2..=5)).map(|_| node(stream)).collect();
    let mut job = || {
        let visits = stream.random_range(1..=4);
        let visit = |hop| Visit {
            node: stream.random_range(0..nodes.len()),
            travel: stream.random_range(0.0..if hop == 0 { 60.0 } else { 2.0 }),
            service: stream.random_range(0.0..4.0),
            patience: stream.random_range(0.0..6.0),
            priority: stream.random_range(0..3),
            adds: stream.random(),
        };
        (0..visits).map(visit).collect()
    };
    let jobs = (0..80).map(|_| job()).collect();
    Plan { nodes, jobs, end: 200.0 }
}
