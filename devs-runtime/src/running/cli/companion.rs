use std::path::Path;
use std::time::Instant;

use crate::{Cause, Model, Simulation};

/// Work that goes along with a run and needs the simulation as a whole, which no observer sees.
pub trait Companion<M: Model> {
    /// The file that it writes, which no other option may name.
    fn file(&self) -> Option<&Path> {
        None
    }

    /// Called before any file is replaced.
    fn check<D>(&self, _: &Simulation<M, D>) -> Result<(), Cause> {
        Ok(())
    }

    /// Called every few milliseconds, if the steps are that short.
    fn between_steps<D>(&mut self, _: &Simulation<M, D>, _now: Instant) {}

    /// Called when the run has ended or was interrupted, but not if it failed. The observers close
    /// after this, since they may take longer than a scheduler waits.
    fn stopped<D>(&mut self, _: &Simulation<M, D>) -> Result<(), Cause> {
        Ok(())
    }
}

impl<M: Model> Companion<M> for () {}
