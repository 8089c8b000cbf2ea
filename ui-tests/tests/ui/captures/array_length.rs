use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            workers: [Processor] = vec![Processor; 3],
        }
        couplings {
            generator.job -> workers[|job| job.id as usize % workers.len()].job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
