//! A pool of servers that follows its load: servers are added and removed while the model runs.
//!
//! `cargo run --release --example autoscale -- --until 55 --trace pool.csv`

use std::collections::VecDeque;
use std::error::Error;

use devs_runtime::cli::Runner;
use devs_runtime::network::{Change, Network, NetworkError};
use devs_runtime::prelude::*;

const SERVICE_TIME: f64 = 2.0;
const BOOT_TIME: f64 = 1.0;
const REVIEW_PERIOD: f64 = 10.0;
/// The pool is sized to be busy for this share of the time.
const UTILISATION: f64 = 0.8;
const CLOSING_TIME: f64 = 120.0;

#[derive(Clone, Copy, Debug, PartialEq)]
struct ServerId(u32);

impl ServerId {
    fn name(self) -> String {
        format!("server{}", self.0)
    }
}

/// Sends a job a minute, four in the rush, and one in two minutes after it.
#[atomic(outputs(job: ()))]
#[derive(Debug)]
struct Clients;

impl Atomic for Clients {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(ClientsPhase::Active, 0.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.job.send(());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        let gap = match cx.now() {
            ..30.0 => 1.0,
            ..60.0 => 0.25,
            _ => 2.0,
        };
        if cx.now() + gap < CLOSING_TIME {
            cx.hold_in(ClientsPhase::Active, gap);
        }
    }
}

/// Counts the jobs of each period, and says how many servers they need.
#[atomic(inputs(job: ()), outputs(wanted: u32))]
#[derive(Debug, Default)]
struct Meter {
    jobs: usize,
}

impl Atomic for Meter {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.jobs = 0;
        cx.hold_in(MeterPhase::Active, REVIEW_PERIOD);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        let busy_servers = self.jobs as f64 * SERVICE_TIME / REVIEW_PERIOD;
        output.wanted.send((busy_servers / UTILISATION).ceil() as u32);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.init(cx);
    }

    fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
        self.jobs += input.job.len();
    }
}

#[atomic(inputs(job: ()), outputs(ready: ServerId), phases(Idle, Booting, Busy))]
#[derive(Debug)]
struct Server(ServerId);

impl Atomic for Server {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(ServerPhase::Booting, BOOT_TIME);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.ready.send(self.0);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, _: &Self::Input) {
        cx.hold_in(ServerPhase::Busy, SERVICE_TIME);
    }
}

/// The pool just after the meter has spoken.
#[derive(Debug)]
struct Review {
    minute: f64,
    servers: u32,
    waiting: usize,
}

/// Hands jobs to idle servers, opens servers, and closes idle ones while no job waits.
#[atomic(inputs(job: (), ready: ServerId, wanted: u32), outputs(assign: ServerId, change: Change))]
#[derive(Debug, Default)]
struct Balancer {
    waiting: usize,
    started: usize,
    idle: VecDeque<ServerId>,
    wanted: u32,
    opened: u32,
    closed: u32,
    assignments: Vec<ServerId>,
    changes: Vec<Change>,
    reviews: Vec<Review>,
}

// ANCHOR: resize
impl Balancer {
    fn resize(&mut self) {
        while self.opened - self.closed < self.wanted {
            self.opened += 1;
            let id = ServerId(self.opened);
            let name = id.name();
            let its_own = move |chosen: &ServerId| (*chosen == id).then_some(());
            self.changes.extend([
                Change::add(&name, move || Server(id)),
                Change::couple_with("balancer.assign", format!("{name}.job"), its_own),
                Change::couple(format!("{name}.ready"), "balancer.ready"),
            ]);
        }
        while self.opened - self.closed > self.wanted
            && let Some(id) = self.idle.pop_back()
        {
            self.closed += 1;
            self.changes.push(Change::remove(id.name()));
        }
    }
}
// ANCHOR_END: resize

impl Atomic for Balancer {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.waiting += input.job.len();
        self.idle.extend(&input.ready);
        self.wanted = *input.wanted.last().unwrap_or(&self.wanted);
        let matched = self.waiting.min(self.idle.len());
        self.assignments.extend(self.idle.drain(..matched));
        self.waiting -= matched;
        self.started += matched;
        self.resize();
        if !input.wanted.is_empty() {
            let servers = self.opened - self.closed;
            self.reviews.push(Review { minute: cx.now(), servers, waiting: self.waiting });
        }
        cx.hold_in(BalancerPhase::Active, 0.0);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.assign.extend(self.assignments.iter().copied());
        output.change.extend(self.changes.iter().cloned());
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.assignments.clear();
        self.changes.clear();
        cx.passivate();
    }
}

// ANCHOR: build
fn service() -> Result<Network, NetworkError> {
    let mut service = Network::new();
    service.add("clients", Clients)?;
    service.add("meter", Meter::default())?;
    service.add("balancer", Balancer { wanted: 3, ..Balancer::default() })?;
    service.couple("clients.job", "meter.job")?;
    service.couple("clients.job", "balancer.job")?;
    service.couple("meter.wanted", "balancer.wanted")?;
    service.couple("balancer.change", "executive")?;
    Ok(service)
}
// ANCHOR_END: build

fn main() -> Result<(), Box<dyn Error>> {
    let runner = Runner::from_args().or_until(CLOSING_TIME + 1.5 * REVIEW_PERIOD);
    let sim = runner.run(Simulation::new(service()?)?);
    // ANCHOR: read
    let servers = sim.model().names().filter(|name| name.starts_with("server")).count();
    let balancer = sim.model().component::<Balancer>("balancer")?;
    // ANCHOR_END: read
    println!("minute  servers  waiting");
    for Review { minute, servers, waiting } in &balancer.reviews {
        println!("{minute:6}  {servers:7}  {waiting:7}");
    }
    println!("{} jobs started, {servers} servers in the network", balancer.started);
    Ok(())
}
