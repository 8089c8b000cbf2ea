//! The fixtures were saved from these models, which must therefore stay as they are.

use devs_runtime::checkpoint::{Checkpoint, Checkpointable};
use devs_runtime::prelude::*;
use serde::{Deserialize, Serialize};

/// An inner message, which needs no serde.
#[derive(Clone, Debug, PartialEq)]
pub struct Beat(pub u32);

/// Sends 1, 2, 3 and so on, one each period.
#[atomic(outputs(beat: Beat))]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Ticker {
    pub period: f64,
    pub sent: u32,
}

impl Atomic for Ticker {
    fn init(&mut self, cx: &mut Context<Self>) {
        self.sent = 0;
        cx.hold_in(TickerPhase::Active, self.period);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.beat.send(Beat(self.sent + 1));
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.sent += 1;
        cx.hold_in(TickerPhase::Active, self.period);
    }
}

/// Passes on a job after a delay, then rests for no time. It drops jobs that find it busy.
#[atomic(inputs(job: u32), outputs(done: u32), phases(Idle, Busy, Resting))]
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Worker {
    pub delay: f64,
    pub job: Option<u32>,
}

impl Atomic for Worker {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        if cx.phase_is(WorkerPhase::Idle) {
            self.job = Some(input.job[0]);
            cx.hold_in(WorkerPhase::Busy, self.delay);
        }
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.done.extend(self.job);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        match self.job.take() {
            Some(_) => cx.hold_in(WorkerPhase::Resting, 0.0),
            None => cx.passivate(),
        }
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub time: f64,
    pub elapsed: f64,
    pub jobs: Vec<u32>,
}

#[atomic(inputs(job: u32))]
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Log(pub Vec<Entry>);

impl Atomic for Log {
    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.0.push(Entry { time: cx.now(), elapsed: cx.elapsed(), jobs: input.job.to_vec() });
    }
}

coupled! {
    /// Workers in a row, and perhaps another row behind them.
    #[derive(Debug, PartialEq)]
    pub struct Row(len: usize, rows: usize, delay: f64) {
        inputs { job: u32 }
        outputs { done: u32 }
        components {
            workers: [Worker] = (0..len).map(|_| Worker { delay, job: None }),
            next: Option<Row> = (rows > 1).then(|| Row::new(len, rows - 1, delay)),
        }
        couplings {
            self.job -> workers[0].job;
            for i in 1..len { workers[i - 1].done -> workers[i].job; }
            workers[len - 1].done -> next.job, self.done;
            next.done -> self.done;
        }
    }
}

coupled! {
    #[derive(Debug, PartialEq)]
    pub struct Shop(len: usize, rows: usize, period: f64, delay: f64) {
        inputs { order: u32, note: String }
        components {
            ticker: Ticker = Ticker { period, sent: 0 },
            lines: [Row] = (0..2).map(|_| Row::new(len, rows, delay)),
            log: Log = Log::default(),
        }
        couplings {
            ticker.beat.map(|beat| beat.0) -> lines[|job| *job as usize % 2].job;
            self.order.filter(|order| *order > 0) -> lines[..].job;
            lines[..].done -> log.job;
        }
    }
}

/// Jobs leave the ticker at 4, 8, 12 and so on, and take 1.5 for each of two rows of two workers.
pub fn shop() -> Shop {
    Shop::new(2, 2, 4.0, 1.5)
}

/// The shop at time 9, with two injections to come.
pub fn busy_shop() -> Simulation<Shop> {
    let settings = Settings::new().resolution(0.25).max_steps_per_instant(u64::MAX);
    let mut sim = Simulation::with_settings(shop(), settings).unwrap();
    sim.inject(10.0, |input| input.order.extend([70, 80])).unwrap();
    sim.inject(10.5, |input| input.note.send("\"süß\"\n".into())).unwrap();
    sim.run_until(9.0).unwrap();
    sim
}

pub fn json<M: Checkpointable>(sim: &Simulation<M>) -> String {
    serde_json::to_string(&sim.checkpoint().unwrap()).unwrap()
}

/// The simulation's checkpoint after a trip through a self-describing and a positional format.
pub fn travelled<M: Checkpointable>(sim: &Simulation<M>) -> Checkpoint {
    let checkpoint: Checkpoint = serde_json::from_str(&json(sim)).unwrap();
    postcard::from_bytes(&postcard::to_stdvec(&checkpoint).unwrap()).unwrap()
}
