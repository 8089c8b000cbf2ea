//! A D/D/1 queue that uses all three macros, and needs no standard library.
//!
//! Job k of 20 comes at 2k, and service takes 3. The server is never idle after the first job, so
//! job k leaves at 2 + 3k, having stayed for k + 2.

#![no_std]

extern crate alloc;

use alloc::collections::VecDeque;

use devs_runtime::Error;
use devs_runtime::prelude::*;

const JOBS: u32 = 20;
const GAP: f64 = 2.0;
const SERVICE_TIME: f64 = 3.0;

#[atomic(outputs(job: ()), phases(Active))]
#[derive(Debug)]
pub struct Door;

machine! {
    impl Door {
        to start hold in Active for GAP;
        after Active output job;
        from Active go to Active;
    }
}

/// Admits the first `JOBS` jobs, and sends how long each one stayed.
#[atomic(inputs(job: ()), outputs(stay: f64))]
#[derive(Debug, Default)]
pub struct Server {
    admitted: u32,
    arrivals: VecDeque<f64>,
}

impl Atomic for Server {
    fn delta_ext(&mut self, cx: &mut Context<Self>, _: &Self::Input) {
        if self.admitted < JOBS {
            self.admitted += 1;
            self.arrivals.push_back(cx.now());
            if cx.phase_is(ServerPhase::Passive) {
                cx.hold_in(ServerPhase::Active, SERVICE_TIME);
            }
        }
    }

    fn lambda(&self, cx: &Context<Self>, output: &mut Self::Output) {
        output.stay.extend(self.arrivals.front().map(|arrival| cx.now() - arrival));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.arrivals.pop_front();
        if self.arrivals.is_empty() {
            cx.passivate();
        } else {
            cx.hold_in(ServerPhase::Active, SERVICE_TIME);
        }
    }
}

#[atomic(inputs(stay: f64))]
#[derive(Debug, Default)]
pub struct Tally {
    jobs: usize,
    total_stay: f64,
    last_departure: f64,
}

impl Atomic for Tally {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.jobs += input.stay.len();
        self.total_stay += input.stay.iter().sum::<f64>();
        self.last_departure = cx.now();
    }
}

coupled! {
    pub struct Shop {
        components {
            door: Door = Door,
            server: Server = Server::default(),
            tally: Tally = Tally::default(),
        }
        couplings { door.job -> server.job; server.stay -> tally.stay; }
    }
}

impl Shop {
    /// A time after the last departure.
    pub const CLOSING_TIME: f64 = 100.0;

    /// Panics unless a whole run gave the values from theory.
    pub fn check(&self) {
        let jobs = f64::from(JOBS);
        assert!(self.tally.jobs == JOBS as usize);
        assert!(self.tally.last_departure == 2.0 + 3.0 * jobs);
        assert!(self.tally.total_stay == jobs * (jobs + 1.0) / 2.0 + 2.0 * jobs);
    }
}

/// Runs a shop until it closes.
pub fn run() -> Result<Shop, Error> {
    let mut sim = Simulation::new(Shop::new())?;
    sim.run_until(Shop::CLOSING_TIME)?;
    Ok(sim.finish())
}
