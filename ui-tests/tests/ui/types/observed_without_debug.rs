use devs_runtime::observe::Observer;
use devs_runtime::prelude::*;

#[derive(Clone)]
struct Job;

#[atomic(inputs(job: Job))]
#[derive(Debug)]
struct Processor;

impl Atomic for Processor {}

coupled! {
    struct Plant {
        components { processor: Processor = Processor }
    }
}

struct Watcher;

impl Observer for Watcher {}

fn main() {
    let _sim = Simulation::new(Plant::new()).unwrap().observe(Watcher);
}
