use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Fault;
use super::link::{Link, Topic};
use crate::running::panics;
use crate::{Cause, Error};

/// Starts MPI, runs this rank's `job`, waits for those of the other ranks and shuts MPI down.
///
/// It returns only if all went well. If any rank's job returns an error or panics, or one of its
/// simulations fails, the cause is printed and every process ends with status 1. The other ranks
/// first get an error from their next call, and up to two seconds to close their files.
///
/// ```no_run
/// devs_runtime::distributed::launch(|world| {
///     println!("rank {} of {}", world.rank(), world.ranks());
///     Ok(())
/// });
/// ```
///
/// # Panics
///
/// If MPI has been started before in this process.
pub fn launch<T>(job: impl FnOnce(&World) -> Result<T, Cause>) -> T {
    // Replications run on other threads, but only this one calls MPI.
    launch_asking(mpi::Threading::Funneled, job)
}

pub(super) fn launch_asking<T>(
    level: mpi::Threading,
    job: impl FnOnce(&World) -> Result<T, Cause>,
) -> T {
    use mpi::traits::Communicator;

    let (universe, granted) =
        mpi::initialize_with_threading(level).expect("MPI can be started only once in a process");
    let allows_threads = granted >= mpi::Threading::Funneled;
    let world = World { link: Link::new(universe.world().duplicate()), allows_threads };
    let link = &world.link;
    let outcome = catch_unwind(AssertUnwindSafe(|| job(&world)))
        .unwrap_or_else(|payload| Err(panics::describe(&*payload).into()))
        .map_err(|cause| match cause.downcast_ref::<Error>() {
            Some(error) => link.raise(Fault::of_error(link.rank, error)),
            None => link.fail(cause),
        })
        .and_then(|value| link.barrier(Topic::Goodbye).and(link.check()).map(|()| value));
    outcome.unwrap_or_else(|_| link.abandon())
}

/// The processes of a job, as one of them sees them. [`launch`] makes it.
pub struct World {
    pub(super) link: Link,
    /// Whether the library lets other threads run beside the one that calls it.
    pub(super) allows_threads: bool,
}

impl World {
    /// The number of this process, from zero.
    #[must_use]
    pub fn rank(&self) -> usize {
        self.link.rank
    }

    /// How many processes there are.
    #[must_use]
    pub fn ranks(&self) -> usize {
        self.link.ranks
    }

    /// Whether this is rank 0, which receives the root's outputs and whatever is gathered.
    #[must_use]
    pub fn is_coordinator(&self) -> bool {
        self.link.is_coordinator()
    }

    /// Gives rank 0 the `value` of each rank, in order. The others get `None`.
    ///
    /// # Errors
    ///
    /// If a value cannot be sent, or another rank has failed.
    pub fn gather<T: Serialize + DeserializeOwned>(
        &self,
        value: T,
    ) -> Result<Option<Vec<T>>, Fault> {
        self.link.gather(Topic::Results, &value)
    }
}

impl fmt::Debug for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("World").field("rank", &self.rank()).field("ranks", &self.ranks()).finish()
    }
}
