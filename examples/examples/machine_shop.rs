//! Ten machines make parts and break down. One mechanic repairs them, and does chores in between.

use devs_runtime::prelude::*;
use devs_runtime::queueing::rand_distr::{Distribution, StandardNormal};
use devs_runtime::queueing::{
    Breakdowns, Delay, Facility, Generator, Interruption, Queue, Stream, Timing,
};

const MACHINES: usize = 10;
const FOUR_WEEKS: f64 = 4.0 * 7.0 * 24.0 * 60.0;

/// The number of a machine to repair, or `None` for a chore.
type Task = Option<usize>;

/// A part takes 10 ± 2 minutes. It is its machine's number, so it can go round as the next one.
fn machine(stream: Stream) -> Facility<usize> {
    let minutes = |_: &usize, stream: &mut Stream| {
        let deviation: f64 = StandardNormal.sample(stream);
        (10.0 + 2.0 * deviation).max(0.0)
    };
    Facility::new(Queue::fifo(), 1, Timing::random_per_job(minutes, stream))
}

coupled! {
    struct Shop(seed: u64) {
        components {
            parts: Generator<usize> = Generator::new(0.0, |n, _| n as usize).limit(MACHINES as u64),
            machines: [Facility<usize>] =
                (0..MACHINES as u64).map(|n| machine(Stream::new(seed, "machine").numbered(n))),
            wear: Breakdowns =
                Breakdowns::new(MACHINES, Timing::exponential(300.0, Stream::new(seed, "wear"))),
            first_chore: Generator<Task> = Generator::new(0.0, |_, _| None).limit(1),
            next_chore: Delay<Task> = Delay::new(0.0),
            mechanic: Facility<Task> =
                Facility::new(Queue::priority(|task: &Task| task.is_none().into()), 1, 30.0)
                    .preemptive(Interruption::Resume),
        }
        couplings {
            parts.job -> machines[|&n| n].job;
            machines[..].done -> machines[|&n| n].job;
            wear.fail -> machines[|&n| n].fail.map(|_| 0);
            wear.fail.map(|&n| Some(n)) -> mechanic.job;
            mechanic.done.filter(|task| task.is_some()).map(|task| task.unwrap_or_default())
                -> wear.repaired, machines[|&n| n].repair.map(|_| 0);
            first_chore.job -> mechanic.job;
            mechanic.done.filter(|task| task.is_none()) -> next_chore.job;
            next_chore.done -> mechanic.job;
        }
    }
}

fn main() -> Result<(), devs_runtime::Error> {
    let mut sim = Simulation::new(Shop::new(1))?;
    sim.run_until(FOUR_WEEKS)?;
    for (number, machine) in sim.model().machines.iter().enumerate() {
        println!("machine {number} made {} parts", machine.completed());
    }
    Ok(())
}
