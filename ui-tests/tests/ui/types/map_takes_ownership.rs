use devs_runtime::prelude::*;
use devs_ui_tests::{Counter, Generator, Job};

fn number(job: Job) -> u32 {
    job.id
}

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            counter: Counter = Counter,
        }
        couplings {
            generator.job.map(number) -> counter.id;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
