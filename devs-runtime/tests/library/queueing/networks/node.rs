//! One node of a plan, from library parts.

use std::sync::Arc;

use devs_runtime::prelude::*;
use devs_runtime::queueing::{
    Batcher, Breakdowns, Container, Delay, Dispatcher, Facility, Interruption, Loss, Lost, Queue,
    Resource, ServerPool, Shifts, Station, Timing, Unbatcher,
};
use serde::Serialize;

use super::plan::{Kind, NodePlan, Order, Policy, Visit};

#[derive(Clone)]
pub struct Job {
    pub id: usize,
    pub hop: usize,
    pub visits: Arc<[Visit]>,
}

impl Job {
    pub fn visit(&self) -> &Visit {
        &self.visits[self.hop]
    }
}

/// What happens to a job. A station tells neither of starts nor why it dropped one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub enum What {
    Started,
    Paused,
    Done,
    Dropped,
    Full,
    Balked,
    Evicted,
    Reneged,
    Interrupted,
}

#[derive(Clone)]
pub struct Note {
    pub job: usize,
    pub what: What,
}

fn note(job: &Job, what: What) -> Note {
    Note { job: job.id, what }
}

fn loss(lost: &Lost<Job>) -> Note {
    let what = match lost.why {
        Loss::Full => What::Full,
        Loss::Balked => What::Balked,
        Loss::Evicted => What::Evicted,
        Loss::Reneged => What::Reneged,
        _ => What::Interrupted,
    };
    note(&lost.job, what)
}

fn service(share: f64) -> Timing<Job> {
    Timing::per_job(move |job: &Job| share * job.visit().service)
}

fn of_server(times: &[f64]) -> Timing<usize> {
    let times = times.to_vec();
    Timing::per_job(move |&server: &usize| times[server])
}

fn interruption(policy: Policy) -> Interruption {
    match policy {
        Policy::Finish => Interruption::Finish,
        Policy::Resume => Interruption::Resume,
        Policy::Restart => Interruption::Restart,
        Policy::Drop => Interruption::Drop,
    }
}

fn queue(plan: &NodePlan) -> Queue<Job> {
    let mut queue = match plan.order {
        Order::Fifo => Queue::fifo(),
        Order::Lifo => Queue::lifo(),
        Order::Priority => Queue::priority(|job: &Job| job.visit().priority.into()),
    };
    if let Some(capacity) = plan.capacity {
        queue = queue.capacity(capacity);
    }
    if let Some(limit) = plan.balk_at {
        queue = queue.balk_if(move |_, waiting| waiting >= limit);
    }
    if plan.impatient {
        queue = queue.patience(Timing::per_job(|job: &Job| job.visit().patience));
    }
    if plan.evicting { queue.evicting() } else { queue }
}

fn station_of(plan: &NodePlan) -> Station<Job> {
    Station::new(queue(plan), ServerPool::new(plan.servers, service(1.0)))
}

coupled! {
    pub struct Node(plan: &NodePlan) {
        inputs { job: Job }
        outputs { done: Job, note: Note }
        components {
            station: Station<Job> = station_of(plan),
            other: Station<Job> = station_of(plan),
            fork: Option<Dispatcher<Job>> =
                (plan.kind == Kind::ShortestQueue).then(|| Dispatcher::shortest_queue(2)),
            facility: Facility<Job> = Facility::new(queue(plan), plan.servers, service(1.0))
                .preemptive(interruption(plan.on_urgent_job))
                .on_failure(interruption(plan.on_failure))
                .on_shift_end(interruption(plan.on_shift_end)),
            roster: Option<Shifts> =
                (plan.kind == Kind::Unreliable).then(|| Shifts::new(plan.shifts.clone())),
            wear: Option<Breakdowns> = (plan.kind == Kind::Unreliable).then(|| {
                Breakdowns::new(plan.servers, of_server(&plan.uptimes))
                    .repair_time(of_server(&plan.repair_times))
            }),
            resource: Resource<Job> = Resource::new(queue(plan), plan.servers),
            first: Delay<Job> = Delay::new(service(0.25)),
            second: Delay<Job> = Delay::new(service(0.75)),
            tank: Container<Job> = Container::new(8.0, 4.0, |job: &Job| job.visit().service),
            pack: Batcher<Job> = Batcher::new(plan.servers + 1).timeout(plan.timeout),
            unpack: Unbatcher<Job> = Unbatcher::new(),
        }
        couplings {
            if plan.kind == Kind::Station { self.job -> station.job; }
            if matches!(plan.kind, Kind::Facility | Kind::Unreliable) { self.job -> facility.job; }
            if plan.kind == Kind::Resource { self.job -> resource.seize; }
            if plan.kind == Kind::Batch { self.job -> pack.job; }
            if plan.kind == Kind::Container {
                self.job.filter(|job| job.visit().adds) -> tank.put;
                self.job.filter(|job| !job.visit().adds) -> tank.get;
            }

            self.job -> fork.job;
            fork.routed.filter(|r| r.to == 0).map(|r| r.job.clone()) -> station.job;
            fork.routed.filter(|r| r.to == 1).map(|r| r.job.clone()) -> other.job;
            station.done.map(|_| 0) -> fork.left;
            station.dropped.map(|_| 0) -> fork.left;
            other.done.map(|_| 1) -> fork.left;
            other.dropped.map(|_| 1) -> fork.left;
            station.done -> self.done;
            other.done -> self.done;
            station.dropped.map(|job| note(job, What::Dropped)) -> self.note;
            other.dropped.map(|job| note(job, What::Dropped)) -> self.note;

            roster.on_duty -> facility.on_duty;
            wear.fail -> facility.fail;
            wear.repair -> facility.repair;
            facility.done -> self.done;
            facility.interrupted.map(|job| note(job, What::Paused)) -> self.note;
            facility.started.map(|job| note(job, What::Started)) -> self.note;
            facility.lost.map(loss) -> self.note;

            resource.granted -> first.job;
            first.done -> second.job;
            second.done -> resource.release, self.done;
            resource.granted.map(|job| note(job, What::Started)) -> self.note;
            resource.lost.map(loss) -> self.note;

            tank.got -> self.done;
            tank.stored -> self.done;
            pack.batch -> unpack.batch;
            unpack.job -> self.done;
        }
    }
}
