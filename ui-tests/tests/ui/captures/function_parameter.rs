use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Job, Processor};

coupled! {
    struct Plant(accept: fn(&Job) -> bool) {
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
        couplings {
            generator.job.filter(accept) -> processor.job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new(|_| true));
}
