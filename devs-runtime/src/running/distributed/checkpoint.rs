//! Checkpoints of a distributed run, which are those of a single process.

use super::agreement::{Fact, agree};
use super::layout::Layout;
use super::link::Topic;
use super::{Distributable, Distributed, Fault, Plan, World};
use crate::checkpoint::shares::{Holdings, assemble};
use crate::checkpoint::{Checkpoint, Checkpointable, Error};
use crate::{Counts, Path};

fn holdings(layout: &Layout, rank: usize) -> Holdings {
    Holdings(layout.parts.iter().map(|part| (part.name.clone(), part.window(rank))).collect())
}

// The bound stands on each method, since only then does the compiler name the type at fault.
impl<M: Distributable, O> Distributed<'_, M, O> {
    /// Gives rank 0 the checkpoint that a single process would have made here. The other ranks get
    /// `None`. It can be restored by any number of ranks, or by a [`Simulation`](crate::Simulation).
    ///
    /// # Errors
    ///
    /// If the run has halted, or a state or a message fails to serialize on any rank. In the second
    /// case every rank gets the error, and the run can go on.
    pub fn checkpoint(&mut self) -> Result<Option<Checkpoint>, Error>
    where
        M: Checkpointable,
    {
        let link = self.link;
        let share = match M::save_share(&self.sim, holdings(&self.layout, link.rank)) {
            Ok(share) => Ok(share),
            Err(Error::Unwritable { path, cause }) => Err((path.0, cause.to_string())),
            Err(other) => return Err(other),
        };
        let first = |sum: &mut Option<_>, other| *sum = sum.take().into_iter().chain(other).min();
        let refusal = link.reduce(Topic::Checkpoint, share.as_ref().err().cloned(), first);
        if let Some((path, cause)) = refusal.map_err(|fault| self.error(fault))? {
            return Err(Error::Unwritable { path: Path(path), cause: cause.into() });
        }
        let shares = link.gather(Topic::Checkpoint, &share.ok()).map_err(|it| self.error(it))?;
        shares.map(|shares| assemble(shares.into_iter().flatten().collect())).transpose()
    }
}

impl World {
    /// Continues the run of `checkpoint` under the default [`Plan`], as
    /// [`Simulation::restore`](crate::Simulation::restore) does. Every rank passes the same one.
    /// It may come from any number of ranks, or from a single process.
    ///
    /// # Errors
    ///
    /// As for `Simulation::restore` and [`simulate`](Self::simulate), and if the ranks have
    /// different checkpoints. Any of these ends the job.
    pub fn restore<M: Distributable + Checkpointable>(
        &self,
        build: impl Fn() -> M,
        checkpoint: &Checkpoint,
    ) -> Result<Distributed<'_, M>, Error> {
        self.restore_with(&Plan::new(), build, checkpoint)
    }

    /// As [`restore`](Self::restore), with a placement or protocol of your own. The settings are
    /// those of the checkpoint.
    ///
    /// # Errors
    ///
    /// As for `restore`, and if the plan does not fit the model or differs between ranks.
    pub fn restore_with<M: Distributable + Checkpointable>(
        &self,
        plan: &Plan,
        build: impl Fn() -> M,
        checkpoint: &Checkpoint,
    ) -> Result<Distributed<'_, M>, Error> {
        let link = &self.link;
        let restore = || {
            let facts = vec![Fact::new("the checksum", checkpoint.checksum()?)];
            agree(link, "checkpoints", facts).map_err(|fault| fault.into_error::<M>(0.0))?;
            let (model, layout) = self.build(plan, build)?;
            let mut run = model.restore_share(checkpoint, holdings(&layout, link.rank))?.state;
            if !link.is_coordinator() {
                run.step.counts = Counts { steps: run.step.counts.steps, ..Counts::default() };
            }
            Ok(self.start(run, layout, plan.coordination, false)?)
        };
        restore().inspect_err(|error: &Error| {
            link.raise(Fault::new(link.rank, error));
        })
    }
}
