//! Saves a simulation, and continues it later as if it had never stopped.
//!
//! A [`Checkpoint`] is plain data that any serde format can hold. Restoring takes a freshly
//! constructed model, which supplies the components and couplings.
//!
//! ```
//! use devs_runtime::checkpoint::Checkpoint;
//! use devs_runtime::prelude::*;
//!
//! #[atomic(inputs(add: u32))]
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Total(u32);
//!
//! impl Atomic for Total {
//!     fn delta_ext(&mut self, _: &mut Context<Self>, input: &Self::Input) {
//!         self.0 += input.add.iter().sum::<u32>();
//!     }
//! }
//!
//! let mut sim = Simulation::new(Total(0))?;
//! sim.inject(1.0, |input| input.add.send(2))?;
//! sim.inject(5.0, |input| input.add.send(3))?;
//! sim.run_until(4.0)?;
//! let json = serde_json::to_string(&sim.checkpoint()?)?;
//!
//! let checkpoint: Checkpoint = serde_json::from_str(&json)?;
//! let mut sim = Simulation::restore(Total(0), &checkpoint)?;
//! sim.run()?;
//! assert_eq!((sim.now(), sim.model().0), (5.0, 5));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod digest;
mod envelope;
mod error;
mod file;
mod lines;
mod outline;
mod record;
mod restore;
mod save;
#[cfg_attr(not(feature = "mpi"), expect(dead_code, reason = "only ranks hold shares"))]
pub(crate) mod shares;
mod state;

pub use envelope::Checkpoint;
pub use error::Error;

use self::restore::{MessageReader, Restoring};
use self::save::{MessageWriter, Saving};
use self::shares::{Holdings, Share};
use crate::__private::reflect::Reflect;
use crate::{Simulate, Simulation, VisitPorts};

/// A model that a [`Checkpoint`] can hold: every atomic model in it, and every type of message that
/// the root takes as input, implements `Serialize` and `Deserialize`.
///
/// Use it as a bound in code that is generic over models. It is never implemented by hand.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be saved in a checkpoint",
    note = "every atomic model in it, and every input message of the root, needs \
            `#[derive(Serialize, Deserialize)]`"
)]
pub trait Checkpointable: Simulate {
    #[doc(hidden)]
    fn save_run<D>(sim: &Simulation<Self, D>) -> Result<Checkpoint, Error>;

    #[doc(hidden)]
    fn restore_run(self, checkpoint: &Checkpoint) -> Result<Simulation<Self>, Error>;

    #[doc(hidden)]
    fn save_share<D>(sim: &Simulation<Self, D>, held: Holdings) -> Result<Share, Error>;

    /// It leaves the schedules to be rebuilt.
    #[doc(hidden)]
    fn restore_share(
        self,
        checkpoint: &Checkpoint,
        held: Holdings,
    ) -> Result<Simulation<Self>, Error>;
}

impl<M> Checkpointable for M
where
    M: Reflect<Saving> + Reflect<Restoring>,
    M::Input: VisitPorts<MessageWriter> + for<'c> VisitPorts<MessageReader<'c>>,
{
    fn save_run<D>(sim: &Simulation<Self, D>) -> Result<Checkpoint, Error> {
        save::save(&sim.state, None).map(|share| Checkpoint::sealing(share.run))
    }

    fn restore_run(self, checkpoint: &Checkpoint) -> Result<Simulation<Self>, Error> {
        let mut sim = restore::restore(self, checkpoint.open()?, None)?;
        sim.state.resume().map_err(|error| error.at_root::<M>())?;
        Ok(sim)
    }

    fn save_share<D>(sim: &Simulation<Self, D>, held: Holdings) -> Result<Share, Error> {
        save::save(&sim.state, Some(held))
    }

    fn restore_share(
        self,
        checkpoint: &Checkpoint,
        held: Holdings,
    ) -> Result<Simulation<Self>, Error> {
        restore::restore(self, checkpoint.open()?, Some(held))
    }
}

// The bound stands on each method, since only then does the compiler name the type at fault.
impl<M: Simulate, D> Simulation<M, D> {
    /// Copies all that the rest of the run depends on: each atomic model's state, phase and
    /// deadline, the clock, the settings, the counts and the pending injections.
    ///
    /// # Errors
    ///
    /// If the run has halted or stands in the middle of a step, or a state or an injection fails
    /// to serialize or to read back.
    pub fn checkpoint(&self) -> Result<Checkpoint, Error>
    where
        M: Checkpointable,
    {
        M::save_run(self)
    }
}

impl<M: Simulate> Simulation<M> {
    /// Continues the run of `checkpoint` in `model`, which must have the structure of the one that
    /// was saved. No `init` is called, and [`output`](Self::output) is empty until the next step.
    ///
    /// Each state is read with `Deserialize::deserialize_in_place`. A derived implementation
    /// replaces the whole state; one written by hand can keep a part of the fresh model, such as a
    /// closure.
    ///
    /// # Errors
    ///
    /// If the checkpoint is damaged, has a later format, or was made from another model.
    pub fn restore(model: M, checkpoint: &Checkpoint) -> Result<Self, Error>
    where
        M: Checkpointable,
    {
        model.restore_run(checkpoint)
    }
}
