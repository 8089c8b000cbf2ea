//! Keeps a run in a checkpoint.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::companion::Companion;
use super::say;
use crate::checkpoint::Checkpointable;
use crate::files::replace::Draft;
use crate::observe::record::cannot_write;
use crate::{Cause, Simulation};

#[derive(Debug)]
pub struct Saver {
    /// `None` without `--checkpoint`.
    file: Option<PathBuf>,
    /// The program made its own simulation, in spite of `--resume`.
    pub(super) has_missed_resuming: bool,
    interval: Duration,
    /// When the latest save ended, so that a slow one still leaves the run its interval.
    latest: Instant,
    is_failing: bool,
}

impl Saver {
    pub(super) fn new(file: Option<PathBuf>, interval: Duration) -> Self {
        Self {
            file,
            has_missed_resuming: false,
            interval,
            latest: Instant::now(),
            is_failing: false,
        }
    }

    fn save<M: Checkpointable, D>(&self, sim: &Simulation<M, D>) -> Result<(), Cause> {
        let Some(file) = &self.file else { return Ok(()) };
        Ok(sim.checkpoint()?.save(file, serde_json::to_vec)?)
    }
}

impl<M: Checkpointable> Companion<M> for Saver {
    fn file(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// Better to learn now than in a week that the run cannot be saved.
    fn check<D>(&self, sim: &Simulation<M, D>) -> Result<(), Cause> {
        // To go on would replace the very run that was to be continued.
        if self.has_missed_resuming {
            return Err("`--resume` needs the simulation that `Resumable::start` gives".into());
        }
        let Some(file) = self.file.as_deref() else { return Ok(()) };
        Draft::of(file).map_err(|error| cannot_write(Some(file), "", &error))?;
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
