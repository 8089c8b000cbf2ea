//! Runs the steps, with an eye on Ctrl-C and on the progress bar.

use std::time::{Duration, Instant};

use super::Runner;
use super::interrupt::Interrupt;
use super::progress::Progress;
use crate::realtime::{Ending, Lateness, RealTime};
use crate::{Driver, Error, Simulate, Simulation};

/// Enough steps that a look at the clock costs nothing beside them.
const LONGEST_BATCH: u64 = 1024;
const BATCH_TIME: Duration = Duration::from_millis(20);

pub(super) struct Outcome {
    /// Whether the run came to its end, and was not interrupted.
    pub(super) result: Result<bool, Error>,
    pub(super) lateness: Option<Lateness>,
}

pub(super) fn drive<M: Simulate, D: Driver<M>>(
    runner: &Runner,
    mut sim: Simulation<M, D>,
    interrupt: &Interrupt,
) -> (Simulation<M, D>, Outcome) {
    let until = runner.until.unwrap_or(f64::INFINITY);
    let mut progress = Progress::new(sim.now()..until, !runner.quiet);
    let Some(speed) = runner.realtime else {
        let result = at_full_speed(&mut sim, until, interrupt, &mut progress);
        return (sim, Outcome { result, lateness: None });
    };
    let mut paced = RealTime::new(sim).speed(speed);
    interrupt.also_stop(paced.control());
    let ending = paced.run_until_while(until, |sim| {
        progress.show(Instant::now(), sim.now(), sim.counts().steps);
        true
    });
    let result = ending.map(|ending| ending != Ending::Stopped);
    let lateness = Some(paced.lateness().clone());
    (paced.into_simulation(), Outcome { result, lateness })
}

fn at_full_speed<M: Simulate, D: Driver<M>>(
    sim: &mut Simulation<M, D>,
    until: f64,
    interrupt: &Interrupt,
    progress: &mut Progress,
) -> Result<bool, Error> {
    let (mut batch, mut began) = (1, Instant::now());
    while sim.advance(until.min(f64::MAX), batch)? == batch {
        if interrupt.has_come() {
            return Ok(false);
        }
        let ended = Instant::now();
        batch = if ended - began < BATCH_TIME {
            LONGEST_BATCH.min(batch * 2)
        } else {
            batch.div_ceil(2)
        };
        began = ended;
        progress.show(ended, sim.now(), sim.counts().steps);
    }
    sim.run_until(until).map(|()| true)
}
