use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
        couplings {
            generator.job.delay(|job| job.size) -> processor.job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
