//! Spreads the replications of an experiment over the ranks.

use std::hash::Hash;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use super::agreement::{Fact, agree};
use super::link::{Link, NAP, Topic};
use super::{COORDINATOR, Fault, World};
use crate::Cause;
use crate::experiments::design::Design;
use crate::experiments::replication::Measured;
use crate::experiments::{Experiment, ExperimentError, Replication, Results};

/// How often the thread that calls MPI looks for letters while the others compute.
const POLL: Duration = Duration::from_millis(5);

/// The number of a job, and what it measured.
type Ended = (usize, Measured);

impl<P: Sync> Experiment<P> {
    /// As [`run`](Self::run), with the replications dealt out in turn to all ranks, each of which
    /// uses its threads. Every rank gets the same results as `run` gives, and rank 0 hears of the
    /// progress. If the MPI library allows no threads, each rank runs one replication at a time.
    ///
    /// ```no_run
    /// use devs_runtime::{distributed, experiments::Experiment};
    ///
    /// distributed::launch(|world| {
    ///     let results = Experiment::new().replications(1000).run_across(world, |(), replication| {
    ///         replication.record("heads", (replication.seed() % 2) as f64);
    ///         Ok(())
    ///     })?;
    ///     if world.is_coordinator() {
    ///         results.write_summary(std::io::stdout())?;
    ///     }
    ///     Ok(())
    /// });
    /// ```
    ///
    /// # Errors
    ///
    /// As for `run`, and if the ranks have different experiments or one of them is lost.
    pub fn run_across(
        &self,
        world: &World,
        work: impl Fn(&P, &mut Replication<'_>) -> Result<(), Cause> + Sync,
    ) -> Result<Results, ExperimentError> {
        let link = &world.link;
        let lost = |fault: Fault| ExperimentError::Environment(fault.into());
        agree(link, "experiments", facts(&self.design)).map_err(lost)?;
        self.check()?;
        let mut own = (link.rank..self.design.jobs()).step_by(link.ranks);
        if !world.allows_threads {
            let measured = self.collect(link, || {
                let job = own.next().ok_or(RecvTimeoutError::Disconnected)?;
                Ok((job, self.measure(job, &work)))
            });
            return Ok(Results::new(self.design.clone(), measured.map_err(lost)?));
        }
        let (is_wanted, (sender, receiver)) = (AtomicBool::new(true), mpsc::channel());
        let measured = thread::scope(|scope| {
            let workers = scope.spawn(|| {
                let sender = sender;
                self.spread(own.take_while(|_| is_wanted.load(Ordering::Relaxed)), |job| {
                    // The receiver is gone only after a fault or a panic.
                    let sent = sender.send((job, self.measure(job, &work)));
                    is_wanted.fetch_and(sent.is_ok(), Ordering::Relaxed);
                })
            });
            let measured = self.collect(link, move || receiver.recv_timeout(POLL));
            workers.join().unwrap_or_else(|payload| panic::resume_unwind(payload))?;
            measured.map_err(lost)
        })?;
        Ok(Results::new(self.design.clone(), measured))
    }

    /// Passes each job to the coordinator as it ends, which then gives all of them to everyone.
    fn collect(
        &self,
        link: &Link,
        mut own: impl FnMut() -> Result<Ended, RecvTimeoutError>,
    ) -> Result<Vec<Measured>, Fault> {
        let jobs = self.design.jobs();
        let share_of = |rank: usize| jobs.saturating_sub(rank).div_ceil(link.ranks);
        let mut awaited: Vec<usize> = (0..link.ranks).map(share_of).collect();
        if !link.is_coordinator() {
            while awaited[link.rank] > 0 {
                if let Some(ended) = next_own(link, own(), &mut awaited[link.rank])? {
                    link.send(COORDINATOR, Topic::Measured, &link.encode(&ended)?)?;
                }
            }
            return link.decode(&link.receive(COORDINATOR, Topic::Measured)?);
        }
        let mut ledger = self.ledger();
        while awaited.iter().any(|&jobs| jobs > 0) {
            if let Some((job, measured)) = next_own(link, own(), &mut awaited[COORDINATOR])? {
                ledger.enter(job, measured);
            }
            for peer in link.peers() {
                while link.has_unread(peer) {
                    let (job, measured): Ended =
                        link.decode(&link.receive(peer, Topic::Measured)?)?;
                    ledger.enter(job, measured);
                    awaited[peer] -= 1;
                }
            }
        }
        let measured = ledger.close();
        let bytes = link.encode(&measured)?;
        link.peers().try_for_each(|peer| link.send(peer, Topic::Measured, &bytes))?;
        Ok(measured)
    }
}

/// Counts one of this rank's jobs, if it has ended, and takes in the letters that came meanwhile.
fn next_own(
    link: &Link,
    own: Result<Ended, RecvTimeoutError>,
    awaited: &mut usize,
) -> Result<Option<Ended>, Fault> {
    let ended = match own {
        Ok(ended) => Some(ended),
        Err(RecvTimeoutError::Timeout) => None,
        Err(RecvTimeoutError::Disconnected) if *awaited == 0 => {
            thread::sleep(NAP);
            None
        }
        Err(RecvTimeoutError::Disconnected) => return Err(link.fail("cannot start threads")),
    };
    *awaited -= usize::from(ended.is_some());
    link.poll();
    link.check().map(|()| ended)
}

fn facts(design: &Design) -> Vec<Fact> {
    vec![
        Fact::new("the number of points", design.points),
        Fact::new("the number of replications", design.replications),
        Fact::new("the seed", design.seed),
        Fact::new("the warm-up", design.warm_up),
        Fact::new("the duration", design.duration),
        Fact::new("the confidence", design.confidence),
        Fact::digest("the checksum of the parameters", |hasher| {
            design.parameters.iter().for_each(|it| (&it.name, &it.values).hash(hasher));
        }),
    ]
}

/// Open MPI grants the level that it is asked for.
#[test]
fn a_library_that_allows_no_threads_gets_none() {
    let caller = thread::current().id();
    let (across, threads) = super::world::launch_asking(mpi::Threading::Single, |world| {
        let experiment = Experiment::new().replications(7);
        let work = |(): &(), replication: &mut Replication<'_>| {
            replication.record("digit", (replication.seed() % 10) as f64);
            Ok(())
        };
        let across = experiment.run_across(world, |point, replication| {
            assert_eq!(thread::current().id(), caller);
            work(point, replication)
        })?;
        Ok((across, experiment.run(work)?))
    });
    assert_eq!(across, threads);
}
