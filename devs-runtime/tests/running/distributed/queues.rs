//! A production line of library stations, with travel between them.

use devs_runtime::distributed::Plan;
use devs_runtime::prelude::*;
use devs_runtime::queueing::{Generator, Job, Queue, ServerPool, Station};

use crate::mpirun::succeeds;

const JOBS: u32 = 20;
const SERVICE_TIMES: [f64; 3] = [0.5, 2.0, 1.25];
const TRAVEL: f64 = 3.0;

coupled! {
    struct Line {
        outputs { done: Job }
        components {
            source: Generator<Job> = Generator::jobs(1.0).first_after(1.0).limit(JOBS.into()),
            stations: [Station<Job>] =
                SERVICE_TIMES.map(|time| Station::new(Queue::fifo(), ServerPool::new(1, time))),
        }
        couplings {
            source.job.delay(TRAVEL) -> stations[0].job;
            for i in 1..3 { stations[i - 1].done.delay(TRAVEL) -> stations[i].job; }
            stations[2].done -> self.done;
        }
    }
}

#[test]
fn a_line_keeps_the_pace_of_its_slowest_station_when_it_moves_to_ranks_midway() {
    succeeds(&[2, 3], |world| {
        let mut alone = Simulation::new(Line::new())?;
        alone.run_until(12.0)?;
        let mut spread = world.restore_with(&Plan::new(), Line::new, &alone.checkpoint()?)?;
        assert_eq!(spread.lookahead(), Ok(TRAVEL));
        alone.run()?;
        spread.run()?;
        let first_done = 1.0 + 3.0 * TRAVEL + SERVICE_TIMES.iter().sum::<f64>();
        assert_eq!(spread.now(), first_done + f64::from(JOBS - 1) * SERVICE_TIMES[1]);
        assert_eq!(spread.counts(), alone.counts());
        assert_eq!(spread.output().done.len(), usize::from(world.is_coordinator()));
        Ok(())
    });
}
