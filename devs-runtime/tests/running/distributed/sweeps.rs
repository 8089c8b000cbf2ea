use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use devs_runtime::experiments::{Experiment, Replication};
use devs_runtime::{Cause, Simulation};

use crate::mpirun::{fails, succeeds};
use crate::running::Circle;

fn visits(&relays: &usize, replication: &mut Replication<'_>) -> Result<(), Cause> {
    if (replication.point(), replication.index()) == (1, 2) {
        return Err("unlucky".into());
    }
    let delay = 1.0 + (replication.seed() % 1000) as f64 / 700.0;
    let mut sim = Simulation::new(Circle::new(relays, delay))?;
    sim.inject(0.0, |input| input.token.send(Vec::new()))?;
    replication.record_rates(&mut sim, |circle| [("visits", f64::from(circle.relays[0].visits))])
}

#[test]
fn ranks_give_the_same_numbers_as_threads_and_share_the_work() {
    succeeds(&[1, 2, 3], |world| {
        let experiment = Experiment::sweep([2, 3, 5]).replications(4).warm_up(5.0).duration(70.0);
        let on_threads = experiment.run(visits)?;
        assert_eq!(on_threads.failures().len(), 1);

        let (heard, calls) = (Arc::new(AtomicUsize::new(0)), AtomicUsize::new(0));
        let latest = Arc::clone(&heard);
        let experiment = experiment.on_progress(move |it| latest.store(it.done, Ordering::Relaxed));
        let on_ranks = experiment.run_across(world, |relays, replication| {
            calls.fetch_add(1, Ordering::Relaxed);
            visits(relays, replication)
        })?;
        assert_eq!(on_ranks, on_threads);
        assert_eq!(calls.into_inner(), 12 / world.ranks());
        assert_eq!(heard.load(Ordering::Relaxed), if world.is_coordinator() { 12 } else { 0 });

        let fewer_jobs_than_ranks = Experiment::sweep([2]).replications(1).duration(9.0);
        assert_eq!(
            fewer_jobs_than_ranks.run_across(world, visits)?,
            fewer_jobs_than_ranks.run(visits)?
        );
        Ok(())
    });
}

#[test]
fn different_experiments_are_refused() {
    fails(2, |world| {
        let _results =
            Experiment::sweep([2]).seed(world.rank() as u64).run_across(world, visits)?;
        Ok(())
    })
    .says("different experiments: the seed is 0 on rank 0, but 1 on rank 1");
}
