//! Runs the steps, with an eye on signals, the progress bar and the companion.

use std::time::{Duration, Instant};

use super::Runner;
use super::companion::Companion;
use super::interrupt::Interrupt;
use super::progress::Progress;
use crate::realtime::{Ending, Lateness, RealTime};
use crate::{Driver, Error, Simulate, Simulation};

/// Enough steps that a look at the clock costs nothing beside them.
const LONGEST_BATCH: u64 = 1024;
const BATCH_TIME: Duration = Duration::from_millis(20);

pub(super) struct Outcome {
    /// Whether the run came to its end or a breakpoint, and was not interrupted.
    pub(super) result: Result<bool, Error>,
    pub(super) lateness: Option<Lateness>,
}

/// Asked after every step, if there is one.
pub(super) type IsAtBreakpoint<M, D> = Option<fn(&Simulation<M, D>) -> bool>;

pub(super) fn drive<M: Simulate, D: Driver<M>>(
    runner: &Runner,
    mut sim: Simulation<M, D>,
    interrupt: &Interrupt,
    companion: &mut impl Companion<M>,
    is_at_breakpoint: IsAtBreakpoint<M, D>,
) -> (Simulation<M, D>, Outcome) {
    let until = runner.until.unwrap_or(f64::INFINITY);
    let mut progress = Progress::new(sim.now()..until, !runner.quiet && !runner.logs());
    let mut between_steps = |sim: &Simulation<M, D>, now: Instant| {
        progress.show(now, sim.now(), sim.counts().steps);
        companion.between_steps(sim, now);
    };
    let (result, lateness) = match runner.realtime {
        None => (at_full_speed(&mut sim, until, interrupt, is_at_breakpoint, between_steps), None),
        Some(speed) => {
            let mut paced = RealTime::new(sim).speed(speed);
            interrupt.also_stop(paced.control());
            let ending = paced.run_until_while(until, |sim| {
                between_steps(sim, Instant::now());
                !is_at_breakpoint.is_some_and(|is_at| is_at(sim))
            });
            let lateness = paced.lateness().clone();
            sim = paced.into_simulation();
            (ending.map(|ending| ending != Ending::Stopped), Some(lateness))
        }
    };
    (sim, Outcome { result, lateness })
}

fn at_full_speed<M: Simulate, D: Driver<M>>(
    sim: &mut Simulation<M, D>,
    until: f64,
    interrupt: &Interrupt,
    is_at_breakpoint: IsAtBreakpoint<M, D>,
    mut between_steps: impl FnMut(&Simulation<M, D>, Instant),
) -> Result<bool, Error> {
    let (mut batch, mut began) = (1, Instant::now());
    let longest = if is_at_breakpoint.is_some() { 1 } else { LONGEST_BATCH };
    while sim.advance(until.min(f64::MAX), batch)? == batch {
        if is_at_breakpoint.is_some_and(|is_at| is_at(sim)) {
            return Ok(true);
        }
        if interrupt.has_come() {
            return Ok(false);
        }
        let ended = Instant::now();
        batch = if ended - began < BATCH_TIME { longest.min(batch * 2) } else { batch.div_ceil(2) };
        began = ended;
        between_steps(sim, ended);
    }
    sim.run_until(until).map(|()| true)
}
