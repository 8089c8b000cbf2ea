//! Keeps a run in a checkpoint.

use std::path::Path;
use std::time::{Duration, Instant};

use super::companion::Companion;
use super::say;
use crate::checkpoint::Checkpointable;
use crate::files::replace::Draft;
use crate::observe::record::cannot_write;
use crate::{Cause, Simulation};

pub(super) struct Saver<'r> {
    file: &'r Path,
    interval: Duration,
    /// When the latest save ended, so that a slow one still leaves the run its interval.
    latest: Instant,
    is_failing: bool,
}

impl<'r> Saver<'r> {
    pub(super) fn new(file: &'r Path, interval: Duration) -> Self {
        Self { file, interval, latest: Instant::now(), is_failing: false }
    }

    fn save<M: Checkpointable, D>(&self, sim: &Simulation<M, D>) -> Result<(), Cause> {
        Ok(sim.checkpoint()?.save(self.file, serde_json::to_vec)?)
    }
}

impl<M: Checkpointable> Companion<M> for Saver<'_> {
    fn file(&self) -> Option<&Path> {
        Some(self.file)
    }

    /// Better to learn now than in a week that the run cannot be saved.
    fn check<D>(&self, sim: &Simulation<M, D>) -> Result<(), Cause> {
        Draft::of(self.file).map_err(|error| cannot_write(Some(self.file), "", &error))?;
        Ok(sim.checkpoint().map(drop)?)
    }

    fn between_steps<D>(&mut self, sim: &Simulation<M, D>, now: Instant) {
        if now.duration_since(self.latest) < self.interval {
            return;
        }
        // To end the run over a full disk would lose just what a checkpoint is there to keep.
        let saved = self.save(sim);
        if let (Err(error), false) = (&saved, self.is_failing) {
            say(format_args!("warning: the run goes on without a new checkpoint: {error}"));
        }
        (self.latest, self.is_failing) = (Instant::now(), saved.is_err());
    }

    fn stopped<D>(&mut self, sim: &Simulation<M, D>) -> Result<(), Cause> {
        self.save(sim)
    }
}
