use devs_runtime::prelude::*;
use devs_ui_tests::{Generator, Processor};

coupled! {
    struct Plant {
        components {
            generator: Generator = Generator,
            processor: Processor = Processor,
        }
        couplings {
            processor.job <- generator.job;
        }
    }
}

fn main() {
    let _ = Simulation::new(Plant::new());
}
