//! Measures how late real-time steps start on this machine.

use std::time::Duration;

use clap::Parser;
use devs_runtime::Error;
use devs_runtime::prelude::*;
use devs_runtime::realtime::{RealTime, WallClock};

const TICKS_A_SECOND: f64 = 1000.0;

#[atomic]
struct Metronome;

impl Atomic for Metronome {
    fn init(&mut self, cx: &mut Context<Self>) {
        cx.hold_in(MetronomePhase::Active, 1.0);
    }

    fn delta_int(&mut self, cx: &mut Context<Self>) {
        self.init(cx);
    }
}

/// Measures the lateness of a step every millisecond, with a clock that sleeps and one that spins.
#[derive(Parser)]
struct Options {
    /// Steps for each clock
    #[arg(long, default_value_t = 2000)]
    steps: u32,
}

fn main() -> Result<(), Error> {
    let Options { steps } = Options::parse();
    let spin = Duration::from_micros(500);
    for (name, clock) in [("sleeping", WallClock::new()), ("spinning", WallClock::new().spin(spin))]
    {
        let sim = Simulation::new(Metronome)?;
        let mut run = RealTime::with_clock(sim, clock).speed(TICKS_A_SECOND);
        run.run_until(steps.into())?;
        println!("{name}: {}", run.lateness());
    }
    Ok(())
}
