use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant(limit: u32) {
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
        couplings {
            generator.job.filter(|job| job.id < limit) -> processor.job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new(5));
}
