//! A coupling's closures see the same parameters, lengths, sender and clock in every mode.

use devs_runtime::prelude::*;

#[atomic(inputs(job: u32), outputs(done: u32))]
#[derive(Clone, serde::Serialize, serde::Deserialize)]
struct Worker(u32);

machine! {
    impl Worker {
        to start passivate in Passive;
        when in Passive and receive job(&job) go to Active { self.0 = job; }
        hold in Active for 2.0;
        after Active output done(self.0);
        from Active go to Passive;
    }
}

coupled! {
    #[derive(Clone)]
    struct Farm(n: usize, offset: u32) {
        inputs { job: u32 }
        outputs { done: (usize, u32, f64) }
        components { workers: [Worker] = (0..n).map(|_| Worker(0)) }
        couplings {
            self.job -> workers[|job| *job as usize % workers.len()].job;
            workers[..].done.map(|job, at| (at.sender(), job + offset, at.now())) -> self.done;
        }
    }
}

#[test]
fn on_threads_in_a_branch_and_after_a_restore() -> Result<(), Box<dyn std::error::Error>> {
    let expected = [(0, 109, 3.0), (1, 107, 3.0), (2, 108, 3.0)];
    let mut sim = Simulation::new(Farm::new(3, 100))?;
    sim.inject(1.0, |input| input.job.extend([7, 8, 9]))?;
    sim.run_until(2.0)?;

    let restored = Simulation::restore(Farm::new(3, 100), &sim.checkpoint()?)?;
    for mut sim in [restored, sim.snapshot()?.branch()] {
        sim.run()?;
        assert_eq!(sim.output().done, expected);
    }
    let mut threaded = sim.always_parallel();
    threaded.run()?;
    assert_eq!(threaded.output().done, expected);
    Ok(())
}
