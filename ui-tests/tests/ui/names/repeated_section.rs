use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Job, Processor};

coupled! {
    struct Plant {
        inputs { job: Job }
        inputs { stop: () }
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
        couplings {
            self.job -> processor.job;
            self.stop -> generator.stop;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
