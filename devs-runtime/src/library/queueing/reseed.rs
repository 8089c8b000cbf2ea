//! New random futures from one checkpoint.
//!
//! Streams lie anywhere in a state, in users' own types too, and only their `Deserialize` meets
//! them all. So the seed waits in a thread-local while a checkpoint is read.

use std::cell::Cell;

use crate::checkpoint::{Checkpoint, Checkpointable, Error};
use crate::{Simulate, Simulation};

thread_local! {
    static SEED: Cell<Option<u64>> = const { Cell::new(None) };
}

/// The seed for the streams that this thread reads now, if they are to be reseeded.
pub(super) fn current() -> Option<u64> {
    SEED.get()
}

/// Puts the earlier seed back, after a panic too.
struct Scope(Option<u64>);

impl Drop for Scope {
    fn drop(&mut self) {
        SEED.set(self.0);
    }
}

impl<M: Simulate> Simulation<M> {
    /// As [`restore`](Self::restore), but every [`Stream`](super::Stream) in the checkpoint goes on
    /// with other numbers, which depend on that stream and on `seed`. Those in your own models do too.
    ///
    /// What has been drawn stays, such as the time of the next arrival.
    ///
    /// ```
    /// use devs_runtime::prelude::*;
    /// use devs_runtime::queueing::{Generator, Stream, Timing};
    ///
    /// let door = || Generator::jobs(Timing::exponential(1.0, Stream::new(1, "door"))).limit(99);
    /// let mut warm = Simulation::new(door())?;
    /// warm.run_until(10.0)?;
    /// let checkpoint = warm.checkpoint()?;
    ///
    /// let mut ends = Vec::new();
    /// for seed in [1, 2, 1] {
    ///     let mut future = Simulation::restore_reseeded(door(), &checkpoint, seed)?;
    ///     future.run()?;
    ///     ends.push(future.now());
    /// }
    /// assert!(ends[0] != ends[1] && ends[0] == ends[2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for `restore`.
    pub fn restore_reseeded(model: M, checkpoint: &Checkpoint, seed: u64) -> Result<Self, Error>
    where
        M: Checkpointable,
    {
        let _scope = Scope(SEED.replace(Some(seed)));
        Self::restore(model, checkpoint)
    }
}
