use std::time::Duration;

use devs_runtime::prelude::*;
use devs_runtime::realtime::{Clock, FakeClock, RealTime};

pub fn secs(seconds: f64) -> Duration {
    Duration::from_secs_f64(seconds)
}

pub fn fake<'h, M: Simulate>(model: M, clock: &FakeClock) -> RealTime<'h, M> {
    RealTime::with_clock(Simulation::new(model).unwrap(), clock.clone())
}

/// Ticks with a fixed period, and notes its input.
#[atomic(inputs(note: u32), outputs(tick: u32))]
#[derive(Debug, Default)]
pub struct Ticker {
    pub period: f64,
    pub clock: FakeClock,
    /// How long each tick takes by the clock, until the list ends.
    pub costs: Vec<f64>,
    /// The clock's reading at each tick.
    pub ticks: Vec<f64>,
    /// Each input with its simulation time.
    pub notes: Vec<(f64, u32)>,
}

impl Ticker {
    pub fn new(period: f64, clock: &FakeClock) -> Self {
        Self { period, clock: clock.clone(), ..Self::default() }
    }

    pub fn passive() -> Self {
        Self::new(f64::INFINITY, &FakeClock::new())
    }
}

impl Atomic for Ticker {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(TickerPhase::Active, self.period);
    }

    fn lambda(&self, _: &Context<Self>, output: &mut Self::Output) {
        output.tick.send(self.ticks.len() as u32);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        let cost = self.costs.get(self.ticks.len()).copied().unwrap_or(0.0);
        self.ticks.push(self.clock.now().as_secs_f64());
        self.clock.advance(secs(cost));
        self.init(cx);
    }

    fn delta_ext(&mut self, cx: &mut Context<Self>, input: &Self::Input) {
        self.notes.extend(input.note.iter().map(|&note| (cx.now(), note)));
    }
}

pub fn note(number: u32) -> impl FnOnce(&mut TickerInput) + Send + 'static {
    move |input| input.note.send(number)
}
