use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
            workers: [Processor] = vec![Processor; 3],
        }
        couplings {
            generator.job -> processor.job,
            processor.done -> workers[0].job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
